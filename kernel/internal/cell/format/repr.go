// Package format writes Starlark values as Python writes its own: repr, str,
// format specs, the % operator and str.format.
package format

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"go.starlark.net/starlark"

	"github.com/hiprofile/hiprofile/kernel/internal/cell/fault"
)

// Str is Python's str.
func Str(v starlark.Value) (string, error) {
	if s, ok := v.(starlark.String); ok {
		return string(s), nil
	}
	return Repr(v)
}

// Repr is Python's repr.
func Repr(v starlark.Value) (string, error) {
	w := writer{limit: fault.MaxLength}
	if err := w.value(v); err != nil {
		return "", err
	}
	return w.String(), nil
}

// Brief is Repr, cut short after about limit bytes or where nesting is too deep.
func Brief(v starlark.Value, limit int) string {
	w := writer{limit: limit}
	if w.value(v) == nil {
		return w.String()
	}
	text := strings.ToValidUTF8(w.String()[:min(limit, w.Len())], "") + "..."
	if _, isString := v.(starlark.String); !isString && starlark.Len(v) > 1 {
		text += fmt.Sprintf(" (%d items)", starlark.Len(v))
	}
	return text
}

// TypeName is the name that Python has for the type of v.
func TypeName(v starlark.Value) string {
	if _, ok := v.(starlark.String); ok {
		return "str"
	}
	return v.Type()
}

type writer struct {
	strings.Builder
	limit int
	path  []starlark.Value // The containers being written; nil stands for a tuple, which has no identity.
}

func (w *writer) value(v starlark.Value) (err error) {
	switch v := v.(type) {
	case starlark.Float:
		w.WriteString(Float(float64(v)))
	case starlark.String:
		w.quote(string(v[:min(len(v), w.limit+utf8.UTFMax)]), false)
	case starlark.Bytes:
		w.WriteByte('b')
		w.quote(string(v[:min(len(v), w.limit)]), true)
	case *starlark.List:
		err = w.container(v, v, "[", "]")
	case *starlark.Dict:
		err = w.container(v, v, "{", "}")
	case *starlark.Set:
		if v.Len() == 0 {
			w.WriteString("set()")
		} else {
			err = w.container(v, v, "{", "}")
		}
	case starlark.Tuple:
		if len(v) == 1 {
			err = w.container(v, nil, "(", ",)")
		} else {
			err = w.container(v, nil, "(", ")")
		}
	default:
		if text := v.String(); v.Type() == "range" && !strings.Contains(text, ",") {
			w.WriteString(strings.Replace(text, "(", "(0, ", 1))
		} else {
			w.WriteString(text)
		}
	}
	if err == nil && w.Len() > w.limit {
		return fault.Memory.Errorf("the text would be longer than the limit of %d bytes", w.limit)
	}
	return err
}

func (w *writer) container(items starlark.Iterable, identity starlark.Value, open, end string) error {
	w.WriteString(open)
	if identity != nil && slices.Contains(w.path, identity) {
		w.WriteString("..." + end)
		return nil
	}
	w.path = append(w.path, identity)
	if err := fault.CheckNesting(len(w.path)); err != nil {
		return err
	}
	separator := ""
	for item := range starlark.Elements(items) {
		w.WriteString(separator)
		separator = ", "
		if err := w.value(item); err != nil {
			return err
		}
		if dict, ok := items.(*starlark.Dict); ok {
			w.WriteString(": ")
			value, _, _ := dict.Get(item)
			if err := w.value(value); err != nil {
				return err
			}
		}
	}
	w.path = w.path[:len(w.path)-1]
	w.WriteString(end)
	return nil
}

func (w *writer) quote(s string, bytes bool) {
	mark := '\''
	if strings.Contains(s, "'") && !strings.Contains(s, `"`) {
		mark = '"'
	}
	w.WriteRune(mark)
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		switch control := strings.IndexRune("\n\r\t", r); {
		case r == mark || r == '\\':
			w.WriteString(`\` + string(r))
		case control >= 0:
			w.WriteString(`\` + "nrt"[control:control+1])
		case r >= utf8.RuneSelf && (bytes || size == 1):
			w.WriteString(escape(rune(s[0])))
			size = 1
		case unicode.IsPrint(r):
			w.WriteRune(r)
		default:
			w.WriteString(escape(r))
		}
		s = s[size:]
	}
	w.WriteRune(mark)
}

func escape(r rune) string {
	switch {
	case r <= 0xff:
		return fmt.Sprintf(`\x%02x`, r)
	case r <= 0xffff:
		return fmt.Sprintf(`\u%04x`, r)
	}
	return fmt.Sprintf(`\U%08x`, r)
}

// Float is the shortest text that reads back as x, laid out as Python does.
func Float(x float64) string {
	text, _ := spec{precision: unset}.float(x) // Only a type letter can be wrong.
	return text
}

// convert applies the s, r or a of {x!r} and %r.
func convert(v starlark.Value, conversion string) (string, error) {
	switch conversion {
	case "s":
		return Str(v)
	case "r":
		return Repr(v)
	case "a":
		text, err := Repr(v)
		var ascii strings.Builder
		for _, r := range text {
			if r < utf8.RuneSelf {
				ascii.WriteRune(r)
			} else {
				ascii.WriteString(escape(r))
			}
		}
		return ascii.String(), err
	}
	return "", fault.Value.Errorf("unknown conversion %s; use !s, !r or !a", strconv.Quote("!"+conversion))
}
