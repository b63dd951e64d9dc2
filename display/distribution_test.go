package display_test

import (
	"testing"

	"github.com/hiprofile/hiprofile/core/dist"
	"github.com/hiprofile/hiprofile/core/profile"
	"github.com/hiprofile/hiprofile/display"
)

func TestProfileStatesItsTruncation(t *testing.T) {
	says(t, display.Profile(butterflies()).Text(), "3,306 observations of 501 species", "the 119 commonest of the 620 species")
	d := must(profile.Parse("1^2 2^2 5^1"))
	says(t, display.Profile(d).Text(), "1^2 2^2 5^1")
	omits(t, display.Profile(d).Text(), "leaves out")
	says(t, display.Profile(must(d.WithOmitted(profile.Omitted{Distinct: 2, N: 30}))).Text(), "30 of the 41 observations")
}

func TestSamplesMarksEmptyOnes(t *testing.T) {
	page := display.Samples([]display.Named[profile.Profile]{{Name: "Malaya", Value: butterflies()}, {Name: "Bare"}})
	says(t, page.Text(), "Malaya 3,306 501 118 74", "No observations in Bare", "left out of Malaya")
}

func TestDistribution(t *testing.T) {
	says(t, display.Distribution(must(dist.Uniform(8))).Text(), "8 × 0.125", "2.079 nats (3 bits)")
	mixed := display.Distribution(must(dist.FromProbabilities([]float64{0.3, 0.2})))
	says(t, mixed.Text(), "Continuous mass 50%", "Entropy infinite")
	says(t, labels(t, *mixed.Figure), "continuous mass: 50%")
	says(t, labels(t, *display.Distribution(dist.Distribution{}).Figure), "continuous mass: 100%")
}

func TestRankPlotWorksFromLevels(t *testing.T) {
	huge := display.Model{
		Name:         "k-mers",
		Distribution: must(dist.New(dist.Level{P: 1e-3, Count: 100}, dist.Level{P: 1e-9, Count: 600_000_401})),
		Data:         butterflies(),
	}
	says(t, labels(t, display.RankPlot(huge)), "unseen: 600,000,000 species", "continuous mass: 30%")
	other := display.Model{Name: "flat", Distribution: must(dist.Uniform(700)), Data: butterflies()}
	says(t, labels(t, display.RankPlot(huge, other)), "k-mers + 30% continuous", "flat", "501 seen")
}
