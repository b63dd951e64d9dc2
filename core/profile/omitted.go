package profile

import (
	"errors"
	"fmt"
)

// Unknown stands for a field of Omitted that the source does not give.
const Unknown = -1

// Omitted is what a published table leaves out: its commonest symbols, and
// their observations. The zero value means that nothing is left out.
type Omitted struct {
	Distinct, N int64
}

// Omitted returns what the profile leaves out. All other methods describe the
// listed part alone.
func (p Profile) Omitted() Omitted { return p.omitted }

// Truncated reports whether the profile leaves anything out.
func (p Profile) Truncated() bool { return p.omitted != Omitted{} }

// WithOmitted returns p as the listed part of a sample that also had o.
func (p Profile) WithOmitted(o Omitted) (Profile, error) {
	switch {
	case o.Distinct < Unknown || o.N < Unknown:
		return Profile{}, errors.New("the omitted species and observations cannot be negative")
	case o.N > MaxN-p.n || o.Distinct > MaxN-p.n:
		return Profile{}, errors.New("with its omitted part the sample is past the limit of 2^62 observations")
	case (o.Distinct == 0) != (o.N == 0):
		return Profile{}, errors.New("the omitted species and the omitted observations must both be 0, or neither")
	case o.N != Unknown && o.N < o.Distinct:
		return Profile{}, fmt.Errorf("%d omitted species cannot have only %d observations", o.Distinct, o.N)
	}
	p.omitted = o
	return p, nil
}
