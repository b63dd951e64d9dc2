package pml

import (
	"math"
	"math/bits"

	"github.com/hiprofile/hiprofile/core/internal/allot"
)

// TracePoint is the state of a fit after a step.
type TracePoint struct {
	Step int64
	// LogProb is by the saddle-point approximation, which is quick and has no noise.
	LogProb float64
	// Change is the convergence measure: the nats that the step's moves gained,
	// or else those that an EM step on the chain's average would. It is NaN at step 0.
	Change float64
}

// traceEntry keeps the model in place of LogProb until that is asked for, which it seldom is.
type traceEntry struct {
	TracePoint
	model *allot.Model
}

// record adds the present step to the trace, if its number has at most three
// significant bits. That bounds the trace at 250 points.
func (f *Fit) record() {
	if n := uint64(f.steps); bits.Len64(n)-bits.TrailingZeros64(n) <= 3 {
		f.trace = append(f.trace, f.present())
	}
}

func (f *Fit) present() traceEntry {
	model := f.model
	return traceEntry{TracePoint{Step: f.steps, Change: f.engine.change}, &model}
}

func (e *traceEntry) point(s allot.Sample) TracePoint {
	if e.model != nil {
		e.LogProb, e.model = saddleScore(s, *e.model)+s.Baseline(), nil
	}
	return e.TracePoint
}

// Trace returns the history of a chain, or nil for any other fit. It has each
// of the first 8 steps, then 4 for each doubling, and the latest.
func (f *Fit) Trace() []TracePoint {
	if f.engine == nil {
		return nil
	}
	var trace []TracePoint
	for i := range f.trace {
		trace = append(trace, f.trace[i].point(f.sample))
	}
	if latest := f.present(); trace[len(trace)-1].Step != latest.Step {
		trace = append(trace, latest.point(f.sample))
	}
	trace[0].Change = math.NaN()
	return trace
}
