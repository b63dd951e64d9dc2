package skyline

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func TestAgreesWithDenseAlgebra(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var m Matrix
	for n := 1; n < 30; n++ {
		first, x := make([]int, n), make([]float64, n)
		for i := range first {
			first[i], x[i] = max(0, i-rng.IntN(5)), rng.NormFloat64()
		}
		m.Reset(first)
		dense := mat.NewSymDense(n, nil)
		for i, from := range first {
			row := m.Row(i, from)
			for j := range row {
				if row[j] = rng.Float64(); from+j == i {
					row[j] += 8
				}
				dense.SetSym(i, from+j, row[j])
			}
		}
		var inverse mat.Dense
		if err := inverse.Inverse(dense); err != nil {
			t.Fatal(err)
		}
		want := mat.NewVecDense(n, nil)
		want.MulVec(&inverse, mat.NewVecDense(n, x))

		m.Factor()
		if m.Solve(x); !floats.EqualApprox(x, want.RawVector().Data, 1e-12) {
			t.Errorf("size %d: solution %v, want %v", n, x, want.RawVector().Data)
		}
		if logDet, _ := mat.LogDet(dense); math.Abs(m.LogDet()-logDet) > 1e-10 {
			t.Errorf("size %d: log determinant %v, want %v", n, m.LogDet(), logDet)
		}
		m.Invert()
		for i := range n {
			for j := m.First(i); j <= i; j++ {
				if math.Abs(m.At(i, j)-inverse.At(i, j)) > 1e-12 {
					t.Errorf("size %d: inverse at %d, %d is %v, want %v", n, i, j, m.At(i, j), inverse.At(i, j))
				}
			}
		}
	}
}
