// Package likelihood computes the probability that a distribution gives a
// pattern, equation 2 of Orlitsky et al. (2004).
//
// The sum in that equation is a permanent. It is found exactly where a dynamic
// program is short, and otherwise by sequential Monte Carlo, with a standard
// error. Past the reach of both, a saddle-point formula stands in.
package likelihood

import (
	"context"
	"errors"
	"math"

	"github.com/hiprofile/hiprofile/core/dist"
	"github.com/hiprofile/hiprofile/core/internal/allot"
	"github.com/hiprofile/hiprofile/core/profile"
)

// Method says how a probability was found.
type Method string

// The methods.
const (
	Exact      Method = "exact"
	MonteCarlo Method = "sequential Monte Carlo"
	// Binned is MonteCarlo on a distribution whose close levels were joined.
	Binned      Method = "Monte Carlo on binned levels"
	SaddlePoint Method = "saddle-point approximation"
)

// Result is the natural log of a probability.
type Result struct {
	LogProb float64
	// StdErr is 0 for Exact, and NaN for Binned and SaddlePoint, which have no error estimate.
	StdErr float64
	Method Method
}

// The most work that each exact method is given, a fraction of a second's, and
// the most levels that are left unbinned.
const (
	maxLevelStates = 2e6
	maxClassWork   = 1e7
	maxCloseLevels = 300
)

// LogProb returns the log probability that p gives one pattern whose profile
// is the listed part of d. The result depends on seed only for Monte Carlo, and
// never on the number of processors.
func LogProb(ctx context.Context, p dist.Distribution, d profile.Profile, seed uint64) (Result, error) {
	if d.N() == 0 {
		return Result{}, profile.ErrEmpty
	}
	sample, model := allot.NewSample(d), allot.NewModel(p, float64(d.N()))
	switch {
	case model.Spare(sample) < 0:
		return exactly(math.Inf(-1)), nil
	case len(model.Levels) == 0 || d.N() == 1:
		return exactly(0), nil
	case len(model.Levels) == 1 && model.Continuous == 0:
		return exactly(uniform(model.Levels[0].Atoms, d)), nil
	}
	if score, table := (&allot.Exact{MaxStates: maxLevelStates, Tilted: true}).Score(sample, model); table != nil {
		return exactly(score + sample.Baseline()), nil
	}
	if classWork(p, d) <= maxClassWork {
		logProb, err := byClasses(ctx, p, d)
		return exactly(logProb), err
	}
	result, err := approximate(ctx, sample, model, seed)
	result.LogProb = min(0, result.LogProb+sample.Baseline())
	return result, err
}

func exactly(logProb float64) Result { return Result{min(0, logProb), 0, Exact} }

// approximate returns the score of a model that is too large for an exact one.
func approximate(ctx context.Context, sample allot.Sample, model allot.Model, seed uint64) (Result, error) {
	coarse := model
	if len(model.Levels) > maxCloseLevels {
		coarse = coarsen(model)
	}
	if result, ok, err := monteCarlo(ctx, sample, coarse, seed); ok || err != nil {
		if len(coarse.Levels) < len(model.Levels) {
			result.Method, result.StdErr = Binned, math.NaN()
		}
		return result, err
	}
	score, table := new(allot.Saddle).Score(sample, coarse)
	if table == nil {
		return Result{}, errors.New("the distribution is too far from the sample for its tiny probability to be computed")
	}
	return Result{score, math.NaN(), SaddlePoint}, ctx.Err()
}

// coarsen joins levels whose rates are within 5%, or a tenth of a standard
// deviation if that is less. It keeps their atoms and their mass, so the error
// is of second order.
func coarsen(m allot.Model) allot.Model {
	coarse := allot.Model{Continuous: m.Continuous}
	vanishing := 1e-6 * min(1, m.Levels[0].Rate)
	for rest := m.Levels; len(rest) > 0; {
		top := rest[0].Rate
		bottom := top - min(0.05*top, 0.1*math.Sqrt(top))
		var atoms, mass float64
		for len(rest) > 0 && (rest[0].Rate >= bottom || top < vanishing) {
			atoms += rest[0].Atoms
			mass += rest[0].Mass()
			rest = rest[1:]
		}
		coarse.Levels = append(coarse.Levels, allot.Level{Atoms: atoms, Rate: mass / atoms})
	}
	return coarse
}
