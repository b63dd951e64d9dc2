package pml

import (
	"fmt"
	"math"
	"sort"

	"github.com/hiprofile/hiprofile/core/internal/allot"
)

// closedForm returns the optimum if the paper gives it and the limits allow it.
func (p problem) closedForm() (allot.Model, Method, bool) {
	n, distinct := p.sample.Totals()
	uniform := func(k float64) allot.Model { return allot.Model{Levels: []allot.Level{{Atoms: k, Rate: n / k}}} }
	var (
		m      allot.Model
		method Method
	)
	switch {
	case n == 1:
		m, method = uniform(1), trivial
	case distinct == 1:
		m, method = uniform(1), oneSymbol
	case distinct == n && p.limits.Continuous:
		m, method = allot.Model{Continuous: n}, allDistinct
	case distinct == n:
		// The probability is an elementary symmetric polynomial, which equal atoms maximise.
		m, method = uniform(p.limits.MaxAtoms), mostAtoms
	case distinct == 2:
		m, method = twoSymbols(p.sample[0].Count, n-p.sample[0].Count), theorem11
	case n == 4 && distinct == 3:
		m, method = uniform(5), theorem13
	case len(p.sample) == 1:
		m, method = uniform(uniformSupport(p.sample[0].Count, distinct)), theorem14
	default:
		return m, "", false
	}
	return m, method, p.limits.Allow(m)
}

// twoSymbols is Theorem 11. In terms of the difference δ between the two
// probabilities, the theorem's root solves δ = (d/n) tanh(d atanh δ), where d
// is the difference between the counts.
func twoSymbols(more, fewer float64) allot.Model {
	n, d := more+fewer, more-fewer
	if d*d <= n {
		return allot.Model{Levels: []allot.Level{{Atoms: 2, Rate: n / 2}}}
	}
	delta := bisect(0, d/n, func(delta float64) bool { return d/n*math.Tanh(d*math.Atanh(delta)) <= delta })
	// This is the chance that the rarer symbol is the likelier atom.
	swapped := 1 / (1 + math.Exp(2*d*math.Atanh(delta)))
	return allot.Model{Levels: []allot.Level{{Atoms: 1, Rate: more - d*swapped}, {Atoms: 1, Rate: fewer + d*swapped}}}
}

// uniformSupport is Theorem 14 for the profile r^m, with r ≥ 2: the least
// k ≥ m with (1 + 1/k)^(mr) (1 - m/(k+1)) > 1. Theorem 6 puts it below 2m.
func uniformSupport(r, m float64) float64 {
	return m + float64(sort.Search(int(m), func(extra int) bool {
		k := m + float64(extra)
		return m*r*math.Log1p(1/k)+math.Log(float64(extra+1)/(k+1)) > 0
	}))
}

// UniformLimit is Corollary 15: for the profile r^m, the limit of the optimal
// support over m as m grows. It is the α with -α ln(1 - 1/α) = r, and +Inf for r = 1.
func UniformLimit(r float64) (float64, error) {
	switch {
	case !(r >= 1):
		return 0, fmt.Errorf("the multiplicity must be at least 1, not %g", r)
	case r == 1:
		return math.Inf(1), nil
	}
	return 1 / bisect(0, 1, func(seen float64) bool { return -math.Log1p(-seen) >= r*seen }), nil
}

// bisect returns the least x in (low, high] from which past holds, to the last bit.
func bisect(low, high float64, past func(x float64) bool) float64 {
	for middle := (low + high) / 2; low < middle && middle < high; middle = (low + high) / 2 {
		if past(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}
