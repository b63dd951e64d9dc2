// Package kernelspec registers the kernel with Jupyter, by writing the folder
// that tells Jupyter how to start it.
package kernelspec

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"

	"github.com/hiprofile/hiprofile/kernel/internal/atomicfile"
)

// How notebooks name the kernel. The language is not called Python, or editors
// would send it Python code of their own.
const (
	Name     = "hiprofile"
	Language = "starlark"
)

const specFile = "kernel.json"

//go:embed logo-svg.svg
var logo []byte

type spec struct {
	Argv            []string `json:"argv"`
	DisplayName     string   `json:"display_name"`
	Language        string   `json:"language"`
	InterruptMode   string   `json:"interrupt_mode"`
	ProtocolVersion string   `json:"kernel_protocol_version"`
}

// Install writes the kernelspec into dir, replacing an earlier one. It names
// executable by its absolute path; one that will not last is copied into dir.
func Install(dir, executable string) error {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return fmt.Errorf("cannot install the kernel: %w", err)
	}
	kept := filepath.Join(dir, Name)
	if runtime.GOOS == "windows" {
		kept += ".exe"
	}
	if isTemporary(executable) {
		if err := copyExecutable(kept, executable); err != nil {
			return err
		}
		executable = kept
	}
	text, err := json.MarshalIndent(spec{
		Argv:        []string{executable, "kernel", "-f", "{connection_file}"},
		DisplayName: Name,
		Language:    Language,
		// Windows has no interrupt signal.
		InterruptMode:   "message",
		ProtocolVersion: "5.5",
	}, "", "  ")
	if err != nil {
		return err
	}
	if err := atomicfile.Write(filepath.Join(dir, specFile), append(text, '\n'), 0o644); err != nil {
		return err
	}
	if !sameFile(executable, kept) {
		_ = os.Remove(kept) // An earlier copy, if any, only wastes space.
	}
	return atomicfile.Write(filepath.Join(dir, "logo-svg.svg"), logo, 0o644)
}

// Uninstall removes the kernelspec in dir.
func Uninstall(dir string) error {
	if _, err := os.Stat(filepath.Join(dir, specFile)); errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("the kernel is not installed in %s", dir)
	}
	return os.RemoveAll(dir)
}

// builtByGoRun matches the go command's work folders and its cache's entries.
var builtByGoRun = regexp.MustCompile(`/(go-build\d*|[0-9a-f]{64}-d)/`)

func isTemporary(executable string) bool {
	return builtByGoRun.MatchString(filepath.ToSlash(executable)) ||
		strings.HasPrefix(executable, filepath.Clean(os.TempDir())+string(filepath.Separator))
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

func copyExecutable(to, from string) error {
	program, err := os.ReadFile(from)
	if err != nil {
		return fmt.Errorf("cannot copy the kernel: %w", err)
	}
	// Windows refuses to replace a program that is running.
	if present, err := os.ReadFile(to); err == nil && bytes.Equal(present, program) {
		return nil
	}
	return atomicfile.Write(to, program, 0o755)
}
