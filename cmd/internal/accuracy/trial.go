package main

import (
	"context"
	"math"

	"github.com/hiprofile/hiprofile/core/dist"
	"github.com/hiprofile/hiprofile/core/estimate"
	"github.com/hiprofile/hiprofile/core/profile"
)

// A quantity is something that is estimated.
type quantity int

const (
	sortedL1 quantity = iota
	entropy
	richness
	missingMass
	newInN
	newIn10N
	quantities
)

var quantityNames = [quantities]string{"sorted L1", "entropy", "richness", "missing mass", "new in n", "new in 10n"}

// values has one number for each quantity, or NaN.
type values [quantities]float64

// A trial is one sample with its truth, a peer's answers and ours.
type trial struct {
	family      string
	cell        cell
	sample      profile.Profile
	source      dist.Distribution
	further     float64 // the n of "new in n" and "new in 10n"
	truth, peer values
	ours        [quantities]estimate.Interval
}

// A cell is a source at one sample size. Its trials make one mean square error.
type cell struct {
	source string
	n      int64
}

// answer fills in our answers.
func answer(ctx context.Context, trials []trial) error {
	for i := range trials {
		t := &trials[i]
		e, err := estimate.New(ctx, t.sample, estimate.Options{})
		if err != nil {
			return err
		}
		t.ours[sortedL1].Value = e.Distribution.Distance(t.source)
		t.ours[entropy], t.ours[richness], t.ours[missingMass] = e.Entropy, e.Richness, e.MissingMass
		if t.ours[newInN], err = e.NewSpecies(t.further); err != nil {
			return err
		}
		if t.ours[newIn10N], err = e.NewSpecies(10 * t.further); err != nil {
			return err
		}
	}
	return nil
}

// miss returns the error of an answer: for richness in the log, and for new
// species relative to all that would then have been seen.
func (t trial) miss(q quantity, answer float64) float64 {
	switch q {
	case richness:
		return math.Log(answer / t.truth[q])
	case newInN, newIn10N:
		return (answer - t.truth[q]) / (t.truth[q] + float64(t.sample.Distinct()))
	default:
		return answer - t.truth[q]
	}
}

// classical returns the answers of the empirical distribution, the entropy of
// Chao, Wang and Jost, ACE, Good-Turing and iNEXT's extrapolation.
func (t trial) classical() values {
	d := t.sample
	known := make(map[string]float64)
	for _, s := range estimate.Classical(d) {
		known[s.Name] = s.Value
	}
	n, singletons, unseen := float64(d.N()), float64(d.Prevalence(1)), known["chao1"]-float64(d.Distinct())
	extrapolate := func(m float64) float64 {
		if unseen == 0 {
			return 0
		}
		return -unseen * math.Expm1(m*math.Log1p(-singletons/(n*unseen+singletons)))
	}
	return values{dist.Empirical(d).Distance(t.source), known["shannon_chao"], known["ace"], known["good_turing"], extrapolate(t.further), extrapolate(10 * t.further)}
}
