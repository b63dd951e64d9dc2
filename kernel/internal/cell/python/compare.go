package python

import (
	"math"
	"reflect"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/hiprofile/hiprofile/kernel/internal/cell/fault"
	"github.com/hiprofile/hiprofile/kernel/internal/cell/format"
)

type comparison func(x, y starlark.Value) (bool, error)

var comparisons = map[string]comparison{
	"==": comparing(syntax.EQL), "!=": comparing(syntax.NEQ),
	"<": comparing(syntax.LT), "<=": comparing(syntax.LE), ">": comparing(syntax.GT), ">=": comparing(syntax.GE),
	"in": contains, "is": identical,
}

func comparing(op syntax.Token) comparison {
	return func(x, y starlark.Value) (bool, error) { return compare(op, x, y) }
}

// compare differs from Starlark's in that bools are numbers, NaN is neither
// equal to nor above any number, and type(x) == int can hold.
func compare(op syntax.Token, x, y starlark.Value) (bool, error) {
	if (isNaN(x) || isNaN(y)) && isNumber(x) && isNumber(y) {
		return op == syntax.NEQ, nil
	}
	if (op == syntax.EQL || op == syntax.NEQ) && (namesType(x, y) || namesType(y, x)) {
		return op == syntax.EQL, nil
	}
	return starlark.CompareDepth(op, format.Number(x), format.Number(y), fault.MaxNesting)
}

func isNaN(v starlark.Value) bool {
	x, ok := v.(starlark.Float)
	return ok && math.IsNaN(float64(x))
}

// namesType reports whether name, a result of type(), is the type that maker makes.
func namesType(name, maker starlark.Value) bool {
	typeName, ok := name.(starlark.String)
	callable, isCallable := maker.(starlark.Callable)
	if _, isUsers := maker.(*starlark.Function); !ok || !isCallable || isUsers {
		return false
	}
	return callable.Name() == string(typeName) || callable.Name() == "str" && typeName == "string"
}

func contains(x, container starlark.Value) (bool, error) {
	if container.Type() == "range" { // Starlark's would drop a fraction.
		if f, ok := x.(starlark.Float); !isNumber(x) || ok && !isWhole(float64(f)) {
			return false, nil
		}
		x = format.Number(x)
	}
	switch container := container.(type) {
	case *starlark.List, starlark.Tuple:
		for item := range starlark.Elements(container.(starlark.Iterable)) {
			if equal, err := compare(syntax.EQL, item, x); equal || err != nil {
				return equal, err
			}
		}
		return false, nil
	}
	if err := checkKey(x); err != nil {
		return false, err
	}
	found, err := starlark.Binary(syntax.IN, x, container)
	return found == starlark.True, err
}

func identical(x, y starlark.Value) (bool, error) {
	if a, b, ok := both[starlark.Tuple](x, y); ok {
		return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0]), nil
	}
	return namesType(x, y) || reflect.ValueOf(x).Comparable() && x == y, nil
}
