package pml

import (
	"context"
	"math"

	"github.com/hiprofile/hiprofile/core/dist"
	"github.com/hiprofile/hiprofile/core/internal/smooth"
)

// smooth returns the smooth distribution. It meets a limit on the support by
// raising the floor, no further than it must, to within 5%.
func (p problem) smooth(ctx context.Context) (dist.Distribution, error) {
	allowed := func(d dist.Distribution) bool { return float64(d.DiscreteSize()) <= p.limits.MaxAtoms }
	best, err := smooth.Fit(ctx, p.data, p.minProb)
	if err != nil || allowed(best) {
		return best, err
	}
	levels := best.Levels()
	low, high := levels[len(levels)-1].P, 1/p.limits.MaxAtoms
	best, err = smooth.Fit(ctx, p.data, high)
	for err == nil && high > 1.05*low {
		floor := math.Sqrt(low * high)
		var trial dist.Distribution
		if trial, err = smooth.Fit(ctx, p.data, floor); allowed(trial) {
			best, high = trial, floor
		} else {
			low = floor
		}
	}
	return best, err
}
