package terminal

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/hiprofile/hiprofile/kernel/internal/repl"
)

func report(text string) func() repl.Bundle {
	return func() repl.Bundle { return repl.Text(text) }
}

func TestOnlyResultsReachStandardOutput(t *testing.T) {
	var stdout, stderr strings.Builder
	f := New(strings.NewReader("moths\r\n"), &stdout, &stderr)
	f.Write(repl.Stdout, "a")
	f.Write(repl.Stderr, "warning\n")
	f.Display(repl.Text("b"))
	f.Progress(report("step 1"))
	if line, err := f.Input(t.Context(), "name? ", false); line != "moths" || err != nil {
		t.Errorf("Input = %q, %v", line, err)
	}
	if _, err := f.Input(t.Context(), "", false); !errors.Is(err, io.EOF) {
		t.Errorf("Input at the end = %v", err)
	}
	if stdout.String() != "ab\n" || stderr.String() != "warning\nname? " {
		t.Errorf("stdout %q, stderr %q", &stdout, &stderr)
	}
}

func TestProgressIsRationedAndErased(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var screen strings.Builder
		f := New(nil, &screen, &screen)
		f.columns = 10
		f.Progress(report("too early"))
		time.Sleep(time.Second)
		f.Progress(report("étape 1 of 2\ntrace"))
		f.Progress(report("too soon"))
		f.Write(repl.Stdout, "half")
		time.Sleep(time.Second)
		f.Progress(report("would erase the half line"))
		f.Write(repl.Stdout, "\n")
		time.Sleep(time.Second)
		f.Progress(report("last"))
		if err := f.Close(); err != nil {
			t.Error(err)
		}
		if got, want := strings.ReplaceAll(screen.String(), eraseLine, "|"), "|étape 1|half\n|last|"; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}

func TestInputStopsWithItsContext(t *testing.T) {
	stdin, typing := io.Pipe()
	defer typing.Close()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := New(stdin, io.Discard, io.Discard).Input(ctx, "", false); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestCloseReportsLostOutput(t *testing.T) {
	reader, stdout := io.Pipe()
	_ = reader.Close()
	f := New(nil, stdout, io.Discard)
	f.Write(repl.Stdout, "lost")
	if err := f.Close(); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}
