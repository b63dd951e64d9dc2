package python

import (
	"context"
	"slices"
	"unicode/utf8"

	"go.starlark.net/starlark"

	"github.com/hiprofile/hiprofile/kernel/internal/cell/fault"
)

// characters is a string as a sequence of code points, where Starlark has bytes.
type characters struct {
	text  starlark.String
	runes []rune // Nil if every character is one byte.
}

var (
	_ starlark.Sliceable = characters{}
	_ starlark.Sequence  = characters{}
)

func charactersOf(s starlark.String) characters {
	if utf8.RuneCountInString(string(s)) == len(s) {
		return characters{text: s}
	}
	return characters{text: s, runes: []rune(string(s))}
}

func (c characters) String() string        { return c.text.String() }
func (c characters) Type() string          { return "str" }
func (c characters) Freeze()               {}
func (c characters) Truth() starlark.Bool  { return c.text.Truth() }
func (c characters) Hash() (uint32, error) { return c.text.Hash() }

func (c characters) Len() int {
	if c.runes == nil {
		return len(c.text)
	}
	return len(c.runes)
}

func (c characters) Index(i int) starlark.Value { return c.Slice(i, i+1, 1) }

func (c characters) Slice(start, end, step int) starlark.Value {
	if c.runes == nil {
		return c.text.Slice(start, end, step)
	}
	var picked []rune
	for i := start; (end-i)*step > 0; i += step {
		picked = append(picked, c.runes[i])
	}
	return starlark.String(picked)
}

func (c characters) Iterate() starlark.Iterator {
	points, _ := c.text.Attr("codepoints")
	iterable, _ := points.(*starlark.Builtin).CallInternal(nil, nil, nil)
	return starlark.Iterate(iterable)
}

// itemsPerCheck is how often a long iteration looks for an interrupt.
const itemsPerCheck = 1 << 14

// watched is an iterable that ends early when its context does. It hides its
// length, so that memory is taken step by step and the watchdog can step in.
type watched struct {
	starlark.Iterable
	ctx context.Context
}

func (w watched) Iterate() starlark.Iterator {
	return &watchedIterator{Iterator: w.Iterable.Iterate(), ctx: w.ctx}
}

type watchedIterator struct {
	starlark.Iterator
	ctx   context.Context
	count int
}

func (it *watchedIterator) Next(v *starlark.Value) bool {
	it.count++
	return (it.count%itemsPerCheck != 0 || it.ctx.Err() == nil) && it.Iterator.Next(v)
}

// iterable readies v for a builtin that goes through it, which must afterwards
// check the thread's context. What is not iterable it leaves as it is.
func iterable(thread *starlark.Thread, v starlark.Value) starlark.Value {
	if s, ok := v.(starlark.String); ok {
		v = charactersOf(s)
	}
	_, isMapping := v.(starlark.Mapping)
	if items, ok := v.(starlark.Iterable); ok && !isMapping && starlark.Len(v) > itemsPerCheck {
		return watched{items, Context(thread)}
	}
	return v
}

// each visits the items of v until an error or an interrupt.
func each(thread *starlark.Thread, v starlark.Value, visit func(starlark.Value) error) error {
	items, ok := iterable(thread, v).(starlark.Iterable)
	if !ok {
		return notIterable(v)
	}
	for item := range starlark.Elements(items) {
		if err := visit(item); err != nil {
			return err
		}
	}
	return Context(thread).Err()
}

// collect returns the items of v in a new slice.
func collect(thread *starlark.Thread, v starlark.Value) (items []starlark.Value, err error) {
	if err := fault.CheckLength(float64(starlark.Len(v))); err != nil {
		return nil, err
	}
	err = each(thread, v, func(item starlark.Value) error {
		items = append(items, item)
		return nil
	})
	return items, err
}

// scanning is native for a builtin that goes through its arguments.
func scanning(c Call) (starlark.Value, error) {
	c.Args = slices.Clone(c.Args)
	for i, arg := range c.Args {
		c.Args[i] = iterable(c.Thread, arg)
	}
	result, err := native(c)
	if stopped := Context(c.Thread).Err(); stopped != nil {
		return nil, stopped
	}
	return result, err
}

// collecting is scanning for a builtin that keeps as many items as its shortest argument has.
func collecting(c Call) (starlark.Value, error) {
	shortest := 0
	for i, arg := range c.Args {
		if n := starlark.Len(arg); i == 0 || n >= 0 && n < shortest {
			shortest = n
		}
	}
	if err := fault.CheckLength(float64(shortest)); err != nil {
		return nil, err
	}
	return scanning(c)
}
