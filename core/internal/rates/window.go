package rates

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hiprofile/hiprofile/core/internal/special"
	"github.com/hiprofile/hiprofile/core/profile"
)

const (
	// lightLimit is the highest multiplicity that the shapes must explain. A
	// count above it gives its symbol's rate to 10% with no help from a model.
	lightLimit = 100
	// spacing is the step of the grid of log rates. It is about the relative
	// deviation of a count at lightLimit, so sums over the grid are integrals.
	spacing = 0.125
	// topLogRate ends the grid where a count of lightLimit is five deviations low.
	topLogRate = 5.125
	// depth is how far the grid reaches below a typical log rate, or below 0.
	depth = 11
)

// A window is the part of a profile that the shapes are fitted to: the symbols
// of multiplicity first to last, in bins.
type window struct {
	first, last int
	classes     []profile.Class
	edges       []int     // bin b holds the multiplicities from edges[b] to below edges[b+1]
	observed    []float64 // symbols by bin
	symbols     float64   // their sum
	centre      float64   // the log rate of a typical symbol, which places the priors
	dispersion  float64   // the variance of a bin over its mean: 1 if any model fits
	grid        *nodes
}

// nodes are log rates, ascending, with the law of the count at each.
type nodes struct {
	x, rate []float64
	poisson [][]float64 // by multiplicity from 0 to last, then by node
	bins    []band      // the same, added up by bin
	inside  []float64   // the probability of a count in the window
}

// A band is the stretch of a row that is not negligible.
type band struct {
	from   int
	values []float64
}

func (b band) of(row []float64) []float64 { return row[b.from : b.from+len(b.values)] }

func (b band) dot(row []float64) float64 { return floats.Dot(b.values, b.of(row)) }

// newWindow returns the window on the classes from multiplicity first to last,
// with no rate on its grid below minRate.
func newWindow(classes []profile.Class, first, last int, minRate float64) *window {
	w := &window{first: first, last: last, dispersion: 1}
	prevalence := make([]float64, lightLimit+2)
	highest := first
	for _, c := range classes {
		if c.Multiplicity >= int64(first) && c.Multiplicity <= int64(last) {
			w.classes = append(w.classes, c)
			prevalence[c.Multiplicity] = float64(c.Prevalence)
			w.symbols += float64(c.Prevalence)
			highest = int(c.Multiplicity)
		}
	}
	// Bins narrower than a count's deviation lose next to nothing.
	for from := first; from <= last; {
		width := max(1, int(0.7*math.Sqrt(float64(from))))
		if from > highest+1 {
			width = from
		}
		to := min(from+width, last+1)
		w.edges = append(w.edges, from)
		w.observed = append(w.observed, floats.Sum(prevalence[from:to]))
		from = to
	}
	w.edges = append(w.edges, last+1)
	w.centre = typicalLogRate(prevalence, first, w.symbols)

	floor := min(w.centre, 0) - depth
	if minRate > 0 {
		floor = min(max(floor, math.Log(minRate)), topLogRate-1)
	}
	var x []float64
	for v := topLogRate; v >= floor; v -= spacing {
		x = append(x, v)
	}
	slices.Reverse(x)
	w.grid = w.nodesAt(x)
	for b := range w.grid.bins {
		w.grid.bins[b].trim(w.grid.inside, 1e-7/(w.symbols+1))
	}
	return w
}

// typicalLogRate returns the log of the median multiplicity or, if most symbols
// are in the first class, of Robbins's estimate of that class's rate.
func typicalLogRate(prevalence []float64, first int, symbols float64) float64 {
	median, below := first, prevalence[first]
	for below < symbols/2 {
		median++
		below += prevalence[median]
	}
	if median > first {
		return math.Log(float64(median) - 0.5)
	}
	return math.Log(min(1.5, float64(first+1)*(prevalence[first+1]+0.5)/(prevalence[first]+0.5)))
}

func (w *window) nodesAt(x []float64) *nodes {
	n := len(x)
	store := make([]float64, (w.last+3+len(w.observed))*n)
	row := func() (r []float64) {
		r, store = store[:n:n], store[n:]
		return r
	}
	g := &nodes{x: x, rate: row(), inside: row(), poisson: make([][]float64, w.last+1), bins: make([]band, len(w.observed))}
	g.poisson[0] = row()
	for j, v := range x {
		g.rate[j] = math.Exp(v)
		g.poisson[0][j] = math.Exp(-g.rate[j])
	}
	for mu := 1; mu <= w.last; mu++ {
		g.poisson[mu] = row()
		for j, below := range g.poisson[mu-1] {
			// Stopping short of the subnormal numbers saves their slow arithmetic.
			if below > 1e-200 {
				g.poisson[mu][j] = below * g.rate[j] / float64(mu)
			}
		}
	}
	for b := range g.bins {
		values := row()
		for _, p := range g.poisson[w.edges[b]:w.edges[b+1]] {
			for j := range values {
				values[j] += p[j]
				g.inside[j] += p[j]
			}
		}
		g.bins[b].values = values
	}
	return g
}

// trim drops the ends of b that are less than share of the reference.
func (b *band) trim(reference []float64, share float64) {
	to := len(b.values)
	for to > 1 && b.values[to-1] < share*reference[to-1] {
		to--
	}
	for b.from < to-1 && b.values[b.from] < share*reference[b.from] {
		b.from++
	}
	b.values = b.values[b.from:to]
}

// misfit returns the log likelihood that the expected symbols by bin lose
// against the observed ones.
func (w *window) misfit(expected []float64) float64 {
	var total float64
	for b, m := range expected {
		total += special.Deviance(w.observed[b], m)
	}
	return total
}

// chanceDeviance returns about the 99.9% point of the deviance under a true
// model, which is χ² with a degree of freedom for each bin that is in use.
func (w *window) chanceDeviance(expected []float64) float64 {
	var freedom float64
	for _, m := range expected {
		freedom += min(1, 4*m)
	}
	return freedom + 3*math.Sqrt(2*freedom) + 6
}
