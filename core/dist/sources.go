package dist

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hiprofile/hiprofile/core/internal/draw"
)

// maxUnequalAtoms limits the sources that need a level for each atom.
const maxUnequalAtoms = 5_000_000

// Uniform returns k atoms of equal probability.
func Uniform(k int64) (Distribution, error) {
	if k < 1 {
		return Distribution{}, fmt.Errorf("a distribution needs at least 1 species, not %d", k)
	}
	return Normalized([]Level{{1, k}}, 0)
}

// Zipf returns k atoms with probabilities proportional to rank^-s.
func Zipf(k int64, s float64) (Distribution, error) {
	if !isWeight(s) {
		return Distribution{}, fmt.Errorf("the exponent must be a number from 0 up, not %g", s)
	}
	return byRank(k, func(rank float64) float64 { return -s * math.Log(rank) })
}

// Geometric returns k atoms, each ratio times as probable as the one before.
func Geometric(k int64, ratio float64) (Distribution, error) {
	if !(ratio > 0 && ratio <= 1) {
		return Distribution{}, fmt.Errorf("the ratio must be above 0 and at most 1, not %g", ratio)
	}
	return byRank(k, func(rank float64) float64 { return rank * math.Log(ratio) })
}

// Dirichlet returns a draw from the symmetric Dirichlet law on k atoms.
func Dirichlet(k int64, alpha float64, seed uint64) (Distribution, error) {
	if alpha < 1e-100 || !isWeight(alpha) {
		return Distribution{}, fmt.Errorf("the concentration must be a number from 1e-100 up, not %g", alpha)
	}
	// Gamma(α) is Gamma(α+1) U^(1/α), whose logarithm cannot underflow.
	rng := draw.New(seed, 2)
	gamma := distuv.Gamma{Alpha: alpha + 1, Beta: 1, Src: rng}
	return byRank(k, func(float64) float64 { return math.Log(gamma.Rand()) - rng.ExpFloat64()/alpha })
}

// LogNormal returns k atoms whose log weights are normal with deviation sigma.
func LogNormal(k int64, sigma float64, seed uint64) (Distribution, error) {
	if !isWeight(sigma) {
		return Distribution{}, fmt.Errorf("the standard deviation must be a number from 0 up, not %g", sigma)
	}
	rng := draw.New(seed, 3)
	return byRank(k, func(float64) float64 { return sigma * rng.NormFloat64() })
}

// byRank normalizes the weights of ranks 1 to k. Atoms too small for a float64 are dropped.
func byRank(k int64, logWeight func(rank float64) float64) (Distribution, error) {
	if k < 1 || k > maxUnequalAtoms {
		return Distribution{}, fmt.Errorf("this source must have from 1 to %d species, not %d", maxUnequalAtoms, k)
	}
	levels := make([]Level, k)
	top := math.Inf(-1)
	for i := range levels {
		levels[i] = Level{logWeight(float64(i + 1)), 1}
		top = max(top, levels[i].P)
	}
	for i := range levels {
		levels[i].P = math.Exp(levels[i].P - top)
	}
	return Normalized(levels, 0)
}
