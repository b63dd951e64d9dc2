package rates

import (
	"math"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
)

// A member is one fitted model, given the counts that were observed.
type member struct {
	weight float64
	rate   []float64
	width  []float64 // of each node's cell in log rate: 0 for a level
	scale  float64   // probability per unit of rate
	rows   []row     // the hidden multiplicities, then the observed ones
	// outflow is the rate that each node sends across the top of the window. The
	// symbols that stay inside are those whose counts fell low, so they have more
	// rate than count, and those that left have that much less.
	outflow []float64
	last    float64
	// spread[i][j] is the change in the log intensity at node j along the i-th of
	// independent posterior directions, for one deviation.
	spread [][]float64
}

// A row is the symbols of one multiplicity, and their expected number by node.
type row struct {
	multiplicity, symbols float64
	hidden                bool // whether their number is unobserved
	band
}

func newMember(m mode, weight float64, overflows bool) member {
	w := m.window
	e := member{weight: weight, last: float64(w.last)}
	var offsets []int
	for i, a := range m.parts {
		offsets = append(offsets, len(e.rate))
		e.rate = append(e.rate, a.rate...)
		width := spacing
		if _, ok := m.shapes[i].(level); ok {
			width = 0
		}
		for range a.rate {
			e.width = append(e.width, width)
		}
	}
	size := len(e.rate)
	expect := func(multiplicity int) []float64 {
		values := make([]float64, size)
		for i, a := range m.parts {
			floats.MulTo(values[offsets[i]:][:len(a.weight)], a.weight, a.poisson[multiplicity])
		}
		return values
	}
	for multiplicity := range w.first {
		values := expect(multiplicity)
		e.rows = append(e.rows, row{float64(multiplicity), sum(values), true, band{values: values}})
	}
	for _, c := range w.classes {
		values := expect(int(c.Multiplicity))
		floats.Scale(float64(c.Prevalence)/(sum(values)+tiny), values)
		e.rows = append(e.rows, row{float64(c.Multiplicity), float64(c.Prevalence), false, bulk(values)})
	}
	e.outflow = make([]float64, size)
	if overflows {
		floats.MulTo(e.outflow, expect(w.last), e.rate)
	}

	// With the precision UᵀU, the rows of U⁻ᵀ are independent directions.
	slopes := blas64.General{Rows: len(m.z), Cols: size, Stride: size, Data: make([]float64, len(m.z)*size)}
	m.slopes(func(parameter, part int, slope []float64, shift float64) {
		to := slopes.Data[parameter*size+offsets[part]:][:len(m.parts[part].weight)]
		copy(to, slope)
		floats.AddConst(shift, to)
	})
	whiten(m.root, slopes)
	for i := range slopes.Rows {
		e.spread = append(e.spread, slopes.Data[i*size:][:size])
	}
	// The number of symbols in the window is Poisson, whatever the shape.
	amplitude := make([]float64, size)
	floats.AddConst(1/math.Sqrt(w.symbols), amplitude)
	e.spread = append(e.spread, amplitude)
	return e
}

// bulk returns values without their negligible ends.
func bulk(values []float64) band {
	least := 1e-12 * floats.Max(values)
	from, to := 0, len(values)
	for values[from] < least {
		from++
	}
	for values[to-1] < least {
		to--
	}
	return band{from, append([]float64(nil), values[from:to]...)}
}

// normalize scales the rates to probabilities that add up to mass.
func (m *member) normalize(mass float64) {
	var total float64
	for _, r := range m.rows {
		total += floats.Dot(r.values, r.of(m.rate))
	}
	if out := sum(m.outflow); out > 0.9*total {
		floats.Scale(0.9*total/out, m.outflow)
	}
	m.scale = mass / (total - sum(m.outflow))
}
