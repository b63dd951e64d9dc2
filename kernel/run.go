package kernel

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/hiprofile/hiprofile/kernel/internal/commands"
	"github.com/hiprofile/hiprofile/kernel/internal/headless"
	"github.com/hiprofile/hiprofile/kernel/internal/repl"
	"github.com/hiprofile/hiprofile/kernel/internal/terminal"
)

// RunOptions are the streams of Run.
type RunOptions struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
}

// Run runs a script. The traceback of a failure goes to Stderr, but for its
// last line, which is the error.
func Run(ctx context.Context, path string, options RunOptions) error {
	out := terminal.New(options.Stdin, options.Stdout, options.Stderr)
	err := headless.RunScript(ctx, commands.NewInterpreter().Interpreter, path, out)
	if failure, ok := errors.AsType[*repl.Error](err); ok && len(failure.Traceback) > 1 {
		out.Write(repl.Stderr, strings.Join(failure.Traceback[:len(failure.Traceback)-1], "\n")+"\n")
	}
	return errors.Join(err, out.Close())
}
