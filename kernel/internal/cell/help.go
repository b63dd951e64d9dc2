package cell

import (
	"context"
	"strings"

	"go.starlark.net/starlark"

	"github.com/hiprofile/hiprofile/kernel/internal/repl"
)

// helpRequest recognises a cell such as `x?` or `?x`, and returns x.
func helpRequest(code string) (subject string, ok bool) {
	code = strings.TrimSpace(code)
	subject = strings.Trim(code, "?")
	return strings.TrimSpace(subject), subject != code && !strings.ContainsAny(code, "#\n")
}

// explain returns the help on the expression that is the cell's code.
func (in *Interpreter) explain(ctx context.Context, cell repl.Cell, out repl.Frontend) (*repl.Bundle, error) {
	return in.run(ctx, out, func(thread *starlark.Thread) (_ *repl.Bundle, err error) {
		var subject starlark.Value
		if cell.Code != "" {
			if subject, err = in.evaluate(thread, cell); err != nil {
				return nil, err
			}
		}
		return new(in.Help(subject)), nil
	})
}

// Help returns the host's help on v or else the language's own, which covers
// its builtins and the user's functions. Help on nil is an overview.
func (in *Interpreter) Help(v starlark.Value) repl.Bundle {
	if in.config.Help != nil {
		if help := in.config.Help(v); help != nil {
			return *help
		}
	}
	if v == nil {
		return repl.Text("Type a name and a question mark, such as print?, for help on it.")
	}
	return repl.Text(v.Type() + ": " + Repr(v))
}
