package rates

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Total returns the law of Σ f(p) over all symbols but those that the profile
// omits. Here and below f is smooth and not negative.
func (p *Posterior) Total(f func(p float64) float64) Law {
	return p.law(f, func(float64) float64 { return 1 })
}

// Missed returns the law of Σ f(p) over the symbols that are missed by a random
// part of the sample, of the given share. A share of 1 leaves the unseen ones.
func (p *Posterior) Missed(share float64, f func(p float64) float64) Law {
	return p.law(f, func(multiplicity float64) float64 { return math.Pow(1-share, multiplicity) })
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
		return Law{newComponent(1, heavy.value, 0, heavy.noise(heavy.elasticity))}
	}
	weights := make([]float64, p.window.last+1)
	for multiplicity := range weights {
		weights[multiplicity] = weight(float64(multiplicity))
	}
	law := make(Law, len(p.members))
	for i := range p.members {
		law[i] = p.members[i].component(f, weights, heavy)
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

// component returns the law of a sum under m.
//
// Probabilities add up to 1, so one more symbol of probability p adds f(p) and
// shrinks all the others: its influence is f(p) - p Σ p f'(p). The variance has
// two parts: how the mean moves with the parameters, and, given those, how many
// symbols are hidden and which rates the seen ones have.
func (m *member) component(f func(float64) float64, weights []float64, heavy heavySum) component {
	size := len(m.rate)
	store := make([]float64, 5*size)
	prob, term, stretch, crossing, gradient := store[:size], store[size:2*size], store[2*size:3*size], store[3*size:4*size], store[4*size:]
	for j, rate := range m.rate {
		prob[j] = min(1, rate*m.scale)
		term[j] = f(prob[j])
		stretch[j] = prob[j] * derivative(f, prob[j], term[j])
		if m.outflow[j] > 1e-9 {
			between := min(1, (rate+m.last+1)/2*m.scale)
			crossing[j] = weights[len(weights)-1] * derivative(f, between, f(between))
		}
	}
	mean, elasticity := heavy.value, heavy.elasticity
	for _, r := range m.rows {
		w := weights[int(r.multiplicity)]
		mean += w * floats.Dot(r.values, r.of(term))
		elasticity += w * floats.Dot(r.values, r.of(stretch))
	}
	lost := m.scale * floats.Dot(m.outflow, crossing)
	mean = max(mean-lost, mean/10)
	elasticity -= lost

	noise := heavy.noise(elasticity)
	for _, r := range m.rows {
		w := weights[int(r.multiplicity)]
		var centre float64
		if !r.hidden {
			centre = (w*floats.Dot(r.values, r.of(term)) - elasticity*floats.Dot(r.values, r.of(prob))) / r.symbols
		}
		for i, symbols := range r.values {
			j := r.from + i
			influence := w*term[j] - elasticity*prob[j] - centre
			gradient[j] += symbols * influence
			noise += symbols * influence * influence
		}
	}
	for j, out := range m.outflow {
		gradient[j] -= m.scale * out * (crossing[j] - elasticity)
	}
	var doubt float64
	for _, direction := range m.spread {
		change := floats.Dot(direction, gradient)
		doubt += change * change
	}
	return newComponent(m.weight, mean, doubt, noise)
}
