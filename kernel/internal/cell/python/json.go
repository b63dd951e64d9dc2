package python

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	starlarkjson "go.starlark.net/lib/json"
	"go.starlark.net/starlark"

	"github.com/hiprofile/hiprofile/kernel/internal/cell/fault"
	"github.com/hiprofile/hiprofile/kernel/internal/cell/format"
)

// jsonModule has Starlark's names and Python's. Starlark's encoder refuses
// infinity and keys that are numbers, and results are full of both.
func jsonModule() *module {
	return newModule("json",
		NewFunction("decode(text)", "The value of JSON text.", decodeJSON),
		NewFunction("dumps(x, indent=None, sort_keys=False)", `x as JSON text. Infinity is "Infinity", and NaN is null.`, dumpJSON),
		NewFunction("encode(x)", `x as compact JSON text with sorted keys. Infinity is "Infinity", and NaN is null.`, encodeJSON),
		NewFunction("loads(text)", "The value of JSON text.", decodeJSON),
	)
}

func decodeJSON(c Call) (starlark.Value, error) {
	var source string
	if err := c.Unpack("text", &source); err != nil {
		return nil, err
	}
	// Unlike Starlark's decoder, Go's bounds the depth.
	if err := json.Unmarshal([]byte(source), new(json.RawMessage)); err != nil {
		return nil, fault.Value.Errorf("the text is not JSON: %v", err)
	}
	return starlark.Call(c.Thread, starlarkjson.Module.Members["decode"], starlark.Tuple{starlark.String(source)}, nil)
}

func encodeJSON(c Call) (starlark.Value, error) {
	var x starlark.Value
	if err := c.Unpack("x", &x); err != nil {
		return nil, err
	}
	e := encoder{thread: c.Thread, comma: ",", colon: ":", sortKeys: true}
	err := e.value(x, 0)
	return text(e.String(), err)
}

// JSON is v as compact JSON text, with keys in their own order. Infinity is "Infinity", and NaN is null.
func JSON(v starlark.Value) ([]byte, error) {
	e := encoder{thread: new(starlark.Thread), comma: ",", colon: ":"}
	SetContext(e.thread, context.Background())
	err := e.value(v, 0)
	return e.Bytes(), err
}

func dumpJSON(c Call) (starlark.Value, error) {
	const maxIndent = 16
	var x starlark.Value
	indent := -1
	e := encoder{thread: c.Thread, comma: ", ", colon: ": "}
	if err := c.Unpack("x", &x, "indent??", &indent, "sort_keys?", &e.sortKeys); err != nil {
		return nil, err
	}
	if err := e.value(x, 0); err != nil || indent < 0 {
		return text(e.String(), err)
	}
	var indented bytes.Buffer
	err := json.Indent(&indented, e.Bytes(), "", strings.Repeat(" ", min(indent, maxIndent)))
	return text(indented.String(), err)
}

// Encodable is a host's value that is written to JSON as another, such as a dict of its attributes.
type Encodable interface {
	JSONValue() (starlark.Value, error)
}

type encoder struct {
	bytes.Buffer
	thread       *starlark.Thread
	comma, colon string
	sortKeys     bool
}

func (e *encoder) value(v starlark.Value, depth int) error {
	if err := fault.CheckNesting(depth); err != nil {
		return err
	}
	switch v := v.(type) {
	case Encodable:
		plain, err := v.JSONValue()
		if err != nil {
			return err
		}
		return e.value(plain, depth+1)
	case starlark.NoneType:
		e.WriteString("null")
	case starlark.Bool, starlark.Int:
		e.WriteString(strings.ToLower(v.String()))
	case starlark.Float:
		e.float(float64(v))
	case starlark.String:
		e.quote(string(v))
	case starlark.IterableMapping:
		return e.object(v.Items(), depth)
	case starlark.Iterable:
		return e.array(v, depth)
	default:
		return fault.Type.Errorf("%s has no form in JSON; encode its attributes", format.TypeName(v))
	}
	return nil
}

func (e *encoder) float(x float64) {
	switch {
	case math.IsNaN(x):
		e.WriteString("null")
	case math.IsInf(x, 1):
		e.quote("Infinity")
	case math.IsInf(x, -1):
		e.quote("-Infinity")
	default:
		e.WriteString(format.Float(x))
	}
}

// quote writes ASCII alone, as Python does.
func (e *encoder) quote(s string) {
	const special, escaped = "\"\\\b\f\n\r\t", `"\bfnrt`
	e.WriteByte('"')
	for _, r := range s {
		switch i := strings.IndexRune(special, r); {
		case i >= 0:
			e.WriteString(`\` + escaped[i:i+1])
		case ' ' <= r && r < utf8.RuneSelf:
			e.WriteRune(r)
		default:
			for _, unit := range utf16.AppendRune(nil, r) {
				fmt.Fprintf(e, `\u%04x`, unit)
			}
		}
	}
	e.WriteByte('"')
}

func (e *encoder) array(items starlark.Iterable, depth int) error {
	e.WriteByte('[')
	separator := ""
	err := each(e.thread, items, func(item starlark.Value) error {
		e.WriteString(separator)
		separator = e.comma
		return e.member(item, depth)
	})
	e.WriteByte(']')
	return err
}

func (e *encoder) object(items []starlark.Tuple, depth int) error {
	if e.sortKeys {
		slices.SortStableFunc(items, func(a, b starlark.Tuple) int {
			// Keys that have no order among them stay as they are.
			if before, _ := comparisons["<"](a[0], b[0]); before {
				return -1
			}
			return 0
		})
	}
	e.WriteByte('{')
	for i, item := range items {
		if i > 0 {
			e.WriteString(e.comma)
		}
		switch key := item[0].(type) {
		case starlark.String:
			e.quote(string(key))
		case starlark.Int, starlark.Float, starlark.Bool:
			e.quote(strings.ToLower(format.Brief(key, fault.MaxLength)))
		default:
			return fault.Type.Errorf("a key in JSON must be a string or a number, not %s", format.TypeName(key))
		}
		e.WriteString(e.colon)
		if err := e.member(item[1], depth); err != nil {
			return err
		}
	}
	e.WriteByte('}')
	return nil
}

func (e *encoder) member(v starlark.Value, depth int) error {
	if err := fault.CheckLength(float64(e.Len())); err != nil {
		return err
	}
	return e.value(v, depth+1)
}
