package rates

import (
	"math"
	"slices"
)

// A family is a mixture of shapes with its prior probability.
type family struct {
	prior  float64
	shapes []shape
	// starts are tried in turn if the prior mean is a poor start, as it is for
	// shapes that would begin alike.
	starts [][]float64
	// These say which departures from the shapes are tried.
	withStrays, withRare, withBends bool
}

// The prior odds of a family with strays, with a level of far rarer symbols and
// with its gentlest bend, against the plain family. Each rougher bend has half
// the odds of the one before.
const (
	strayOdds = 0.06
	rareOdds  = 0.06
	bendOdds  = 0.25
)

// roughnesses are the deviations of a bend's slope over one unit of log rate.
var roughnesses = []float64{0.15, 0.5, 1.5, 5}

// smoothFamilies returns the part of the prior that has a density. Like the
// rest it is placed by the window's typical rate, and so knows no source's size.
func smoothFamilies(w *window) []family {
	mode, logWidth := normal{w.centre - 0.5, 1.6}, normal{0, 0.55}
	narrow := bell{normal{w.centre, 2}, normal{-0.5, 0.6}, 0}
	families := []family{
		{prior: 0.13, shapes: []shape{bell{mode, logWidth, 0}}, withStrays: true, withBends: true},
		{prior: 0.15, shapes: []shape{bell{mode, logWidth, 1}}, withStrays: true, withBends: true},
		{prior: 0.03, shapes: []shape{narrow, narrow}, starts: [][]float64{{-0.4, 0, 0.6}}},
	}
	// The likelihood is flat in an edge that lies far below the counts, which no
	// one normal law can follow. So the edge's prior is cut into slices a unit of
	// log rate apart: five of equal weight, and four that halve it in turn.
	for i := range 9 {
		edge := normal{w.centre + 0.5 - float64(i), 0.5}
		share := math.Ldexp(1.0/6, min(0, 4-i))
		families = append(families,
			family{prior: 0.15 * share, shapes: []shape{tail{edge, logSteepness}}, withBends: true},
			family{prior: 0.15 * share, shapes: []shape{slab{edge, normal{0, 0.5}, normal{w.centre + 2, 1.2}}}})
	}
	return families
}

// logSteepness puts the exponent of a tail between 1/2 and 4.
var logSteepness = normal{0.3, 0.55}

// levelFamilies returns the part of the prior in which many symbols share a rate.
func levelFamilies(w *window) []family {
	one := level{w, normal{w.centre, 1.5}}
	return []family{
		{prior: 0.2, shapes: []shape{one}, withStrays: true, withRare: true},
		{prior: 0.11, shapes: []shape{one, one}, starts: [][]float64{{-0.4, 0.4}, {0, 1, -1}}, withStrays: true, withRare: true},
		{prior: 0.05, shapes: []shape{one, one, one}, starts: [][]float64{{-0.7, 0.1, 0.9}, {0, 0.9, 1.8, -0.7, -1.4}}, withStrays: true, withRare: true},
		{prior: 0.03, shapes: []shape{one, tail{normal{w.centre - 1, 1.2}, logSteepness}}},
	}
}

// modes fits the family and its departures.
func (f family) modes(w *window) []mode {
	plain := model{shapes: f.shapes, logPrior: math.Log(f.prior)}
	for range f.shapes[1:] {
		plain.odds = append(plain.odds, normal{0, 1.5})
	}
	best := climbFromBest(w, plain, f.starts)
	modes := []mode{best}
	if f.withStrays {
		few := normal{math.Log(3 / w.symbols), 2}
		modes = append(modes, climb(w, plain.with(strays{max(w.centre, 0)}, few, strayOdds), best.z))
	}
	if f.withRare {
		rare := level{w, normal{min(w.centre, 1) - 2, 1}}
		// The new level's parameter goes before the odds.
		start := slices.Insert(slices.Clone(best.z), len(best.z)-len(plain.odds), 0)
		modes = append(modes, climb(w, plain.with(rare, normal{-2, 1.5}, rareOdds), start))
	}
	if f.withBends {
		last, prior := best, f.prior*bendOdds
		for i, roughness := range roughnesses {
			// The roughest bend is slow to fit, and only for data that ask for more.
			if i == len(roughnesses)-1 && last.logEvidence < 1+modes[len(modes)-2].logEvidence {
				break
			}
			last = climb(w, model{shapes: []shape{bend(f.shapes[0], w, roughness)}, logPrior: math.Log(prior)}, last.z)
			modes, prior = append(modes, last), prior/2
		}
	}
	return modes
}
