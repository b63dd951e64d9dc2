package cell

import (
	"maps"

	"go.starlark.net/lib/json"
	"go.starlark.net/lib/math"
	"go.starlark.net/starlark"
)

func builtins() starlark.StringDict {
	names := maps.Clone(starlark.Universe)
	names["math"], names["json"] = math.Module, json.Module
	names["input"] = starlark.NewBuiltin("input", input)
	return names
}

func input(thread *starlark.Thread, b *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	var prompt string
	if err := starlark.UnpackArgs(b.Name(), args, kwargs, "prompt?", &prompt); err != nil {
		return nil, err
	}
	line, err := Frontend(thread).Input(Context(thread), prompt, false)
	return starlark.String(line), err
}
