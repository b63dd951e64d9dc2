package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hiprofile/hiprofile/core/ingest/internal/vocab"
)

// isByPandas reports whether r is a header in which pandas has numbered, from 0,
// the columns that had no name: "0,1" above names and counts, or "site,species,0".
func (s headerSearch) isByPandas(r row) bool {
	zero := slices.Index(r.cells, "0")
	if zero < 0 || !countsFrom(0, r.cells[zero:]) {
		return false
	}
	if names := r.cells[:zero]; slices.ContainsFunc(names, func(name string) bool { return name != "" }) {
		return zero > 1 && count(names, vocab.IsKnown) == zero
	}
	// Among the data, such numbers would stand only in columns of numbers.
	return s.margin >= zero && s.margin < len(r.cells) && count(valuesAt(s.rows, s.margin), isNumber) == 1
}

// stubRow returns the index of the row that ends a header of several levels, or 0.
// It holds only the name of the first column, such as "species". The corner cell
// above it then names the other axis, and would turn the table the wrong way round.
func (s headerSearch) stubRow(header int) int {
	const maxLevels = 4
	if header < 0 || s.used < 3 {
		return 0
	}
	corner := vocab.AxisOfRole(vocab.RoleOf(s.rows[header].at(0)))
	for i := header + 1; i <= header+maxLevels && i+1 < len(s.rows); i++ {
		r := s.rows[i]
		if axis := vocab.AxisOfRole(vocab.RoleOf(r.at(0))); r.filled() == 1 && axis != vocab.NoAxis && axis != corner {
			return i
		}
		if r.at(0) != "" && !vocab.IsKnown(r.at(0)) {
			break
		}
	}
	return 0
}

// stack returns the names of the columns under a header of several levels. It joins
// as many levels as tell them apart. A blank is part of a merged cell to its left.
func stack(levels []row, corner string) []string {
	names := make([]string, len(levels[0].cells))
	names[0] = corner
	for _, level := range levels {
		merged := ""
		for i := 1; i < len(names); i++ {
			merged = cmp.Or(level.at(i), merged)
			names[i] = strings.TrimSpace(names[i] + " " + merged)
		}
		if countDistinct(names) == len(names) {
			break
		}
	}
	return names
}
