// Package profile describes a sample by how many symbols appeared how often,
// as in section 2 of Orlitsky, Santhanam, Viswanathan and Zhang, "On Modeling
// Profiles instead of Values" (UAI 2004).
//
// The multiplicity of a symbol is the number of times that it appears, and the
// prevalence of a multiplicity is the number of symbols that have it. The
// profile of "abracadabra" is 1^2 2^2 5^1: two symbols appear once, two twice
// and one five times.
package profile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// MaxN is the largest number of observations in a profile.
const MaxN = 1 << 62

// ErrEmpty is returned for a sample with no observations.
var ErrEmpty = errors.New("the sample is empty: it has no observations")

// Class is the Prevalence symbols that each appeared Multiplicity times.
type Class struct {
	Multiplicity, Prevalence int64
}

// Profile is the profile of a sample. It is immutable. The zero value is the
// profile of an empty sample.
type Profile struct {
	classes     []Class
	n, distinct int64
	omitted     Omitted
}

// New returns the profile with the given classes, in any order. Classes of one
// multiplicity are added up, and those of prevalence 0 are dropped.
func New(classes ...Class) (Profile, error) {
	var p Profile
	sorted := slices.Clone(classes)
	slices.SortFunc(sorted, func(a, b Class) int { return cmp.Compare(a.Multiplicity, b.Multiplicity) })
	for _, c := range sorted {
		switch {
		case c.Prevalence < 0:
			return Profile{}, fmt.Errorf("multiplicity %d has the negative prevalence %d", c.Multiplicity, c.Prevalence)
		case c.Multiplicity < 0:
			return Profile{}, fmt.Errorf("multiplicity %d is negative", c.Multiplicity)
		case c.Prevalence == 0:
			continue
		case c.Multiplicity == 0:
			return Profile{}, errors.New("multiplicity 0 is not an observation: leave the unseen species out")
		case c.Prevalence > (MaxN-p.n)/c.Multiplicity:
			return Profile{}, errors.New("the sample is past the limit of 2^62 observations")
		}
		p.n += c.Multiplicity * c.Prevalence
		p.distinct += c.Prevalence
		if last := len(p.classes) - 1; last >= 0 && p.classes[last].Multiplicity == c.Multiplicity {
			p.classes[last].Prevalence += c.Prevalence
		} else {
			p.classes = append(p.classes, c)
		}
	}
	if p.n == 0 {
		return Profile{}, ErrEmpty
	}
	return p, nil
}

// FromPrevalences returns the profile that maps multiplicities to prevalences as given.
func FromPrevalences(prevalences map[int64]int64) (Profile, error) {
	classes := make([]Class, 0, len(prevalences))
	for multiplicity, prevalence := range prevalences {
		classes = append(classes, Class{multiplicity, prevalence})
	}
	return New(classes...)
}

// FromCounts returns the profile of a sample with one count per symbol.
// Symbols of count 0 were not seen, and are dropped.
func FromCounts(counts []int64) (Profile, error) {
	prevalences := make(map[int64]int64)
	for _, count := range counts {
		if count < 0 {
			return Profile{}, fmt.Errorf("the count %d is negative", count)
		}
		prevalences[count]++
	}
	delete(prevalences, 0)
	return FromPrevalences(prevalences)
}

// N returns the number of observations.
func (p Profile) N() int64 { return p.n }

// Distinct returns the number of symbols seen.
func (p Profile) Distinct() int64 { return p.distinct }

// Len returns the number of distinct multiplicities, which is below sqrt(2n).
func (p Profile) Len() int { return len(p.classes) }

// Classes returns a copy of the classes, by ascending multiplicity.
func (p Profile) Classes() []Class { return slices.Clone(p.classes) }

// Prevalence returns the number of symbols that appeared multiplicity times.
func (p Profile) Prevalence(multiplicity int64) int64 {
	i, found := slices.BinarySearchFunc(p.classes, multiplicity, func(c Class, mu int64) int {
		return cmp.Compare(c.Multiplicity, mu)
	})
	if !found {
		return 0
	}
	return p.classes[i].Prevalence
}

// WithPrevalence returns p with the prevalence of one multiplicity replaced.
func (p Profile) WithPrevalence(multiplicity, prevalence int64) (Profile, error) {
	others := slices.DeleteFunc(p.Classes(), func(c Class) bool { return c.Multiplicity == multiplicity })
	q, err := New(append(others, Class{multiplicity, prevalence})...)
	if err != nil {
		return Profile{}, err
	}
	return q.WithOmitted(p.omitted)
}

// Equal reports whether p and q list the same classes and omit the same.
func (p Profile) Equal(q Profile) bool {
	return slices.Equal(p.classes, q.classes) && p.omitted == q.omitted
}
