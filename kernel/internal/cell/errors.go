package cell

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/hiprofile/hiprofile/kernel/internal/cell/spell"
	"github.com/hiprofile/hiprofile/kernel/internal/repl"
)

func newError(kind, message string, stack starlark.CallStack) *repl.Error {
	e := &repl.Error{Kind: kind, Message: message}
	e.Traceback = append(traceback(stack), e.Error())
	return e
}

func panicReport(cause any) *repl.Error {
	return newError("InternalError", fmt.Sprintf("%v (this is a bug in hiprofile; your variables are kept)", cause), nil)
}

// report explains err to the user. stopped is why the code was told to stop, or nil.
func (in *Interpreter) report(err, stopped error) *repl.Error {
	if e, ok := errors.AsType[syntax.Error](err); ok {
		return newError("SyntaxError", e.Msg, starlark.CallStack{{Pos: e.Pos}})
	}
	if list, ok := errors.AsType[resolve.ErrorList](err); ok {
		return newError("SyntaxError", list[0].Msg, starlark.CallStack{{Pos: list[0].Pos}})
	}
	var stack starlark.CallStack
	if e, ok := errors.AsType[*starlark.EvalError](err); ok {
		stack = e.CallStack
	}
	message := err.Error()
	switch {
	case errors.Is(stopped, errRecursion):
		return newError("RecursionError", stopped.Error(), stack)
	case stopped != nil:
		if strings.HasPrefix(message, "Starlark computation cancelled") || strings.HasSuffix(message, context.Canceled.Error()) {
			message = "stopped; your variables are kept"
		}
		return newError("KeyboardInterrupt", message, stack)
	}
	if name, ok := strings.CutPrefix(message, "internal error: predeclared variable "+latePrefix); ok {
		name = strings.TrimSuffix(name, " is uninitialized")
		return newError("NameError", undefinedError(name).Error()+spell.Hint(name, in.names.AttrNames()), stack)
	}
	return newError("Error", message, stack)
}
