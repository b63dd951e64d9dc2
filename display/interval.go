package display

import (
	"math"

	"github.com/hiprofile/hiprofile/core/estimate"
	"github.com/hiprofile/hiprofile/core/profile"
	"github.com/hiprofile/hiprofile/display/internal/format"
)

// Quantity returns one estimate with its interval, which has the given level.
func Quantity(name string, i estimate.Interval, level float64) Page {
	if !i.Defined() {
		return Page{Title: name + ": undefined", Summary: i.Note}
	}
	value, limits := index.write(i)
	page := Page{
		Title: name + ": " + value,
		Facts: []Fact{{Name: intervalName(level), Value: limits}, {Name: "Method", Value: i.Method}},
	}
	page.note(i.Note)
	return page
}

// Interval writes an estimate and its limits on one line, rounded as Quantity does.
func Interval(i estimate.Interval) string {
	if !i.Defined() {
		return "undefined"
	}
	return index.line(i)
}

func intervalName(level float64) string { return format.Percent(level) + " interval" }

// measure is how a kind of quantity is written.
type measure struct {
	factor float64
	suffix string
	// digits is the least number of significant digits, maxDecimals allowing.
	digits, maxDecimals int
}

var (
	speciesCount = measure{factor: 1, digits: 2, maxDecimals: 2}
	percentage   = measure{factor: 100, suffix: "%", digits: 3, maxDecimals: 7}
	index        = measure{factor: 1, digits: 3, maxDecimals: 10}
)

// write rounds an estimate and its limits alike, to enough decimals to show two
// digits of the interval's width. From a million up, each keeps only the digits
// that tell it from its neighbours.
func (m measure) write(i estimate.Interval) (value, limits string) {
	decimals := format.Decimals(m.factor*i.Value, m.digits)
	if width := m.factor * (i.High - i.Low); width > 1e-11*m.factor*math.Abs(i.Value) && !math.IsInf(width, 1) {
		decimals = max(decimals, format.Decimals(width, 2))
	}
	decimals = min(decimals, m.maxDecimals)
	if isWhole(m.factor*i.Value) && isWhole(m.factor*i.Low) && isWhole(m.factor*i.High) { // As a sample size is.
		decimals = 0
	}
	write := func(x, gap float64) string {
		if m.factor*x >= large {
			return format.Rounded(m.factor*x, digitsToShow(x, gap)) + m.suffix
		}
		return format.Fixed(m.factor*x, decimals) + m.suffix
	}
	below, above := i.Value-i.Low, i.High-i.Value
	value, low := write(i.Value, min(below, above)), write(i.Low, below)
	if math.IsInf(i.High, 1) {
		return value, low + " or more"
	}
	return value, low + " to " + write(i.High, above)
}

func isWhole(x float64) bool { return format.Stable(x) == math.Round(x) }

func (m measure) line(i estimate.Interval) string {
	value, limits := m.write(i)
	return value + " (" + limits + ")"
}

// digitsToShow returns how many significant digits of x show two of the gap
// between it and its neighbour.
func digitsToShow(x, gap float64) int {
	const fewest, most = 3, 10 // Processors agree on ten.
	if !(gap > 0) {
		return most
	}
	_, size := format.Scientific(format.Stable(x), fewest)
	_, gapSize := format.Scientific(format.Stable(min(gap, x)), 2)
	return min(max(size-gapSize+2, fewest), most)
}

// addIntervalColumns adds columns for a value and its limits. They stay apart
// in CSV, and are shown as one.
func (t *Table) addIntervalColumns(name, heading string) {
	t.add(column{name, heading}, column{name + "_low", hidden}, column{name + "_high", hidden})
}

// cells returns the cells under addIntervalColumns.
func (m measure) cells(i estimate.Interval) []Cell {
	return []Cell{Float(i.Value).shownAs(m.line(i)), Float(i.Low), Float(i.High)}
}

// sizeCell holds a number of observations or species that may be unknown.
func sizeCell(n int64) Cell {
	if n == profile.Unknown {
		return Cell{}
	}
	return Int(n)
}
