package allot

import "slices"

// sides returns, for each cut within a column, the shares above and below it.
// Both are summed, since 1 less the other would lose a small one.
func (t *Tilt) sides(shares []float64) (above, below []float64) {
	cuts := len(shares) - 1
	if cap(t.above) < cuts {
		t.above, t.below = make([]float64, 2*cuts), make([]float64, 2*cuts)
	}
	above, below = t.above[:cuts], t.below[:cuts]
	upper, lower := 0.0, 0.0
	for i := range cuts {
		upper += shares[i]
		lower += shares[cuts-i]
		above[i], below[cuts-1-i] = upper, lower
	}
	return above, below
}

// factorCovariance sets cov to the factored covariance of the cuts.
func (t *Tilt) factorCovariance() {
	cuts := len(t.model.Levels)
	firstUnseen := slices.IndexFunc(t.Unseen, func(u float64) bool { return u > 0 })
	if firstUnseen < 0 {
		firstUnseen = cuts
	}
	t.first = resize(t.first, cuts)
	for i := range t.first {
		t.first[i] = min(i, firstUnseen)
	}
	for _, col := range t.columns {
		if last := col.first + col.to - col.from - 2; last > col.first {
			t.first[last] = min(t.first[last], col.first)
		}
	}
	t.cov.Reset(t.first)
	t.middle = resize(t.middle, cuts)
	for c, class := range t.sample {
		first, shares := t.Column(c)
		above, below := t.sides(shares)
		for i, share := range below {
			row, weight := t.cov.Row(first+i, first), class.Symbols*share
			for l := range row {
				row[l] += weight * above[l]
			}
			t.middle[first+i] += weight * above[i] * class.Count
		}
	}
	_, distinct := t.sample.Totals()
	t.variance, t.neighbour = resize(t.variance, cuts), resize(t.neighbour, cuts)
	for i := range cuts {
		if i >= firstUnseen {
			row, unseen := t.cov.Row(i, firstUnseen), 0.0
			for l := range row {
				unseen += t.Unseen[firstUnseen+l]
				row[l] += unseen
			}
		}
		// The ridge keeps rounding from moving a cut that nothing crosses.
		diagonal := &t.cov.Row(i, i)[0]
		*diagonal += 1e-9 + 1e-14*distinct
		t.variance[i] = *diagonal
		t.middle[i] /= *diagonal
		if i > 0 {
			t.neighbour[i] = t.cov.At(i, i-1)
		}
	}
	t.cov.Factor()
}
