package commands

import (
	"fmt"

	"github.com/hiprofile/hiprofile/core/estimate"
	"github.com/hiprofile/hiprofile/display"
	"github.com/hiprofile/hiprofile/kernel/internal/commands/catalog"
)

// estimated is a value that holds the estimates of one sample or of several.
type estimated interface {
	each() []display.Named[*estimate.Estimates]
}

// curveMethods are those that Estimates and Results share.
func curveMethods(receiver string) []catalog.Entry {
	return []catalog.Entry{
		{
			Name: "curve", Summary: "The rarefaction and extrapolation curve with its band, as a table and a plot.",
			Example: receiver + ".curve(effort=3)\nplot(" + receiver + `.curve(by="coverage", q=1))`,
			Run: catalog.Method(func(e estimated, c *catalog.Call, a curveArgs) (*table, error) {
				return curve(c, e.each(), a)
			}),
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
	Effort sizeArg `default:"2" help:"where the curve ends, as a multiple of the sample's size"`
}

func curve(c *catalog.Call, samples []display.Named[*estimate.Estimates], a curveArgs) (*table, error) {
	defer busy(c, "Computing the curve")()
	r := display.Rarefaction{Samples: samples, Order: int(a.Q), MaxEffort: float64(a.Effort), ByCoverage: a.By == "coverage"}
	return tableOf(r.Page(c.Context))
}

func diversity(c *catalog.Call, samples []display.Named[*estimate.Estimates], orders []float64) (*table, error) {
	const maxOrders = 1000
	if len(orders) > maxOrders {
		return nil, fmt.Errorf("q has %d orders, and the limit is %d", len(orders), maxOrders)
	}
	defer busy(c, "Computing the diversity profile")()
	return tableOf(display.Diversity(c.Context, samples, orders...))
}
