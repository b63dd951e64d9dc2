package cell

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

// The files are doctests whose answers Python wrote; see testdata/record.py.
var doctests = []string{"testdata/habits.txt", "testdata/random.txt"}

type example struct{ code, want string }

func readDoctest(t testing.TB, path string) []example {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var examples []example
	for _, text := range strings.Split(string(data), "\n>>> ")[1:] {
		text, _, _ = strings.Cut(text, "\n\n")
		lines := strings.Split(strings.TrimSuffix(text, "\n"), "\n")
		code, lines := lines[0], lines[1:]
		for len(lines) > 0 && strings.HasPrefix(lines[0], "... ") {
			code, lines = code+"\n"+lines[0][len("... "):], lines[1:]
		}
		examples = append(examples, example{code, strings.ReplaceAll(strings.Join(lines, "\n"), "<BLANKLINE>", "")})
	}
	if len(examples) == 0 {
		t.Fatalf("%s has no examples", path)
	}
	return examples
}

func TestCellsAgreeWithPython(t *testing.T) {
	for _, path := range doctests {
		in := New(Config{})
		for _, e := range readDoctest(t, path) {
			got := transcript(t, in, e.code)
			kind, fails := strings.CutPrefix(e.want, "Traceback (most recent call last):\n")
			if fails && !strings.HasPrefix(got, kind+": ") || !fails && got != e.want {
				t.Errorf("%s\n got %s\nwant %s", e.code, got, kind)
			}
		}
	}
}

func TestStoredAnswersArePythons(t *testing.T) {
	if exec.Command("python3", "-c", "import sys; sys.exit(sys.version_info < (3, 11))").Run() != nil {
		t.Skip("there is no Python 3.11 or later to ask")
	}
	args := append([]string{"-W", "ignore", "-m", "doctest", "-o", "IGNORE_EXCEPTION_DETAIL"}, doctests...)
	if out, err := exec.CommandContext(t.Context(), "python3", args...).CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}
