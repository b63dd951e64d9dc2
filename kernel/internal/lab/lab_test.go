package lab

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

func TestCopyExamplesKeepsTheUsersFiles(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new")
	old := fstest.MapFS{"tour.ipynb": {Data: []byte("edited")}}
	examples := fstest.MapFS{"tour.ipynb": {Data: []byte("tour")}, "data/sites.csv": {Data: []byte("sites")}}
	for _, files := range []fstest.MapFS{old, examples} {
		if err := copyExamples(files, dir); err != nil {
			t.Fatal(err)
		}
	}
	for name, want := range map[string]string{"tour.ipynb": "edited", "data/sites.csv": "sites"} {
		if got, err := os.ReadFile(filepath.Join(dir, name)); string(got) != want {
			t.Errorf("%s holds %q (%v), want %q", name, got, err, want)
		}
	}
}

func TestDefaultsGiveWayToTheUsersOptions(t *testing.T) {
	if got := defaults("/notes", []string{"--port=1"}); !slices.Contains(got, "--ServerApp.root_dir=/notes") {
		t.Errorf("defaults = %q, without the folder", got)
	}
	if got := defaults("/notes", []string{"--notebook-dir=/other", "--allow-root"}); len(got) > 0 {
		t.Errorf("defaults = %q, which repeat the user's", got)
	}
}

func TestSummarisePip(t *testing.T) {
	var log strings.Builder
	summarisePip(strings.NewReader(`Collecting jupyterlab<5,>=4
  Downloading jupyterlab-4.4.0-py3-none-any.whl (12.3 MB)
Collecting async-lru>=1.0.0 (from jupyterlab<5,>=4)
Installing collected packages: async-lru, jupyterlab
Successfully installed async-lru-2.0.5 jupyterlab-4.4.0
`), &log)
	const want = "  fetching jupyterlab async-lru\n  installing 2 packages, which can take a minute\n"
	if log.String() != want {
		t.Errorf("summary = %q, want %q", log.String(), want)
	}
}
