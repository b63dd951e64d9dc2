package format

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"go.starlark.net/starlark"

	"github.com/hiprofile/hiprofile/kernel/internal/cell/fault"
)

// percentSyntax matches what follows a %: (key), flags, width, .precision and verb.
var percentSyntax = regexp.MustCompile(`(?s)^(\([^)]*\))?([-+ #0]*)(\*|\d*)(\.(?:\*|\d*))?[hlL]?(.?)`)

// Percent is Python's template % operand.
func Percent(template string, operand starlark.Value) (string, error) {
	p := percent{operand: operand, unused: starlark.Tuple{operand}}
	if tuple, ok := operand.(starlark.Tuple); ok {
		p.unused = tuple
	}
	var out strings.Builder
	for {
		before, after, found := strings.Cut(template, "%")
		out.WriteString(before)
		if !found {
			break
		}
		m := percentSyntax.FindStringSubmatch(after)
		text, err := p.field(m)
		if err == nil {
			err = fault.CheckLength(float64(out.Len() + len(text)))
		}
		if err != nil {
			return "", err
		}
		out.WriteString(text)
		template = after[len(m[0]):]
	}
	if _, keyed := operand.(starlark.Mapping); len(p.unused) > 0 && !keyed {
		return "", fault.Type.Errorf("there are more values than %% fields in the string")
	}
	return out.String(), nil
}

type percent struct {
	operand starlark.Value
	unused  starlark.Tuple
}

func (p *percent) next() (starlark.Value, error) {
	if len(p.unused) == 0 {
		return nil, fault.Type.Errorf("there are more %% fields in the string than values; write %%%% for a percent sign")
	}
	v := p.unused[0]
	p.unused = p.unused[1:]
	return v, nil
}

// size reads a width or precision, which a star takes from the values.
func (p *percent) size(written string) (n int, negative bool, err error) {
	if written == "*" {
		v, err := p.next()
		if err != nil {
			return 0, false, err
		}
		if _, ok := v.(starlark.Int); !ok {
			return 0, false, fault.Type.Errorf("* in a format needs a whole number, not %s", TypeName(v))
		}
		written, negative = strings.CutPrefix(v.String(), "-")
	}
	n, err = size(written)
	return n, negative, err
}

func (p *percent) field(match []string) (string, error) {
	key, flags, width, precision, verb := match[1], match[2], match[3], match[4], match[5]
	if match[0] == "%" {
		return "%", nil
	}
	if verb == "" {
		return "", fault.Value.Errorf("the string ends within a %% field; write %%%% for a percent sign")
	}
	s := spec{verb: verb, align: ">", alternate: strings.Contains(flags, "#")}
	var left, negative bool
	var err error
	if s.width, left, err = p.size(width); err != nil {
		return "", err
	}
	if s.precision, negative, err = p.size(strings.TrimPrefix(precision, ".")); err != nil {
		return "", err
	}
	if precision == "." || negative {
		s.precision = 0
	}
	if strings.Contains(flags, "+") {
		s.sign = "+"
	} else if strings.Contains(flags, " ") {
		s.sign = " "
	}
	if left || strings.Contains(flags, "-") {
		s.align = "<"
	} else if strings.Contains(flags, "0") && !strings.ContainsAny(verb, "srac") {
		s.align, s.fill = "=", "0"
	}
	v, err := p.value(key)
	if err != nil {
		return "", err
	}
	return s.percentValue(v)
}

// value is the operand's item for a key in parentheses, or with no key its next value.
func (p *percent) value(key string) (starlark.Value, error) {
	if key == "" {
		return p.next()
	}
	return item(p.operand, starlark.String(key[1:len(key)-1]))
}

func (s spec) percentValue(v starlark.Value) (string, error) {
	switch s.verb {
	case "s", "r", "a":
		text, err := convert(v, s.verb)
		return s.text(text), err
	case "e", "E", "f", "F", "g", "G":
		x, err := ToFloat(v)
		if err != nil {
			return "", fault.Type.Errorf("%%%s: %v", s.verb, err)
		}
		return s.float(x)
	case "d", "i", "u":
		s.verb = "d"
		if x, ok := v.(starlark.Float); ok {
			var err error
			if v, err = starlark.NumberToInt(x); err != nil {
				return "", err
			}
		}
	case "c":
		if text, ok := v.(starlark.String); ok && utf8.RuneCountInString(string(text)) == 1 {
			return s.pad("", string(text)), nil
		}
	case "o", "x", "X":
	default:
		return "", fault.Value.Errorf("%%%s is no kind of field; write %%%% for a percent sign", s.verb)
	}
	n, ok := Number(v).(starlark.Int)
	if !ok {
		return "", fault.Type.Errorf("%%%s needs a whole number, not %s", s.verb, TypeName(v))
	}
	s.minDigits, s.precision = s.precision, unset
	return s.integer(n)
}
