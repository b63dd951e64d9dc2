package pml

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hiprofile/hiprofile/core/internal/allot"
)

// CheckBin compares the number of symbols seen from From to To times with what
// fresh samples from the fit would have.
type CheckBin struct {
	From, To, Observed int64
	// Low and High are the ends of a central band.
	Expected, Low, High float64
}

// Check returns the observed against the expected profile, with bands that hold
// the given share of fresh samples. Multiplicities to 10 have a bin each, and
// later bins widen by a quarter.
//
// The bands treat the symbols' counts as independent, and the fit has already
// seen the data, so they err on the wide side.
func (f *Fit) Check(level float64) ([]CheckBin, error) {
	if !(level > 0 && level < 1) {
		return nil, fmt.Errorf("the level must be between 0 and 1, not %g", level)
	}
	n, classes := f.data.N(), f.data.Classes()
	var bins []CheckBin
	// One bin past the commonest symbol shows whether the fit expects more there.
	for from, last := int64(1), false; from <= n && !last; from = bins[len(bins)-1].To + 1 {
		bin := CheckBin{From: from, To: from}
		if from > 10 {
			bin.To = min(n, from+from/4)
		}
		last = len(classes) == 0
		for ; len(classes) > 0 && classes[0].Multiplicity <= bin.To; classes = classes[1:] {
			bin.Observed += classes[0].Prevalence
		}
		variance := 0.0
		if from == 1 {
			bin.Expected, variance = f.model.Continuous, f.model.Continuous
		}
		for _, l := range f.model.Levels {
			chance := max(0, atLeast(bin.From, n, l)-atLeast(bin.To+1, n, l))
			bin.Expected += l.Atoms * chance
			variance += l.Atoms * chance * (1 - chance)
		}
		bin.Low, bin.High = countQuantile((1-level)/2, bin.Expected, variance), countQuantile((1+level)/2, bin.Expected, variance)
		bins = append(bins, bin)
	}
	return bins, nil
}

// atLeast returns the chance that an atom of l is seen count times or more in n draws.
func atLeast(count, n int64, l allot.Level) float64 {
	x, p := float64(count), min(1, l.Rate/float64(n))
	switch deviation := math.Sqrt(l.Rate * (1 - p)); {
	case count > n || x > l.Rate+10*deviation+40:
		return 0
	case x < l.Rate-10*deviation-40 || p == 1:
		return 1
	case deviation > 300:
		return distuv.UnitNormal.Survival((x - 0.5 - l.Rate) / deviation)
	case p < 1e-6:
		return mathext.GammaIncReg(x, l.Rate)
	}
	return mathext.RegIncBeta(x, float64(n)-x+1, p)
}

// countQuantile returns a quantile of a sum of independent trials, by the
// binomial law of the same mean and variance.
func countQuantile(level, mean, variance float64) float64 {
	if variance > 50 || variance < 1e-9 {
		return math.Round(mean + math.Sqrt(variance)*distuv.UnitNormal.Quantile(level))
	}
	p := max(1e-6, 1-variance/mean)
	trials := mean / p
	x := max(0, math.Floor(mean-10*math.Sqrt(variance)-10))
	for x < trials && mathext.RegIncBeta(trials-x, x+1, 1-p) < level {
		x++
	}
	return x
}
