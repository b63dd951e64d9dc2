package commands

import (
	"go.starlark.net/starlark"

	"github.com/hiprofile/hiprofile/kernel/internal/cell"
	"github.com/hiprofile/hiprofile/kernel/internal/commands/catalog"
)

func showGroup() catalog.Group {
	return catalog.Group{
		Title: "Plots and tables",
		Commands: []catalog.Entry{
			plotCommand(),
			tableCommand(),
			{
				Name:    "display",
				Summary: "Shows values as if each were a cell's last expression.",
				Example: `for name in ["moths", "beetles"]:
    display(dataset(name))`,
				Run: catalog.Func(displayValues),
			},
		},
		Classes: []catalog.Class{plotClass(), tableClass()},
	}
}

func displayValues(c *catalog.Call, a struct {
	Values []starlark.Value `rest:"true" help:"what to show"`
}) (none, error) {
	for _, v := range a.Values {
		bundle, err := cell.Render(c.Thread, v)
		if err != nil {
			return nil, err
		}
		c.Out.Display(bundle)
	}
	return nil, nil
}
