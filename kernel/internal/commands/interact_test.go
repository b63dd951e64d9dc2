package commands

import (
	"strings"
	"testing"

	"github.com/hiprofile/hiprofile/kernel/internal/repl"
)

func TestInteractShowsTheFirstResult(t *testing.T) {
	for _, test := range []struct{ call, want string }{
		{`lambda k: repr(k), k=(1, 10)`, "5"},
		{`lambda k: repr(k), k=(0, 100, 30)`, "30"},
		{`lambda k=7: repr(k), k=(1, 10)`, "7"},
		{`lambda k=70: repr(k), k=(1, 10)`, "10"},
		{`lambda k=None: repr(k), k=(0, 10)`, "5"},
		{`lambda x: repr(x), x=(0, 1.0)`, "0.5"},
		{`lambda x: repr(x), x=(0.1, 0.5, 0.1)`, "0.3"},
		{`lambda x: repr(x), x=(0, 2e-7)`, "1e-07"},
		{`lambda on: repr(on), on=True`, "True"},
		{`lambda name: name, name=["oak", "ash"]`, "oak"},
		{`lambda name="ash": name, name=("oak", "ash")`, "ash"},
		{`lambda k=None: repr(k), k={"few": 3, "any": None}`, "None"},
		{`lambda k: repr(k), k=range(4, 9)`, "4"},
		{`lambda d, k: repr(d.n + k), d=Profile("1^3"), k=[10]`, "13"},
		{`lambda **given: repr(given["k"]), k=[10]`, "10"},
	} {
		shown := execute(t, NewInterpreter(), "interact("+test.call+")")
		if _, result, _ := strings.Cut(shown, "\n"); result != "'"+test.want+"'" {
			t.Errorf("interact(%s) shows %q, want the result %q", test.call, shown, test.want)
		}
	}
}

func TestInteractShowsTheFunctionsErrorAndGoesOn(t *testing.T) {
	shown := execute(t, NewInterpreter(), "interact(lambda k: 1 // k, k=[0, 1])\nprint('after')")
	if !strings.Contains(shown, "k = 0") || !strings.Contains(shown, "ZeroDivisionError") || !strings.Contains(shown, "after") {
		t.Errorf("shown:\n%s", shown)
	}
}

func TestInteractRefusesWhatCannotWork(t *testing.T) {
	for arguments, want := range map[string]string{
		`size=5`:                 "nothing to control",
		`sise=(1, 2)`:            "no parameter sise",
		``:                       "needs a value for size",
		`size=(1,)`:              "size must be (low, high)",
		`size=(5, 1)`:            "not from 5 to 1",
		`size=(1, 5, 0)`:         "step above 0",
		`size=(0, float("inf"))`: "a slider's numbers",
		`size=(0, float("nan"))`: "a slider's numbers",
		`size=[]`:                "has 0 choices",
		`size=range(10**12)`:     "takes 1 to 1000",
	} {
		code := "interact(lambda size: size, " + arguments + ")"
		_, err := NewInterpreter().Execute(t.Context(), repl.Cell{Name: "test", Code: code}, &recorder{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got the error %v, want one with %q", code, err, want)
		}
	}
}
