// Dist builds a release: for each platform an archive and a Python wheel, and the
// checksums of them all. Run it from the module's root, as "make dist" does.
package main

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"

	"github.com/hiprofile/hiprofile/kernel"
)

const program = "hiprofile"

// release is the name that all files of this version begin with.
var release = program + "-" + kernel.Version()

// file is a file to be written, or to be packed under a path with slashes.
type file struct {
	path       string
	data       []byte
	executable bool
}

func main() {
	log.SetFlags(0)
	log.SetPrefix("dist: ")
	out := flag.String("o", "dist", "the folder to write to")
	only := flag.String("platform", "", "build only this `os/arch`")
	flag.Parse()
	chosen := slices.DeleteFunc(slices.Clone(platforms), func(p platform) bool { return *only != "" && *only != p.String() })
	if len(chosen) == 0 {
		log.Fatalf("%s is not among the platforms %v", *only, platforms)
	}
	if err := build(*out, chosen); err != nil {
		log.Fatal(err)
	}
}

func build(out string, chosen []platform) error {
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	var checksums []byte
	for _, p := range chosen {
		packages, err := pack(p)
		if err != nil {
			return fmt.Errorf("%s: %w", p, err)
		}
		for _, f := range packages {
			if err := write(out, f); err != nil {
				return err
			}
			checksums = fmt.Appendf(checksums, "%x  %s\n", sha256.Sum256(f.data), f.path)
		}
	}
	return write(out, file{path: "SHA256SUMS", data: checksums})
}

// pack returns the archive and the wheel of a platform.
func pack(p platform) ([]file, error) {
	binary, err := p.compile()
	if err != nil {
		return nil, err
	}
	legal, err := legalFiles(p)
	if err != nil {
		return nil, err
	}
	archive, err := packArchive(p, binary, legal)
	if err != nil {
		return nil, err
	}
	wheel, err := packWheel(p, binary, legal)
	return []file{archive, wheel}, err
}

// write replaces a file by renaming, so that an interrupted build leaves none half written.
func write(folder string, f file) error {
	path := filepath.Join(folder, f.path)
	if err := os.WriteFile(path+".partial", f.data, 0o644); err != nil {
		return err
	}
	fmt.Println(path)
	return os.Rename(path+".partial", path)
}

// load reads the files that match the patterns.
func load(patterns ...string) ([]file, error) {
	var files []file
	for _, pattern := range patterns {
		paths, err := filepath.Glob(pattern)
		if err != nil {
			return nil, err
		}
		for _, path := range paths {
			data, err := os.ReadFile(path)
			if err != nil {
				return nil, err
			}
			files = append(files, file{path: filepath.ToSlash(path), data: data})
		}
	}
	return files, nil
}

// under returns the files moved into a folder.
func under(folder string, files ...file) []file {
	moved := slices.Clone(files)
	for i := range moved {
		moved[i].path = folder + "/" + moved[i].path
	}
	return moved
}
