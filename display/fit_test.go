package display_test

import (
	"errors"
	"math"
	"testing"

	"github.com/hiprofile/hiprofile/core/dist"
	"github.com/hiprofile/hiprofile/core/likelihood"
	"github.com/hiprofile/hiprofile/core/pml"
	"github.com/hiprofile/hiprofile/core/profile"
	"github.com/hiprofile/hiprofile/display"
)

func fitOf(t *testing.T, notation string, o pml.Options) *pml.Fit {
	t.Helper()
	return must(pml.Solve(t.Context(), must(profile.Parse(notation)), o))
}

func TestFitInPlainWords(t *testing.T) {
	// Theorem 13 has two unseen atoms of 1/5. Four more draws find 2(1 − 0.8⁴) of them.
	page := display.Fit(fitOf(t, "1^2 2^1", pml.Options{}))
	says(t, page.Text(), "5 species: the 3 seen and 2 unseen", "40% of the probability", "about 1.2 of them", "Theorem 13", "nats")
	says(t, labels(t, *page.Figure), "empirical", "unseen: 2 species")

	says(t, display.Fit(fitOf(t, "1^4", pml.Options{})).Text(), "continuous", "Continuous mass 100%")
	says(t, display.Fit(fitOf(t, "9^1", pml.Options{})).Text(), "just the 1 species seen", "no new ones")
	says(t, display.Fit(fitOf(t, "1^2 2^1", pml.Options{MaxSupport: 4, MinProb: 0.1})).Text(), "at most 4 species; no probability below 0.1")
}

func TestChainViews(t *testing.T) {
	f := must(pml.Start(t.Context(), butterflies(), pml.Options{Seed: 7}))
	if err := f.Run(t.Context(), 3, nil); err != nil {
		t.Fatal(err)
	}
	says(t, display.Fit(f).Text(), "3 steps, seed 7", f.Status(), "the 119 commonest")

	trace := display.Trace(f)
	if rows := trace.Tables[0].Rows; len(rows) != 4 || rows[3][0].Value() != int64(3) {
		t.Errorf("want steps 0 to 3:\n%s", trace.Text())
	}
	says(t, labels(t, *trace.Figure), "Step", "nats")
	says(t, display.Trace(fitOf(t, "2^2", pml.Options{})).Text(), "no chain")

	progress := display.FitProgress(f, 1, 5)
	says(t, form(t, progress, "text/plain"), "[##########..........]", "step 3 of 5")
	says(t, form(t, progress, "text/html"), `value="50"`, "<img")
	omits(t, form(t, progress, "text/plain"), "\n")
}

func TestBoundsNameTheirTheorems(t *testing.T) {
	// By Theorem 6, ten pairs have at most 10 + 9/2 symbols.
	says(t, display.Bounds(pml.BoundsOf(must(profile.Parse("2^10")))).Text(), "species, at most 14 Theorem 6", "0 Theorem 2")
}

func TestCheckCountsTheBinsOutsideTheBand(t *testing.T) {
	page := display.Check([]pml.CheckBin{
		{From: 1, To: 1, Observed: 500, Expected: 400, Low: 360, High: 440},
		{From: 2, To: 2, Observed: 4, Expected: 7, Low: 4, High: 11},
		{From: 3, To: 9, Observed: 0, Expected: 1e-9},
	}, 0.9)
	says(t, page.Text(), "outside the 90% band in 1 of 3 bins", "400 (360 to 440)")
	says(t, labels(t, *page.Figure), "outside the band", "3–9")
	omits(t, labels(t, *page.Figure), "not drawn")
}

func candidate(name, notation string, atoms int64, logProb, stdErr float64) display.Candidate {
	return display.Candidate{
		Model:   display.Model{Name: name, Distribution: must(dist.Uniform(atoms)), Data: must(profile.Parse(notation))},
		LogProb: &likelihood.Result{LogProb: logProb, StdErr: stdErr},
	}
}

func TestCompareDifferencesOnlyTheSameData(t *testing.T) {
	a, b := candidate("a", "2^3", 3, -12, 0.03), candidate("b", "2^3", 4, -10, 0.04)
	page := display.Compare(a, b)
	says(t, page.Text(), "a -12.00 ± 0.03 -2.00 ± 0.05 3 0% 1.099 0% 0", "b -10.00 ± 0.04 0.00 4")
	says(t, page.Text(), "± is one standard error")
	omits(t, page.Text(), "different data")
	omits(t, display.Compare(candidate("exact", "2^3", 3, -12, 0)).Text(), "±")

	page = display.Compare(a, b, candidate("c", "3^2", 2, -1, math.NaN()))
	says(t, page.Text(), "-2.00 ± 0.05", "c ≈ -1.00 – 2", "different data", "no error estimate")
}

// parabola sweeps a likelihood of 50 species seen. It is a parabola in the log
// of the unseen plus one, 1.92 nats down at 80 species, and flat from 100.
func parabola(caps ...int64) display.Sweep {
	s := display.Sweep{Option: "max_support"}
	for _, k := range caps {
		short := math.Log(51/float64(min(k, 100)-49)) / math.Log(51.0/31)
		point := display.SweepPoint{Value: display.Int(k), Candidate: candidate("", "2^50", k, -300-1.92*short*short, 0)}
		if k < 50 {
			point.Err = errors.New("too few")
		}
		s.Points = append(s.Points, point)
	}
	return s
}

func TestSweepMarksTheLowerLimit(t *testing.T) {
	s := parabola(200, 40, 60, 90, 100)
	if limit, ok := s.LowerLimit(); !ok || math.Abs(limit-80) > 1e-3 {
		t.Errorf("the limit is %v, %v; want 80", limit, ok)
	}
	page := s.Page()
	says(t, page.Text(), "lower limit is about 80 species", "flat", "No fit for max_support = 40: too few")
	says(t, labels(t, *page.Figure), "95% lower limit: 80")
}

func TestSweepBelowAnEndlessFit(t *testing.T) {
	s := parabola(60, 90, 100)
	s.Free = &parabola(100).Points[0].Candidate
	s.Free.Distribution = must(dist.New(dist.Level{P: 0.009, Count: 100}))
	says(t, s.Page().Text(), "the best fit has endlessly many species", "no upper limit")
	omits(t, s.Page().Text(), "right of the best fit")
}

func TestSweepClaimsNoLimitThatItDidNotBracket(t *testing.T) {
	high, low := parabola(90, 100, 200), parabola(55, 60, 70)
	low.Free = &parabola(100).Points[0].Candidate
	for phrase, s := range map[string]display.Sweep{"sweep smaller values": high, "sweep larger values": low} {
		if limit, ok := s.LowerLimit(); ok {
			t.Errorf("got a limit of %v", limit)
		}
		says(t, s.Page().Text(), phrase)
	}
	if parabola(10).Page().Figure != nil {
		t.Error("a sweep without fits has a figure")
	}
}

func TestSweepOfAnotherOption(t *testing.T) {
	s := parabola(60, 100)
	s.Option, s.Points[0].Value, s.Points[1].Value = "smooth", display.Bool(true), display.Bool(false)
	page := s.Page()
	says(t, labels(t, *page.Figure), "True", "False", "smooth")
	omits(t, page.Text(), "lower limit")
}

// A slider redraws this page, so it must take a small part of 100 ms.
func BenchmarkFitPage(b *testing.B) {
	f := must(pml.Solve(b.Context(), butterflies(), pml.Options{}))
	for b.Loop() {
		must(display.Fit(f).Bundle())
	}
}
