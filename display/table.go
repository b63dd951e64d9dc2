package display

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"slices"
	"strings"

	"github.com/hiprofile/hiprofile/display/internal/format"
)

// Table is rows of cells under named columns. Short rows end in missing cells.
// On screen a long or wide table is abridged, and says so; its CSV is whole.
//
// The tables of views name their columns for programs, as in "richness_low".
// On screen they have plainer headings, and may show several columns as one.
type Table struct {
	Caption string
	// Columns may be empty, for a table without a header.
	Columns []string
	Rows    [][]Cell

	// headings replace the names of some columns on screen. A column whose
	// heading is empty is left off the screen.
	headings map[string]string
}

// column is a column of a view, with a name for programs and a heading for
// people.
type column struct{ name, heading string }

// hidden is the heading of a column that the screen can do without.
const hidden = ""

func newTable(columns ...column) Table {
	t := Table{headings: map[string]string{}}
	t.add(columns...)
	return t
}

func (t *Table) add(columns ...column) {
	for _, c := range columns {
		t.Columns, t.headings[c.name] = append(t.Columns, c.name), c.heading
	}
}

// CSV returns the table as comma-separated values. Text that starts like a
// formula, such as =A1, gets a leading apostrophe so that it stays text.
func (t Table) CSV() []byte {
	var out bytes.Buffer
	w := csv.NewWriter(&out)
	record := make([]string, t.width())
	write := func(row []Cell) {
		for i := range record {
			record[i] = cellAt(row, i).csv()
		}
		_ = w.Write(record) // Writing to memory cannot fail.
	}
	if len(t.Columns) > 0 {
		write(t.header())
	}
	for _, row := range t.Rows {
		write(row)
	}
	w.Flush()
	return out.Bytes()
}

// Text returns the table in aligned columns.
func (t Table) Text() string {
	g := t.grid()
	rows := g.rows
	if g.header != nil {
		rows = append([][]string{g.header}, rows...)
	}
	widths := make([]int, len(g.numeric))
	for _, row := range rows {
		for i, text := range row {
			widths[i] = max(widths[i], format.Width(text))
		}
	}
	var lines []string
	if t.Caption != "" {
		lines = append(lines, format.Line(t.Caption))
	}
	for _, row := range rows {
		var line strings.Builder
		for i, text := range row {
			padding := strings.Repeat(" ", widths[i]-format.Width(text))
			if g.numeric[i] {
				line.WriteString(padding + text + "  ")
			} else {
				line.WriteString(text + padding + "  ")
			}
		}
		lines = append(lines, strings.TrimRight(line.String(), " "))
	}
	if g.footer != "" {
		lines = append(lines, g.footer)
	}
	return strings.Join(lines, "\n")
}

// Bundle returns the table as text and HTML.
func (t Table) Bundle() Bundle {
	b := newBundle(t.Text())
	b.set(mimeHTML, t.html())
	return b
}

func (t Table) width() int {
	width := len(t.Columns)
	for _, row := range t.Rows {
		width = max(width, len(row))
	}
	return width
}

func (t Table) header() []Cell {
	cells := make([]Cell, t.width())
	for i := range cells {
		cells[i] = Text("")
		if i < len(t.Columns) {
			cells[i] = Text(t.Columns[i])
		}
	}
	return cells
}

func cellAt(row []Cell, i int) Cell {
	if i < len(row) {
		return row[i]
	}
	return Cell{}
}

// grid is a table as it is shown: abridged, and every cell a string.
type grid struct {
	header  []string
	rows    [][]string
	numeric []bool
	footer  string
}

// gap stands for the rows or columns that are left out.
const gap = -1

func (t Table) grid() grid {
	const maxRows, maxColumns = 100, 24
	width := t.width()
	rows := abridge(len(t.Rows), maxRows)
	header, columns := t.header(), []int(nil)
	for _, i := range abridge(width, maxColumns) {
		if i != gap {
			if heading, ok := t.headings[header[i].text]; ok && heading == hidden {
				continue
			} else if ok {
				header[i] = Text(heading)
			}
		}
		columns = append(columns, i)
	}
	g := grid{numeric: make([]bool, len(columns))}
	show := func(row []Cell) []string {
		texts := make([]string, len(columns))
		for i, column := range columns {
			texts[i] = "…"
			if column != gap {
				cell := cellAt(row, column)
				_, isNumber := cell.number()
				texts[i], g.numeric[i] = cell.String(), g.numeric[i] || isNumber
			}
		}
		return texts
	}
	if len(t.Columns) > 0 {
		g.header = show(header)
	}
	for _, row := range rows {
		if row == gap {
			g.rows = append(g.rows, slices.Repeat([]string{"…"}, len(columns)))
		} else {
			g.rows = append(g.rows, show(t.Rows[row]))
		}
	}
	if len(t.Rows) > maxRows || width > maxColumns || len(t.Rows) == 0 {
		g.footer = fmt.Sprintf("(%s, %s)", format.Plural(int64(len(t.Rows)), "row"), format.Plural(int64(width), "column"))
	}
	return g
}

// abridge returns the indices below n, or if they are more than limit, some
// from each end around a gap.
func abridge(n, limit int) []int {
	var indices []int
	for i := 0; i < n; i++ {
		if n > limit && i == limit/3 {
			indices, i = append(indices, gap), n-limit/6
		}
		indices = append(indices, i)
	}
	return indices
}
