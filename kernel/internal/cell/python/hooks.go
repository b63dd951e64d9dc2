package python

import (
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"github.com/hiprofile/hiprofile/kernel/internal/cell/fault"
	"github.com/hiprofile/hiprofile/kernel/internal/cell/format"
	"github.com/hiprofile/hiprofile/kernel/internal/cell/parse"
)

// Deleter is the namespace as the del statement sees it.
type Deleter interface {
	Delete(name string) error
}

// Hooks returns the functions that compiled cells call, for one interpreter.
// Only package parse can name them, so they trust the number of their arguments.
func Hooks() starlark.StringDict {
	hooks := starlark.StringDict{}
	add := func(name string, run func(Call) (starlark.Value, error)) { hooks[name] = NewFunction(name, "", run) }
	for name, op := range arithmetic {
		add(parse.Operator(name), numeric(func(c Call) (starlark.Value, error) { return op(c.Args[0], c.Args[1]) }))
		add(parse.Operator(name+"="), func(c Call) (starlark.Value, error) { return inPlace(c.Thread, name, c.Args[0], c.Args[1]) })
	}
	for name, test := range comparisons {
		add(parse.Operator(name), numeric(func(c Call) (starlark.Value, error) {
			holds, err := test(c.Args[0], c.Args[1])
			return starlark.Bool(holds), err
		}))
	}
	var last characters // Indexing one string in a loop decodes it once.
	add(parse.Chars, func(c Call) (starlark.Value, error) {
		s, ok := c.Args[0].(starlark.String)
		if !ok {
			return c.Args[0], nil
		}
		if s != last.text {
			last = charactersOf(s)
		}
		return last, nil
	})
	add(parse.Attr, func(c Call) (starlark.Value, error) { return Attr(c.Args[0], stringArg(c, 1)) })
	add(parse.Format, func(c Call) (starlark.Value, error) {
		return text(format.Field(c.Args[0], stringArg(c, 1), stringArg(c, 2)))
	})
	add(parse.Assert, func(c Call) (starlark.Value, error) { return nil, failure(fault.Assertion, c.Args, "") })
	add(parse.Key, func(c Call) (starlark.Value, error) { return c.Args[0], checkKey(c.Args[0]) })
	add(parse.Callee, callee)
	add(parse.Concat, concat)
	add(parse.Merge, merge)
	add(parse.Unpack, unpack)
	add(parse.Delete, deleteItem)
	add(parse.Import, importModule)
	add(parse.ImportAll, importAll)
	names := Builtins()
	hooks[parse.Set], hooks[parse.Tuple] = names["set"], names["tuple"]
	return hooks
}

func stringArg(c Call, i int) string { return string(c.Args[i].(starlark.String)) }

// guarded is a function of the host's or of Starlark's, whose
// panic becomes an error while the stack can still tell the cell's line.
type guarded struct{ starlark.Callable }

func (g guarded) CallInternal(thread *starlark.Thread, args starlark.Tuple, kwargs []starlark.Tuple) (_ starlark.Value, err error) {
	defer fault.Recover(&err)
	if err := checkKeys(mayHash(g.Callable, args, kwargs)); err != nil {
		return nil, err
	}
	return g.Callable.CallInternal(thread, args, kwargs)
}

func callee(c Call) (starlark.Value, error) {
	switch x := c.Args[0].(type) {
	case *starlark.Function, *Function:
		return x, nil
	case starlark.Callable:
		return guarded{x}, nil
	}
	return nil, &NotCallableError{c.Args[0]}
}

// NotCallableError is the call of a value that is no function.
type NotCallableError struct{ Value starlark.Value }

func (e *NotCallableError) Error() string { return format.TypeName(e.Value) + " cannot be called" }

func concat(c Call) (starlark.Value, error) {
	var all []starlark.Value
	for part := range c.Args[0].(*starlark.List).Elements() {
		items, err := collect(c.Thread, part)
		if err == nil {
			err = fault.CheckLength(float64(len(all) + len(items)))
		}
		if err != nil {
			return nil, err
		}
		all = append(all, items...)
	}
	return starlark.NewList(all), nil
}

func merge(c Call) (starlark.Value, error) {
	all := new(starlark.Dict)
	for part := range c.Args[0].(*starlark.List).Elements() {
		mapping, ok := part.(starlark.IterableMapping)
		if !ok {
			return nil, fault.Type.Errorf("** needs a dict, not %s", format.TypeName(part))
		}
		for key, value := range starlark.Entries(mapping) {
			if err := all.SetKey(key, value); err != nil {
				return nil, err
			}
		}
	}
	return all, nil
}

func unpack(c Call) (starlark.Value, error) {
	var x starlark.Value
	var before, after int
	if err := c.Unpack("x", &x, "before", &before, "after", &after); err != nil {
		return nil, err
	}
	items, err := collect(c.Thread, x)
	if err != nil {
		return nil, err
	}
	end := len(items) - after
	if end < before {
		return nil, fault.Value.Errorf("too few values to unpack (got %d, want at least %d)", len(items), before+after)
	}
	return starlark.Tuple(slices.Concat(items[:before], []starlark.Value{starlark.NewList(items[before:end])}, items[end:])), nil
}

func deleteItem(c Call) (starlark.Value, error) {
	switch x := c.Args[0].(type) {
	case Deleter:
		return starlark.None, x.Delete(stringArg(c, 1))
	case *starlark.Dict, *starlark.List:
		return callMethod(c.Thread, x, "pop", c.Args[1])
	}
	return nil, fault.Type.Errorf("cannot delete an item of %s", format.TypeName(c.Args[0]))
}

// failure is an error whose message is the values as print would write them.
func failure(kind fault.Kind, values starlark.Tuple, separator string) error {
	message, err := Join(values, separator)
	if err != nil {
		return err
	}
	return kind.Errorf("%s", message)
}

// Join writes values as print does.
func Join(values starlark.Tuple, separator string) (string, error) {
	texts := make([]string, len(values))
	length := 0
	for i, v := range values {
		var err error
		if texts[i], err = format.Str(v); err != nil {
			return "", err
		}
		length += len(texts[i]) + len(separator)
		if err := fault.CheckLength(float64(length)); err != nil {
			return "", err
		}
	}
	return strings.Join(texts, separator), nil
}
