package number

import (
	"iter"
	"strings"
)

// use is what a mark does in a number such as 1.234.
type use int

const (
	unsure use = iota
	decimal
	thousands
)

// Style says how to read a number such as 1.234 or 1,234. All other numbers, such
// as 3.0, 0,125 or 1,234,567, have one reading. In the zero Style both are Unclear.
type Style struct{ dot, comma use }

// Point and Comma are the styles with that decimal mark.
var (
	Point = Style{dot: decimal, comma: thousands}
	Comma = Style{dot: thousands, comma: decimal}
)

func (s Style) use(mark byte) use {
	if mark == '.' {
		return s.dot
	}
	return s.comma
}

// Guess returns the style of a table from its cells and its separator.
func Guess(cells iter.Seq[string], separator byte) Style {
	var e evidence
	for cell := range cells {
		e.add(cell)
	}
	switch {
	case e.point && !e.comma:
		return Point
	case e.comma && !e.point:
		return Comma
	case e.point:
		return Style{}
	case separator == ',' && e.small:
		// 1.234 among plain whole numbers is no more likely a fraction than thousands.
		return Style{comma: thousands}
	case separator == ',':
		return Point
	case !e.small:
		return Style{}
	case separator == ';':
		// Spreadsheets separate by semicolons where the comma is decimal.
		return Style{dot: thousands}
	}
	return Style{comma: thousands}
}

// evidence is what the numbers with one reading say about the others.
type evidence struct {
	point, comma bool // that mark was seen to be decimal
	small        bool // a whole number from 1 to 999 was seen without marks
}

func (e *evidence) add(cell string) {
	if cell == "" || cell[0] > '9' {
		return
	}
	value, class := Style{}.Parse([]byte(cell))
	at := strings.LastIndexAny(cell, ".,")
	switch {
	case !class.IsNumber() || class == Unclear:
	case at < 0:
		e.small = e.small || value > 0 && value < 1000
	case (cell[at] == '.') == (strings.IndexByte(cell, cell[at]) == at):
		e.point = true // a lone point, or repeated commas
	default:
		e.comma = true
	}
}
