package atomicfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestWriteReplacesAndLeavesNothingElse(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "a.txt")
	for _, text := range []string{"first and longer", "second"} {
		if err := Write(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
		if got, _ := os.ReadFile(path); string(got) != text {
			t.Errorf("file holds %q, want %q", got, text)
		}
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 1 {
		t.Errorf("folder holds %v, want only a.txt", entries)
	}
}

func TestWriteNamesThePathThatFailed(t *testing.T) {
	dir := t.TempDir()
	for _, path := range []string{dir, filepath.Join(dir, "missing", "a.txt")} {
		err := Write(path, nil, 0o644)
		if err == nil || !strings.Contains(err.Error(), path) || strings.Contains(err.Error(), ".hiprofile-") {
			t.Errorf("Write(%q) = %v", path, err)
		}
	}
}
