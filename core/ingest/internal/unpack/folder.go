package unpack

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/hiprofile/hiprofile/core/ingest/internal/reading"
)

// File is a file to read.
type File struct {
	Path string
	Size int64
}

// Listing is what a path holds.
type Listing struct {
	// Files is the file at the path, or the part files of a folder by name.
	Files  []File
	Folder bool
	// Marked is set if a folder has the _SUCCESS file of a job that finished.
	Marked bool
}

// List finds the files at path.
func List(path string) (Listing, error) {
	info, err := os.Stat(path)
	if err != nil {
		return Listing{}, withoutPath(err)
	}
	if !info.IsDir() {
		return Listing{Files: []File{{path, info.Size()}}}, nil
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return Listing{}, withoutPath(err)
	}
	listing := Listing{Folder: true}
	var others, partitions []string
	for _, entry := range entries {
		name := entry.Name()
		switch {
		case name == "_temporary":
			return Listing{}, errors.New("the folder holds _temporary: the job that writes it is still running, or failed")
		case name == "_delta_log":
			return Listing{}, errors.New("the folder is a Delta table: have Spark write it as CSV")
		case name == "_SUCCESS":
			listing.Marked = true
		case strings.HasPrefix(name, ".") || strings.HasPrefix(name, "_") || strings.HasSuffix(name, ".crc"):
		case entry.IsDir() && strings.Contains(name, "="):
			partitions = append(partitions, name)
		case strings.HasPrefix(name, "part-"):
			part := filepath.Join(path, name)
			if info, err = os.Stat(part); err != nil {
				return Listing{}, err
			}
			listing.Files = append(listing.Files, File{part, info.Size()})
		default:
			others = append(others, name)
		}
	}
	switch {
	case len(partitions) > 0:
		return Listing{}, fmt.Errorf("the folder is partitioned into %s: read one of them, or write it without partitionBy", reading.List(partitions))
	case len(listing.Files) > 0:
		return listing, nil
	case len(others) > 0:
		return Listing{}, fmt.Errorf("this is a folder without part files (part-*): name one of its files, %s", reading.List(others))
	}
	return Listing{}, errors.New("this is an empty folder")
}
