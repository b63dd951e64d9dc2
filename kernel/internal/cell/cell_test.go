package cell

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/hiprofile/hiprofile/kernel/internal/repl"
)

// screen is a front end that keeps what is printed.
type screen struct {
	nowhere
	strings.Builder
}

func (s *screen) Write(_ repl.Stream, text string) { s.WriteString(text) }

// transcript runs cells and returns what they print, their results and their errors' last lines.
func transcript(t testing.TB, in *Interpreter, cells ...string) string {
	t.Helper()
	var out screen
	for i, code := range cells {
		result, err := in.Execute(t.Context(), repl.Cell{Name: fmt.Sprintf("In[%d]", i+1), Code: code}, &out)
		if _, ok := errors.AsType[*repl.Error](err); ok {
			out.WriteString(err.Error() + "\n")
		} else if err != nil {
			t.Fatalf("%q: error of type %T", code, err)
		} else if result != nil {
			out.WriteString(result.Text() + "\n")
		}
	}
	return strings.TrimSuffix(out.String(), "\n")
}

func TestCellsShareOneNamespace(t *testing.T) {
	for name, c := range map[string]struct {
		cells []string
		want  string
	}{
		"rebound variable":  {[]string{"x = 1\ndef f(): return x", "x = 2", "f()"}, "2"},
		"rebound function":  {[]string{"def g(): return 1\ndef f(): return g()", "def g(): return 2", "f()"}, "2"},
		"later function":    {[]string{"def f(): return g()", "def g(): return 3", "f()"}, "3"},
		"rebound recursion": {[]string{"def f(n): return f(n - 1) if n else 0", "old = f\ndef f(n): return 7", "old(1)"}, "7"},
		"lambda":            {[]string{"f = lambda: x", "x = 4", "f()"}, "4"},
		"nested targets":    {[]string{"if True:\n  for a, [b, c] in [(1, (2, 3))]: (d) = 4", "a, b, c, d"}, "(1, 2, 3, 4)"},
		"augmented":         {[]string{"x = [1]\ny = x", "x += [2]", "y"}, "[1, 2]"},
		"still mutable":     {[]string{"x = []", "x.append(1)", "x"}, "[1]"},
		"local stays local": {[]string{"x = 1\ndef f():\n  x = 2\nf()", "[x for x in [3]]", "x"}, "[3]\n1"},
		"hidden builtin":    {[]string{"def f(): return len", "len = 5", "f()"}, "5"},
		"before an error":   {[]string{"x = 1\nyy\nx = 2", "x"}, "NameError: yy is not defined\n1"},
		"hidden result":     {[]string{"1;", "None", "x = 1", "print(2)"}, "2"},
	} {
		if got := transcript(t, New(Config{}), c.cells...); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}
