// Package terminal is the front end of the command line. Results go to
// standard output and all else to standard error, so that pipelines stay clean.
package terminal

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"

	"golang.org/x/term"

	"github.com/hiprofile/hiprofile/kernel/internal/repl"
)

const eraseLine = "\r\x1b[K"

// Frontend is a repl.Frontend on a process's three streams.
type Frontend struct {
	stdin          *bufio.Reader
	stdout, stderr io.Writer
	columns        int // The width of stderr, or 0 if it is no terminal.
	pace           *repl.Pace

	mu       sync.Mutex
	showing  bool // A line of progress is on the screen.
	midLine  bool // The cursor follows printed text, which progress would erase.
	writeErr error
}

var _ repl.Frontend = (*Frontend)(nil)

// New returns a front end that shows progress only if stderr is a terminal.
// With a nil stdin, asking for input is an error.
func New(stdin io.Reader, stdout, stderr io.Writer) *Frontend {
	f := &Frontend{stdout: stdout, stderr: stderr, columns: columns(stderr), pace: repl.NewPace()}
	if stdin != nil {
		f.stdin = bufio.NewReader(stdin)
	}
	return f
}

func columns(w io.Writer) int {
	file, ok := w.(*os.File)
	if !ok || os.Getenv("TERM") == "dumb" {
		return 0
	}
	width, _, err := term.GetSize(int(file.Fd()))
	if err != nil {
		return 0
	}
	// A terminal that a program made may never have been given a size.
	return cmp.Or(width, 80)
}

// Close takes any progress off the screen, and returns the first failure to
// write to standard output. The front end stays usable.
func (f *Frontend) Close() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.eraseProgress()
	return f.writeErr
}

// Write prints text as it is.
func (f *Frontend) Write(stream repl.Stream, text string) {
	if text == "" {
		return
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	f.eraseProgress()
	f.midLine = !strings.HasSuffix(text, "\n")
	if stream == repl.Stderr {
		f.note(text)
	} else if _, err := io.WriteString(f.stdout, text); err != nil && f.writeErr == nil {
		f.writeErr = fmt.Errorf("cannot write the output: %w", err)
	}
}

// Display prints the plain form of a value.
func (f *Frontend) Display(b repl.Bundle) {
	f.Write(repl.Stdout, strings.TrimSuffix(b.Text(), "\n")+"\n")
}

// Progress shows the first line of a report in place of the last one.
func (f *Frontend) Progress(render func() repl.Bundle) {
	if f.columns == 0 {
		return
	}
	f.pace.Do(func() {
		line, _, _ := strings.Cut(render().Text(), "\n")
		f.mu.Lock()
		defer f.mu.Unlock()
		if !f.midLine {
			// A line that wrapped could not be erased, and Ctrl-C may add ^C to it.
			f.note(fmt.Sprintf("%s%.*s", eraseLine, max(f.columns-len("^C "), 0), line))
			f.showing = true
		}
	})
}

func (f *Frontend) eraseProgress() {
	if f.showing {
		f.note(eraseLine)
		f.showing = false
	}
}

// note writes to standard error, whose failure there is nowhere to report.
func (f *Frontend) note(text string) { _, _ = io.WriteString(f.stderr, text) }

// Clear does nothing: what was printed stays printed.
func (f *Frontend) Clear(bool) {}

// Input prompts on standard error and reads a line from standard input.
// After it has been interrupted it must not be called again.
func (f *Frontend) Input(ctx context.Context, prompt string, password bool) (string, error) {
	if f.stdin == nil || password {
		return "", errors.New("there is nobody to ask for input here")
	}
	f.Write(repl.Stderr, prompt)
	type answer struct {
		line string
		err  error
	}
	// A read cannot be cancelled, only abandoned.
	answered := make(chan answer, 1)
	go func() {
		line, err := f.stdin.ReadString('\n')
		answered <- answer{line, err}
	}()
	select {
	case <-ctx.Done():
		return "", ctx.Err()
	case a := <-answered:
		if a.line == "" {
			return "", fmt.Errorf("standard input has no more lines: %w", a.err)
		}
		f.mu.Lock()
		defer f.mu.Unlock()
		f.midLine = false // The user's Enter ended the prompt's line.
		return strings.TrimRight(a.line, "\r\n"), nil
	}
}

// Comms returns nil: a terminal has no widgets.
func (f *Frontend) Comms() repl.Comms { return nil }
