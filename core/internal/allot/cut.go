package allot

import (
	"math"
	"math/cmplx"
)

const (
	// edgeworthFrom is the variance from which Edgeworth's series is good to 0.01 nats.
	edgeworthFrom = 1.5
	// period is the number of points for a Fourier inversion below that variance.
	// It is odd, so that no factor of the transform can vanish.
	period = 7
	// settled is a variance too small for a class to matter to a cut.
	settled = 1e-8
)

// roots are the roots of unity of that period.
var roots = func() (r [period]complex128) {
	for i := range r {
		r[i] = cmplx.Rect(1, 2*math.Pi*float64(i)/period)
	}
	return r
}()

// cut finds the chance that a sum of binomial counts and one Poisson count
// equals wanted, which is its mean.
type cut struct {
	wanted float64
	narrow bool
	// A wide cut has the cumulants 2 to 4, and finish turns them into the
	// derivatives of the log chance by each.
	k2, k3, k4 float64
	// A narrow cut has the generating function at the roots above the real
	// axis, and finish turns them into their parts of the chance.
	transform [period / 2]complex128
}

func newCut(variance, unseen float64) cut {
	c := cut{narrow: variance < edgeworthFrom, k2: variance, k3: unseen, k4: unseen}
	for i := range c.transform {
		if c.transform[i] = 1; c.narrow && unseen > 0 {
			c.transform[i] = cmplx.Exp(complex(unseen, 0) * (roots[i+1] - 1))
		}
	}
	return c
}

// factor is the generating function of one symbol at root i.
func factor(i int, above, below float64) complex128 {
	z := roots[i+1]
	return complex(below+above*real(z), above*imag(z))
}

// add includes a class, each of whose symbols is above or below the cut with the given chances.
func (c *cut) add(symbols, above, below float64) {
	u := above * below
	switch {
	case !c.narrow:
		c.k3 += symbols * u * (below - above)
		c.k4 += symbols * u * (1 - 6*u)
	case symbols*u >= settled:
		for i := range c.transform {
			base := factor(i, above, below)
			for power := int64(symbols); ; base *= base {
				if power&1 == 1 {
					c.transform[i] *= base
				}
				if power >>= 1; power == 0 {
					break
				}
			}
		}
	case above > below:
		c.wanted -= symbols
	}
}

// finish returns the log chance.
func (c *cut) finish() float64 {
	if !c.narrow {
		skew, kurtosis := c.k3/c.k2, c.k4/c.k2
		width := c.k2 - kurtosis/4 + 5*skew*skew/12
		scale := -1 / (2 * width * c.k2)
		c.k2, c.k3, c.k4 = scale*(c.k2+kurtosis/4-5*skew*skew/6), scale*5*skew/6, -scale/4
		return -math.Log(2*math.Pi*width) / 2
	}
	turn := int(period - int64(c.wanted)%period)
	total := 1.0
	for i := range c.transform {
		c.transform[i] *= roots[(i+1)*turn%period]
		total += 2 * real(c.transform[i])
	}
	for i := range c.transform {
		c.transform[i] *= complex(2/total, 0) * (roots[i+1] - 1)
	}
	return math.Log(total / period)
}

// byShare returns the derivative of the log chance by a class's chance of being above, per symbol.
func (c *cut) byShare(symbols, above, below float64) float64 {
	u := above * below
	if !c.narrow {
		return (below-above)*(c.k2+c.k4*(1-12*u)) + c.k3*(1-6*u)
	}
	sum := 0.0
	if symbols*u >= settled {
		for i, part := range c.transform {
			f := factor(i, above, below)
			sum += (real(part)*real(f) + imag(part)*imag(f)) / (real(f)*real(f) + imag(f)*imag(f))
		}
	}
	return sum
}

// byUnseen returns the derivative of the log chance by the Poisson mean.
func (c *cut) byUnseen() float64 {
	if !c.narrow {
		return c.k2 + c.k3 + c.k4
	}
	sum := 0.0
	for _, part := range c.transform {
		sum += real(part)
	}
	return sum
}
