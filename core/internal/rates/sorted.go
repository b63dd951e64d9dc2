package rates

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hiprofile/hiprofile/core/dist"
	"github.com/hiprofile/hiprofile/core/profile"
)

// Sorted returns the best guess at the sorted probabilities of the symbols, for
// a profile that omits none. Each rank gets its median over the models, which is
// the guess of least expected L1 distance.
func (p *Posterior) Sorted() []dist.Level {
	levels := p.heavyLevels()
	if len(p.members) == 0 {
		return levels
	}
	mass := 1.0
	for _, l := range levels {
		mass -= l.P * float64(l.Count)
	}
	size := math.Round(p.window.symbols + p.Hidden().Value())
	ladders := make([]ladder, len(p.members))
	for i := range p.members {
		ladders[i] = p.members[i].ladder()
	}
	ranks := breaks(ladders, min(size, profile.MaxN))
	light := make([]dist.Level, len(ranks)-1)
	guesses := make([]guess, len(ladders))
	var total float64
	for b := range light {
		count := ranks[b+1] - ranks[b]
		for i, l := range ladders {
			guesses[i] = guess{(l.massAbove(ranks[b+1]) - l.massAbove(ranks[b])) / count, p.members[i].weight}
		}
		light[b] = dist.Level{P: middle(guesses), Count: int64(count)}
		total += light[b].P * count
	}
	for i := range light {
		light[i].P *= mass / total
	}
	return append(levels, merge(light)...)
}

// merge joins descending levels that differ by no more than a level's own nodes
// do, so that rounding does not decide how many there are. It drops empty ones.
func merge(levels []dist.Level) []dist.Level {
	var merged []dist.Level
	var first float64
	for _, l := range levels {
		switch {
		case l.P <= 0:
		case len(merged) > 0 && l.P > first*(1-3*levelGap):
			last := &merged[len(merged)-1]
			last.Count += l.Count
			last.P += (l.P - last.P) * float64(l.Count) / float64(last.Count)
		default:
			merged, first = append(merged, l), l.P
		}
	}
	return merged
}

// A ladder is the probability held by the commonest symbols, as a piecewise
// linear function of their number.
type ladder struct {
	rank, mass []float64
	steps      []float64 // the ranks at which a level ends
}

func (m *member) ladder() ladder {
	symbols := make([]float64, len(m.prob))
	for _, r := range m.rows {
		floats.Add(r.of(symbols), r.values)
	}
	type rung struct {
		p, count float64
		level    bool
	}
	var rungs []rung
	for j, count := range symbols {
		p := m.prob[j]
		if m.level[j] {
			rungs = append(rungs, rung{p, count, true})
			continue
		}
		// A node stands for its whole cell.
		for _, offset := range []float64{-0.375, -0.125, 0.125, 0.375} {
			rungs = append(rungs, rung{p * (1 + offset*spacing), count / 4, false})
		}
	}
	slices.SortStableFunc(rungs, func(a, b rung) int { return cmp.Compare(b.p, a.p) })
	l := ladder{rank: []float64{0}, mass: []float64{0}}
	var rank, mass float64
	for _, r := range rungs {
		if r.count > 1e-9*(1+rank) {
			rank, mass = rank+r.count, mass+r.count*r.p
			l.rank, l.mass = append(l.rank, rank), append(l.mass, mass)
			if r.level {
				l.steps = append(l.steps, rank)
			}
		}
	}
	return l
}

func (l ladder) massAbove(rank float64) float64 {
	i, _ := slices.BinarySearch(l.rank, rank)
	switch i {
	case 0:
		return 0
	case len(l.rank):
		return l.mass[i-1]
	}
	return l.mass[i-1] + (l.mass[i]-l.mass[i-1])*(rank-l.rank[i-1])/(l.rank[i]-l.rank[i-1])
}

// breaks returns the whole ranks from 0 to size between which the guess is flat.
func breaks(ladders []ladder, size float64) []float64 {
	ranks := []float64{size}
	for r := 0.0; r < size; r = math.Floor(r + max(1, min(r/32, size/128))) {
		ranks = append(ranks, r)
	}
	for _, l := range ladders {
		for _, r := range l.steps {
			ranks = append(ranks, min(math.Round(r), size))
		}
	}
	slices.Sort(ranks)
	return slices.Compact(ranks)
}

type guess struct{ value, weight float64 }

// middle returns the mean of the central guesses: a median that does not jump.
func middle(guesses []guess) float64 {
	const trim = 0.4
	slices.SortFunc(guesses, func(a, b guess) int { return cmp.Compare(a.value, b.value) })
	var below, total float64
	for _, g := range guesses {
		total += g.value * max(0, min(below+g.weight, 1-trim)-max(below, trim))
		below += g.weight
	}
	return total / (1 - 2*trim)
}

// heavyLevels returns the probabilities of the symbols above the window. They
// share the outflow evenly, as they would under a power law or on one level.
func (p *Posterior) heavyLevels() []dist.Level {
	var outflow, symbols float64
	for _, m := range p.members {
		outflow += m.weight * floats.Sum(m.outflow)
	}
	for _, c := range p.heavy {
		symbols += float64(c.Prevalence)
	}
	// A count is hardly ever more than three deviations above its rate.
	excess := min(outflow/symbols, 3*math.Sqrt(lightLimit)/p.n)
	levels := shrink(p.heavy, p.n)
	for i := range levels {
		levels[i].P -= excess
	}
	return levels
}

// shrink returns the shares of the heavy symbols. Noise spreads a cluster
// of like counts, by 1/4 in the variance of their roots, and that is taken out.
func shrink(heavy []profile.Class, n float64) []dist.Level {
	root := func(c profile.Class) float64 { return math.Sqrt(float64(c.Multiplicity)) }
	var levels []dist.Level
	for len(heavy) > 0 {
		size := 1
		for size < len(heavy) && root(heavy[size])-root(heavy[size-1]) < 1 {
			size++
		}
		cluster := heavy[:size]
		heavy = heavy[size:]
		var symbols, mean, squares, observations float64
		for _, c := range cluster {
			symbols += float64(c.Prevalence)
			mean += float64(c.Prevalence) * root(c)
			observations += float64(c.Prevalence * c.Multiplicity)
		}
		mean /= symbols
		for _, c := range cluster {
			squares += float64(c.Prevalence) * (root(c) - mean) * (root(c) - mean)
		}
		kept := math.Sqrt(max(0, 1-(symbols-1)/4/(squares+tiny)))
		from, total := len(levels), 0.0
		for _, c := range cluster {
			r := mean + kept*(root(c)-mean)
			levels = append(levels, dist.Level{P: r * r, Count: c.Prevalence})
			total += r * r * float64(c.Prevalence)
		}
		for i := from; i < len(levels); i++ {
			levels[i].P *= observations / total / n
		}
	}
	return levels
}
