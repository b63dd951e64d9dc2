package draw

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// checkLaw compares a tally with a distribution function, at about the 0.1% level of Kolmogorov's test.
func checkLaw(t *testing.T, tally Tally, count, upTo int64, cdf func(float64) float64) {
	t.Helper()
	var below int64
	for x := range upTo + 1 {
		below += tally[x]
		if gap := math.Abs(float64(below)/float64(count) - cdf(float64(x))); gap > 2/math.Sqrt(float64(count)) {
			t.Fatalf("at %d the distribution function is off by %g", x, gap)
		}
	}
}

func TestBinomialLaw(t *testing.T) {
	rng := New(1, 0)
	for _, law := range []distuv.Binomial{{N: 5, P: 0.02}, {N: 30, P: 0.3}, {N: 21, P: 0.5}, {N: 300, P: 0.9}, {N: 5000, P: 0.01}} {
		const count = 50_000
		single, together := Tally{}, Tally{}
		for range count {
			single[Binomial(rng, int64(law.N), law.P)]++
		}
		checkLaw(t, single, count, int64(law.N), law.CDF)
		together.AddBinomials(rng, 1e9, int64(law.N), law.P)
		checkLaw(t, together, 1e9, int64(law.N), law.CDF)
	}
}

func TestPoissonTallyLaw(t *testing.T) {
	for _, mean := range []float64{1e-6, 2.5, 400} {
		tally := Tally{}
		tally.AddPoissons(New(2, 0), 1e10, mean)
		checkLaw(t, tally, 1e10, 700, distuv.Poisson{Lambda: mean}.CDF)
	}
}

func TestHugeBinomialMoments(t *testing.T) {
	rng := New(3, 0)
	for _, p := range []float64{1e-14, 1e-12, 1e-7, 0.3} {
		const n = 1e15
		scores := make([]float64, 10_000)
		for i := range scores {
			scores[i] = (float64(Binomial(rng, n, p)) - n*p) / math.Sqrt(n*p*(1-p))
		}
		if mean, deviation := stat.MeanStdDev(scores, nil); math.Abs(mean) > 0.04 || math.Abs(deviation-1) > 0.03 {
			t.Errorf("p = %g: standardised mean %v and deviation %v", p, mean, deviation)
		}
	}
}
