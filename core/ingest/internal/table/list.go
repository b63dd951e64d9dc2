package table

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hiprofile/hiprofile/core/ingest/internal/delimited"
	"github.com/hiprofile/hiprofile/core/ingest/internal/number"
	"github.com/hiprofile/hiprofile/core/ingest/internal/reading"
	"github.com/hiprofile/hiprofile/core/ingest/internal/tally"
	"github.com/hiprofile/hiprofile/core/ingest/internal/text"
	"github.com/hiprofile/hiprofile/core/ingest/internal/vocab"
)

// isList reports whether the rows are a list of values and not a table: a single
// column, a single row, or numbers wrapped into rows as R's write does it.
func (t *table) isList(rows []row) bool {
	if t.hasLayout(delimited.Uniq) {
		return false
	}
	place := rows[len(rows)-1].extent()
	if !slices.ContainsFunc(rows, func(r row) bool {
		return r.filled() > 1 || r.extent() != place && !isFootnote(r.first()) && r.line > rows[0].line
	}) {
		return true
	}
	numeric := count(rows, func(r row) bool { return count(r.cells, isNumber) == r.filled() })
	if t.Histogram || t.request.Kind == reading.Profile || t.request.Samples != "" || t.request.Counts != nil || t.request.Labels != nil {
		return false
	}
	if len(rows) == 1 {
		names := rows[0].cells
		return numeric == 1 || rows[0].filled() == len(names) && !slices.ContainsFunc(names, isNumber) && countDistinct(names) < len(names)
	}
	widths := count(rows, func(r row) bool { return len(r.cells) != len(rows[0].cells) })
	return numeric == len(rows) && t.Dialect != nil && len(rows[0].cells) > 2 && widths > 0 && len(rows[len(rows)-1].cells) < len(rows[0].cells)
}

// readList reads a bare list of counts, or of observations.
func (t *table) readList(ctx context.Context, rows []row) error {
	if err := t.refuseSheet(); err != nil {
		return err
	}
	list := t.findListHeader(rows)
	if len(t.body) == 0 {
		return errOnlyHeader
	}
	t.start = t.body[0].line
	if skipped := filter(t.Head.rows, func(r row) bool { return r.line < t.start && r.line != t.header.line }); len(skipped) > 0 {
		t.noteSkipped(skipped, headerSearch{used: math.MaxInt})
	}
	for _, r := range t.body {
		list.values = append(list.values, filter(r.cells, func(cell string) bool { return classOf(cell) != number.Blank })...)
	}
	list.numbers = count(list.values, isNumber)
	list.texts = len(list.values) - list.numbers
	t.columns = []*column{list}
	if _, err := t.givenPlan(); err != nil {
		return err
	}
	kind, err := t.kindOfList(list)
	if err != nil {
		return err
	}
	if t.result.Kind = kind; list.name != "" {
		t.result.Notef("Row %d (%s) is the header.", t.header.line, reading.Quote(list.name))
	}
	if kind == reading.Counts {
		return t.readBareCounts(ctx, list)
	}
	return t.readBareObservations(ctx, list)
}

// findListHeader sets the header and the body, and returns the column.
func (t *table) findListHeader(rows []row) *column {
	var values []string
	for _, r := range rows {
		values = append(values, r.first())
	}
	given := slices.Concat(t.request.Labels, t.request.Counts)
	// Only the first row, or one set apart from those above, can be a header.
	at := slices.IndexFunc(rows[:min(len(rows), 10)], func(r row) bool {
		return (r.line == rows[0].line || r.afterGap) && t.namesList(r.first(), values, given)
	})
	if numeric := slices.IndexFunc(values, isNumber); numeric > 0 && numeric < 10 && t.request.Kind != reading.Observations &&
		2*count(values[numeric:], isNumber) > len(values)-numeric && 2*numeric <= len(values)+1 && countDistinct(values[:numeric]) == numeric {
		at = numeric - 1
		for at > 0 && classOf(values[at]) == number.Blank {
			at--
		}
		if classOf(values[at]) == number.Blank {
			at = -1
		}
	}
	list := &column{index: rows[len(rows)-1].extent() - 1}
	if t.body = rows[at+1:]; at >= 0 {
		t.header, list.name, list.role = rows[at], values[at], vocab.RoleOf(values[at])
	} else if len(rows) > 2 && rows[1].afterGap && count(rows, func(r row) bool { return r.afterGap }) == 1 &&
		strings.Contains(values[0], " ") && !vocab.IsBinomial(values[0]) && !slices.Contains(values[1:], values[0]) {
		t.body = rows[1:] // a title
	}
	if list.name == "" {
		list.index = 0
	}
	return list
}

// namesList reports whether name, one of the values of a list, is its header.
func (t *table) namesList(name string, values, given []string) bool {
	if slices.ContainsFunc(given, func(other string) bool { return strings.EqualFold(other, name) && !isNumber(name) }) {
		return true
	}
	role := vocab.RoleOf(name)
	once := count(values, func(value string) bool { return value == name }) == 1
	switch {
	case role == vocab.Feature || role == vocab.Species && len(name) > 3 || role == vocab.Count && len(values) > 1 && isNumber(values[1]):
		return true
	case !once:
		return false
	case name == "x" || name == "V1":
		return t.Quoted // as R names and quotes a vector
	case role.NamesSpecies() || role.NamesSamples() || role == vocab.Identifier || role == vocab.Count || role == vocab.Genus:
		return len(name) > 1
	}
	// A plain word above nothing but Latin names, or sequences.
	others := values[1:min(len(values), 50)]
	return name == values[0] && len(others) > 2 && !strings.ContainsAny(name, "0123456789 ") && vocab.AxisOf(values[:1]) == vocab.NoAxis &&
		!slices.ContainsFunc(others, func(value string) bool { return vocab.AxisOf([]string{value}) != vocab.SpeciesAxis })
}

func (t *table) kindOfList(list *column) (reading.Kind, error) {
	switch kind := t.request.Kind; {
	case kind == reading.Profile || kind == "" && t.Histogram:
		return "", errors.New(`a profile needs two columns, multiplicity and prevalence, and this has one; for a count a line say kind="counts"`)
	case kind != "":
		return kind, nil
	case t.request.Counts != nil || list.role == vocab.Count || list.isNumeric() && (list.role == vocab.Amount || list.role == vocab.Multiplicity):
		return reading.Counts, nil
	case t.request.Labels != nil || !list.isNumeric() || list.role.NamesSpecies():
		return reading.Observations, nil
	}
	faulty := slices.ContainsFunc(list.values, func(cell string) bool { return isNumber(cell) && classOf(cell) != number.Count })
	if faulty || list.role != vocab.Identifier && t.looksLikeCounts(list) {
		t.result.Warnf(`The numbers were taken for counts, one for each species. If they name what was observed, say kind="observations".`)
		return reading.Counts, nil
	}
	return "", errors.New(`the file is a list of numbers: say kind="counts" if each is the count of one species, ` +
		`or kind="observations" if each names what was observed`)
}

// looksLikeCounts reports whether a list has the shape of abundances: in falling
// order, or with many small values and a thin tail. Codes are large, or even.
func (t *table) looksLikeCounts(list *column) bool {
	var values []int64
	for _, cell := range list.values {
		if value, class := t.style.Parse([]byte(cell)); class == number.Count && value > 0 {
			values = append(values, value)
		}
	}
	slices.Reverse(values)
	falling := slices.IsSorted(values)
	slices.Sort(values)
	if len(values) == 0 {
		return true
	}
	n := len(values)
	lower, median, top := values[n/4], values[n/2], values[n-1]
	return values[0] <= 3 && (falling && top > values[0] || float64(top) >= 4*float64(median) || lower == 1 && median <= 2 && top > 3)
}

// smallest returns the least count in a column.
func (t *table) smallest(c *column) int64 {
	least := int64(math.MaxInt64)
	for _, cell := range c.values {
		if value, class := t.style.Parse([]byte(cell)); class == number.Count {
			least = min(least, value)
		}
	}
	return least
}

func (t *table) readBareCounts(ctx context.Context, list *column) error {
	var histogram tally.Histogram
	var skipped incidents
	var blanks int64
	err := t.Each(ctx, 1, func(_, line int, cells [][]byte) error {
		for i, cell := range cells {
			if line < t.start || !isFilled(cell) {
				continue
			}
			cell = delimited.Unquote(cell)
			switch count, class := t.style.Parse(cell); {
			case class == number.Count:
				histogram.Add(count)
			case class == number.Blank:
				blanks++
			case delimited.IsAside(text.Clean(cell)) || text.Clean(cell) == list.name:
				skipped.add(line)
				return nil
			default:
				return badCell(line, "", &column{index: i, name: list.name}, cell, class)
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	t.result.Notef("Each number is the count of one species.")
	skipped.report(t.result.Notef, "Skipped as a comment or the header repeated: %s.")
	if blanks > 0 {
		t.result.Notef("Took %s as 0.", reading.Several(blanks, "NA"))
	}
	p, err := histogram.Profile()
	t.result.Samples = []reading.Sample{{Profile: p}}
	return err
}

func (t *table) readBareObservations(ctx context.Context, list *column) error {
	counts := tally.New()
	err := t.Each(ctx, counts.Workers(), func(worker, line int, cells [][]byte) error {
		if line >= t.start {
			for _, cell := range cells {
				counts.Worker(worker).Add(cell, 1)
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	t.result.Notef("Each value is one observation.")
	t.tidyList(counts, list)
	if err := t.singleSample(counts); err != nil {
		return err
	}
	if p := t.result.Samples[0].Profile; t.request.Kind == "" && t.request.Labels == nil && p.N() > 0 && p.N() == p.Distinct() {
		return errors.New(`no line occurs twice, so this looks like a list of names without their counts: ` +
			`say kind="observations" if each line is one, or kind="words" to count the words`)
	}
	return nil
}

// tidyList cleans the values, and drops those that are not observations.
func (t *table) tidyList(counts *tally.Tally, list *column) {
	parts := int64(0)
	if t.SharedHeads != nil {
		parts = int64(t.SharedHeads())
	}
	first, isLines := t.Head.rows[0].first(), t.hasLayout(delimited.Lines)
	var missing, comments, headers, firsts int64
	counts.Edit(func(key []byte, count int64) []byte {
		if isLines && bytes.IndexByte(key, '"') >= 0 {
			key = delimited.Unquote(key)
		}
		if !text.IsClean(key) {
			key = []byte(text.Clean(key))
		}
		if string(key) == first {
			firsts += count
		}
		switch {
		case len(key) == 0:
		case number.IsMissing(string(key)):
			missing += count
		case (key[0] == '#' || key[0] == '`') && delimited.IsAside(string(key)):
			comments += count
		case string(key) == list.name && (count == parts-1 || list.role == vocab.Species || list.role == vocab.Feature),
			string(key) == first && list.name == "" && count == parts:
			headers += count
		default:
			return key
		}
		return nil
	})
	report := func(say func(string, ...any), lines int64, what string) {
		if lines > 0 {
			say("Skipped %s %s.", reading.Several(lines, "line"), what)
		}
	}
	report(t.result.Warnf, missing, "with NA or another mark for a missing value")
	report(t.result.Notef, comments, "of comment")
	if vocab.IsKnown(first) {
		report(t.result.Notef, headers, "with the header repeated")
	} else {
		report(t.result.Warnf, headers, fmt.Sprintf("as headers: %s begins every part file, and is nowhere else", reading.Quote(first)))
	}
	if t.Tabular && list.name == "" && firsts == 1 && t.start == t.Head.rows[0].line && !vocab.IsBinomial(first) {
		t.result.Warnf("The first row was counted as an observation. If it is a header, say labels=%s.", reading.Quote(first))
	}
}
