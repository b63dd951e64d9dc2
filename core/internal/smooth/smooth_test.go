package smooth

import (
	"testing"

	"github.com/hiprofile/hiprofile/core/dist"
	"github.com/hiprofile/hiprofile/core/profile"
)

func TestFitFollowsASmoothSource(t *testing.T) {
	source, err := dist.LogNormal(4000, 1.2, 1)
	if err != nil {
		t.Fatal(err)
	}
	d, err := source.Sample(t.Context(), 8000, 1)
	if err != nil {
		t.Fatal(err)
	}
	fit, err := Fit(t.Context(), d, 0)
	if err != nil {
		t.Fatal(err)
	}
	if ours, empirical := fit.Distance(source), dist.Empirical(d).Distance(source); ours > empirical/4 {
		t.Errorf("the fit is %g from the source, and the empirical distribution %g", ours, empirical)
	}
}

func TestFitKeepsTheFloorAndEverySymbolSeen(t *testing.T) {
	for _, text := range []string{"1^1", "1^500", "1^84 2^10 3^4 14^1 42^1", "1^3 900^2", "150^1 3000^1"} {
		d, err := profile.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		for _, share := range []float64{1e-9, 0.2, 1} {
			floor := share / float64(d.Distinct())
			fit, err := Fit(t.Context(), d, floor)
			if err != nil {
				t.Fatalf("%s above %g: %v", text, floor, err)
			}
			levels := fit.Levels()
			if levels[len(levels)-1].P < floor*(1-1e-12) || fit.DiscreteSize() < d.Distinct() || fit.Continuous() != 0 {
				t.Errorf("%s above %g: got %v", text, floor, levels)
			}
		}
	}
}
