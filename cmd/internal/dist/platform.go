package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

const mainPackage = "./cmd/" + program

type platform struct {
	os, arch string
	// wheelTags are the platform tags of Python packaging under which the program runs.
	wheelTags []string
}

// A static program runs under any C library. The oldest macOS is that of the Go toolchain.
var platforms = []platform{
	{"linux", "amd64", []string{"manylinux2014_x86_64", "manylinux_2_17_x86_64", "musllinux_1_1_x86_64"}},
	{"linux", "arm64", []string{"manylinux2014_aarch64", "manylinux_2_17_aarch64", "musllinux_1_1_aarch64"}},
	{"darwin", "amd64", []string{"macosx_12_0_x86_64"}},
	{"darwin", "arm64", []string{"macosx_12_0_arm64"}},
	{"windows", "amd64", []string{"win_amd64"}},
	{"windows", "arm64", []string{"win_arm64"}},
}

func (p platform) String() string { return p.os + "/" + p.arch }

func (p platform) isWindows() bool { return p.os == "windows" }

// goTool runs the go command for the platform, and returns its output.
func (p platform) goTool(args ...string) ([]byte, error) {
	cmd := exec.Command("go", args...)
	cmd.Env = append(os.Environ(), "GOOS="+p.os, "GOARCH="+p.arch, "CGO_ENABLED=0")
	cmd.Stderr = os.Stderr
	output, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("go %s: %w", args[0], err)
	}
	return output, nil
}

// compile returns the program, with nothing in it of the machine that built it.
func (p platform) compile() (file, error) {
	folder, err := os.MkdirTemp("", program)
	if err != nil {
		return file{}, err
	}
	defer os.RemoveAll(folder)
	name := program
	if p.isWindows() {
		name += ".exe"
	}
	path := filepath.Join(folder, name)
	if _, err := p.goTool("build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", path, mainPackage); err != nil {
		return file{}, err
	}
	data, err := os.ReadFile(path)
	return file{path: name, data: data, executable: true}, err
}
