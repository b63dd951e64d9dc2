package pml

import (
	"math"

	"github.com/hiprofile/hiprofile/core/profile"
)

// Bound is a limit on the high-profile distribution, with the result of the paper that gives it.
type Bound struct {
	Value  float64
	Source string
}

// Bounds are what the paper proves about the unconstrained optimum for a profile.
type Bounds struct {
	// MinSupport and MaxSupport bound the number of symbols, which continuous mass makes +Inf.
	MinSupport, MaxSupport Bound
	MaxContinuous          Bound
	// MaxLevels bounds the number of distinct probabilities.
	MaxLevels Bound
}

// BoundsOf returns the tightest bounds that the paper gives for d.
func BoundsOf(d profile.Profile) Bounds {
	inf := math.Inf(1)
	if d.N() <= 1 {
		const source = "none: any distribution is optimal for the trivial profile"
		return Bounds{Bound{1, source}, Bound{inf, source}, Bound{1, source}, Bound{inf, source}}
	}
	n, m := float64(d.N()), float64(d.Distinct())
	b := Bounds{
		MinSupport:    minSupport(d),
		MaxSupport:    maxSupport(d),
		MaxContinuous: Bound{float64(d.Prevalence(1)) / n, "Theorem 3"},
		MaxLevels:     Bound{min(math.Exp2(min(m, 64)), n-1), "Theorem 4"},
	}
	if d.Prevalence(1) <= 1 {
		b.MaxContinuous = Bound{0, "Theorem 2"}
	}
	return b
}

func minSupport(d profile.Profile) Bound {
	classes, m := d.Classes(), float64(d.Distinct())
	most := float64(classes[len(classes)-1].Multiplicity)
	if most == 1 {
		return Bound{math.Inf(1), "Theorem 8"}
	}
	sum := -math.Exp2(-most)
	for _, c := range classes {
		sum += float64(c.Prevalence) * math.Exp2(-float64(c.Multiplicity))
	}
	switch bound := m - 1 + math.Ceil(sum/(math.Exp2(most)-2)); {
	case most < math.Log2(math.Sqrt(m)+1):
		return Bound{max(bound, m+1), "Theorem 8 and Corollary 9"}
	case bound >= m:
		return Bound{bound, "Theorem 8"}
	}
	return Bound{m, "the species seen, since Theorem 8 gives no more"}
}

func maxSupport(d profile.Profile) Bound {
	least, m := float64(d.Classes()[0].Multiplicity), float64(d.Distinct())
	switch {
	case least > math.Log2(m+1):
		return Bound{m, "Corollary 7"}
	case least > 1:
		return Bound{m + math.Floor((m-1)/(math.Exp2(least)-2)), "Theorem 6"}
	case d.Prevalence(1) > 1:
		return Bound{math.Inf(1), "Theorem 6, which gives no limit when there are singletons"}
	case m == 2:
		return Bound{2, "Theorem 10"}
	}
	return Bound{math.Inf(1), "Theorem 6 gives no limit, though by Theorem 2 and Corollary 5 the support is finite"}
}
