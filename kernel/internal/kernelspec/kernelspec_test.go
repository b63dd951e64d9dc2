package kernelspec

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestUserDataDirIsJupyters(t *testing.T) {
	// The first of each system is the table of Jupyter's documentation.
	for _, test := range []struct{ goos, variable, value, want string }{
		{"linux", "", "", "/home/.local/share/jupyter"},
		{"linux", "XDG_DATA_HOME", "/xdg", "/xdg/jupyter"},
		{"darwin", "", "", "/home/Library/Jupyter"},
		{"darwin", "XDG_DATA_HOME", "/xdg", "/home/Library/Jupyter"},
		{"darwin", "JUPYTER_PLATFORM_DIRS", "1", "/home/Library/Application Support/Jupyter"},
		{"darwin", "JUPYTER_PLATFORM_DIRS", "Off", "/home/Library/Jupyter"},
		{"windows", "APPDATA", "/roaming", "/roaming/jupyter"},
		{"windows", "", "", "/home/.jupyter/data"},
		{"windows", "JUPYTER_DATA_DIR", "/chosen", "/chosen"},
	} {
		got := userDataDir(test.goos, "/home", func(name string) (string, bool) {
			if name != test.variable {
				return "", false
			}
			return test.value, true
		})
		if filepath.ToSlash(got) != test.want {
			t.Errorf("on %s with %s=%s: %s, want %s", test.goos, test.variable, test.value, got, test.want)
		}
	}
}

func TestWhichProgramsAreTemporary(t *testing.T) {
	for path, want := range map[string]bool{
		"/scratch/go-build1234/b001/exe/hiprofile":               true,
		"/cache/3f/" + strings.Repeat("3f", 32) + "-d/hiprofile": true,
		filepath.Join(os.TempDir(), "unpacked", "hiprofile"):     true,
		"/usr/local/bin/hiprofile":                               false,
		"/opt/go-builder/hiprofile":                              false,
	} {
		if got := isTemporary(path); got != want {
			t.Errorf("isTemporary(%s) = %v", path, got)
		}
	}
}

func TestReinstallingPointsAtTheNewProgramAndDropsTheCopy(t *testing.T) {
	dir, temporary := t.TempDir(), filepath.Join(t.TempDir(), "program")
	if err := os.WriteFile(temporary, []byte("program"), 0o755); err != nil {
		t.Fatal(err)
	}
	for _, step := range []struct {
		program string
		files   int
		named   bool
	}{{temporary, 3, false}, {"/opt/lasting/hiprofile", 2, true}} {
		if err := Install(dir, step.program); err != nil {
			t.Fatal(err)
		}
		text, _ := os.ReadFile(filepath.Join(dir, specFile))
		files, _ := os.ReadDir(dir)
		if strings.Contains(string(text), step.program) != step.named || len(files) != step.files {
			t.Errorf("installing %s left %v and\n%s", step.program, files, text)
		}
	}
}
