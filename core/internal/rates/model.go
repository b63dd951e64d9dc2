package rates

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A model is a mixture of shapes. Its parameters are those of each shape in
// turn, and then for each shape but the first the log odds, against the first,
// that a symbol in the window belongs to it.
type model struct {
	shapes   []shape
	odds     []normal
	logPrior float64
}

func (m model) dim() int {
	n := len(m.odds)
	for _, s := range m.shapes {
		n += s.dim()
	}
	return n
}

// with returns m with one more shape, at the given prior odds against m.
func (m model) with(s shape, logOdds normal, priorOdds float64) model {
	return model{append(slices.Clip(m.shapes), s), append(slices.Clip(m.odds), logOdds), m.logPrior + math.Log(priorOdds)}
}

// A state is a model at one value of its parameters.
type state struct {
	model
	window   *window
	z        []float64
	parts    []atoms     // weights are numbers of symbols, seen or not
	expected []float64   // symbols by bin
	byPart   [][]float64 // the same for each part
	misfit   float64     // half the deviance
	cost     float64     // the negative log posterior, up to a constant
}

func newState(w *window, m model) *state {
	s := &state{model: m, window: w, z: make([]float64, m.dim()), expected: make([]float64, len(w.observed))}
	for _, shape := range m.shapes {
		a := atoms{nodes: w.grid, weight: make([]float64, len(w.grid.x)), slope: make([][]float64, shape.dim())}
		for i := range a.slope {
			a.slope[i] = make([]float64, len(a.weight))
		}
		s.parts = append(s.parts, a)
		s.byPart = append(s.byPart, make([]float64, len(w.observed)))
	}
	return s
}

// tiny keeps the logarithm of an impossible bin finite.
const tiny = 1e-150

// evaluate brings the state up to date with z.
func (s *state) evaluate() {
	shares := []float64{0}
	for i, prior := range s.odds {
		shares = append(shares, prior.value(s.z[len(s.z)-len(s.odds)+i]))
	}
	exponentiate(shares)
	floats.Scale(s.window.symbols/floats.Sum(shares), shares)
	for b := range s.expected {
		s.expected[b] = tiny
	}
	z := s.z
	for i, shape := range s.shapes {
		a := &s.parts[i]
		shape.at(z, a)
		z = z[shape.dim():]
		exponentiate(a.weight)
		floats.Scale(shares[i]/(floats.Dot(a.weight, a.inside)+tiny), a.weight)
		for b, bin := range a.bins {
			s.byPart[i][b] = bin.dot(a.weight)
		}
		floats.Add(s.expected, s.byPart[i])
	}
	s.misfit = s.window.misfit(s.expected)
	s.cost = s.misfit/s.window.dispersion + floats.Dot(s.z, s.z)/2
}

// exponentiate turns logarithms into weights of which the largest is 1.
func exponentiate(x []float64) {
	top := slices.Max(x)
	for i, v := range x {
		x[i] = 0
		if v > top-100 {
			x[i] = math.Exp(v - top)
		}
	}
}

// slopes calls visit for each parameter and part with the derivative of the
// part's log weights, which is slope[j] + shift. A nil slope is zero.
func (s *state) slopes(visit func(parameter, part int, slope []float64, shift float64)) {
	parameter := 0
	for i, a := range s.parts {
		inWindow := floats.MulTo(make([]float64, len(a.weight)), a.weight, a.inside)
		total := floats.Sum(inWindow) + tiny
		for _, slope := range a.slope {
			visit(parameter, i, slope, -floats.Dot(slope, inWindow)/total)
			parameter++
		}
	}
	for k, prior := range s.odds {
		share := floats.Sum(s.byPart[k+1]) / s.window.symbols
		for i := range s.parts {
			shift := -share
			if i == k+1 {
				shift++
			}
			visit(parameter+k, i, nil, prior.sd*shift)
		}
	}
}

// jacobian sets rows[i][b] to the derivative of expected[b] in parameter i.
func (s *state) jacobian(rows [][]float64) {
	for _, row := range rows {
		clear(row)
	}
	weighted := make([]float64, len(s.window.grid.x))
	s.slopes(func(parameter, part int, slope []float64, shift float64) {
		row, a := rows[parameter], s.parts[part]
		floats.AddScaled(row, shift, s.byPart[part])
		if slope == nil {
			return
		}
		change := floats.MulTo(weighted[:len(slope)], slope, a.weight)
		for b, bin := range a.bins {
			row[b] += bin.dot(change)
		}
	})
}

// secondChange returns Σ by[b] ∂²expected[b] along the curve of a part, leaving
// out the terms in the first derivative, which cancel at a mode.
func (s *state) secondChange(part int, by []float64) float64 {
	a := s.parts[part]
	change := floats.MulTo(make([]float64, len(a.weight)), a.curve, a.weight)
	shift := -floats.Dot(change, a.inside) / (floats.Dot(a.weight, a.inside) + tiny)
	var total float64
	for b, bin := range a.bins {
		total += by[b] * (bin.dot(change) + shift*s.byPart[part][b])
	}
	return total
}
