// Package pml finds the high-profile, or profile maximum likelihood,
// distribution of Orlitsky, Santhanam, Viswanathan and Zhang (UAI 2004): the
// one that makes the profile of a sample most probable.
//
// A fit is a closed form where the paper has one, and a search on the exact
// likelihood for a short profile. Any other starts from a concave relaxation
// and goes on by steps, which move whole atoms between levels and then run EM
// with a Markov chain as its E step. Time and memory follow the number of
// distinct multiplicities, not of symbols or observations.
//
// [Solve] fits to convergence. [Start] and [Fit.Run] do the same in pieces,
// between which a fit can be read, saved and loaded with no effect on the result.
package pml

import (
	"context"
	"fmt"

	"github.com/hiprofile/hiprofile/core/dist"
	"github.com/hiprofile/hiprofile/core/internal/allot"
	"github.com/hiprofile/hiprofile/core/likelihood"
	"github.com/hiprofile/hiprofile/core/profile"
)

// Method says how a fit was obtained, in words for a reader.
type Method string

const (
	trivial     Method = "closed form (trivial profile, Table 1)"
	oneSymbol   Method = "closed form (one species, Table 1)"
	allDistinct Method = "closed form (all distinct, Table 1)"
	mostAtoms   Method = "closed form (all distinct, as many species as allowed)"
	theorem11   Method = "closed form (Theorem 11)"
	theorem13   Method = "closed form (Theorem 13)"
	theorem14   Method = "closed form (Theorem 14)"
	exactSearch Method = "exact search"
	markovChain Method = "EM/MCMC"
	smoothed    Method = "smooth"
)

// Fit is a distribution fitted to a profile, with the state needed to go on
// improving it. It is not safe for concurrent use.
type Fit struct {
	problem
	method Method
	model  allot.Model
	steps  int64
	// engine is nil unless the method is markovChain.
	engine *engine
	trace  []traceEntry

	// These are worked out from the model when first needed.
	logProb  *likelihood.Result
	expected *expectation
}

// Data returns the profile that was fitted.
func (f *Fit) Data() profile.Profile { return f.data }

// Options returns the options of the fit, as they were given.
func (f *Fit) Options() Options { return f.options }

// MinProb returns the floor in force, which AutoMinProb may have chosen, or 0.
func (f *Fit) MinProb() float64 { return f.minProb }

// Method returns how the fit was obtained.
func (f *Fit) Method() Method { return f.method }

// Steps returns the number of EM steps so far.
func (f *Fit) Steps() int64 { return f.steps }

// Distribution returns the fitted distribution as it now stands.
func (f *Fit) Distribution() dist.Distribution {
	p, _ := f.model.Distribution() // The model was checked when it was made or loaded.
	return p
}

// Converged reports whether the fit has met its rule for stopping. For a chain
// that is: no move on the atoms helps, and an EM step on the chain's average
// would gain less than 0.02 nats a level.
func (f *Fit) Converged() bool { return f.engine == nil || f.engine.converged }

// Proved reports whether the distribution is known to be the optimum.
func (f *Fit) Proved() bool {
	return f.method != exactSearch && f.method != markovChain && f.method != smoothed && !f.unbounded()
}

// unbounded reports whether many tiny atoms are standing in for forbidden continuous mass.
func (f *Fit) unbounded() bool {
	atoms, _ := f.model.Totals()
	return f.standIn && atoms > f.limits.MaxAtoms/2
}

// Status says in a sentence how much is known about the fit.
func (f *Fit) Status() string {
	switch {
	case f.method == trivial:
		return "Any distribution is optimal: one observation has probability 1 under all of them."
	case f.method == smoothed:
		return "A smooth distribution that explains the profile; it does not maximise the likelihood."
	case f.Converged() && f.unbounded():
		return "No maximum: the likelihood keeps rising with the number of species, so a very large number stands in for continuous mass."
	case f.Proved():
		return "Proved optimal."
	case f.method == exactSearch:
		return "Best found by a search on the exact likelihood from several starts; not proved optimal."
	case f.Converged() && f.engine.passes >= maxPasses:
		return "Best found: the chain has converged, and the moves on the levels have had all their passes; not proved optimal."
	case f.Converged():
		return "Best found: the chain has converged and no move on the levels helps; not proved optimal."
	case f.engine.moving():
		return "Not converged: moves on the levels are still being tried."
	case f.engine.sweeps < minSweeps:
		return fmt.Sprintf("Not converged: the chain has run %d of the %d steps that the rule needs.", f.engine.sweeps, minSweeps)
	}
	return fmt.Sprintf("Not converged: an EM step would still gain %.2g nats, and the rule asks for less than %.2g.",
		f.engine.change, f.engine.tolerance())
}

// LogProb returns the log probability that the fit gives one pattern of its data.
func (f *Fit) LogProb(ctx context.Context) (likelihood.Result, error) {
	if f.logProb == nil {
		result, err := likelihood.LogProb(ctx, f.Distribution(), f.data, f.options.Seed)
		if err != nil {
			return likelihood.Result{}, err
		}
		f.logProb = &result
	}
	return *f.logProb, nil
}
