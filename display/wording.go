package display

import (
	"fmt"
	"math"
	"strings"

	"github.com/hiprofile/hiprofile/core/profile"
	"github.com/hiprofile/hiprofile/display/internal/format"
)

func species(n int64) string { return Count(n) + " species" }

func observations(n int64) string { return format.Plural(n, "observation") }

func sizeOf(d profile.Profile) string { return observations(d.N()) + " of " + species(d.Distinct()) }

// amount writes an expected number of species, of which tenths matter only
// when they are few.
func amount(x float64) string {
	if math.Abs(x) < 0.005 {
		return "0"
	}
	return estimated(x, 3)
}

// large is where the last digits before an estimate's decimal point stop meaning anything.
const large = 1e6

// estimated writes an estimate that has no interval to say which digits matter.
func estimated(x float64, digits int) string {
	if x >= large {
		return format.Rounded(x, 4)
	}
	return format.Digits(x, digits)
}

// truncation says in a sentence what a truncated profile leaves out.
func truncation(d profile.Profile) string {
	switch o := d.Omitted(); {
	case o.Distinct == profile.Unknown && o.N == profile.Unknown:
		return "The table leaves out its commonest species, without saying how many."
	case o.Distinct == profile.Unknown:
		return fmt.Sprintf("The table leaves out its commonest species, with %s of the %s.", Count(o.N), observations(d.N()+o.N))
	case o.N == profile.Unknown:
		return fmt.Sprintf("The table leaves out the %s commonest of the %s seen.", Count(o.Distinct), species(d.Distinct()+o.Distinct))
	default:
		return fmt.Sprintf("The table leaves out the %s commonest of the %s seen, with %s of the %s.",
			Count(o.Distinct), species(d.Distinct()+o.Distinct), Count(o.N), observations(d.N()+o.N))
	}
}

// list joins names for a sentence, and counts those past the first few.
func list(names []string) string {
	const most = 6
	if len(names) > most {
		names = append(names[:most-1:most-1], Count(int64(len(names)-most+1))+" others")
	}
	last := len(names) - 1
	if last < 1 {
		return strings.Join(names, "")
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

// about says which sample a note is about, if that has a name.
func about(name, note string) string {
	if name == "" {
		return note
	}
	return name + ": " + note
}
