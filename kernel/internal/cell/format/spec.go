package format

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"go.starlark.net/starlark"

	"github.com/hiprofile/hiprofile/kernel/internal/cell/fault"
)

const (
	unset = -1
	// maxWidth bounds a width and a precision.
	maxWidth = 1_000_000
)

// A spec is Python's format specification. Parts left out are empty.
type spec struct {
	fill, align, sign, grouping, verb string
	noNegativeZero, alternate, zero   bool
	width, precision                  int
	minDigits                         int // What % makes of a whole number's precision.
}

var specSyntax = regexp.MustCompile(`(?s)^(?:(.)?([<>=^]))?([-+ ])?(z)?(#)?(0)?(\d*)([,_])?(?:\.(\d+))?(.)?$`)

func parseSpec(text string) (s spec, err error) {
	m := specSyntax.FindStringSubmatch(text)
	if m == nil {
		return s, fault.Value.Errorf("%q is not a format such as .3f, >10 or ,d", text)
	}
	s = spec{
		fill: m[1], align: m[2], sign: m[3], noNegativeZero: m[4] != "", alternate: m[5] != "", zero: m[6] != "",
		grouping: m[8], verb: m[10],
	}
	if s.width, err = size(m[7]); err == nil {
		s.precision, err = size(m[9])
	}
	return s, err
}

func size(digits string) (int, error) {
	if digits == "" {
		return unset, nil
	}
	n, err := strconv.Atoi(digits)
	if err != nil || n > maxWidth {
		return 0, fault.Value.Errorf("a width or precision may be at most %d", maxWidth)
	}
	return n, nil
}

// Field is {v!conversion:specText}; with no conversion, Python's format(v, specText).
func Field(v starlark.Value, conversion, specText string) (string, error) {
	if conversion != "" {
		text, err := convert(v, conversion)
		if err != nil {
			return "", err
		}
		v = starlark.String(text)
	}
	if specText == "" {
		return Str(v)
	}
	s, err := parseSpec(specText)
	if err != nil {
		return "", err
	}
	switch v := Number(v).(type) {
	case starlark.Int:
		return s.integer(v)
	case starlark.Float:
		return s.float(float64(v))
	}
	if s.verb != "" && s.verb != "s" || s.sign+s.grouping != "" || s.align == "=" || s.alternate || s.noNegativeZero {
		kind := fault.Type
		if _, ok := v.(starlark.String); ok {
			kind = fault.Value
		}
		return "", kind.Errorf("the format %q needs a number, not %s%s", specText, TypeName(v), ValueHint(v))
	}
	text, err := Str(v)
	return s.text(text), err
}

// ValueHint points to the number within an object that holds one, at the end of a message.
func ValueHint(v starlark.Value) string {
	if object, ok := v.(starlark.HasAttrs); ok && slices.Contains(object.AttrNames(), "value") {
		return "; take its .value"
	}
	return ""
}

// Number returns 0 or 1 for a bool, as Python's arithmetic does, and any other value as it is.
func Number(v starlark.Value) starlark.Value {
	switch b, ok := v.(starlark.Bool); {
	case !ok:
		return v
	case bool(b):
		return starlark.MakeInt(1)
	}
	return starlark.MakeInt(0)
}

func (s spec) text(text string) string {
	if s.precision != unset && utf8.RuneCountInString(text) > s.precision {
		text = string([]rune(text)[:s.precision])
	}
	s.align = cmp.Or(s.align, "<")
	return s.pad("", text)
}

// pad fills out to the width; the alignment = puts the fill between head and body.
func (s spec) pad(head, body string) string {
	fill := s.fillText()
	n := max(s.width-len(head)-utf8.RuneCountInString(body), 0)
	switch s.align {
	case "<":
		return head + body + strings.Repeat(fill, n)
	case "^":
		return strings.Repeat(fill, n/2) + head + body + strings.Repeat(fill, n-n/2)
	case "=":
		return head + strings.Repeat(fill, n) + body
	}
	return strings.Repeat(fill, n) + head + body
}

func (s spec) fillText() string {
	if s.zero {
		return cmp.Or(s.fill, "0")
	}
	return cmp.Or(s.fill, " ")
}

// number lays out a sign, a prefix such as 0x, whole digits in groups, and the rest.
func (s spec) number(negative bool, prefix, whole, rest string, groupSize int) string {
	if negative {
		prefix = "-" + prefix
	} else if s.sign != "-" {
		prefix = s.sign + prefix
	}
	if s.zero {
		s.align = cmp.Or(s.align, "=")
	}
	if s.grouping == "" || whole == "" {
		return s.pad(prefix, whole+rest)
	}
	if s.align == "=" && s.fillText() == "0" {
		// Leading zeros are grouped too.
		room := s.width - len(prefix) - len(rest)
		whole = zeroFill(whole, room-(room-1)/(groupSize+1))
	}
	var grouped strings.Builder
	for i := range len(whole) {
		if i > 0 && (len(whole)-i)%groupSize == 0 {
			grouped.WriteString(s.grouping)
		}
		grouped.WriteByte(whole[i])
	}
	return s.pad(prefix, grouped.String()+rest)
}

func zeroFill(digits string, length int) string {
	return strings.Repeat("0", max(length-len(digits), 0)) + digits
}

var bases = map[string]int{"": 10, "d": 10, "n": 10, "b": 2, "o": 8, "x": 16, "X": 16}

func (s spec) integer(n starlark.Int) (string, error) {
	base, ok := bases[s.verb]
	if !ok && s.verb != "c" {
		x, err := ToFloat(n)
		if err != nil {
			return "", err
		}
		return s.float(x)
	}
	if s.precision != unset || s.noNegativeZero {
		return "", fault.Value.Errorf("the format of a whole number has no precision; end it in f for decimals")
	}
	if s.grouping == "," && base != 10 {
		return "", fault.Value.Errorf("only decimal numbers are grouped with commas")
	}
	if s.verb == "c" {
		code, ok := n.Int64()
		if !ok || code < 0 || code > utf8.MaxRune {
			return "", fault.Overflow.Errorf("%v is not the code of a character", n)
		}
		return s.pad("", string(rune(code))), nil
	}
	digits, negative := strings.CutPrefix(n.BigInt().Text(base), "-")
	prefix, groupSize := "", 3
	if base != 10 {
		groupSize = 4
		if s.alternate {
			prefix = "0" + s.verb
		}
	}
	if s.verb == "X" {
		digits = strings.ToUpper(digits)
	}
	return s.number(negative, prefix, zeroFill(digits, s.minDigits), "", groupSize), nil
}

// ToFloat is Python's float of a number.
func ToFloat(v starlark.Value) (float64, error) {
	x, ok := starlark.AsFloat(Number(v))
	if !ok {
		return 0, fault.Type.Errorf("got %s, want a number%s", TypeName(v), ValueHint(v))
	}
	if _, whole := v.(starlark.Int); whole && math.IsInf(x, 0) {
		return 0, fault.Overflow.Errorf("the whole number is too large for a float")
	}
	return x, nil
}

func (s spec) float(x float64) (string, error) {
	if s.verb != "" && !strings.ContainsAny(s.verb, "eEfFgGn%") {
		return "", fault.Value.Errorf("the format type %q does not apply to %s; use f, e, g or %%", s.verb, Float(x))
	}
	suffix := ""
	if s.verb == "%" {
		x, suffix = x*100, "%"
	}
	negative := math.Signbit(x) && !math.IsNaN(x)
	text := s.magnitude(math.Abs(x))
	if mantissa, _, _ := strings.Cut(text, "e"); s.noNegativeZero && strings.Trim(mantissa, "0.") == "" {
		negative = false
	}
	if strings.ContainsAny(s.verb, "EFG") {
		text = strings.ToUpper(text)
	}
	rest := strings.TrimLeft(text, "0123456789")
	return s.number(negative, "", text[:len(text)-len(rest)], rest+suffix, 3), nil
}

// magnitude writes x, which is not negative, in lower case.
func (s spec) magnitude(x float64) string {
	switch {
	case math.IsNaN(x):
		return "nan"
	case math.IsInf(x, 0):
		return "inf"
	}
	precision := s.precision
	if precision == unset && s.verb != "" {
		precision = 6
	}
	var text string
	switch s.verb {
	case "e", "E":
		text = strconv.FormatFloat(x, 'e', precision, 64)
	case "f", "F", "%":
		text = strconv.FormatFloat(x, 'f', precision, 64)
	default:
		text = s.general(x, precision)
	}
	if s.alternate && !strings.Contains(text, ".") {
		mantissa, _, _ := strings.Cut(text, "e")
		return mantissa + "." + text[len(mantissa):]
	}
	return text
}

// general writes so many significant digits, or if unset as few as read back
// as x, with an exponent only if x is very large or very small.
func (s spec) general(x float64, digits int) string {
	decimals, fixedBelow := unset, 16
	if digits != unset {
		decimals, fixedBelow = max(digits-1, 0), max(digits, 1)
		if s.verb == "" {
			fixedBelow--
		}
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', decimals, 64), "e")
	power, _ := strconv.Atoi(exponent)
	exponent = "e" + exponent
	if -4 <= power && power < fixedBelow {
		if digits != unset {
			decimals -= power
		}
		mantissa, exponent = strconv.FormatFloat(x, 'f', decimals, 64), ""
	}
	if !s.alternate && strings.Contains(mantissa, ".") {
		mantissa = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".")
	}
	if s.verb == "" && exponent == "" && !strings.Contains(mantissa, ".") {
		mantissa += ".0"
	}
	return mantissa + exponent
}
