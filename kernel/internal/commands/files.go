package commands

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hiprofile/hiprofile/display"
	"github.com/hiprofile/hiprofile/kernel/internal/atomicfile"
	"github.com/hiprofile/hiprofile/kernel/internal/commands/catalog"
	"github.com/hiprofile/hiprofile/kernel/internal/version"
)

// File is a file that a cell has read.
type File struct {
	// Path is as the cell gave it.
	Path string
	// SHA256 is the digest of its bytes, in hexadecimal.
	SHA256 string
}

// Files returns the files read so far, in order. One that was read again
// after it changed is there twice.
func (s *session) Files() []File { return slices.Clone(s.files) }

func (s *session) recordFile(path, sha256 string) {
	if file := (File{path, sha256}); !slices.Contains(s.files, file) {
		s.files = append(s.files, file)
	}
}

// provenance is what a notebook's results depend on, beside its code.
type provenance struct{ files []File }

func (p *provenance) String() string {
	return "<Provenance: hiprofile " + version.String() + ", " + plural(len(p.files), "file") + " read>"
}

func (p *provenance) fileTable() *table {
	list := display.Table{Columns: []string{"path", "sha256"}}
	for _, file := range p.files {
		list.Rows = append(list.Rows, []display.Cell{display.Text(file.Path), display.Text(file.SHA256)})
	}
	return &table{data: list}
}

func (p *provenance) page(*catalog.Call) (display.Page, error) {
	page := display.Page{Title: "Provenance", Summary: "hiprofile " + version.String() + ". "}
	if len(p.files) == 0 {
		page.Summary += "No file has been read."
		return page, nil
	}
	page.Summary += "Files read:"
	page.Tables = []display.Table{p.fileTable().data}
	return page, nil
}

var errNoPath = errors.New("path is empty")

type pathArgs struct {
	Path catalog.Path `help:"the file to write, which is replaced if it exists"`
}

// write replaces the file only once all of data is written.
func (a pathArgs) write(data []byte) error {
	if a.Path == "" {
		return errNoPath
	}
	return atomicfile.Write(expandHome(a.Path), data, 0o644)
}

func (a pathArgs) writeCSV(t display.Table) error {
	if !strings.EqualFold(filepath.Ext(string(a.Path)), ".csv") {
		return fmt.Errorf("this is saved as CSV, so the path must end in .csv, got %q; for a picture, use plot(...).save(path)", a.Path)
	}
	return a.write(t.CSV())
}

// expandHome reads a leading ~ as a shell does.
func expandHome(path catalog.Path) string {
	if rest, ok := strings.CutPrefix(filepath.ToSlash(string(path)), "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	return string(path)
}
