package ingest

import (
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"

	"github.com/hiprofile/hiprofile/core/profile"
)

// Sample is one sample of a file.
type Sample struct {
	// Name is what the file calls the sample, or else the file's name without its
	// extensions.
	Name string
	// Profile is the zero Profile if the sample has only zeros.
	Profile profile.Profile
	// Counts yields each species seen with its count, in no particular order. It
	// is nil if the file names no species, as a histogram does not, or if the
	// names are too many to keep.
	Counts iter.Seq2[string, int64]
}

// Pool returns the sample that has all the observations of the given ones, which
// may come from different files. Species are matched by name.
func Pool(name string, samples ...Sample) (Sample, error) {
	sums := make(map[string]int64)
	var n int64
	for _, s := range samples {
		if s.Counts == nil {
			return Sample{}, fmt.Errorf("sample %q cannot be pooled: without the names of its species, those that it shares with the others are unknown", s.Name)
		}
		if s.Profile.N() > profile.MaxN-n {
			return Sample{}, errors.New("the pooled sample would have more than 2^62 observations")
		}
		n += s.Profile.N()
		for label, count := range s.Counts {
			sums[label] += count
		}
	}
	pooled, err := profile.FromCounts(slices.Collect(maps.Values(sums)))
	if err != nil {
		return Sample{}, err
	}
	return Sample{Name: name, Profile: pooled, Counts: maps.All(sums)}, nil
}
