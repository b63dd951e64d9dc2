package python

import (
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/hiprofile/hiprofile/kernel/internal/cell/fault"
	"github.com/hiprofile/hiprofile/kernel/internal/cell/format"
)

var (
	copyMethod  = NewFunction("copy()", "A new one with the same items.", copyOf)
	countMethod = NewFunction("count(x)", "How many items equal x.", countItems)

	listMethods = []*Function{
		copyMethod, countMethod,
		NewFunction("extend(items)", "Appends every item.", extend),
		NewFunction("reverse()", "Reverses the list in place.", reverse),
		NewFunction("sort(key=None, reverse=False)", "Sorts the list in place.", sort),
	}
	tupleMethods = []*Function{countMethod, NewFunction("index(x)", "The position of the first item that equals x.", indexInTuple)}
	dictMethods  = []*Function{copyMethod}
	setMethods   = []*Function{
		copyMethod,
		NewFunction("union(*others)", "The set of the items of all.", hashing),
		NewFunction("update(*others)", "Adds the items of the others.", hashing),
	}
	floatMethods = []*Function{NewFunction("is_integer()", "Whether the number is whole.", isInteger)}
)

func copyOf(c Call) (starlark.Value, error) {
	if err := c.Unpack(); err != nil {
		return nil, err
	}
	return starlark.Call(c.Thread, starlark.Universe[c.receiver.Type()], starlark.Tuple{c.receiver}, nil)
}

func countItems(c Call) (starlark.Value, error) {
	var x starlark.Value
	if err := c.Unpack("x", &x); err != nil {
		return nil, err
	}
	count := 0
	err := each(c.Thread, c.receiver, func(item starlark.Value) error {
		equal, err := compare(syntax.EQL, item, x)
		if equal {
			count++
		}
		return err
	})
	return starlark.MakeInt(count), err
}

func indexInTuple(c Call) (starlark.Value, error) {
	c.receiver = starlark.NewList(c.receiver.(starlark.Tuple))
	return native(c)
}

// extend collects first, so that an interrupt leaves the list as it was.
func extend(c Call) (starlark.Value, error) {
	var source starlark.Value
	if err := c.Unpack("items", &source); err != nil {
		return nil, err
	}
	if err := fault.CheckLength(float64(starlark.Len(c.receiver)) + float64(starlark.Len(source))); err != nil {
		return nil, err
	}
	items, err := collect(c.Thread, source)
	if err != nil {
		return nil, err
	}
	c.Args, c.Kwargs = starlark.Tuple{starlark.NewList(items)}, nil
	return native(c)
}

func reverse(c Call) (starlark.Value, error) {
	if err := c.Unpack(); err != nil {
		return nil, err
	}
	list := c.receiver.(*starlark.List)
	items := slices.Collect(list.Elements())
	slices.Reverse(items)
	return overwrite(list, starlark.NewList(items))
}

func sort(c Call) (starlark.Value, error) {
	if len(c.Args) > 0 {
		return nil, fault.Type.Errorf("sort takes its arguments by name, as key= and reverse=")
	}
	c.Args = starlark.Tuple{c.receiver}
	items, err := sorted(c)
	if err != nil {
		return nil, err
	}
	return overwrite(c.receiver.(*starlark.List), items.(*starlark.List))
}

func overwrite(list, items *starlark.List) (starlark.Value, error) {
	if list.Len() != items.Len() {
		return nil, fault.Value.Errorf("the list changed while it was sorted")
	}
	for i := range items.Len() {
		if err := list.SetIndex(i, items.Index(i)); err != nil {
			return nil, err
		}
	}
	return starlark.None, nil
}

func isInteger(c Call) (starlark.Value, error) {
	x, _ := format.ToFloat(c.receiver)
	return starlark.Bool(isWhole(x)), c.Unpack()
}
