package python

import (
	"slices"

	"go.starlark.net/starlark"

	"github.com/hiprofile/hiprofile/kernel/internal/cell/fault"
)

// checkKey refuses a tuple that Starlark could not hash. It recurses without a
// bound, and cannot be interrupted; an overflow of Go's stack ends the process.
func checkKey(key starlark.Value) error {
	if tuple, ok := key.(starlark.Tuple); ok {
		size := 0
		return measureTuple(tuple, 1, &size)
	}
	return nil
}

func measureTuple(tuple starlark.Tuple, depth int, size *int) error {
	if err := fault.CheckNesting(depth); err != nil {
		return err
	}
	*size += len(tuple)
	for _, item := range tuple {
		if inner, ok := item.(starlark.Tuple); ok {
			if err := measureTuple(inner, depth+1, size); err != nil {
				return err
			}
		}
	}
	return fault.CheckLength(float64(*size))
}

// checkKeys is checkKey for arguments that may be keys, or lists of keys.
func checkKeys(args starlark.Tuple) error {
	for _, arg := range args {
		if err := checkKey(arg); err != nil {
			return err
		}
		if list, ok := arg.(*starlark.List); ok {
			for item := range list.Elements() {
				if err := checkKey(item); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// hashing is collecting for a builtin that makes keys of the items.
func hashing(c Call) (starlark.Value, error) {
	if err := checkKeys(c.Args); err != nil {
		return nil, err
	}
	return collecting(c)
}

// mayHash returns the arguments of a call that f may make keys of.
func mayHash(f starlark.Callable, args starlark.Tuple, kwargs []starlark.Tuple) starlark.Tuple {
	if method, ok := f.(*starlark.Builtin); ok && method.Receiver() != nil {
		switch method.Receiver().(type) {
		case *starlark.Dict, *starlark.Set:
			return args[:min(len(args), 1)]
		}
		return nil
	}
	return slices.Concat(append([]starlark.Tuple{args}, kwargs...)...)
}
