package estimate

import (
	"fmt"
	"math"

	"github.com/hiprofile/hiprofile/core/profile"
)

// MaxOrder is the highest order of a Hill number. Beyond it the number is close
// to one over the largest probability.
const MaxOrder = 20

// Hill returns Hill's number of order q, (Σp^q)^(1/(1-q)): the number of equally
// common species that would be as diverse. Order 0 is the richness, order 1 the
// exponential of the entropy and order 2 the inverse of Σp².
func (e *Estimates) Hill(q float64) (Interval, error) {
	var hill Interval
	switch {
	case !(q >= 0 && q <= MaxOrder):
		return Interval{}, fmt.Errorf("the order of a Hill number must be from 0 to %d, not %g", MaxOrder, q)
	case q == 0:
		return e.Richness, nil
	case math.Abs(q-1) < 1e-3:
		hill = e.entropy().transform(math.Exp)
	default:
		hill = e.powerSum(q).transform(func(sum float64) float64 { return math.Pow(sum, 1/(1-q)) })
	}
	// No Hill number exceeds the richness.
	hill.Value = min(hill.Value, e.Richness.Value)
	hill.Low = min(hill.Low, e.Richness.Low)
	hill.High = min(hill.High, e.Richness.High)
	return hill.within(1, math.Inf(1)), nil
}

// noRepeats reports whether no species was seen twice. Such a sample is likelier
// the larger the source is, without end.
func (e *Estimates) noRepeats() bool {
	return e.sample.N() == e.sample.Distinct() && !e.sample.Truncated()
}

func (e *Estimates) richness() (unseen, total Interval) {
	var inferred float64
	if e.Options.DistrustSingletons {
		inferred = e.posterior.Singletons()
	}
	unseen = e.summarize(e.posterior.Hidden()).transform(func(hidden float64) float64 { return max(0, hidden-inferred) })
	// Species are whole, and one more can never be ruled out.
	unseen.Low, unseen.High = math.Floor(unseen.Low), max(1, math.Ceil(unseen.High))
	unseen.Note = e.richnessAssumption()
	if e.noRepeats() {
		unseen.High = math.Inf(1)
	}
	if e.Observed == profile.Unknown {
		return unseen, undefined(reasonNoDistinct)
	}
	return unseen, unseen.transform(func(x float64) float64 { return x + float64(e.Observed) })
}

// entropy returns Shannon's entropy in nats.
func (e *Estimates) entropy() Interval {
	if e.Data.Truncated() {
		return undefined(reasonNoCounts)
	}
	h := e.summarize(e.posterior.Total(func(p float64) float64 { return -p * math.Log(p) }))
	lurking := min(e.lurkingMass(), 0.5)
	h.High = max(h.High, -lurking*math.Log(lurking)-(1-lurking)*math.Log1p(-lurking))
	h.Value = min(h.Value, math.Log(e.Richness.Value))
	h.Low = min(h.Low, h.Value)
	if e.noRepeats() {
		h.High = math.Inf(1)
	}
	return h
}

// powerSum returns Σp^q.
func (e *Estimates) powerSum(q float64) Interval {
	if e.Data.Truncated() {
		return undefined(reasonNoCounts)
	}
	sum := e.summarize(e.posterior.Total(func(p float64) float64 { return math.Pow(p, q) }))
	// However sure the models are of one species, a second may have been missed.
	lurking := min(e.lurkingMass(), 0.5)
	two := math.Pow(lurking, q) + math.Pow(1-lurking, q)
	if q < 1 {
		sum.High = max(sum.High, two)
		if e.noRepeats() {
			sum.High = math.Inf(1)
		}
		return sum.within(1, math.Inf(1))
	}
	sum.Low = min(sum.Low, two)
	if e.noRepeats() {
		sum.Low = 0
	}
	return sum.within(0, 1)
}
