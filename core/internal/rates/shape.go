package rates

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A shape is a family of laws of the log rate. Its parameters are scaled so
// that their prior is standard normal.
type shape interface {
	dim() int
	// at sets the log weights of a, up to a constant, and their gradient.
	at(z []float64, a *atoms)
}

// atoms are weights on nodes. slope[i][j] is the derivative of log weight j in
// parameter i.
type atoms struct {
	*nodes
	weight []float64
	slope  [][]float64
	// curve, if set, is each weight's relative second derivative in parameter 0.
	curve []float64
}

// A normal is the prior of one parameter.
type normal struct{ mean, sd float64 }

func (n normal) value(z float64) float64 { return n.mean + n.sd*z }

// A level gives all its symbols one rate. It is held as three nodes close
// together, so that moving the level is, to second order, a change of weights.
type level struct {
	window   *window
	position normal
}

// levelGap is the distance between a level's nodes.
const levelGap = 5e-4

func (level) dim() int { return 1 }

func (l level) at(z []float64, a *atoms) {
	x := min(l.position.value(z[0]), topLogRate+0.5)
	a.nodes = l.window.nodesAt([]float64{x - levelGap, x, x + levelGap})
	a.weight = append(a.weight[:0], 0, 0, 0)
	pace := l.position.sd / levelGap
	a.slope[0] = append(a.slope[0][:0], -1.5*pace, 0, 1.5*pace)
	a.curve = append(a.curve[:0], 3*pace*pace, -6*pace*pace, 3*pace*pace)
}

// A bell has one mode, and the log density -(e^cu - 1 - cu) / (cσ)² at the
// distance u from it. The rate is log-normal for the skew c = 0, gamma for
// c = 1 and inverse gamma for c = -1.
type bell struct {
	mode, logWidth normal
	skew           float64
}

func (bell) dim() int { return 2 }

func (b bell) at(z []float64, a *atoms) {
	// A bell narrower than the grid would fall between its nodes.
	const least = 0.8 * spacing
	mode, excess := b.mode.value(z[0]), math.Exp(2*b.logWidth.value(z[1]))
	variance := least*least + excess
	growth, step := math.Exp(b.skew*(a.x[0]-mode)), math.Exp(b.skew*spacing)
	for j, x := range a.x {
		u := x - mode
		drop, pull := u*u/2, u
		if b.skew != 0 {
			drop, pull = (growth-1-b.skew*u)/(b.skew*b.skew), (growth-1)/b.skew
			growth *= step
		}
		a.weight[j] = -drop / variance
		a.slope[0][j] = b.mode.sd * pull / variance
		a.slope[1][j] = b.logWidth.sd * 2 * excess * drop / (variance * variance)
	}
}

// A tail is a falling power law above a sharp lower edge.
type tail struct{ edge, logSteepness normal }

func (tail) dim() int { return 2 }

func (t tail) at(z []float64, a *atoms) {
	edge, steepness := t.edge.value(z[0]), math.Exp(t.logSteepness.value(z[1]))
	for j, x := range a.x {
		step, rise := logStep(x - edge)
		a.weight[j] = step - steepness*x
		a.slope[0][j] = -t.edge.sd * rise
		a.slope[1][j] = -t.logSteepness.sd * steepness * x
	}
}

// A slab is a power law, rising or falling, between two sharp edges.
type slab struct{ lower, exponent, upper normal }

func (slab) dim() int { return 3 }

func (s slab) at(z []float64, a *atoms) {
	lower, exponent, upper := s.lower.value(z[0]), s.exponent.value(z[1]), s.upper.value(z[2])
	for j, x := range a.x {
		up, rise := logStep(x - lower)
		down, fall := logStep(upper - x)
		a.weight[j] = up + exponent*x + down
		a.slope[0][j] = -s.lower.sd * rise
		a.slope[1][j] = s.exponent.sd * x
		a.slope[2][j] = s.upper.sd * fall
	}
}

// logStep returns the log of a logistic step at 0, as sharp as the grid can
// follow, and its derivative.
func logStep(x float64) (value, derivative float64) {
	const width = 0.45 * spacing
	switch u := x / width; {
	case u > 25:
		return 0, 0
	case u < -25:
		return u, 1 / width
	default:
		e := math.Exp(-u)
		return -math.Log1p(e), e / (1 + e) / width
	}
}

// A bent shape adds a random spline to the log density of another.
type bent struct {
	shape
	basis [][]float64
}

// bend returns s with a slope that also walks at random, with the deviation
// roughness over one unit of log rate. The walk leads away from the window's
// centre on both sides, in rounded hinges.
func bend(s shape, w *window, roughness float64) bent {
	const gap = 0.7
	b := bent{shape: s}
	for i := -6.0; w.centre+i*gap < math.Log(float64(w.last)); i++ {
		hinge := make([]float64, len(w.grid.x))
		for j, x := range w.grid.x {
			u := x - w.centre - i*gap
			if i < 0 {
				u = -u
			}
			hinge[j] = roughness * math.Sqrt(gap) * (u + math.Sqrt(u*u+gap*gap/4)) / 2
		}
		b.basis = append(b.basis, hinge)
	}
	return b
}

func (b bent) dim() int { return b.shape.dim() + len(b.basis) }

func (b bent) at(z []float64, a *atoms) {
	b.shape.at(z, a)
	own := b.shape.dim()
	for i, f := range b.basis {
		floats.AddScaled(a.weight, z[own+i], f)
		a.slope[own+i] = f
	}
}

// strays are spread evenly over the log rates above from. They stand for a few
// common symbols that do not belong with the rest.
type strays struct{ from float64 }

func (strays) dim() int { return 0 }

func (s strays) at(_ []float64, a *atoms) {
	for j, x := range a.x {
		a.weight[j] = min(0, 4*(x-s.from))
	}
}
