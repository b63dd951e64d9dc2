// Package rates infers how the rates of a source's symbols are spread, from the
// profile of one sample.
//
// A symbol's rate λ is its expected count. The rates are taken to be a Poisson
// process, and each count to be Poisson, so that the prevalence of multiplicity
// μ is Poisson with the mean ∫ k(λ) Poisson(μ; λ) dλ. The prior on the intensity
// k is a list of models, from one level to a free spline. Each is fitted by
// Laplace's approximation, and they are averaged by their evidence. No random
// numbers are used. docs/estimates.md has the method in full.
package rates

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/hiprofile/hiprofile/core/profile"
)

// Options change the prior or the data that a posterior rests on.
type Options struct {
	// SkipSingletons treats the number of singletons as unknown.
	SkipSingletons bool
	// SmoothOnly leaves out the models of a few levels.
	SmoothOnly bool
	// MinProb, if positive, ends the smooth shapes at that probability.
	MinProb float64
}

// A Posterior is what a sample says about its source. It is immutable.
type Posterior struct {
	window     *window
	members    []member
	heavy      []profile.Class // the listed symbols above the window
	omitted    float64         // observations that the profile is known to leave out
	n          float64
	singletons float64
}

// negligible is the weight, relative to the best model's, of one that is dropped.
const negligible = 1e-4

// Fit returns the posterior given d. Symbols that d omits are taken to be
// commoner than all that it lists.
func Fit(ctx context.Context, d profile.Profile, o Options) (*Posterior, error) {
	p, err := prepare(d, o)
	if err != nil {
		return nil, err
	}
	if p.window.symbols == 0 {
		return p, ctx.Err()
	}
	modes, err := search(ctx, p.window, o)
	if err != nil {
		return nil, err
	}
	// If even the closest fit is worse than chance allows, the counts are no mixture
	// of Poissons, or the source is far from every model. Then the data count for
	// less by the excess, as in a quasi-likelihood. Rounding the excess keeps the
	// last digits of so poor a fit out of the result.
	closest := slices.MinFunc(modes, func(a, b mode) int { return cmp.Compare(a.misfit, b.misfit) })
	if excess := 2 * closest.misfit / p.window.chanceDeviance(closest.expected); excess > 1 {
		p.window.dispersion = math.Exp2(math.Ceil(2*math.Log2(excess)) / 2)
		if modes, err = search(ctx, p.window, o); err != nil {
			return nil, err
		}
	}
	p.average(modes, d.Truncated() || len(p.heavy) > 0)
	p.normalize()
	return p, nil
}

// search returns the modes of all the models of the prior.
func search(ctx context.Context, w *window, o Options) ([]mode, error) {
	families := smoothFamilies(w)
	if !o.SmoothOnly {
		families = append(families, levelFamilies(w)...)
	}
	var modes []mode
	for _, f := range families {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		modes = append(modes, f.modes(w)...)
	}
	modes = slices.DeleteFunc(modes, func(m mode) bool { return math.IsInf(m.logEvidence, -1) })
	if len(modes) == 0 {
		return nil, errors.New("no model of the source could be fitted to this profile")
	}
	return modes, nil
}

// prepare divides d between the window and the heavy symbols.
func prepare(d profile.Profile, o Options) (*Posterior, error) {
	classes := d.Classes()
	if len(classes) == 0 {
		return nil, profile.ErrEmpty
	}
	first, last, highest := 1, lightLimit, classes[len(classes)-1].Multiplicity
	if o.SkipSingletons {
		if highest == 1 {
			return nil, errors.New("without its singletons the sample is empty")
		}
		first = 2
	}
	if d.Truncated() {
		last = int(min(lightLimit, highest))
	}
	p := &Posterior{omitted: float64(max(d.Omitted().N, 0))}
	p.n = p.omitted
	for _, c := range classes {
		if c.Multiplicity >= int64(first) {
			p.n += float64(c.Multiplicity * c.Prevalence)
		}
		if c.Multiplicity > int64(last) {
			p.heavy = append(p.heavy, c)
		}
	}
	if !o.SkipSingletons {
		p.singletons = float64(d.Prevalence(1))
	}
	p.window = newWindow(classes, first, last, o.MinProb*p.n)
	return p, nil
}

// average makes members of the modes that have weight.
func (p *Posterior) average(modes []mode, overflows bool) {
	logWeights := make([]float64, len(modes))
	for i, m := range modes {
		logWeights[i] = m.logPrior + m.logEvidence
	}
	best, total := slices.Max(logWeights), 0.0
	for i, m := range modes {
		// Taking the threshold off every weight lets a model fade out without a jump.
		if weight := math.Exp(logWeights[i]-best) - negligible; weight > 0 {
			p.members = append(p.members, newMember(m, weight, overflows))
			total += weight
		}
	}
	for i := range p.members {
		p.members[i].weight /= total
	}
}

// normalize infers the singletons if they were skipped, and gives every member
// the share of the probability that the window has of the sample.
func (p *Posterior) normalize() {
	var light float64
	if p.window.first > 1 {
		guesses := make([]guess, len(p.members))
		for i, m := range p.members {
			guesses[i] = guess{m.rows[1].symbols, m.weight}
		}
		p.singletons = math.Round(middle(guesses))
		p.n += p.singletons
		light = p.singletons
	}
	for _, c := range p.window.classes {
		light += float64(c.Multiplicity * c.Prevalence)
	}
	for i := range p.members {
		p.members[i].normalize(light / p.n)
	}
}

// Misfits reports whether every model fits the profile worse than chance allows.
func (p *Posterior) Misfits() bool { return p.window.dispersion > 1 }

// N returns the number of observations that probabilities are relative to: the
// listed ones, those known to be omitted, and Singletons for the singletons.
func (p *Posterior) N() float64 { return p.n }

// Singletons returns the number of singletons: the observed one or, if that was
// skipped, the one that the rest of the sample implies.
func (p *Posterior) Singletons() float64 { return p.singletons }

// Floor returns the least probability that the smooth shapes give to a symbol.
func (p *Posterior) Floor() float64 { return p.window.grid.rate[0] / p.n }
