package search

import (
	"context"
	"math"

	"github.com/hiprofile/hiprofile/core/internal/allot"
)

// Short reports whether the exact likelihood is cheap enough for a search near m.
func Short(s allot.Sample, m allot.Model) bool {
	_, distinct := s.Totals()
	return distinct <= 60 && allot.States(s, m) <= maxStates/8
}

const maxStates = 200_000

var exactEffort = effort{minGain: 1e-8, tolerance: 1e-9, optimism: 30, margin: 0.3, thorough: true}

// Exact returns the best model that it finds by the exact likelihood, from the
// given start and from others of very different shapes.
func Exact(ctx context.Context, sample allot.Sample, start allot.Model, limits allot.Limits) (allot.Model, error) {
	n, distinct := sample.Totals()
	s := searcher{
		tuner:  tuner{scorer: &allot.Exact{MaxStates: maxStates}, sample: sample, minRate: limits.MinRate},
		effort: exactEffort, mass: n, limits: limits, tried: map[uint64]bool{},
	}
	starts := []allot.Model{start.Clone(), {Levels: []allot.Level{{Atoms: distinct, Rate: n / distinct}}}}
	if singletons := sample.Singletons(); limits.Continuous && singletons > 1 {
		repeated := allot.Model{Continuous: singletons}
		if singletons < distinct {
			repeated.Levels = []allot.Level{{Atoms: distinct - singletons, Rate: (n - singletons) / (distinct - singletons)}}
		}
		starts = append(starts, repeated)
	}
	best := candidate{start, math.Inf(-1)}
	for _, m := range starts {
		if c := s.descend(ctx, s.judge(ctx, m, math.Inf(-1))); s.better(c, best) {
			best = c
		}
	}
	m, _ := s.tune(ctx, best.model.Clone(), n, stopping{target: math.Inf(-1)})
	return m, ctx.Err()
}

// descend improves a model at every level until nothing helps.
func (s *searcher) descend(ctx context.Context, best candidate) candidate {
	for !math.IsInf(best.score, -1) {
		before := best
		best = s.settle(ctx, best, 0, len(best.model.Levels))
		for j := 0; j < len(best.model.Levels); j++ {
			best = s.improve(ctx, best, j)
		}
		if !s.better(best, before) {
			break
		}
	}
	return best
}
