package rates

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// A Law is the posterior law of a quantity that is not negative: a mixture with
// one component for each model.
type Law []component

// A component makes log(x + shift) normal about log(centre + shift). The shift
// is the size of one symbol's contribution, so that a sum of many symbols is
// log-normal and a sum of few can be 0.
type component struct {
	weight, centre, shift, sd float64
}

func newComponent(weight, mean, doubt, noise float64) component {
	c := component{weight: weight, centre: mean}
	if mean > 1e-100 {
		c.shift = noise / mean
		c.sd = min(math.Sqrt(doubt+noise)/(mean+c.shift), 3)
	}
	return c
}

func (c component) at(z float64) float64 {
	return max(0, c.centre+(c.centre+c.shift)*math.Expm1(z*c.sd))
}

func (c component) cdf(x float64) float64 {
	if c.sd == 0 {
		if x < c.centre {
			return 0
		}
		return 1
	}
	return distuv.UnitNormal.CDF(math.Log1p((x-c.centre)/(c.centre+c.shift)) / c.sd)
}

// Quantile returns the value that the quantity is below with probability q.
func (l Law) Quantile(q float64) float64 {
	z := distuv.UnitNormal.Quantile(q)
	low, high := math.Inf(1), 0.0
	for _, c := range l {
		low, high = min(low, c.at(z)), max(high, c.at(z))
	}
	for range 60 {
		if high-low <= 1e-12*high {
			break
		}
		middle, below := (low+high)/2, 0.0
		for _, c := range l {
			below += c.weight * c.cdf(middle)
		}
		if below < q {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// Value returns the point estimate.
func (l Law) Value() float64 { return l.Quantile(0.5) }
