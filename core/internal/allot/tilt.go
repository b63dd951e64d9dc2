package allot

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hiprofile/hiprofile/core/internal/skyline"
	"github.com/hiprofile/hiprofile/core/internal/special"
)

// Tilt finds weights w_j = k_j e^τ_j under which each level gets its k_j atoms
// on average, when the symbols choose their levels independently and each level
// has a Poisson number of unseen atoms. The score is then
//
//	Bound + log P(every level gets exactly its atoms).
//
// Cut i counts what goes to levels 0 to i. Cuts interact only through the
// classes that straddle both, so in their terms Newton's method is banded.
type Tilt struct {
	Table
	// Bound is an upper bound on the score, which the tilt minimises.
	Bound float64

	sample Sample
	model  Model
	// full means that no atom can be unseen, nor take a singleton that the continuous part could.
	full              bool
	atoms, rates      []float64
	logRate, logAtoms []float64
	// cutTilt[i] is τ_i - τ_(i+1).
	cutTilt, tau, previous []float64
	// surplus[i] is the mean of cut i less its atoms, and step solves cov step = surplus.
	surplus, step []float64
	cov           skyline.Matrix
	// variance and neighbour are the diagonal of cov and the entries left of it.
	variance, neighbour []float64
	// middle[i] is the mean multiplicity of what may cross cut i.
	middle       []float64
	first        []int
	above, below []float64
}

// Solve finds the tilt of m on s, and reports whether it did. It starts from
// its last result if the numbers of atoms are the same.
func (t *Tilt) Solve(s Sample, m Model) bool {
	warm := len(s) == len(t.sample) && &s[0] == &t.sample[0] &&
		slices.EqualFunc(t.atoms, m.Levels, func(atoms float64, l Level) bool { return atoms == l.Atoms })
	spare := m.Spare(s)
	if spare < 0 {
		return false
	}
	t.sample, t.model, t.full = s, m, spare == 0
	if warm {
		t.follow(-1)
	}
	t.rates = t.rates[:0]
	t.atoms, t.logRate, t.logAtoms = t.atoms[:0], t.logRate[:0], t.logAtoms[:0]
	for _, l := range m.Levels {
		t.atoms, t.rates = append(t.atoms, l.Atoms), append(t.rates, l.Rate)
		t.logRate = append(t.logRate, math.Log(l.Rate))
		t.logAtoms = append(t.logAtoms, math.Log(l.Atoms))
	}
	if warm {
		if t.follow(1); t.newton(8) {
			return true
		}
	}
	if t.guess(true); t.newton(25) {
		return true
	}
	t.guess(false)
	return t.newton(400)
}

// indifference returns the tilt of cut i at which its two levels' atoms are equally likely to be seen count times.
func (t *Tilt) indifference(i int, count float64) float64 {
	return t.rates[i] - t.rates[i+1] - count*(t.logRate[i]-t.logRate[i+1])
}

// follow takes the rates out of the tilt, or with sign 1 puts them in. Done
// round a change of rates, it keeps each boundary at the same multiplicity.
func (t *Tilt) follow(sign float64) {
	for i := range len(t.rates) - 1 {
		if t.middle[i] > 2 {
			t.cutTilt[i] += sign * t.indifference(i, t.middle[i])
		}
	}
}

// guess sets each cut's tilt so that a symbol at its rank is indifferent between
// the levels on either side. If the model is plausible, no tilt at all is the
// better guess where the classes are large.
func (t *Tilt) guess(plausible bool) {
	levels := t.model.Levels
	t.cutTilt = resize(t.cutTilt, len(levels))
	ranks := ranking{sample: t.sample}
	atoms := 0.0
	for i := range len(levels) - 1 {
		atoms += levels[i].Atoms
		above, below := ranks.at(atoms), ranks.at(atoms+1)
		if plausible && (below.Count == 0 || above.Symbols+below.Symbols > 8) {
			continue
		}
		t.cutTilt[i] = t.indifference(i, (above.Count+below.Count)/2)
		if plausible {
			t.cutTilt[i] += t.logAtoms[i+1] - t.logAtoms[i]
		}
	}
	// The last cut's tilt scales the unseen atoms, of which there must be enough.
	atoms, _ = t.model.Totals()
	if _, distinct := t.sample.Totals(); atoms > distinct {
		t.accumulate()
		logUnseen := math.Inf(-1)
		for j, l := range levels {
			logUnseen = special.LogAdd(logUnseen, t.logAtoms[j]+t.tau[j]-l.Rate)
		}
		if shift := math.Log(atoms-distinct) - logUnseen; shift > 0 || t.model.Continuous == 0 {
			t.cutTilt[len(levels)-1] = shift
		}
	}
}

// ranking finds the class of the symbol of a rank, for ranks that never decrease.
type ranking struct {
	sample Sample
	passed float64
}

// at returns the zero Class past the last symbol.
func (r *ranking) at(rank float64) Class {
	for len(r.sample) > 0 && r.passed+r.sample[0].Symbols < rank {
		r.passed += r.sample[0].Symbols
		r.sample = r.sample[1:]
	}
	if len(r.sample) == 0 {
		return Class{}
	}
	return r.sample[0]
}

// accumulate sets tau from cutTilt.
func (t *Tilt) accumulate() {
	t.tau = resize(t.tau, len(t.cutTilt))
	sum := 0.0
	for j, cut := range slices.Backward(t.cutTilt) {
		sum += cut
		t.tau[j] = sum
	}
}

// newton minimises the bound, which is convex, within a growing trust region.
func (t *Tilt) newton(iterations int) bool {
	// Users of the tilt correct for what is left to first order.
	const tolerance = 5e-4
	t.spread()
	reach := 3.0
	for range iterations {
		t.factorCovariance()
		t.step = append(t.step[:0], t.surplus...)
		t.cov.Solve(t.step)
		decrement := floats.Dot(t.step, t.surplus)
		if !(decrement >= tolerance) {
			return decrement < tolerance
		}
		t.previous = append(t.previous[:0], t.cutTilt...)
		bound := t.Bound + 1e-14*math.Abs(t.Bound)
		longest := floats.Norm(t.step, math.Inf(1))
		for ; ; reach = min(reach, longest) / 4 {
			floats.AddScaledTo(t.cutTilt, t.previous, -min(1, reach/longest), t.step)
			if t.spread(); t.Bound <= bound {
				break
			}
			if reach < 1e-12 {
				return false
			}
		}
		reach *= 2
	}
	return false
}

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
	low, high, passed, rank := 0, 0, 0.0, 0.0
	for _, class := range t.sample {
		for high < len(levels)-1 && passed+levels[high].Atoms <= rank {
			passed += levels[high].Atoms
			high++
		}
		low = high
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

// sides returns, for each cut within a column, the shares above and below it.
// Both are summed, since 1 less the other would lose a small one.
func (t *Tilt) sides(shares []float64) (above, below []float64) {
	cuts := len(shares) - 1
	if cap(t.above) < cuts {
		t.above, t.below = make([]float64, 2*cuts), make([]float64, 2*cuts)
	}
	above, below = t.above[:cuts], t.below[:cuts]
	upper, lower := 0.0, 0.0
	for i := range cuts {
		upper += shares[i]
		lower += shares[cuts-i]
		above[i], below[cuts-1-i] = upper, lower
	}
	return above, below
}

// factorCovariance sets cov to the factored covariance of the cuts.
func (t *Tilt) factorCovariance() {
	cuts := len(t.model.Levels)
	firstUnseen := slices.IndexFunc(t.Unseen, func(u float64) bool { return u > 0 })
	if firstUnseen < 0 {
		firstUnseen = cuts
	}
	t.first = resize(t.first, cuts)
	for i := range t.first {
		t.first[i] = min(i, firstUnseen)
	}
	for _, col := range t.columns {
		if last := col.first + col.to - col.from - 2; last > col.first {
			t.first[last] = min(t.first[last], col.first)
		}
	}
	t.cov.Reset(t.first)
	t.middle = resize(t.middle, cuts)
	for c, class := range t.sample {
		first, shares := t.Column(c)
		above, below := t.sides(shares)
		for i, share := range below {
			row, weight := t.cov.Row(first+i, first), class.Symbols*share
			for l := range row {
				row[l] += weight * above[l]
			}
			t.middle[first+i] += weight * above[i] * class.Count
		}
	}
	_, distinct := t.sample.Totals()
	t.variance, t.neighbour = resize(t.variance, cuts), resize(t.neighbour, cuts)
	for i := range cuts {
		if i >= firstUnseen {
			row, unseen := t.cov.Row(i, firstUnseen), 0.0
			for l := range row {
				unseen += t.Unseen[firstUnseen+l]
				row[l] += unseen
			}
		}
		// The ridge keeps rounding from moving a cut that nothing crosses.
		diagonal := &t.cov.Row(i, i)[0]
		*diagonal += 1e-9 + 1e-14*distinct
		t.variance[i] = *diagonal
		t.middle[i] /= *diagonal
		if i > 0 {
			t.neighbour[i] = t.cov.At(i, i-1)
		}
	}
	t.cov.Factor()
}
