// Package repl states what an interpreter and its front end promise each
// other. A front end is a Jupyter client, a terminal or a notebook file being
// run; neither side knows more of the other than is written here.
package repl

import (
	"context"
	"encoding/json"
	"errors"
)

// Bundle is one value in several forms, each keyed by its MIME type and
// encoded as in a notebook: text as a JSON string, images in base64.
type Bundle struct {
	Data     map[string]json.RawMessage
	Metadata map[string]json.RawMessage
}

// Stream names a stream of printed text.
type Stream string

// The streams.
const (
	Stdout Stream = "stdout"
	Stderr Stream = "stderr"
)

// Frontend receives what running code shows. It is valid until the call that
// was given it returns.
type Frontend interface {
	// Write prints text as it is.
	Write(stream Stream, text string)
	// Display shows a value.
	Display(b Bundle)
	// Progress shows the state of long work in place of the last one shown.
	// It leaves no mark on the outputs that are kept. The front end limits the
	// rate, so it may not call render. It is safe for concurrent use.
	Progress(render func() Bundle)
	// Clear removes the outputs so far; with wait, when the next one comes.
	Clear(wait bool)
	// Input asks the user for a line.
	Input(ctx context.Context, prompt string, password bool) (string, error)
	// Comms is nil unless a live client is attached.
	Comms() Comms
}

// Cell is a piece of code to run.
type Cell struct {
	// Name stands for the cell in tracebacks: "In[3]" or a file's name.
	Name string
	Code string
}

// Error is a failure of the user's code.
type Error struct {
	// Kind is a short class, such as "SyntaxError".
	Kind    string
	Message string
	// Traceback is the whole report in plain lines, the message last.
	Traceback []string
}

func (e *Error) Error() string { return e.Kind + ": " + e.Message }

// ErrorOf returns err as an Error with a traceback, which is all that some
// front ends show. Any other kind of error is the kernel's own.
func ErrorOf(err error) Error {
	failure := Error{Kind: "KernelError", Message: err.Error()}
	if cause, ok := errors.AsType[*Error](err); ok {
		failure = *cause
	}
	if len(failure.Traceback) == 0 {
		failure.Traceback = []string{failure.Error()}
	}
	return failure
}

// Completion offers Matches in place of the bytes of code from Start to End.
type Completion struct {
	Matches    []string
	Start, End int
}

// Completeness says whether a console should run code or ask for more.
type Completeness string

// The answers of Interpreter.IsComplete.
const (
	Complete   Completeness = "complete"
	Incomplete Completeness = "incomplete"
	Invalid    Completeness = "invalid"
)

// Interpreter runs cells in one namespace. Its methods, and the handlers of
// its comms, are called one at a time. Cursors are byte offsets.
type Interpreter interface {
	// Execute runs a cell and returns its last expression, or nil if there is
	// nothing to show. It stops soon after ctx is done. Its error is an *Error.
	Execute(ctx context.Context, cell Cell, out Frontend) (*Bundle, error)
	Complete(code string, cursor int) Completion
	Inspect(code string, cursor int) (help Bundle, found bool)
	IsComplete(code string) (status Completeness, indent string)
}
