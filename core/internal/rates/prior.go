package rates

import (
	"context"
	"math"
)

// search returns the modes of all the models that the prior has on w.
func search(ctx context.Context, w *window, levels bool) ([]mode, error) {
	var modes []mode
	if levels {
		modes = levelModes(w)
	}
	for _, m := range smoothModels(w) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		parent := climb(w, m, nil)
		modes = append(modes, parent)
		for _, roughness := range []float64{0.15, 0.6} {
			rough := m
			rough.shapes = []shape{bent{m.shapes[0], hinges(w, roughness)}}
			rough.logPrior -= 1.5
			parent = climb(w, rough, parent.z)
			modes = append(modes, parent)
		}
	}
	return modes, nil
}

func levelModes(w *window) []mode {
	one := level{w, normal{w.centre, 2}}
	return []mode{
		climb(w, model{shapes: []shape{one}}, nil),
		climb(w, model{shapes: []shape{one, one}, odds: []normal{{0, 1.5}}}, []float64{-0.3, 0.3}),
	}
}

func smoothModels(w *window) []model {
	var models []model
	for _, skew := range []float64{0, 1} {
		models = append(models, model{shapes: []shape{bell{normal{w.centre - 0.5, 2}, normal{0, 0.7}, skew}}})
	}
	for edge := w.centre + 0.5; edge > w.grid.x[0]+1; edge -= 1.2 {
		lower := normal{edge, 0.6}
		models = append(models,
			model{logPrior: -1.5, shapes: []shape{slab{lower: lower, exponent: normal{-1.2, 0.7}}}},
			model{logPrior: -1.5, shapes: []shape{slab{lower, normal{0, 0.7}, normal{w.centre + 2, 1.5}, sharp}}})
	}
	return models
}

// hinges returns the basis of a log density whose slope is a random walk, with
// the deviation roughness over one unit of log rate.
func hinges(w *window, roughness float64) [][]float64 {
	const gap = 0.7
	var basis [][]float64
	for knot := w.centre - 6*gap; knot < math.Log(float64(w.last)); knot += gap {
		f := make([]float64, len(w.grid.x))
		for j, x := range w.grid.x {
			u := x - knot
			if knot < w.centre-gap/2 {
				u = -u
			}
			f[j] = roughness * math.Sqrt(gap) * (u + math.Hypot(u, gap/2)) / 2
		}
		basis = append(basis, f)
	}
	return basis
}
