package catalog

import (
	"encoding/json"
	"fmt"
	"math"

	"go.starlark.net/starlark"
)

// MarshalJSON serves json.encode: an object is its attributes.
func (o *object) MarshalJSON() ([]byte, error) { return JSON(o.class.wrap(o.value)) }

// JSON encodes a result of a command. Keys keep their order, and an infinity
// is the string "Infinity" or "-Infinity".
func JSON(v starlark.Value) ([]byte, error) { return appendJSON(nil, v) }

func appendJSON(b []byte, v starlark.Value) ([]byte, error) {
	switch v := v.(type) {
	case starlark.NoneType:
		return append(b, "null"...), nil
	case starlark.Bool:
		return fmt.Append(b, bool(v)), nil
	case starlark.Int:
		return append(b, v.String()...), nil
	case starlark.Float:
		return appendMarshalled(b, finite(float64(v)))
	case starlark.String:
		return appendMarshalled(b, string(v))
	case starlark.IterableMapping:
		return appendObject(b, v.Items())
	case starlark.Iterable:
		return appendArray(b, v)
	case *object:
		attributes, err := v.attributes()
		if err != nil {
			return nil, err
		}
		return appendObject(b, attributes)
	}
	return nil, fmt.Errorf("cannot encode %s as JSON", v.Type())
}

func finite(x float64) any {
	switch {
	case math.IsNaN(x):
		return nil
	case math.IsInf(x, 1):
		return "Infinity"
	case math.IsInf(x, -1):
		return "-Infinity"
	}
	return x
}

func appendMarshalled(b []byte, v any) ([]byte, error) {
	data, err := json.Marshal(v)
	return append(b, data...), err
}

func appendArray(b []byte, items starlark.Iterable) (_ []byte, err error) {
	b = append(b, '[')
	start := len(b)
	for item := range starlark.Elements(items) {
		if len(b) > start {
			b = append(b, ',')
		}
		if b, err = appendJSON(b, item); err != nil {
			return nil, err
		}
	}
	return append(b, ']'), nil
}

func appendObject(b []byte, items []starlark.Tuple) (_ []byte, err error) {
	b = append(b, '{')
	for i, item := range items {
		if i > 0 {
			b = append(b, ',')
		}
		key, ok := starlark.AsString(item[0])
		if !ok {
			key = item[0].String()
		}
		b, _ = appendMarshalled(b, key) // A string always encodes.
		if b, err = appendJSON(append(b, ':'), item[1]); err != nil {
			return nil, err
		}
	}
	return append(b, '}'), nil
}

func (o *object) attributes() ([]starlark.Tuple, error) {
	var items []starlark.Tuple
	for _, m := range o.class.members {
		if m.signature != nil || m.NoJSON {
			continue
		}
		value, err := o.Attr(m.Name)
		if err != nil {
			return nil, err
		}
		items = append(items, starlark.Tuple{starlark.String(m.Name), value})
	}
	return items, nil
}
