package search

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// objective returns its value at x, and sets its gradient and a positive guess
// at the size of each second derivative.
type objective func(x, gradient, curvature []float64) float64

// stopping says when an ascent has done enough.
type stopping struct {
	// tolerance is the least predicted gain that is worth a step.
	tolerance float64
	// enough, unless nil, may end the ascent at the point last evaluated, given
	// the value there and the predicted gain.
	enough func(value, gain float64) bool
}

// ascent is L-BFGS with a diagonal preconditioner. A fit runs thousands of
// ascents of a few microsecond steps each, too short for gonum/optimize to start up.
type ascent struct {
	x, gradient, curvature []float64
	next, nextGradient     []float64
	direction              []float64
	history                []secant
}

// secant is a step, and the fall in gradient along it.
type secant struct {
	step, fall    []float64
	product, part float64
}

const memory = 12

// climb returns the best point that it reaches, valid until the next call, and the value there.
func (a *ascent) climb(ctx context.Context, f objective, start []float64, stop stopping) ([]float64, float64) {
	const maxSteps = 300
	for _, v := range []*[]float64{&a.x, &a.gradient, &a.curvature, &a.next, &a.nextGradient, &a.direction} {
		*v = append((*v)[:0], start...)
	}
	a.history = a.history[:0]
	value := f(a.x, a.gradient, a.curvature)
	for steps := 0; steps < maxSteps && !math.IsInf(value, -1) && ctx.Err() == nil; steps++ {
		a.steer()
		slope := floats.Dot(a.gradient, a.direction)
		tolerance := max(stop.tolerance, 1e-15*math.Abs(value))
		if !(slope/2 > tolerance) || stop.enough != nil && stop.enough(value, slope/2) {
			break
		}
		for size := 1.0; ; size /= 4 {
			if size*slope < tolerance || size < 1e-5 {
				return a.x, value
			}
			floats.AddScaledTo(a.next, a.x, size, a.direction)
			if reached := f(a.next, a.nextGradient, a.curvature); reached >= value+1e-3*size*slope {
				value = reached
				break
			}
		}
		a.remember()
		a.x, a.next, a.gradient, a.nextGradient = a.next, a.x, a.nextGradient, a.gradient
	}
	return a.x, value
}

// steer sets direction by the two-loop recursion.
func (a *ascent) steer() {
	copy(a.direction, a.gradient)
	for i := range slices.Backward(a.history) {
		s := &a.history[i]
		s.part = floats.Dot(s.step, a.direction) / s.product
		floats.AddScaled(a.direction, -s.part, s.fall)
	}
	// Missing data make the likelihood flatter than the guess, which is EM's.
	const flatness = 1.3
	for i, curvature := range a.curvature {
		a.direction[i] *= flatness / curvature
	}
	for _, s := range a.history {
		floats.AddScaled(a.direction, s.part-floats.Dot(s.fall, a.direction)/s.product, s.step)
	}
}

// remember adds the step from x to next to the history, reusing old storage.
func (a *ascent) remember() {
	if len(a.history) == memory {
		oldest := a.history[0]
		copy(a.history, a.history[1:])
		a.history[memory-1] = oldest
	} else {
		a.history = slices.Grow(a.history, 1)[:len(a.history)+1]
	}
	s := &a.history[len(a.history)-1]
	s.step, s.fall = append(s.step[:0], a.next...), append(s.fall[:0], a.gradient...)
	floats.Sub(s.step, a.x)
	floats.Sub(s.fall, a.nextGradient)
	if s.product = floats.Dot(s.step, s.fall); !(s.product > 0) {
		// The function is convex here, so ask for a longer step the same way.
		floats.ScaleTo(s.fall, 0.25, a.gradient)
		s.product = floats.Dot(s.step, s.fall)
	}
}
