package cell

import (
	"context"
	"slices"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/starlarkstruct"

	"github.com/hiprofile/hiprofile/kernel/internal/cell/format"
	"github.com/hiprofile/hiprofile/kernel/internal/cell/python"
	"github.com/hiprofile/hiprofile/kernel/internal/cell/scan"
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
	return repl.Text(describe(v))
}

func describe(v starlark.Value) string {
	const maxPreview = 1000
	switch v := v.(type) {
	case nil:
		return "Type a name and a question mark, such as print?, for help on it."
	case *python.Function:
		return v.Signature + "\n\n" + v.Summary
	case *starlark.Function:
		return strings.TrimSpace(Signature(v) + "\n\n" + dedent(v.Doc()))
	case *starlarkstruct.Module:
		return "module " + v.Name + "\n\n" + strings.Join(v.AttrNames(), ", ")
	case *starlark.Builtin:
		if v.Receiver() != nil {
			return v.Name() + "(...)\n\nA method of " + format.TypeName(v.Receiver()) + ", as in Python."
		}
	}
	return format.TypeName(v) + "\n\n" + format.Brief(v, maxPreview)
}

// NamedParams counts the parameters of f but for *args and **kwargs, which Starlark keeps last.
func NamedParams(f *starlark.Function) int {
	n := f.NumParams()
	if f.HasVarargs() {
		n--
	}
	if f.HasKwargs() {
		n--
	}
	return n
}

// Signature writes f as its def does, with the values of its defaults.
func Signature(f *starlark.Function) string {
	const maxDefault = 40
	name := func(i int) string {
		name, _ := f.Param(i)
		return name
	}
	var params []string
	for i := range NamedParams(f) {
		params = append(params, name(i))
		if value := f.ParamDefault(i); value != nil {
			params[i] += "=" + format.Brief(value, maxDefault)
		}
	}
	if star := len(params) - f.NumKwonlyParams(); f.HasVarargs() {
		params = slices.Insert(params, star, "*"+name(len(params)))
	} else if star < len(params) {
		params = slices.Insert(params, star, "*")
	}
	if f.HasKwargs() {
		params = append(params, "**"+name(f.NumParams()-1))
	}
	return f.Name() + "(" + strings.Join(params, ", ") + ")"
}

// dedent removes from a docstring the indentation that its second line has from the code.
func dedent(doc string) string {
	first, rest, _ := strings.Cut(doc, "\n")
	body := strings.TrimLeft(rest, "\n")
	margin := body[:len(body)-len(strings.TrimLeft(body, " \t"))]
	return strings.TrimSpace(first + strings.ReplaceAll("\n"+rest, "\n"+margin, "\n"))
}

// Inspect returns the help on the name at the cursor, or else on the function
// whose arguments the cursor is among. It runs no code.
func (in *Interpreter) Inspect(code string, cursor int) (repl.Bundle, bool) {
	cursor = min(max(cursor, 0), len(code))
	tokens := significant(code[:cursor+scan.NameLength(code[cursor:])])
	var subject starlark.Value
	if tokens.last().Kind == scan.Name && tokens.last().End() >= cursor && !strings.HasPrefix(code[tokens.last().End():], "=") {
		subject = in.peek(tokens)
	}
	for rest := tokens; subject == nil && len(rest) > 0; {
		var open scan.Token
		if rest, open, _ = rest.enclosing(); open.Is("(") {
			subject = in.peek(rest)
		}
	}
	if subject == nil && tokens.last().Is(")") {
		callee, _, _ := tokens.dropLast().enclosing()
		subject = in.peek(callee)
	}
	if subject == nil {
		return repl.Bundle{}, false
	}
	return in.Help(subject), true
}
