// Package search improves a model by moves on its whole numbers of atoms: shift
// a boundary between levels, merge, split, and switch the continuous part on or
// off. Each candidate is judged at its own best masses.
package search

import (
	"context"
	"math"

	"github.com/hiprofile/hiprofile/core/internal/allot"
)

// effort says how hard a search tries.
type effort struct {
	// minGain is what a move must gain, and what one more parameter costs.
	minGain float64
	// tolerance and optimism are those of the tuner.
	tolerance, optimism float64
	// doubt is charged for close small levels, whose score an approximation overrates.
	doubt float64
	// margin is how far behind a reshaped model may be and still have its boundaries settled.
	margin float64
	// thorough asks for more moves, and for single atoms in the end.
	thorough bool
}

// candidate is a model at its best masses.
type candidate struct {
	model allot.Model
	score float64
}

// searcher searches among models of the free levels of its tuner.
type searcher struct {
	tuner
	effort
	// mass and limits are what the held levels leave.
	mass   float64
	limits allot.Limits
	// tried remembers the models already judged, by a hash of their numbers of atoms.
	tried map[uint64]candidate
}

// merit is the score less a small charge for size, so that ties go to the simpler model.
func (e effort) merit(c candidate) float64 {
	parameters := 2 * len(c.model.Levels)
	if c.model.Continuous > 0 {
		parameters++
	}
	merit := c.score - e.minGain*float64(parameters)
	for j := 1; j < len(c.model.Levels); j++ {
		apart := gap(c.model, j-1, j)
		merit -= e.doubt * math.Exp(-apart*apart/2) / min(c.model.Levels[j-1].Atoms, c.model.Levels[j].Atoms)
	}
	return merit
}

func (e effort) better(a, b candidate) bool {
	return e.merit(a) > e.merit(b)+e.minGain/2+1e-15*math.Abs(a.score)
}

// judge tunes a model, as far as is needed to tell whether it beats the
// incumbent's score, or comes within the margin of it.
func (s *searcher) judge(ctx context.Context, m allot.Model, incumbent, margin float64) candidate {
	key := uint64(0)
	if m.Continuous > 0 {
		key = 1
	}
	for _, l := range m.Levels {
		key = (key ^ key>>29 + uint64(l.Atoms) + 1) * 0x9e3779b97f4a7c15
	}
	if c, ok := s.tried[key]; ok {
		return c
	}
	if atoms, _ := m.Totals(); atoms > s.limits.MaxAtoms || ctx.Err() != nil {
		return candidate{m, math.Inf(-1)}
	}
	m, score := s.tune(ctx, m, s.mass, stopping{s.tolerance, func(score, gain float64) bool {
		behind := incumbent - score
		return behind > 0 && (s.optimism*gain < max(behind-margin, behind/10) || collapsed(m))
	}})
	s.tried[key] = candidate{m, score}
	return s.tried[key]
}

// collapsed reports whether two neighbouring levels are all but one.
func collapsed(m allot.Model) bool {
	for j := 1; j < len(m.Levels); j++ {
		if math.Abs(gap(m, j-1, j)) < 0.4*min(1, math.Sqrt(m.Levels[j].Rate)) {
			return true
		}
	}
	return false
}

// slide moves the lower boundary of level j for as long as that helps, in steps
// that double, and then halve.
func (s *searcher) slide(ctx context.Context, best candidate, j int) candidate {
	levels := len(best.model.Levels)
	if levels == 0 {
		return best
	}
	atoms := best.model.Levels[j].Atoms
	if j+1 < levels {
		atoms = min(atoms, best.model.Levels[j+1].Atoms)
	} else if len(s.below) > 0 {
		return best
	}
	// A boundary is uncertain by about the root of its atoms, and far less gains nothing.
	least := max(1, math.Floor(math.Sqrt(atoms)/3))
	if s.thorough || j+1 == levels && atoms < 1e4 {
		least = 1
	}
	step, growing := max(least, math.Floor(math.Sqrt(atoms)/3)), true
	for step >= least && len(best.model.Levels) == levels {
		improved := false
		for _, atoms := range []float64{step, -step} {
			if j+1 == levels {
				total, _ := best.model.Totals()
				atoms = min(atoms, s.limits.MaxAtoms-total)
			}
			if c := s.judge(ctx, shift(best.model, j, atoms), best.score, 0); s.better(c, best) {
				best, improved = c, true
				break
			}
		}
		if growing = growing && improved; growing {
			step *= 2
		} else if !improved {
			step = math.Floor(step / 2)
		}
	}
	return best
}

// settle slides the boundaries of levels from to to-1 until none moves.
func (s *searcher) settle(ctx context.Context, best candidate, from, to int) candidate {
	const maxRounds = 20
	for range maxRounds {
		before := best
		for j := max(0, from); j < min(to, len(best.model.Levels)); j++ {
			best = s.slide(ctx, best, j)
		}
		if !s.better(best, before) {
			break
		}
	}
	return best
}

// improve returns the best that moves at level j make of a model.
func (s *searcher) improve(ctx context.Context, start candidate, j int) candidate {
	best := s.slide(ctx, start, j)
	if j >= len(best.model.Levels) {
		return best
	}
	for _, m := range s.reshapings(best.model, j) {
		c := s.judge(ctx, m, best.score, s.margin)
		if c.score > best.score-s.margin && !collapsed(c.model) {
			if s.thorough {
				// The last level goes first, or a nudge would just be undone.
				c = s.settle(ctx, s.slide(ctx, c, len(m.Levels)-1), 0, len(m.Levels))
			} else {
				c = s.settle(ctx, c, j-1, j+2+len(m.Levels)-len(start.model.Levels))
			}
		}
		if s.better(c, best) {
			best = c
		}
	}
	return best
}

// reshapings returns the models with a level more or less at j and, if thorough, with its boundary nudged.
func (s *searcher) reshapings(m allot.Model, j int) []allot.Model {
	var models []allot.Model
	l, last := m.Levels[j], j == len(m.Levels)-1
	if !last {
		models = append(models, merge(m, j))
		if s.thorough {
			models = append(models, shift(m, j, 1), shift(m, j, -1))
		}
		if j > 0 && l.Atoms > 1 && m.Levels[j-1].Rate > m.Levels[j+1].Rate {
			models = append(models, dissolve(m, j))
		}
		if l.Atoms > 1 && m.Levels[j+1].Atoms > 1 {
			models = append(models, interpose(m, j))
		}
	}
	parts := []float64{math.Floor(l.Atoms / 2), 1, l.Atoms - 1}
	if s.thorough {
		parts = append(parts, 2, 3, math.Floor(l.Atoms/4), math.Floor(3*l.Atoms/4))
	} else if l.Atoms > 12 {
		parts = parts[:1]
	}
	for _, atoms := range parts {
		if atoms >= 1 && atoms < l.Atoms {
			models = append(models, split(m, j, atoms))
			if s.thorough && last {
				// Unequal atoms repeat more, so a split may pay only with more of them.
				models = append(models, shift(split(m, j, atoms), j+1, math.Ceil(l.Atoms/8)))
			}
		}
	}
	if last && len(s.below) == 0 {
		models = append(models, s.endings(m)...)
	}
	return models
}

// endings returns the models that treat the rarest symbols in another way.
func (s *searcher) endings(m allot.Model) []allot.Model {
	l := m.Levels[len(m.Levels)-1]
	models := []allot.Model{shift(m, len(m.Levels)-1, -l.Atoms)}
	if m.Continuous > 0 {
		discrete := m.Clone()
		discrete.Continuous = 0
		models = append(models, discrete, absorb(m), condense(m, math.Ceil(4*m.Continuous)))
		if s.thorough {
			models = append(models, condense(m, math.Ceil(m.Continuous)), condense(m, math.Ceil(30*m.Continuous)))
		}
	}
	// By Theorem 2, continuous mass needs two singletons.
	if s.limits.Continuous && s.sample.Singletons() > 1 {
		models = append(models, evaporate(m, l.Atoms), evaporate(m, math.Ceil(l.Atoms/8)))
		if s.thorough {
			models = append(models, evaporate(m, 0), evaporate(m, math.Ceil(l.Atoms/2)))
		}
	}
	return models
}
