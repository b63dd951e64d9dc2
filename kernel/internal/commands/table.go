package commands

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"github.com/hiprofile/hiprofile/display"
	"github.com/hiprofile/hiprofile/kernel/internal/cell/spell"
	"github.com/hiprofile/hiprofile/kernel/internal/commands/catalog"
)

// table is a cell's Table.
type table struct {
	data display.Table
	// view, if set, is displayed in place of the bare data.
	view *display.Page
}

// tabular is a value that is a table, and perhaps more.
type tabular interface{ asTable() *table }

// tableOf returns the first table of a page, to be displayed as that page.
func tableOf(page display.Page, err error) (*table, error) {
	if err != nil {
		return nil, err
	}
	return &table{data: page.Tables[0], view: &page}, nil
}

func (t *table) asTable() *table { return t }
func (t *table) Len() int        { return len(t.data.Rows) }

func (t *table) String() string { return t.data.Text() }

func (t *table) page(*catalog.Call) (display.Page, error) {
	return valueOr(t.view, display.Page{Tables: []display.Table{t.data}}), nil
}

// figure returns the plot of the table's view.
func (t *table) figure() (display.Figure, error) {
	if t.view.Figure == nil {
		return display.Figure{}, errors.New("there is nothing to plot. " + t.view.Summary)
	}
	return *t.view.Figure, nil
}

// Item returns a row as a dict.
func (t *table) Item(i int) any { return t.row(i) }

func (t *table) row(i int) *starlark.Dict {
	row := starlark.NewDict(len(t.data.Columns))
	for j, name := range t.data.Columns {
		put(row, starlark.String(name), t.at(i, j))
	}
	return row
}

// Field returns a column as a list.
func (t *table) Field(name string) (any, error) { return t.column(name) }

func (t *table) column(name string) (*starlark.List, error) {
	j := slices.Index(t.data.Columns, name)
	if j < 0 {
		return nil, fmt.Errorf("there is no column %q%s", name,
			cmp.Or(spell.Hint(name, t.data.Columns), "; the columns are "+strings.Join(t.data.Columns, ", ")))
	}
	values := make([]starlark.Value, t.Len())
	for i := range values {
		values[i] = t.at(i, j)
	}
	return starlark.NewList(values), nil
}

func (t *table) at(i, j int) starlark.Value {
	if row := t.data.Rows[i]; j < len(row) {
		switch v := row[j].Value().(type) {
		case string:
			return starlark.String(v)
		case bool:
			return starlark.Bool(v)
		case int64:
			return starlark.MakeInt64(v)
		case float64:
			return starlark.Float(v)
		}
	}
	return starlark.None
}

func tableCommand() catalog.Entry {
	return catalog.Entry{
		Name:    "Table",
		Summary: "Makes a table to display or to save as CSV.",
		Example: `Table([{"site": "north", "species": 41}, {"site": "south", "species": 35}])
Table([["north", 41], ["south", 35]], columns=["site", "species"])
Table({"site": ["north", "south"], "species": [41, 35]})`,
		Run: catalog.Func(makeTable),
	}
}

func tableClass() catalog.Class {
	return catalog.Class{
		Name: "Table", Type: reflect.TypeFor[*table](),
		Summary: "Rows under named columns. `t[0]` is a row as a dict, `t[\"name\"]` a column as a list, and `for` goes over the rows. " +
			"A table that is displayed with a plot gives it to `plot(t)`.",
		Receiver: "t", Example: `t = Table({"site": ["north", "south"], "species": [41, 35]})`,
		Members: tableMembers("t"),
	}
}

func tableMembers(receiver string) []catalog.Entry {
	return []catalog.Entry{
		{
			Name: "columns", Summary: "The names of the columns.",
			Run: catalog.Attr(func(t tabular) []string { return t.asTable().data.Columns }),
		},
		{
			Name: "rows", Summary: "The rows, as a list of dicts.",
			Run: catalog.Attr(func(t tabular) (rows []any) {
				for i := range t.asTable().Len() {
					rows = append(rows, t.asTable().Item(i))
				}
				return rows
			}),
		},
		saveTableMethod(receiver),
	}
}

func saveTableMethod(receiver string) catalog.Entry {
	return catalog.Entry{
		Name: "save", Summary: "Writes the table as CSV, with all its rows, and numbers to ten digits.",
		Details: "Text that a spreadsheet would take for a formula, such as `=A1`, gets a leading apostrophe.",
		Example: receiver + `.save("table.csv")`,
		Run: catalog.Method(func(t tabular, _ *catalog.Call, a pathArgs) (none, error) {
			return nil, a.writeCSV(t.asTable().data)
		}),
	}
}
