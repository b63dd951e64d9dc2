package rates

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// A Law is the posterior law of a quantity that is not negative: a mixture with
// one component for each model.
type Law []component

// A component makes log(x + shift) normal about log(centre + shift). The shift
// is the size of one hidden symbol's contribution, so that a sum of many symbols
// is log-normal and a sum of a few hidden ones can be 0.
type component struct {
	weight, centre, shift, sd float64
}

// variances are the three sources of doubt about a sum.
type variances struct {
	parameters float64 // how its mean moves with them
	hidden     float64 // given them, how many hidden symbols there are
	seen       float64 // and which rates the seen symbols have
}

func newComponent(weight, mean float64, v variances) component {
	// The delta method means nothing beyond this deviation in the log.
	const widest = 3
	c := component{weight: weight}
	if mean > tiny {
		c.centre, c.shift = mean, v.hidden/mean
		square := (mean + c.shift) * (mean + c.shift)
		c.sd = min(widest, math.Sqrt((v.parameters+v.hidden)/square+math.Log1p(v.seen/square)))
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
	if l.cdf(low) >= q {
		return low
	}
	// The components can be many orders of magnitude apart, so bisect in the log.
	low = max(low, 1e-30*high)
	for high-low > 1e-12*high {
		if middle := low * math.Sqrt(high/low); l.cdf(middle) < q {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

func (l Law) cdf(x float64) float64 {
	var below float64
	for _, c := range l {
		below += c.weight * c.cdf(x)
	}
	return below
}

// Value returns the point estimate, which is the median.
func (l Law) Value() float64 { return l.Quantile(0.5) }

// Wary returns the law that intervals are read from. The true source is in none
// of the models, so evidence overstates the lead of the best of them: here each
// has the square root of its weight.
func (l Law) Wary() Law {
	wary := slices.Clone(l)
	var total float64
	for _, c := range l {
		total += math.Sqrt(c.weight)
	}
	for i, c := range l {
		wary[i].weight = math.Sqrt(c.weight) / total
	}
	return wary
}
