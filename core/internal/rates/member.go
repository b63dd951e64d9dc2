package rates

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
)

// A member is one fitted model, given the counts that were observed. Its nodes
// are those of all the model's parts. Until it is normalized, its probabilities
// are rates.
type member struct {
	weight float64
	prob   []float64
	level  []bool // whether a node is a level's, and not a cell of the grid
	rows   []row  // the hidden multiplicities, then the observed ones
	// outflow is the probability that each node sends across top, the end of the
	// window. Symbols that stay inside are those whose counts fell low, so they
	// have more rate than count, and those that left have that much less.
	outflow []float64
	top     float64
	// spread[i][j] is the change in the log intensity at node j along the i-th of
	// independent posterior directions, for one deviation.
	spread [][]float64
}

// A row is the symbols of one multiplicity, and their expected number by node.
type row struct {
	multiplicity int
	symbols      float64
	hidden       bool // whether their number is unobserved
	band
}

// newMember conditions m on the counts. If overflows, the sample has symbols
// above the window.
func newMember(m mode, weight float64, overflows bool) member {
	w := m.window
	e := member{weight: weight, top: float64(w.last + 1)}
	for i, a := range m.parts {
		_, isLevel := m.shapes[i].(level)
		e.prob = append(e.prob, a.rate...)
		e.level = append(e.level, slices.Repeat([]bool{isLevel}, len(a.rate))...)
	}
	for multiplicity := range w.first {
		values := m.byNode(multiplicity)
		e.rows = append(e.rows, row{multiplicity, floats.Sum(values), true, band{values: values}})
	}
	for _, c := range w.classes {
		values, symbols := m.byNode(int(c.Multiplicity)), float64(c.Prevalence)
		total := floats.Sum(values)
		if total < tiny {
			// The model rules the count out, so its nearest rate stands in.
			values[floats.NearestIdx(e.prob, float64(c.Multiplicity))], total = 1, 1
		}
		floats.Scale(symbols/total, values)
		e.rows = append(e.rows, row{int(c.Multiplicity), symbols, false, bulk(values, 1e-14*symbols)})
	}
	e.outflow = make([]float64, len(e.prob))
	if overflows {
		out := bulk(floats.MulTo(make([]float64, len(e.prob)), m.byNode(w.last), e.prob), 1e-12)
		copy(out.of(e.outflow), out.values)
	}
	e.spread = m.directions(len(e.prob))
	return e
}

// byNode returns the expected symbols of a multiplicity at the nodes of all parts.
func (s *state) byNode(multiplicity int) []float64 {
	var symbols []float64
	for _, a := range s.parts {
		symbols = append(symbols, a.poisson[multiplicity]...)
		floats.Mul(symbols[len(symbols)-len(a.weight):], a.weight)
	}
	return symbols
}

// directions returns a member's spread over the nodes of all parts.
func (m mode) directions(nodes int) [][]float64 {
	slopes := blas64.General{Rows: len(m.z), Cols: nodes, Stride: nodes, Data: make([]float64, len(m.z)*nodes)}
	m.slopes(func(parameter, part int, slope []float64, shift float64) {
		from := parameter * nodes
		for _, before := range m.parts[:part] {
			from += len(before.weight)
		}
		to := slopes.Data[from : from+len(m.parts[part].weight)]
		copy(to, slope)
		floats.AddConst(shift, to)
	})
	// With the precision UᵀU, the rows of U⁻ᵀ are independent directions.
	blas64.Trsm(blas.Left, blas.Trans, 1, m.root, slopes)
	// The number of symbols in the window is Poisson, whatever the shape.
	amplitude := slices.Repeat([]float64{math.Sqrt(m.window.dispersion / m.window.symbols)}, nodes)
	return append(slices.Collect(slices.Chunk(slopes.Data, nodes)), amplitude)
}

// bulk returns a copy of values without the ends that are below least.
func bulk(values []float64, least float64) band {
	from, to := 0, len(values)
	for from < to && values[from] < least {
		from++
	}
	for from < to && values[to-1] < least {
		to--
	}
	return band{from, slices.Clone(values[from:to])}
}

// normalize scales the rates to probabilities that add up to mass.
func (m *member) normalize(mass float64) {
	var total float64
	for _, r := range m.rows {
		total += r.dot(m.prob)
	}
	// A model that peaks above the window can claim to send out more than it has.
	if out := floats.Sum(m.outflow); out > 0.9*total {
		floats.Scale(0.9*total/out, m.outflow)
	}
	scale := mass / (total - floats.Sum(m.outflow))
	floats.Scale(scale, m.prob)
	floats.Scale(scale, m.outflow)
	m.top *= scale
}
