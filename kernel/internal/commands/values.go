package commands

import (
	"go.starlark.net/starlark"

	"github.com/hiprofile/hiprofile/display"
	"github.com/hiprofile/hiprofile/kernel/internal/cell"
)

// none is the result of a command that gives nothing.
type none = *struct{}

// unless returns nil, which a cell sees as None, in place of the value absent.
func unless[T comparable](v, absent T) *T {
	if v == absent {
		return nil
	}
	return &v
}

func valueOr[T any](p *T, fallback T) T {
	if p == nil {
		return fallback
	}
	return *p
}

// put sets a key that is a number or a string in a new dict, which cannot fail.
func put(dict *starlark.Dict, key, value starlark.Value) { _ = dict.SetKey(key, value) }

// wholeOrInfinite gives a count as an int, so that it prints and indexes as one.
func wholeOrInfinite(count float64) starlark.Value {
	if n, err := starlark.NumberToInt(starlark.Float(count)); err == nil {
		return n
	}
	return starlark.Float(count)
}

// label is the text of a string, and any other value as it is written.
func label(v starlark.Value) string {
	if text, ok := starlark.AsString(v); ok {
		return text
	}
	return cell.Repr(v)
}

// isList reports whether v is a list, tuple, range or set.
func isList(v starlark.Value) bool {
	_, iterable := v.(starlark.Iterable)
	_, mapping := v.(starlark.Mapping)
	return iterable && !mapping
}

// plural counts a noun whose plural ends in s.
func plural[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return display.Count(int64(n)) + " " + noun
}
