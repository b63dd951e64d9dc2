package relax

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hiprofile/hiprofile/core/dist"
	"github.com/hiprofile/hiprofile/core/internal/allot"
)

func zipfSample(t *testing.T, n int64) allot.Sample {
	t.Helper()
	source, _ := dist.Zipf(2000, 0.9)
	d, err := source.Sample(t.Context(), n, 1)
	if err != nil {
		t.Fatal(err)
	}
	return allot.NewSample(d)
}

var unlimited = allot.Limits{MaxAtoms: 1e15, Continuous: true}

// By concavity a solution is optimal if one more atom, at any rate, would not raise the likelihood.
func TestNoRateWouldHelp(t *testing.T) {
	for _, n := range []int64{300, 5000, 50_000} {
		s := zipfSample(t, n)
		solution, err := Solve(t.Context(), s, unlimited)
		if err != nil {
			t.Fatal(err)
		}
		density := make([]float64, len(s))
		for c, class := range s {
			for _, l := range solution.Model.Levels {
				density[c] += l.Atoms * distuv.Poisson{Lambda: l.Rate}.Prob(class.Count)
			}
			if class.Count == 1 {
				density[c] += solution.Model.Continuous
			}
		}
		for root := 0.02; root*root < s[0].Count; root += 0.05 {
			slope := math.Expm1(-root * root)
			for c, class := range s {
				slope += class.Symbols * distuv.Poisson{Lambda: root * root}.Prob(class.Count) / density[c]
			}
			if slope > 0.01 {
				t.Errorf("n = %d: an atom of rate %.3g would gain %.3g nats", n, root*root, slope)
			}
		}
	}
}

func TestLimitsBindAndCost(t *testing.T) {
	s := zipfSample(t, 3000)
	n, distinct := s.Totals()
	free, _ := Solve(t.Context(), s, unlimited)
	capped, _ := Solve(t.Context(), s, allot.Limits{MaxAtoms: distinct + 50})
	if atoms, _ := capped.Model.Totals(); math.Abs(atoms-distinct-50) > 0.01 || capped.LogLikelihood > free.LogLikelihood-1 {
		t.Errorf("capped at %v: %v atoms, likelihood %v against %v", distinct+50, atoms, capped.LogLikelihood, free.LogLikelihood)
	}
	floor, _ := HighestFloor(t.Context(), s, unlimited, 0.5)
	floored, _ := Solve(t.Context(), s, allot.Limits{MaxAtoms: n / floor, MinRate: floor})
	lowest := floored.Model.Levels[len(floored.Model.Levels)-1].Rate
	if cost := free.LogLikelihood - floored.LogLikelihood; cost < 0.35 || cost > 0.5 || math.Abs(lowest/floor-1) > 0.002 {
		t.Errorf("a floor of %v gives a lowest rate of %v and costs %v nats", floor, lowest, cost)
	}
}
