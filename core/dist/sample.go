package dist

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/hiprofile/hiprofile/core/internal/draw"
	"github.com/hiprofile/hiprofile/core/profile"
)

// maxSample keeps the number of multiplicities that a level can reach within memory.
const maxSample = 1_000_000_000_000_000

// Sample returns the profile of n independent draws, for n up to 10^15.
func (d Distribution) Sample(ctx context.Context, n int64, seed uint64) (profile.Profile, error) {
	if n < 1 || n > maxSample {
		return profile.Profile{}, fmt.Errorf("a sample must have from 1 to 10^15 observations, not %d", n)
	}
	// Given their total, independent Poisson counts are multinomial. So draw a
	// little more than n that way, a level at a time, and drop the excess.
	rng := draw.New(seed, 1)
	rate := float64(n) + 2*math.Sqrt(float64(n))
	for {
		tally := draw.Tally{1: draw.Poisson(rng, rate*d.Continuous())}
		for _, l := range d.levels {
			if err := ctx.Err(); err != nil {
				return profile.Profile{}, err
			}
			tally.AddPoissons(rng, l.Count, rate*l.P)
		}
		delete(tally, 0)
		sample, err := profile.FromPrevalences(tally)
		if err != nil && !errors.Is(err, profile.ErrEmpty) {
			return profile.Profile{}, err
		}
		if sample.N() >= n {
			return sample.Subsample(ctx, n, seed)
		}
	}
}
