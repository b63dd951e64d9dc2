package cell

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"go.starlark.net/starlark"

	"github.com/hiprofile/hiprofile/kernel/internal/repl"
)

// screen is a front end that keeps what is printed.
type screen struct {
	nowhere
	strings.Builder
}

func (s *screen) Write(_ repl.Stream, text string) { s.WriteString(text) }

func (s *screen) Input(_ context.Context, prompt string, _ bool) (string, error) {
	return "answer to " + prompt, nil
}

// command is a host's builtin.
func command(run func(*starlark.Thread, starlark.Tuple) (starlark.Value, error)) starlark.Callable {
	return starlark.NewBuiltin("command", func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, _ []starlark.Tuple) (starlark.Value, error) {
		return run(thread, args)
	})
}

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
		"uncovered builtin": {[]string{"len = 5", "del len", "len([])"}, "0"},
		"global":            {[]string{"def f():\n  global x, g\n  x = 1\n  def g(): return 2", "f()", "x, g()"}, "(1, 2)"},
		"closure":           {[]string{"def f(x):\n  return lambda: x + y", "x, y = 10, 20", "f(1)()"}, "21"},
		"function's name":   {[]string{"def f(): pass", "f"}, "<function f>"},
		"indented cell":     {[]string{"  x = 1\n  if x:\n    x = 2\n  x"}, "2"},
		"Windows lines":     {[]string{"x = '''a\r\nb'''\r\nx\r\n"}, `'a\nb'`},
		"main script":       {[]string{`if __name__ == "__main__": print(1)`}, "1"},
		"input":             {[]string{`input("name?")`}, "'answer to name?'"},
		"before an error":   {[]string{"x = 1\nyy\nx = 2", "x"}, "NameError: yy is not defined\n1"},
		"hidden result":     {[]string{"1;", "1; # comment", "", "if 1: 1", "None", "x = 1", "print(2)"}, "2"},
	} {
		if got := transcript(t, New(Config{}), c.cells...); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestVariablesAreTheUsersAlone(t *testing.T) {
	in := New(Config{})
	transcript(t, in, "a = b = [1]\na[0] += 1\ndef f(): pass\n[i for i in a]\n0 < 1 < 2")
	if got := fmt.Sprint(in.Variables().Keys()); got != "[a b f]" {
		t.Errorf("got %s", got)
	}
}

func TestHostRendersResultsButNotScripts(t *testing.T) {
	rendered := 0
	in := New(Config{Render: func(_ *starlark.Thread, v starlark.Value) (*repl.Bundle, error) {
		rendered++
		switch v {
		case starlark.True:
			return new(repl.Text("yes")), nil
		case starlark.False:
			return nil, errors.New("cannot draw")
		}
		return nil, nil
	}})
	if got, want := transcript(t, in, "True", "False", "1.0"), "yes\nError: cannot draw\n1.0"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if err := in.Script(t.Context(), repl.Cell{Code: "False"}, nowhere{}); err != nil || rendered != 3 {
		t.Errorf("a script gave %v, and %d values were rendered", err, rendered)
	}
}

func TestCallAfterTheCellHasEnded(t *testing.T) {
	in := New(Config{})
	transcript(t, in, "def f(x):\n  print(x)\n  return scale / x", "scale = 6")
	f, out := in.Variables()["f"].(starlark.Callable), new(screen)
	if result, err := in.Call(t.Context(), out, f, starlark.Tuple{starlark.MakeInt(2)}, nil); err != nil || result.Text() != "3.0" || out.String() != "2\n" {
		t.Errorf("got %v and %v, and printed %q", result, err, out)
	}
	_, err := in.Call(t.Context(), out, f, starlark.Tuple{starlark.MakeInt(0)}, nil)
	if got := tracebackOf(t, err); !strings.HasPrefix(got, "In[1], line 3, in f\n    return scale / x") {
		t.Errorf("got %s", got)
	}
	if Context(in.Thread()).Err() == nil {
		t.Error("the idle thread's context is not done")
	}
}

func TestJSONHasAFormForEveryFloat(t *testing.T) {
	got := transcript(t, New(Config{}), `print(json.encode({"b": [math.inf, -math.inf, math.nan], "a": {10: 1e6, 2: ()}}))`)
	if want := `{"a":{"2":[],"10":1000000.0},"b":["Infinity","-Infinity",null]}`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func BenchmarkExecute(b *testing.B) {
	for _, c := range []struct{ name, code string }{
		{"trivial", "1 + 1"},
		{"loop of 1e5", "total = 0\nfor i in range(100000):\n  if i % 3 == 0: total += i * i"},
		{"format 1e4", `[f"{i / 7:.3f}" for i in range(10000)];`},
	} {
		b.Run(c.name, func(b *testing.B) {
			in := New(Config{})
			for b.Loop() {
				if _, err := in.Execute(b.Context(), repl.Cell{Code: c.code}, nowhere{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
