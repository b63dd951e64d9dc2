package notebooks_test

import (
	"encoding/json"
	"io/fs"
	"regexp"
	"strings"
	"testing"

	"github.com/hiprofile/hiprofile/notebooks"
)

type notebook struct {
	Metadata struct {
		Hiprofile struct{ Files []struct{ Path string } }
	}
	Cells []struct {
		ID             string
		Type           string `json:"cell_type"`
		ExecutionCount *int   `json:"execution_count"`
		Source         []string
		Outputs        []struct {
			Type string `json:"output_type"`
		}
	}
}

var link = regexp.MustCompile(`\]\(([^):]+)\)`)

// "make test" reruns the examples. This checks that what ships is complete.
func TestExamplesAreRunAndSelfContained(t *testing.T) {
	names, err := fs.Glob(notebooks.FS, "*.ipynb")
	if err != nil || len(names) == 0 {
		t.Fatalf("no notebooks: %v", err)
	}
	for _, name := range names {
		var nb notebook
		data, _ := notebooks.FS.ReadFile(name)
		if err := json.Unmarshal(data, &nb); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		var needed []string
		for _, file := range nb.Metadata.Hiprofile.Files {
			needed = append(needed, file.Path)
		}
		for _, cell := range nb.Cells {
			if cell.Type == "markdown" {
				for _, match := range link.FindAllStringSubmatch(strings.Join(cell.Source, ""), -1) {
					needed = append(needed, match[1])
				}
			} else if last := len(cell.Outputs) - 1; cell.ExecutionCount == nil || last >= 0 && cell.Outputs[last].Type == "error" {
				t.Errorf("%s: cell %s has not run to its end", name, cell.ID)
			}
		}
		for _, path := range needed {
			if _, err := fs.Stat(notebooks.FS, path); err != nil {
				t.Errorf("%s needs a file that is not embedded: %v", name, err)
			}
		}
	}
}
