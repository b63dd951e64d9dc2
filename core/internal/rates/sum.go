package rates

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/hiprofile/hiprofile/core/internal/special"
)

// Total returns the law of Σ f(p) over all symbols but those that the profile
// omits. Here and below f is smooth and not negative. The tail of a rate's law
// can pass the sample's size, so f must also take a p above 1.
func (p *Posterior) Total(f func(p float64) float64) Law {
	return p.law(f, func(float64) float64 { return 1 })
}

// Missed returns the law of Σ f(p) over the symbols that are missed by a random
// part of the sample, of the given share. A share of 1 leaves the unseen ones.
func (p *Posterior) Missed(share float64, f func(p float64) float64) Law {
	return p.law(f, func(multiplicity float64) float64 { return math.Exp(special.LogMissed(multiplicity, share*p.n, p.n)) })
}

// Hidden returns the law of the number of symbols that were not counted: the
// unseen ones, and the singletons if those were skipped.
func (p *Posterior) Hidden() Law {
	return p.law(func(float64) float64 { return 1 }, func(multiplicity float64) float64 {
		if multiplicity < float64(p.window.first) {
			return 1
		}
		return 0
	})
}

// law returns the law of Σ weight(multiplicity) f(p), by the delta method within
// each member.
func (p *Posterior) law(f, weight func(float64) float64) Law {
	heavy := p.heavySum(f, weight)
	if len(p.members) == 0 {
		return Law{newComponent(1, heavy.value, variances{seen: heavy.noise(heavy.elasticity)})}
	}
	weights := make([]float64, p.window.last+1)
	for multiplicity := range weights {
		weights[multiplicity] = weight(float64(multiplicity))
	}
	law := make(Law, len(p.members))
	for i := range p.members {
		m := &p.members[i]
		s := m.tabulate(f, weights)
		mean, elasticity := m.expect(s, heavy)
		v := m.vary(s, elasticity)
		v.seen += heavy.noise(elasticity)
		law[i] = newComponent(m.weight, mean, v)
	}
	return law
}

// derivative returns f'(p) given value = f(p).
func derivative(f func(float64) float64, p, value float64) float64 {
	const step = 1e-5
	return (value - f(p*(1-step))) / (p * step)
}

// A heavySum is the part of a sum that is owed to the symbols above the window.
type heavySum struct {
	value      float64
	elasticity float64 // Σ p f'(p)
	mass       float64 // Σ p
	square     float64 // Σ p f'(p)²
	n          float64
}

func (p *Posterior) heavySum(f, weight func(float64) float64) heavySum {
	h := heavySum{mass: p.omitted / p.n, n: p.n}
	for _, c := range p.heavy {
		count := float64(c.Multiplicity)
		q, mass := count/p.n, count*float64(c.Prevalence)/p.n
		h.mass += mass
		w := weight(count)
		if w == 0 {
			continue
		}
		// Noise in q raises f(q) by the factor that a step of one deviation to
		// either side does, so dividing by that leaves no bias to second order.
		value, deviation := f(q), math.Sqrt(q*(1-q)/p.n)
		slope := w * derivative(f, q, value)
		if value > 0 {
			value *= 2 * value / (f(q-deviation) + f(q+deviation))
		}
		h.value += float64(c.Prevalence) * w * value
		h.elasticity += mass * slope
		h.square += mass * slope * slope
	}
	return h
}

// noise returns the variance that the heavy symbols add to a sum of the given
// elasticity: Σ (f'(p) - elasticity)² p/n.
func (h heavySum) noise(elasticity float64) float64 {
	return max(0, h.square-2*elasticity*h.elasticity+elasticity*elasticity*h.mass) / h.n
}

// A summand is f at the nodes of a member.
type summand struct {
	f       func(p float64) float64
	weights []float64 // by multiplicity
	term    []float64 // f(p)
	stretch []float64 // p f'(p)
	crossed []float64 // the weighted slope of f between p and the window's top
}

func (m *member) tabulate(f func(float64) float64, weights []float64) summand {
	size := len(m.prob)
	s := summand{f, weights, make([]float64, size), make([]float64, size), make([]float64, size)}
	for j, p := range m.prob {
		s.term[j] = f(p)
		s.stretch[j] = p * derivative(f, p, s.term[j])
		if m.outflow[j] > 0 {
			between := (p + m.top) / 2
			s.crossed[j] = weights[len(weights)-1] * derivative(f, between, f(between))
		}
	}
	return s
}

// expect returns the mean of a sum under m, and its elasticity Σ p f'(p).
func (m *member) expect(s summand, heavy heavySum) (mean, elasticity float64) {
	mean, elasticity = heavy.value, heavy.elasticity
	for _, r := range m.rows {
		w := s.weights[r.multiplicity]
		if w == 0 {
			continue
		}
		terms := r.dot(s.term)
		if !r.hidden {
			// A symbol's own rate is part of the total that divides it, which takes
			// the share p from the variance of p, and so from the effect of f's curve.
			p := r.dot(m.prob) / r.symbols
			terms += min(p, 1) * (r.symbols*s.f(p) - terms)
		}
		mean += w * terms
		elasticity += w * r.dot(s.stretch)
	}
	lost := floats.Dot(m.outflow, s.crossed)
	return max(mean-lost, mean/10), elasticity - lost
}

// vary returns the variances of a sum under m. Probabilities add up to 1, so one
// more symbol of probability p adds f(p) and shrinks all the others: its
// influence is f(p) - p elasticity.
func (m *member) vary(s summand, elasticity float64) variances {
	var v variances
	gradient := make([]float64, len(m.prob)) // in the log intensity
	for _, r := range m.rows {
		w := s.weights[r.multiplicity]
		var centre, squares float64
		if !r.hidden {
			centre = (w*r.dot(s.term) - elasticity*r.dot(m.prob)) / r.symbols
		}
		term, prob, change := r.of(s.term), r.of(m.prob), r.of(gradient)
		for j, symbols := range r.values {
			influence := w*term[j] - elasticity*prob[j] - centre
			change[j] += symbols * influence
			squares += symbols * influence * influence
		}
		if r.hidden {
			v.hidden += squares
		} else {
			v.seen += squares
		}
	}
	for j, out := range m.outflow {
		gradient[j] -= out * (s.crossed[j] - elasticity)
	}
	for _, direction := range m.spread {
		change := floats.Dot(direction, gradient)
		v.parameters += change * change
	}
	return v
}
