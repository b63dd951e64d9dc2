package commands

import (
	"context"
	"os"
	"strings"
	"testing"

	"github.com/hiprofile/hiprofile/kernel/internal/repl"
)

func TestReadWarnsShowsAndRecords(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("k.hist", []byte("0 7\n1 3\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	in := NewInterpreter()
	for _, step := range []struct{ code, want string }{
		{`d = read("k.hist")`, "Warning: k.hist: Dropped the row for multiplicity 0"},
		{`d`, "as a profile"},
		{`provenance()`, "df7889c094d0faf6b0189125f1785e5113b76273f80a959f04ff4b9802487aa9"}, // by sha256sum
	} {
		if shown := execute(t, in, step.code); !strings.Contains(strings.Join(strings.Fields(shown), " "), step.want) {
			t.Errorf("%s shows %q, want %q in it", step.code, shown, step.want)
		}
	}
}

func TestReadShowsProgressAndStops(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("birds.txt", []byte(strings.Repeat("wren\n", 1<<20)), 0o644); err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var report string
	out := &recorder{onProgress: func(text string) { report = text; stop() }}
	in := NewInterpreter()
	if _, err := in.Execute(ctx, repl.Cell{Name: "test", Code: `d = read("birds.txt")`}, out); err == nil {
		t.Error("the cell ran on after Stop")
	}
	if !strings.Contains(report, "Reading birds.txt") || len(in.Files()) > 0 {
		t.Errorf("progress was %q and the files read are %v", report, in.Files())
	}
}
