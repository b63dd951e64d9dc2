package allot

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/hiprofile/hiprofile/core/internal/special"
)

// spread sets the table, the bound and the surplus from cutTilt.
func (t *Tilt) spread() {
	levels := t.model.Levels
	t.accumulate()
	t.reset(len(levels))
	t.surplus = resize(t.surplus, len(levels)+1)
	t.Bound = -t.model.Continuous
	for j, l := range levels {
		// The unseen less the atoms, in a form that 10^15 atoms do not swamp.
		t.surplus[j] = -l.Atoms
		if exponent := t.tau[j] - l.Rate; !t.full && exponent > -negligible-t.logAtoms[j] {
			t.surplus[j] = l.Atoms * math.Expm1(exponent)
			t.Unseen[j] = l.Atoms * math.Exp(exponent)
		}
		t.Bound += t.surplus[j] - l.Atoms*t.tau[j] - special.LogPoissonPeak(l.Atoms)
	}
	// The levels from low to high would take the class if ranks decided.
	high, passed, rank := 0, 0.0, 0.0
	for _, class := range t.sample {
		for high < len(levels)-1 && passed+levels[high].Atoms <= rank {
			passed += levels[high].Atoms
			high++
		}
		low := high
		rank += class.Symbols
		for high < len(levels)-1 && passed+levels[high].Atoms < rank {
			passed += levels[high].Atoms
			high++
		}
		t.spreadClass(class, low, high)
	}
	t.surplus = t.surplus[:len(levels)]
	floats.CumSum(t.surplus, t.surplus)
}

// negligible is minus the log of an expected number of symbols that is taken as none.
const negligible = 13

// spreadClass adds the column of a class: levels low to high, and those beside
// them that may take a symbol. It looks one level ahead, lest a small level hide a large one.
func (t *Tilt) spreadClass(class Class, low, high int) {
	levels := t.model.Levels
	continuous := class.Count == 1 && t.model.Continuous > 0
	if continuous && t.full || len(levels) == 0 {
		t.addColumn(len(levels), 1)[0] = 1
		t.Bound += class.Symbols * (math.Log(t.model.Continuous) + 1)
		return
	}
	perAtom := func(j int) float64 { return t.tau[j] - class.Deviance(levels[j].Rate, t.logRate[j]) }
	best := max(perAtom(low), perAtom(high))
	for ; low > 0; low-- {
		next := perAtom(low - 1)
		if best = max(best, next); next+max(t.logAtoms[low-1], t.logAtoms[max(0, low-2)]) < best-negligible {
			break
		}
	}
	for ; high < len(levels)-1; high++ {
		next, logAtoms := perAtom(high+1), max(t.logAtoms[high+1], t.logAtoms[min(len(levels)-1, high+2)])
		if best = max(best, next); next+logAtoms < best-negligible && !continuous {
			break
		}
	}
	width := high - low + 1
	if continuous {
		width++
	}
	shares := t.addColumn(low, width)
	for j := low; j <= high; j++ {
		shares[j-low] = perAtom(j) + t.logAtoms[j]
	}
	if continuous {
		shares[width-1] = math.Log(t.model.Continuous) + 1
	}
	t.Bound += class.Symbols * softmax(shares)
	for i, share := range shares {
		t.surplus[low+i] += class.Symbols * share
	}
}

// softmax turns log weights into shares, and returns the log of their total.
func softmax(x []float64) float64 {
	top, total := x[0], 0.0
	for _, v := range x[1:] {
		if v > top {
			top = v
		}
	}
	for i, v := range x {
		if x[i] = 1; v != top {
			x[i] = math.Exp(v - top)
		}
		total += x[i]
	}
	scale := 1 / total
	for i := range x {
		x[i] *= scale
	}
	return top + math.Log(total)
}
