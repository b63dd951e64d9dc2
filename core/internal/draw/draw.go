// Package draw makes random counts, at a cost that does not grow with their size.
package draw

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hiprofile/hiprofile/core/internal/special"
)

// Source returns generator number stream of a seed. Seeds and streams are
// scrambled first, since PCG's states would otherwise differ in few bits.
func Source(seed, stream uint64) *rand.PCG {
	high := splitMix(seed)
	return rand.NewPCG(high, splitMix(high^splitMix(stream)))
}

// New is Source with the methods of a rand.Rand.
func New(seed, stream uint64) *rand.Rand { return rand.New(Source(seed, stream)) }

func splitMix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// normalFrom is the variance from which a count is drawn as a rounded normal.
// Rejection would lose its precision there, and the skewness is below 10^-5.
const normalFrom = 1e10

// Binomial returns the number of successes in n trials of probability p.
func Binomial(rng *rand.Rand, n int64, p float64) int64 {
	mean := float64(n) * p
	switch {
	case n <= 0 || p <= 0:
		return 0
	case p >= 1:
		return n
	case p > 0.5:
		return n - Binomial(rng, n, 1-p)
	case mean < 16:
		return binomialByInversion(rng, n, p)
	case mean*(1-p) > normalFrom:
		return int64(math.Round(mean + math.Sqrt(mean*(1-p))*rng.NormFloat64()))
	case n > 1<<32:
		// Split the trials at an order statistic, whose law is a beta, to keep
		// the rejection sampler's log factorials small.
		half := n / 2
		pivot := distuv.Beta{Alpha: float64(half), Beta: float64(n - half + 1), Src: rng}.Rand()
		if pivot > p {
			return Binomial(rng, half-1, p/pivot)
		}
		return half + Binomial(rng, n-half, (p-pivot)/(1-pivot))
	}
	return int64(distuv.Binomial{N: float64(n), P: p, Src: rng}.Rand())
}

func binomialByInversion(rng *rand.Rand, n int64, p float64) int64 {
	odds := p / (1 - p)
	mass := math.Exp(float64(n) * math.Log1p(-p))
	var x int64
	for u := rng.Float64() - mass; u > 0 && x < n && mass > 1e-18; u -= mass {
		mass *= odds * float64(n-x) / float64(x+1)
		x++
	}
	return x
}

// Poisson returns a count from the Poisson law of the given mean.
func Poisson(rng *rand.Rand, mean float64) int64 {
	switch {
	case mean <= 0:
		return 0
	case mean > normalFrom:
		return int64(math.Round(mean + math.Sqrt(mean)*rng.NormFloat64()))
	}
	return int64(distuv.Poisson{Lambda: mean, Src: rng}.Rand())
}

// Tally counts how often each value was drawn.
type Tally map[int64]int64

// AddBinomials adds count draws of Binomial(n, p).
func (t Tally) AddBinomials(rng *rand.Rand, count, n int64, p float64) {
	mean := float64(n) * p
	t.add(rng, count, mean, mean*(1-p),
		func() int64 { return Binomial(rng, n, p) },
		func(x float64) float64 { return special.LogBinomial(x, float64(n), p) })
}

// AddPoissons adds count draws of Poisson(mean).
func (t Tally) AddPoissons(rng *rand.Rand, count int64, mean float64) {
	t.add(rng, count, mean, mean,
		func() int64 { return Poisson(rng, mean) },
		func(x float64) float64 { return special.LogPoisson(x, mean) })
}

// add draws one by one, or shares the draws out over the values that the law
// can reach, whichever is less work.
func (t Tally) add(rng *rand.Rand, count int64, mean, variance float64, one func() int64, logProb func(x float64) float64) {
	reach := 10*math.Sqrt(variance) + 20
	if float64(count) < 2*reach {
		for range count {
			t[one()]++
		}
		return
	}
	low := math.Floor(max(0, mean-reach))
	masses := make([]float64, int(mean+reach-low))
	upTo := make([]float64, len(masses))
	total := 0.0
	for i := range masses {
		masses[i] = math.Exp(logProb(low + float64(i)))
		total += masses[i]
		upTo[i] = total
	}
	// Going down keeps a tiny chance of a positive value precise.
	for i := len(masses) - 1; i >= 0 && count > 0; i-- {
		if here := Binomial(rng, count, masses[i]/upTo[i]); here > 0 {
			t[int64(low)+int64(i)] += here
			count -= here
		}
	}
}
