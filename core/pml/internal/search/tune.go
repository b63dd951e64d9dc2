package search

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hiprofile/hiprofile/core/internal/allot"
)

// tuner finds the best masses for given numbers of atoms.
//
// What a level has above the floor is room × x_j²/|x|², so the mass is fixed and
// the limits hold for any x. In these terms EM's curvature is nearly constant,
// and a mass can go smoothly to its bound.
type tuner struct {
	scorer  allot.Scorer
	sample  allot.Sample
	minRate float64
	// above and below are levels that are held as they are. If below is not
	// empty, the continuous mass is held too.
	above, below []allot.Level

	model, whole allot.Model
	room         float64
	order        []int
	excess       []float64
	start        []float64
	ascent       ascent
}

// tune returns m, which has only the free levels, with the best division of the
// given mass, and its score.
func (t *tuner) tune(ctx context.Context, m allot.Model, mass float64, stop stopping) (allot.Model, float64) {
	atoms, _ := m.Totals()
	t.model, t.room = m, max(0, mass-atoms*t.minRate)
	t.start = t.start[:0]
	for _, l := range m.Levels {
		// At x = 0 the gradient vanishes, whether or not the floor binds.
		t.start = append(t.start, math.Sqrt(max(l.Atoms*(l.Rate-t.minRate), 1e-6*math.Sqrt(l.Mass()))))
	}
	if m.Continuous > 0 && len(t.below) == 0 {
		t.start = append(t.start, math.Sqrt(m.Continuous))
	}
	if len(t.start) == 0 {
		return m, math.Inf(-1)
	}
	if t.room > 0 {
		floats.Scale(math.Sqrt(t.room)/floats.Norm(t.start, 2), t.start)
	}
	x, score := t.ascent.climb(ctx, t.evaluate, t.start, stop)
	t.setMasses(x)
	// A mass that is best at 0 only ever gets near it, and would make the support infinite.
	if discrete := (allot.Model{Levels: t.whole.Levels}); t.model.Continuous < 1e-9 && discrete.Spare(t.sample) >= 0 {
		t.model.Continuous = 0
	}
	slices.SortStableFunc(t.model.Levels, func(a, b allot.Level) int { return cmp.Compare(b.Rate, a.Rate) })
	return t.model, score
}

// setMasses sets model from x, and returns the mass per unit of x².
func (t *tuner) setMasses(x []float64) float64 {
	unit := t.room / floats.Dot(x, x)
	for j := range t.model.Levels {
		l := &t.model.Levels[j]
		l.Rate = max(t.minRate+unit*x[j]*x[j]/l.Atoms, 1e-200)
	}
	if len(x) > len(t.model.Levels) {
		t.model.Continuous = max(unit*x[len(x)-1]*x[len(x)-1], 1e-200)
	}
	return unit
}

// evaluate implements objective.
func (t *tuner) evaluate(x, gradient, curvature []float64) float64 {
	unit := t.setMasses(x)
	levels := t.model.Levels
	// Rates may have crossed, and scorers want them in order.
	t.order = t.order[:0]
	for j := range levels {
		t.order = append(t.order, j)
	}
	slices.SortStableFunc(t.order, func(a, b int) int { return cmp.Compare(levels[b].Rate, levels[a].Rate) })
	t.whole = allot.Model{Levels: append(t.whole.Levels[:0], t.above...), Continuous: t.model.Continuous}
	for _, j := range t.order {
		t.whole.Levels = append(t.whole.Levels, levels[j])
	}
	t.whole.Levels = append(t.whole.Levels, t.below...)

	score, table := t.scorer.Score(t.sample, t.whole)
	if table == nil {
		return score
	}
	t.excess = slices.Grow(t.excess[:0], len(t.whole.Levels)+1)[:len(t.whole.Levels)+1]
	table.Excess(t.sample, t.whole, t.excess)
	t.order = append(t.order, len(levels))
	mean := 0.0
	for rank, j := range t.order[:len(x)] {
		mass := t.model.Continuous
		if j < len(levels) {
			mass = levels[j].Mass()
		}
		gradient[j] = t.excess[len(t.above)+rank] / mass
		curvature[j] = 4 * unit * x[j] * x[j] / mass
		mean += gradient[j] * x[j] * x[j]
	}
	mean /= floats.Dot(x, x)
	for j := range x {
		slope := 2 * (gradient[j] - mean)
		gradient[j] = unit * slope * x[j]
		curvature[j] += max(1e-9, -slope)
	}
	return score
}
