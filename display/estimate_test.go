package display_test

import (
	"bytes"
	"encoding/csv"
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/hiprofile/hiprofile/core/estimate"
	"github.com/hiprofile/hiprofile/core/profile"
	"github.com/hiprofile/hiprofile/display"
)

const meadow = "1^12 2^6 3^3 5^2 9^1 20^1"

func estimates(t *testing.T, notation string) *estimate.Estimates {
	t.Helper()
	return must(estimate.New(t.Context(), must(profile.Parse(notation)), estimate.Options{Level: 0.9, Base: 2}))
}

func TestQuantityIsRoundedToSuitItsInterval(t *testing.T) {
	for _, test := range []struct {
		interval estimate.Interval
		want     string
	}{
		{estimate.Interval{Value: 1025.6, Low: 750.2, High: 1583.4}, "x: 1,026 95% interval 750 to 1,583"},
		{estimate.Interval{Value: 19.37312, Low: 19.37011, High: 19.37634}, "x: 19.3731 95% interval 19.3701 to 19.3763"},
		{estimate.Interval{Value: 654741491, Low: 581716949, High: math.Inf(1)}, "x: 655,000,000 95% interval 582,000,000 or more"},
		{estimate.Interval{Value: 12345678, Low: 12345012, High: 500123456}, "x: 12,345,680 95% interval 12,345,010 to 500,000,000"},
		{estimate.Interval{Value: 1734151, Low: 1734151, High: 2918273}, "x: 1,734,151 95% interval 1,734,151 to 2,920,000"},
		{estimate.Interval{Value: 3.36603e34, Low: 4.71658e33, High: math.Inf(1)}, "x: 3.37e34 95% interval 4.72e33 or more"},
		{estimate.Interval{Value: 7, Low: 5, High: 12}, "x: 7 95% interval 5 to 12"},
		{estimate.Interval{Value: math.NaN(), Note: "Too few."}, "x: undefined Too few."},
	} {
		says(t, display.Quantity("x", test.interval, 0.95).Text(), test.want)
	}
}

func TestIntervalOnOneLine(t *testing.T) {
	says(t, display.Interval(estimate.Interval{Value: 25726755849, Low: 15118743403, High: 118119052007}),
		"25,700,000,000 (15,100,000,000 to 118,000,000,000)")
	says(t, display.Interval(estimate.Interval{Value: math.NaN()}), "undefined")
}

func TestEstimatePage(t *testing.T) {
	e := estimates(t, meadow)
	page := must(display.Estimate(t.Context(), e))
	says(t, page.Text(), "72 observations of 25 species", "Species observed 25", "Species unseen", "Species in all", "90% interval", "in bits")
	says(t, page.Text(), e.Notes...)
	says(t, labels(t, *page.Figure), "rarefied", "extrapolated", "90% interval", "Observations")
	says(t, form(t, must(page.Bundle()), "text/html"), "data:image/png;base64,")
}

func TestEstimatePageOfAwkwardSamples(t *testing.T) {
	for _, notation := range []string{"1^1", "1^50", "40^1", "30^2", "2^9 7^3", "1^4000000000 2^900000000"} {
		page := must(display.Estimate(t.Context(), estimates(t, notation)))
		omits(t, page.Tables[0].Text(), "undefined")
		omits(t, labels(t, *page.Figure), "not drawn")
	}
	page := must(display.Estimate(t.Context(), must(estimate.New(t.Context(), butterflies(), estimate.Options{}))))
	says(t, page.Text(), "Species observed 620")
	says(t, labels(t, *page.Figure), "multiple of the sample")
	omits(t, page.Tables[0].Text(), "Coverage")
}

func TestResultsKeepLimitsApartInCSV(t *testing.T) {
	rows := must(estimate.Table(t.Context(), []profile.Profile{must(profile.Parse(meadow)), {}}, estimate.Options{}, nil))
	page := display.Results([]display.Named[estimate.Row]{{Name: "Meadow", Value: rows[0]}, {Name: "Bare", Value: rows[1]}})
	says(t, page.Text(), "Meadow 72 25", "Bare – – – – – "+rows[1].Mark, "95% intervals")
	omits(t, page.Tables[0].Text(), "low")

	records := must(csv.NewReader(bytes.NewReader(page.Tables[0].CSV())).ReadAll())
	low := must(strconv.ParseFloat(records[1][slices.Index(records[0], "richness_low")], 64))
	if want := rows[0].Estimates.Richness.Low; math.Abs(low-want) > 1e-6 {
		t.Errorf("the lower limit is %v, want %v", low, want)
	}
}

func TestClassicalGivesUnitsAndReasons(t *testing.T) {
	// Twenty singletons have a plug-in entropy of ln 20 and no coverage for ACE.
	says(t, display.Classical(must(profile.Parse("1^20"))).Text(), "shannon 2.9957 nats", "ace – species", "ace is undefined")
	says(t, display.Classical(butterflies()).Text(), "119 commonest", "listed part")
}

func twoSites(t *testing.T) []display.Named[*estimate.Estimates] {
	t.Helper()
	return []display.Named[*estimate.Estimates]{
		{Name: "Meadow", Value: estimates(t, meadow)}, {Name: "Bare"}, {Name: "Wood", Value: estimates(t, "1^3 2^2 6^2 30^1")},
	}
}

func TestRarefaction(t *testing.T) {
	r := display.Rarefaction{Samples: twoSites(t)}
	page := must(r.Page(t.Context()))
	says(t, page.Text(), "Meadow 72 1× observed 25", "Wood 98 2× extrapolated", "no estimates for Bare")
	says(t, labels(t, *page.Figure), "Meadow", "Wood", "Observations")

	page = must(r.AtCoverage(t.Context(), 0.9))
	says(t, page.Text(), "Species at 90% coverage", "rarefied", "extrapolated")
	says(t, labels(t, *page.Figure), "Sample coverage")

	unknownSize := must(estimate.New(t.Context(), butterflies(), estimate.Options{}))
	_, err := display.Rarefaction{Samples: []display.Named[*estimate.Estimates]{{Value: unknownSize}}, ByCoverage: true}.Page(t.Context())
	fails(t, err, "does not say how many observations")
	_, err = display.Rarefaction{}.Page(t.Context())
	fails(t, err, "no sample")
}

func TestDiversity(t *testing.T) {
	page := must(display.Diversity(t.Context(), twoSites(t), 2, 0))
	if rows := page.Tables[0].Rows; len(rows) != 4 || rows[0][1].Value() != 0.0 || rows[1][1].Value() != 2.0 {
		t.Errorf("want orders 0 and 2 of two samples:\n%s", page.Text())
	}
	says(t, labels(t, *page.Figure), "Order q", "Wood", "90% interval")
	_, err := display.Diversity(t.Context(), twoSites(t), -1)
	fails(t, err, "order")
}
