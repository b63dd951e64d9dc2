package allot

import (
	"math"

	"github.com/hiprofile/hiprofile/core/internal/special"
)

// Exact is a Scorer by dynamic programming. It allots the symbols one by one,
// and its state is how many each level has taken, so it suits models of few levels.
type Exact struct {
	// MaxStates is the most states to spend on a model.
	MaxStates float64
	// Tilted scales the terms by a Tilt, without which those of a long sample,
	// or of a model far from it, would underflow.
	Tilted bool

	tilt  Tilt
	table Table
	// weight[c*width+j] is the chance that a symbol of class c picks level j.
	weight []float64
	// classOf maps a symbol's rank to its class.
	classOf              []int
	limit, stride, taken []int
	// closing[offset[j]+n] is the weight of level j ending with n symbols.
	closing, forward, backward []float64
	offset                     []int
	tau, logRate, logAtoms     []float64
}

// States returns the number of states that Exact needs for m on s.
func States(s Sample, m Model) float64 {
	_, distinct := s.Totals()
	states := 1.0
	if m.Continuous > 0 {
		states = s.Singletons() + 1
	}
	for _, l := range m.Levels {
		states *= min(l.Atoms, distinct) + 1
	}
	return states
}

// Score implements Scorer.
func (e *Exact) Score(s Sample, m Model) (float64, *Table) {
	if m.Spare(s) < 0 || States(s, m) > e.MaxStates {
		return math.Inf(-1), nil
	}
	e.tau = resize(e.tau, len(m.Levels))
	if e.Tilted && e.tilt.Solve(s, m) {
		copy(e.tau, e.tilt.tau)
	}
	score := e.weighClasses(s, m) + e.weighLevels(s, m)
	e.sweepForward()
	total := e.sweepBackward(s, m)
	if !(total > 1e-280) {
		return math.Inf(-1), nil
	}
	return score + math.Log(total), &e.table
}

// weighClasses sets weight and classOf, and returns the log of what it divided out.
func (e *Exact) weighClasses(s Sample, m Model) (logScale float64) {
	e.logRate, e.logAtoms, e.classOf = e.logRate[:0], e.logAtoms[:0], e.classOf[:0]
	for _, l := range m.Levels {
		e.logRate = append(e.logRate, math.Log(l.Rate))
		e.logAtoms = append(e.logAtoms, math.Log(l.Atoms))
	}
	width := len(m.Levels) + 1
	e.weight = resize(e.weight, len(s)*width)
	for c, class := range s {
		weight := e.weight[c*width:][:width]
		for j, l := range m.Levels {
			weight[j] = e.logAtoms[j] + e.tau[j] - class.Deviance(l.Rate, e.logRate[j])
		}
		if class.Count == 1 && m.Continuous > 0 {
			weight[width-1] = math.Log(m.Continuous) + 1
		} else {
			weight = weight[:width-1]
		}
		logScale += class.Symbols * softmax(weight)
		for range int(class.Symbols) {
			e.classOf = append(e.classOf, c)
		}
	}
	return logScale
}

// weighLevels lays out the states and sets closing. A level that ends with n
// symbols weighs k!/(k-n)! e^(-λ(k-n)) / w^n, scaled to a greatest weight of 1.
func (e *Exact) weighLevels(s Sample, m Model) (logScale float64) {
	e.limit, e.offset, e.closing = e.limit[:0], e.offset[:0], e.closing[:0]
	for j, l := range m.Levels {
		limit := int(min(l.Atoms, float64(len(e.classOf))))
		e.limit, e.offset = append(e.limit, limit), append(e.offset, len(e.closing))
		// The weight is proportional to the Poisson chance of k-n unseen atoms.
		mean := l.Atoms * math.Exp(e.tau[j]-l.Rate)
		mode := min(max(math.Ceil(l.Atoms-mean), 0), float64(limit))
		logScale += special.LogFalling(l.Atoms, mode) - l.Rate*(l.Atoms-mode) - mode*(e.logAtoms[j]+e.tau[j])
		for range limit + 1 {
			e.closing = append(e.closing, 1)
		}
		closing := e.closing[e.offset[j]:]
		for n := int(mode); n < limit; n++ {
			closing[n+1] = closing[n] * (l.Atoms - float64(n)) / mean
		}
		for n := int(mode) - 1; n >= 0; n-- {
			closing[n] = closing[n+1] * mean / (l.Atoms - float64(n))
		}
	}
	if e.limit = append(e.limit, 0); m.Continuous > 0 {
		e.limit[len(m.Levels)] = int(s.Singletons())
	}
	e.stride = append(e.stride[:0], 1)
	for j, limit := range e.limit {
		e.stride = append(e.stride, e.stride[j]*(limit+1))
	}
	return logScale - m.Continuous
}

// sweepForward sets forward to the chance of reaching each state.
func (e *Exact) sweepForward() {
	width := len(e.limit)
	e.forward = resize(e.forward, e.stride[width])
	e.taken = resize(e.taken, width)
	e.forward[0] = 1
	rank := 0
	for state, chance := range e.forward {
		if chance > 0 && rank < len(e.classOf) {
			for j, weight := range e.weight[e.classOf[rank]*width:][:width] {
				if e.taken[j] < e.limit[j] {
					e.forward[state+e.stride[j]] += chance * weight
				}
			}
		}
		for j := range e.taken {
			if e.taken[j] < e.limit[j] {
				e.taken[j]++
				rank++
				break
			}
			rank -= e.taken[j]
			e.taken[j] = 0
		}
	}
}

// sweepBackward sets the table, and returns the total weight of all paths.
func (e *Exact) sweepBackward(s Sample, m Model) float64 {
	width := len(e.limit)
	e.table.reset(width - 1)
	for range s {
		e.table.addColumn(0, width)
	}
	e.backward = resize(e.backward, len(e.forward))
	rank := 0
	for j, limit := range e.limit {
		e.taken[j] = limit
		rank += limit
	}
	for state := len(e.forward) - 1; state >= 0; state-- {
		if chance := e.forward[state]; chance > 0 {
			e.backward[state] = e.finishFrom(state, rank, m)
		}
		for j := range e.taken {
			if e.taken[j] > 0 {
				e.taken[j]--
				rank--
				break
			}
			e.taken[j] = e.limit[j]
			rank += e.limit[j]
		}
	}
	total := e.backward[0]
	for j := range e.table.Unseen {
		e.table.Unseen[j] /= total
	}
	for i := range e.table.shares {
		e.table.shares[i] /= total * s[i/width].Symbols
	}
	return total
}

// finishFrom returns the weight of the paths from a state to the end, and
// credits the table with those through it.
func (e *Exact) finishFrom(state, rank int, m Model) float64 {
	chance, width := e.forward[state], len(e.limit)
	if rank == len(e.classOf) {
		closing := 1.0
		for j, offset := range e.offset {
			closing *= e.closing[offset+e.taken[j]]
		}
		for j, l := range m.Levels {
			e.table.Unseen[j] += chance * closing * (l.Atoms - float64(e.taken[j]))
		}
		return closing
	}
	at, sum := e.classOf[rank]*width, 0.0
	shares := e.table.shares[at:][:width]
	for j, weight := range e.weight[at:][:width] {
		if e.taken[j] < e.limit[j] {
			onward := weight * e.backward[state+e.stride[j]]
			shares[j] += chance * onward
			sum += onward
		}
	}
	return sum
}
