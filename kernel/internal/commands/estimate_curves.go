package commands

import (
	"errors"
	"fmt"

	"github.com/hiprofile/hiprofile/core/estimate"
	"github.com/hiprofile/hiprofile/display"
	"github.com/hiprofile/hiprofile/kernel/internal/commands/catalog"
)

// estimated is a value that holds the estimates of one sample or of several.
type estimated interface{ each() namedRows }

type namedRows []display.Named[estimate.Row]

// estimates has nil for a row that has none.
func (rows namedRows) estimates() []display.Named[*estimate.Estimates] {
	named := make([]display.Named[*estimate.Estimates], len(rows))
	for i, row := range rows {
		named[i] = display.Named[*estimate.Estimates]{Name: row.Name, Value: row.Value.Estimates}
	}
	return named
}

// curveMethods are those that Estimates and Results share.
func curveMethods(receiver string) []catalog.Entry {
	return []catalog.Entry{
		{
			Name: "curve", Summary: "The rarefaction and extrapolation curve with its band, as a table and a plot.",
			Example: receiver + `.curve(by="coverage", effort=3)`,
			Run: catalog.Method(func(e estimated, c *catalog.Call, a curveArgs) (*table, error) {
				return curve(c, e.each(), a)
			}),
		},
		{
			Name: "at_coverage", Summary: "The size and diversity at one coverage, as a table and a plot.",
			Details: "This is the fair way to compare samples: at equal sizes, less of a richer site is covered.",
			Example: receiver + ".at_coverage(0.7)",
			Run:     catalog.Method(atCoverage),
		},
		{
			Name: "diversity", Summary: "The diversity profile, Hill's number against its order q, as a table and a plot.",
			Example: receiver + ".diversity([0, 1, 2])",
			Run: catalog.Method(func(e estimated, c *catalog.Call, a struct {
				Q []float64 `default:"None" help:"the orders; None runs from 0 to 3"`
			}) (*table, error) {
				return diversity(c, e.each(), a.Q)
			}),
		},
	}
}

type curveOrderArgs struct {
	Q int64 `default:"0" min:"0" help:"the order of the Hill number: 0 counts species, and 1 and 2 discount the rare ones"`
}

type curveArgs struct {
	By string `default:"size" oneof:"size coverage" help:"what to put across"`
	curveOrderArgs
	Effort sizeArg `default:"2" min:"1" help:"where the curve ends, as a multiple of the sample's size"`
}

func curve(c *catalog.Call, rows namedRows, a curveArgs) (*table, error) {
	defer busy(c, "Computing the curve")()
	r := display.Rarefaction{Samples: rows.estimates(), Order: int(a.Q), MaxEffort: float64(a.Effort), ByCoverage: a.By == "coverage"}
	return tableOf(r.Page(c.Context))
}

func diversity(c *catalog.Call, rows namedRows, orders []float64) (*table, error) {
	const maxOrders = 1000
	if len(orders) > maxOrders {
		return nil, fmt.Errorf("q has %d orders, and the limit is %d", len(orders), maxOrders)
	}
	defer busy(c, "Computing the diversity profile")()
	return tableOf(display.Diversity(c.Context, rows.estimates(), orders...))
}

func atCoverage(e estimated, c *catalog.Call, a struct {
	Coverage *fractionArg `help:"where to compare; None takes the highest that every sample reaches at twice its size"`
	curveOrderArgs
}) (*table, error) {
	var rows []estimate.Row
	for _, row := range e.each() {
		rows = append(rows, row.Value)
	}
	common, ok := estimate.CommonCoverage(rows)
	if !ok && a.Coverage == nil {
		return nil, errors.New("no sample has a coverage of its own to go by, so give one, as in at_coverage(0.9)")
	}
	defer busy(c, "Comparing at equal coverage")()
	curves := display.Rarefaction{Samples: e.each().estimates(), Order: int(a.Q)}
	return tableOf(curves.AtCoverage(c.Context, float64(valueOr(a.Coverage, fractionArg(common)))))
}
