package tally

import "github.com/hiprofile/hiprofile/core/profile"

// Histogram gathers counts into a profile. The zero value is empty.
type Histogram struct {
	small [256]int64 // most counts, spared the map
	large map[int64]int64
}

// Add records a species with the given count, which is not negative.
func (h *Histogram) Add(count int64) {
	if count < int64(len(h.small)) {
		h.small[count]++
		return
	}
	if h.large == nil {
		h.large = make(map[int64]int64)
	}
	h.large[count]++
}

// Profile returns the profile, which is the zero value if no count was positive.
func (h *Histogram) Profile() (profile.Profile, error) {
	var classes []profile.Class
	for count, species := range h.small {
		if count > 0 && species > 0 {
			classes = append(classes, profile.Class{Multiplicity: int64(count), Prevalence: species})
		}
	}
	for count, species := range h.large {
		classes = append(classes, profile.Class{Multiplicity: count, Prevalence: species})
	}
	if len(classes) == 0 {
		return profile.Profile{}, nil
	}
	return profile.New(classes...)
}
