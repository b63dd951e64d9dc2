package search

import (
	"math"
	"slices"

	"github.com/hiprofile/hiprofile/core/internal/allot"
)

// The moves each return a new model, with rough rates for the tuner to start from.
// Distances between rates are in square roots, where a standard deviation is ½.

// pooled returns one level with the atoms and the mass of several.
func pooled(levels ...allot.Level) allot.Level {
	atoms, mass := allot.Model{Levels: levels}.Totals()
	return allot.Level{Atoms: atoms, Rate: mass / atoms}
}

// without returns what is left of l when part is taken from it.
func without(l, part allot.Level) allot.Level {
	atoms := l.Atoms - part.Atoms
	rate := (l.Mass() - part.Mass()) / atoms
	return allot.Level{Atoms: atoms, Rate: max(rate, l.Rate/4)}
}

// toward returns the rate that is the given share of the way from one level to another.
func toward(from, to allot.Level, share float64) float64 {
	root := (1-share)*math.Sqrt(from.Rate) + share*math.Sqrt(to.Rate)
	return root * root
}

// edge returns some atoms of a level, at the rate of those nearest to a neighbour.
func edge(l, neighbour allot.Level, atoms float64) allot.Level {
	gap := math.Abs(math.Sqrt(l.Rate) - math.Sqrt(neighbour.Rate))
	share := min(0.4, 0.7/gap) * (1 - atoms/l.Atoms)
	return allot.Level{Atoms: atoms, Rate: toward(l, neighbour, share)}
}

// replace returns m with the given levels, less any that are empty, in place of levels i to j-1.
func replace(m allot.Model, i, j int, levels ...allot.Level) allot.Model {
	result := make([]allot.Level, 0, len(m.Levels)+1)
	result = append(append(append(result, m.Levels[:i]...), levels...), m.Levels[j:]...)
	result = slices.DeleteFunc(result, func(l allot.Level) bool { return !(l.Atoms > 0) })
	return allot.Model{Levels: result, Continuous: m.Continuous}
}

// shift moves the lower boundary of level j down by some atoms, or up if they
// are negative. Below the last level it adds or removes atoms.
func shift(m allot.Model, j int, atoms float64) allot.Model {
	upper := m.Levels[j]
	if j == len(m.Levels)-1 {
		grown := allot.Level{Atoms: upper.Atoms + atoms, Rate: upper.Mass() / (upper.Atoms + atoms)}
		if m.Continuous > 0 {
			// Atoms trade with the continuous part at a constant chance of a repeat.
			grown.Rate = math.Sqrt(grown.Rate * upper.Rate)
			if grown.Atoms > 0 {
				m.Continuous = max(m.Continuous/4, m.Continuous+upper.Mass()-grown.Mass())
			}
		}
		return replace(m, j, j+1, grown)
	}
	lower := m.Levels[j+1]
	if atoms > 0 {
		part := edge(lower, upper, min(atoms, lower.Atoms))
		return replace(m, j, j+2, pooled(upper, part), without(lower, part))
	}
	part := edge(upper, lower, min(-atoms, upper.Atoms))
	return replace(m, j, j+2, without(upper, part), pooled(lower, part))
}

// merge joins levels j and j+1.
func merge(m allot.Model, j int) allot.Model {
	return replace(m, j, j+2, pooled(m.Levels[j], m.Levels[j+1]))
}

// split makes a higher level of some atoms of level j, two standard deviations from the rest.
func split(m allot.Model, j int, atoms float64) allot.Model {
	l := m.Levels[j]
	root, share := math.Sqrt(l.Rate), atoms/l.Atoms
	high, low := root+0.9*(1-share), max(root-0.9*share, root/2)
	scale := l.Rate / (share*high*high + (1-share)*low*low)
	return replace(m, j, j+1,
		allot.Level{Atoms: atoms, Rate: scale * high * high},
		allot.Level{Atoms: l.Atoms - atoms, Rate: scale * low * low})
}

// dissolve shares level j out between its neighbours, more to the nearer.
func dissolve(m allot.Model, j int) allot.Model {
	upper, l, lower := m.Levels[j-1], m.Levels[j], m.Levels[j+1]
	nearness := (math.Sqrt(l.Rate) - math.Sqrt(lower.Rate)) / (math.Sqrt(upper.Rate) - math.Sqrt(lower.Rate))
	part := edge(l, upper, min(l.Atoms-1, max(1, math.Round(nearness*l.Atoms))))
	return replace(m, j-1, j+2, pooled(upper, part), pooled(lower, without(l, part)))
}

// interpose makes a level between j and j+1, of a third of each.
func interpose(m allot.Model, j int) allot.Model {
	upper, lower := m.Levels[j], m.Levels[j+1]
	a, b := edge(upper, lower, math.Round(upper.Atoms/3)), edge(lower, upper, math.Round(lower.Atoms/3))
	return replace(m, j, j+2, without(upper, a), pooled(a, b), without(lower, b))
}

// evaporate turns some atoms of the last level into continuous mass.
func evaporate(m allot.Model, atoms float64) allot.Model {
	j := len(m.Levels) - 1
	l := m.Levels[j]
	kept := allot.Level{Atoms: l.Atoms - atoms, Rate: l.Rate * math.Sqrt(l.Atoms/max(1, l.Atoms-atoms))}
	m.Continuous += max(l.Mass()-kept.Mass(), min(0.3, l.Mass()))
	return replace(m, j, j+1, kept)
}

// condense turns the continuous mass into a new last level.
func condense(m allot.Model, atoms float64) allot.Model {
	l := allot.Level{Atoms: atoms, Rate: m.Continuous / atoms}
	m.Continuous = 0
	return replace(m, len(m.Levels), len(m.Levels), l)
}

// absorb adds the continuous mass to the last level, at a constant chance of a repeat.
func absorb(m allot.Model) allot.Model {
	j := len(m.Levels) - 1
	l := m.Levels[j]
	mass := l.Mass() + m.Continuous
	atoms := math.Round(l.Atoms * math.Pow(mass/l.Mass(), 1+1/(1+l.Rate)))
	m.Continuous = 0
	return replace(m, j, j+1, allot.Level{Atoms: atoms, Rate: mass / atoms})
}
