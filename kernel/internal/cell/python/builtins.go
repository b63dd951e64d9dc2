package python

import (
	"slices"
	"unicode/utf8"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/hiprofile/hiprofile/kernel/internal/cell/fault"
	"github.com/hiprofile/hiprofile/kernel/internal/cell/format"
)

var builtins = []*Function{
	NewFunction("abs(x)", "The absolute value of a number.", numeric(abs)),
	NewFunction("all(items)", "Whether every item is true.", scanning),
	NewFunction("any(items)", "Whether some item is true.", scanning),
	NewFunction("bin(n)", "A whole number in binary.", inBase("#b")),
	NewFunction("bool(x)", "Whether x is true.", native),
	NewFunction("bytes(x)", "The bytes of a string, or of a list of numbers.", toBytes),
	NewFunction("callable(x)", "Whether x can be called.", callable),
	NewFunction("chr(code)", "The character with a code point.", native),
	NewFunction("dict(pairs, **items)", "A new dict.", hashing),
	NewFunction("dir(x)", "The names of the attributes and methods of x.", dir),
	NewFunction("divmod(x, y)", "The pair x // y, x % y.", divmod),
	NewFunction("enumerate(items, start=0)", "The list of pairs of an index and an item.", enumerate),
	NewFunction("fail(*values, sep=' ')", "Stops with an error whose message is the values.", fail),
	NewFunction("filter(function, items)", "The list of the items for which function is true.", filter),
	NewFunction("float(x)", "A number or a string as a float.", numeric(toFloat)),
	NewFunction("format(value, spec='')", "A value as text, in a format such as '.3f'.", formatValue),
	NewFunction("getattr(x, name, default)", "The attribute of x with this name.", getattr),
	NewFunction("hasattr(x, name)", "Whether x has an attribute with this name.", hasattr),
	NewFunction("hash(text)", "A hash of a string, the same in every run.", native),
	NewFunction("hex(n)", "A whole number in hexadecimal.", inBase("#x")),
	NewFunction("int(x, base=10)", "A number or a string as a whole number.", numeric(toInt)),
	NewFunction("isinstance(x, types)", "Whether x is of a type such as int, or of one in a tuple.", isinstance),
	NewFunction("len(x)", "The number of items or characters.", length),
	NewFunction("list(items)", "A new list.", collecting),
	NewFunction("map(function, *items)", "The list of what function gives for each item.", mapItems),
	NewFunction("max(*items, key=None, default=None)", "The largest item.", extreme(syntax.GT)),
	NewFunction("min(*items, key=None, default=None)", "The smallest item.", extreme(syntax.LT)),
	NewFunction("oct(n)", "A whole number in octal.", inBase("#o")),
	NewFunction("ord(character)", "The code point of a character.", native),
	NewFunction("pow(base, exp, mod=None)", "base ** exp, or its remainder by mod.", pow),
	NewFunction("range(start, stop, step)", "The whole numbers from start up to, but without, stop.", native),
	NewFunction("repr(x)", "A value as it is written in code.", repr),
	NewFunction("reversed(items)", "The list of the items, last first.", collecting),
	NewFunction("round(number, ndigits=None)", "A number rounded, a half to the even side.", numeric(round)),
	NewFunction("set(items)", "A new set.", hashing),
	NewFunction("sorted(items, key=None, reverse=False)", "A new list of the items in order.", sorted),
	NewFunction("str(x)", "A value as text.", str),
	NewFunction("sum(items, start=0)", "The sum of the items.", sum),
	NewFunction("tuple(items)", "A new tuple.", collecting),
	NewFunction("type(x)", "The name of the type of x.", native),
	NewFunction("zip(*items, strict=False)", "The list of tuples of the first items, the second items and so on.", zip),
}

func callable(c Call) (starlark.Value, error) {
	var x starlark.Value
	err := c.Unpack("x", &x)
	_, ok := x.(starlark.Callable)
	return starlark.Bool(ok), err
}

func fail(c Call) (starlark.Value, error) {
	separator := " "
	if err := c.UnpackNamed("sep?", &separator); err != nil {
		return nil, err
	}
	return nil, failure(fault.Other, c.Args, separator)
}

func formatValue(c Call) (starlark.Value, error) {
	var value starlark.Value
	var spec string
	if err := c.Unpack("value", &value, "spec?", &spec); err != nil {
		return nil, err
	}
	return text(format.Field(value, "", spec))
}

func repr(c Call) (starlark.Value, error) {
	var x starlark.Value
	if err := c.Unpack("x", &x); err != nil {
		return nil, err
	}
	return text(format.Repr(x))
}

func str(c Call) (starlark.Value, error) {
	var x starlark.Value = starlark.String("")
	if err := c.Unpack("x?", &x); err != nil {
		return nil, err
	}
	return text(format.Str(x))
}

func isinstance(c Call) (starlark.Value, error) {
	var x, types starlark.Value
	if err := c.Unpack("x", &x, "types", &types); err != nil {
		return nil, err
	}
	choices, ok := types.(starlark.Tuple)
	if !ok {
		choices = starlark.Tuple{types}
	}
	for _, maker := range choices {
		for _, name := range []starlark.Value{starlark.String(x.Type()), starlark.String(format.Number(x).Type())} {
			if same, _ := compare(syntax.EQL, name, maker); same {
				return starlark.True, nil
			}
		}
	}
	return starlark.False, nil
}

func length(c Call) (starlark.Value, error) {
	if len(c.Args) == 1 && len(c.Kwargs) == 0 {
		if s, ok := c.Args[0].(starlark.String); ok {
			return starlark.MakeInt(utf8.RuneCountInString(string(s))), nil
		}
	}
	return native(c)
}

func enumerate(c Call) (starlark.Value, error) {
	var items starlark.Value
	var start int
	if err := c.Unpack("items", &items, "start?", &start); err != nil {
		return nil, err
	}
	c.Args, c.Kwargs = starlark.Tuple{items, starlark.MakeInt(start)}, nil
	return collecting(c)
}

func zip(c Call) (starlark.Value, error) {
	var strict bool
	if err := c.UnpackNamed("strict?", &strict); err != nil {
		return nil, err
	}
	lengths := make([]int, len(c.Args))
	for i, arg := range c.Args {
		if s, ok := arg.(starlark.String); ok {
			arg = charactersOf(s)
		}
		lengths[i] = starlark.Len(arg)
	}
	if strict && len(slices.Compact(slices.Clone(lengths))) > 1 {
		return nil, fault.Value.Errorf("zip: the lengths differ: %v", lengths)
	}
	c.Kwargs, c.Function = nil, &Function{Signature: "zip"}
	return collecting(c)
}

func mapItems(c Call) (starlark.Value, error) {
	if len(c.Args) < 2 || len(c.Kwargs) > 0 {
		return nil, fault.Type.Errorf("map needs a function and items, without names")
	}
	function := c.Args[0]
	rows, err := zip(Call{Thread: c.Thread, Args: c.Args[1:], Function: c.Function})
	if err != nil {
		return nil, err
	}
	var results []starlark.Value
	err = each(c.Thread, rows, func(row starlark.Value) error {
		result, err := starlark.Call(c.Thread, function, row.(starlark.Tuple), nil)
		results = append(results, result)
		return err
	})
	return starlark.NewList(results), err
}

// keyOf is function(item), or item if the function is None or left out.
func keyOf(thread *starlark.Thread, function, item starlark.Value) (starlark.Value, error) {
	if function == nil || function == starlark.None {
		return item, nil
	}
	return starlark.Call(thread, function, starlark.Tuple{item}, nil)
}

func filter(c Call) (starlark.Value, error) {
	var function, items starlark.Value
	if err := c.Unpack("function", &function, "items", &items); err != nil {
		return nil, err
	}
	var kept []starlark.Value
	err := each(c.Thread, items, func(item starlark.Value) error {
		verdict, err := keyOf(c.Thread, function, item)
		if err == nil && verdict.Truth() {
			kept = append(kept, item)
		}
		return err
	})
	return starlark.NewList(kept), err
}

// extreme finds the first item whose key no other's is beyond.
func extreme(beyond syntax.Token) func(Call) (starlark.Value, error) {
	return func(c Call) (starlark.Value, error) {
		var function, best, bestKey starlark.Value
		if err := c.UnpackNamed("key?", &function, "default?", &best); err != nil {
			return nil, err
		}
		var items starlark.Value = c.Args
		if len(c.Args) == 1 {
			items = c.Args[0]
		}
		err := each(c.Thread, items, func(item starlark.Value) error {
			key, err := keyOf(c.Thread, function, item)
			better := bestKey == nil
			if err == nil && !better {
				better, err = compare(beyond, key, bestKey)
			}
			if better {
				best, bestKey = item, key
			}
			return err
		})
		if err == nil && best == nil {
			err = fault.Value.Errorf("%s was given no items", c.Name())
		}
		return best, err
	}
}

func sorted(c Call) (starlark.Value, error) {
	var source, function starlark.Value
	var reverse starlark.Value = starlark.False
	if err := c.Unpack("items", &source, "key?", &function, "reverse?", &reverse); err != nil {
		return nil, err
	}
	items, err := collect(c.Thread, source)
	if err != nil {
		return nil, err
	}
	keys, order := make([]starlark.Value, len(items)), make([]int, len(items))
	for i, item := range items {
		order[i] = i
		if keys[i], err = keyOf(c.Thread, function, item); err != nil {
			return nil, err
		}
	}
	before, ctx := syntax.LT, Context(c.Thread)
	if reverse.Truth() {
		before = syntax.GT
	}
	// Breaking ties by position makes the sort stable. After an error all is a tie, which ends it soon.
	slices.SortFunc(order, func(i, j int) int {
		var first bool
		if err == nil {
			err = ctx.Err()
		}
		if err != nil {
			return 0
		}
		if first, err = starlark.CompareDepth(before, format.Number(keys[max(i, j)]), format.Number(keys[min(i, j)]), fault.MaxNesting); first {
			return j - i
		}
		return i - j
	})
	for i, from := range order {
		keys[i] = items[from]
	}
	return starlark.NewList(keys), err
}

func toBytes(c Call) (starlark.Value, error) {
	if len(c.Args) == 1 {
		if s, ok := c.Args[0].(starlark.String); ok {
			return starlark.Bytes(s), c.UnpackNamed()
		}
	}
	return collecting(c)
}
