package python

import (
	"strings"
	"unicode/utf8"

	"go.starlark.net/starlark"

	"github.com/hiprofile/hiprofile/kernel/internal/cell/fault"
	"github.com/hiprofile/hiprofile/kernel/internal/cell/format"
)

var stringMethods = []*Function{
	NewFunction("center(width, fillchar=' ')", "The string in the middle of a width.", justify),
	NewFunction("count(sub, start, end)", "How often sub occurs.", search),
	NewFunction("find(sub, start, end)", "Where sub first occurs, or -1.", search),
	NewFunction("format(*values, **named)", "The string with its {} fields filled in.", formatString),
	NewFunction("index(sub, start, end)", "Where sub first occurs.", search),
	NewFunction("join(strings)", "The strings with this one between them.", join),
	NewFunction("ljust(width, fillchar=' ')", "The string at the left of a width.", justify),
	NewFunction("replace(old, new, count)", "The string with new in place of old.", replace),
	NewFunction("rfind(sub, start, end)", "Where sub last occurs, or -1.", search),
	NewFunction("rindex(sub, start, end)", "Where sub last occurs.", search),
	NewFunction("rjust(width, fillchar=' ')", "The string at the right of a width.", justify),
	NewFunction("rsplit(sep=None, maxsplit=-1)", "The parts between the separators, counted from the right.", split),
	NewFunction("split(sep=None, maxsplit=-1)", "The parts between the separators, or the words.", split),
	NewFunction("zfill(width)", "The string with zeros in front, up to a width.", zfill),
}

func receiverText(c Call) string { return string(c.receiver.(starlark.String)) }

func formatString(c Call) (starlark.Value, error) {
	return text(format.Template(receiverText(c), c.Args, c.Kwargs))
}

func split(c Call) (starlark.Value, error) {
	var separator, limit starlark.Value = starlark.None, starlark.MakeInt(-1)
	if err := c.Unpack("sep?", &separator, "maxsplit?", &limit); err != nil {
		return nil, err
	}
	c.Args, c.Kwargs = starlark.Tuple{separator, limit}, nil
	return native(c)
}

func join(c Call) (starlark.Value, error) {
	var source starlark.Value
	if err := c.Unpack("strings", &source); err != nil {
		return nil, err
	}
	items, err := collect(c.Thread, source)
	if err != nil {
		return nil, err
	}
	for _, item := range items {
		if _, ok := item.(starlark.String); !ok {
			return nil, fault.Type.Errorf("join needs strings, not %s; apply str to each item", format.TypeName(item))
		}
	}
	return text(Join(items, receiverText(c)))
}

func replace(c Call) (starlark.Value, error) {
	var old, replacement string
	count := -1
	if err := c.Unpack("old", &old, "new", &replacement, "count?", &count); err != nil {
		return nil, err
	}
	s := receiverText(c)
	if found := strings.Count(s, old); count < 0 || count > found {
		count = found
	}
	if err := fault.CheckLength(float64(len(s)) + float64(count)*float64(len(replacement)-len(old))); err != nil {
		return nil, err
	}
	return starlark.String(strings.Replace(s, old, replacement, count)), nil
}

// search is count, find, index, rfind and rindex, with positions in code points.
func search(c Call) (starlark.Value, error) {
	all := charactersOf(c.receiver.(starlark.String))
	var sub string
	start, end := 0, all.Len()
	if err := c.Unpack("sub", &sub, "start??", &start, "end??", &end); err != nil {
		return nil, err
	}
	fromFront := func(i int) int {
		if i < 0 {
			return max(i+all.Len(), 0)
		}
		return i
	}
	start, end = fromFront(start), min(fromFront(end), all.Len())
	at, count := -1, 0
	if start <= end {
		window := string(all.Slice(start, end, 1).(starlark.String))
		switch c.Name() {
		case "count":
			count = strings.Count(window, sub)
		case "find", "index":
			at = strings.Index(window, sub)
		default:
			at = strings.LastIndex(window, sub)
		}
		if at >= 0 {
			at = start + utf8.RuneCountInString(window[:at])
		}
	}
	switch {
	case c.Name() == "count":
		return starlark.MakeInt(count), nil
	case at < 0 && strings.HasSuffix(c.Name(), "index"):
		return nil, fault.Value.Errorf("%s is not in the string", format.Brief(starlark.String(sub), 80))
	}
	return starlark.MakeInt(at), nil
}

// margin is the number of characters by which the receiver falls short of a width.
func margin(c Call, width int) (int, error) {
	return max(width, utf8.RuneCountInString(receiverText(c))) - utf8.RuneCountInString(receiverText(c)), fault.CheckLength(float64(width))
}

// justify is ljust, rjust and center.
func justify(c Call) (starlark.Value, error) {
	width, fill := 0, " "
	if err := c.Unpack("width", &width, "fillchar?", &fill); err != nil {
		return nil, err
	}
	if utf8.RuneCountInString(fill) != 1 {
		return nil, fault.Type.Errorf("%s: fillchar must be one character", c.Name())
	}
	n, err := margin(c, width)
	if err != nil {
		return nil, err
	}
	left := 0
	switch c.Name() {
	case "rjust":
		left = n
	case "center":
		left = n/2 + n&width&1 // Python puts an odd one on the left if the width is odd.
	}
	return starlark.String(strings.Repeat(fill, left) + receiverText(c) + strings.Repeat(fill, n-left)), nil
}

func zfill(c Call) (starlark.Value, error) {
	var width int
	if err := c.Unpack("width", &width); err != nil {
		return nil, err
	}
	n, err := margin(c, width)
	if err != nil {
		return nil, err
	}
	sign, digits := "", receiverText(c)
	if strings.IndexAny(digits, "+-") == 0 {
		sign, digits = digits[:1], digits[1:]
	}
	return starlark.String(sign + strings.Repeat("0", n) + digits), nil
}
