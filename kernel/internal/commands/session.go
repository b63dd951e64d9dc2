package commands

import (
	"fmt"
	"reflect"
	"strings"

	"go.starlark.net/starlark"

	"github.com/hiprofile/hiprofile/display"
	"github.com/hiprofile/hiprofile/kernel/internal/cell"
	"github.com/hiprofile/hiprofile/kernel/internal/commands/catalog"
	"github.com/hiprofile/hiprofile/kernel/internal/version"
)

func (s *session) sessionGroup() catalog.Group {
	return catalog.Group{
		Title: "The notebook",
		Commands: []catalog.Entry{
			{
				Name:    "help",
				Summary: "Explains a command, a method or a value; `x?` does the same.",
				Example: `help()
help(zipf)
help("Profile.subsample")`,
				Run: catalog.Func(s.help),
			},
			{
				Name:    "whos",
				Summary: "Lists the variables, with the state of each fit.",
				Example: `d = dataset("beetles")
whos()`,
				Run: catalog.Func(whos),
			},
			{
				Name:    "provenance",
				Summary: "The version of hiprofile, and the files read so far with their SHA-256.",
				Example: `provenance()`,
				Run: catalog.Func(func(*catalog.Call, catalog.NoArgs) (*provenance, error) {
					return &provenance{s.Files()}, nil
				}),
			},
		},
		Classes: []catalog.Class{{
			Name: "Provenance", Type: reflect.TypeFor[*provenance](), Minor: true,
			Summary:  "What a notebook's results depend on, beside its code.",
			Receiver: "origin", Example: `origin = provenance()`,
			Members: []catalog.Entry{
				{
					Name: "version", Summary: "The version of hiprofile.",
					Run: catalog.Attr(func(*provenance) string { return version.String() }),
				},
				{
					Name: "files", Summary: "A Table of the files read, with the columns `path` and `sha256`.",
					Run: catalog.Attr((*provenance).fileTable),
				},
			},
		}},
	}
}

func whos(c *catalog.Call, _ catalog.NoArgs) (*table, error) {
	variables := cell.Of(c.Thread).Variables()
	list := &table{data: display.Table{Columns: []string{"name", "type", "value"}}}
	for _, name := range variables.Keys() {
		v := variables[name]
		list.data.Rows = append(list.data.Rows, []display.Cell{display.Text(name), display.Text(v.Type()), display.Text(glance(v))})
	}
	if len(variables) == 0 {
		list.view = &display.Page{Summary: "There are no variables yet."}
	}
	return list, nil
}

// glance sums up a value in a few words, and computes nothing.
func glance(v starlark.Value) string {
	switch x := catalog.Unwrap(v).(type) {
	case *sample:
		return sampleSize(x)
	case tabular:
		return plural(x.asTable().Len(), "row") + ", " + plural(len(x.asTable().data.Columns), "column")
	case fmt.Stringer:
		return strings.TrimSuffix(strings.TrimPrefix(x.String(), "<"+v.Type()+": "), ">")
	}
	if function, ok := v.(*starlark.Function); ok {
		return cell.Signature(function)
	}
	const fewItems, longest = 10, 60
	if _, isText := v.(starlark.String); !isText && starlark.Len(v) > fewItems {
		return plural(starlark.Len(v), "item")
	}
	text := []rune(cell.Repr(v))
	if len(text) > longest {
		return string(text[:longest]) + "…"
	}
	return string(text)
}

func sampleSize(d *sample) string {
	return plural(d.Profile.N(), "observation") + " of " + display.Count(d.Profile.Distinct()) + " species"
}
