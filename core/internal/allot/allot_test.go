package allot

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hiprofile/hiprofile/core/dist"
)

// randomCase draws a model of a few levels and a sample from it.
func randomCase(t *testing.T, rng *rand.Rand) (Sample, Model) {
	t.Helper()
	levels := make([]dist.Level, 1+rng.IntN(4))
	for j := range levels {
		levels[j] = dist.Level{P: math.Exp(-float64(j) - rng.Float64()), Count: 1 + rng.Int64N(int64(2+4*j))}
	}
	slices.SortFunc(levels, func(a, b dist.Level) int { return cmp.Compare(b.P, a.P) })
	source, err := dist.Normalized(levels, max(0, rng.Float64()-0.6))
	if err != nil {
		t.Fatal(err)
	}
	n := 5 + rng.Int64N(80)
	d, err := source.Sample(context.Background(), n, rng.Uint64())
	if err != nil {
		t.Fatal(err)
	}
	return NewSample(d), NewModel(source, float64(n))
}

func TestSaddleIsCloseToExact(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var errs []float64
	for range 500 {
		s, m := randomCase(t, rng)
		exact, _ := (&Exact{MaxStates: 1e7}).Score(s, m)
		approximate, _ := new(Saddle).Score(s, m)
		errs = append(errs, math.Abs(exact-approximate))
	}
	slices.Sort(errs)
	median, worst := errs[len(errs)/2], errs[len(errs)-1]
	t.Logf("error in nats: median %.4f, worst %.4f", median, worst)
	if !(median < 0.005 && worst < 0.25) {
		t.Error("want a median below 0.005 and a worst below 0.25")
	}
}

func TestTiltDoesNotChangeExact(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		s, m := randomCase(t, rng)
		plain, _ := (&Exact{MaxStates: 1e7}).Score(s, m)
		tilted, _ := (&Exact{MaxStates: 1e7, Tilted: true}).Score(s, m)
		if !(math.Abs(plain-tilted) < 1e-9) {
			t.Errorf("%v on %v: %v plain, %v tilted", m, s, plain, tilted)
		}
	}
}

func TestExcessIsTheDerivativeOfTheScore(t *testing.T) {
	for name, scorer := range map[string]Scorer{"exact": &Exact{MaxStates: 1e7}, "saddle": new(Saddle)} {
		rng := rand.New(rand.NewPCG(1, 3))
		for range 100 {
			s, m := randomCase(t, rng)
			_, table := scorer.Score(s, m)
			excess := make([]float64, len(m.Levels)+1)
			table.Excess(s, m, excess)
			for j, got := range excess {
				const h = 0.025 // Less would magnify the tolerance of the tilt.
				scoreAt := func(step float64) float64 {
					moved := m.Clone()
					if j < len(m.Levels) {
						moved.Levels[j].Rate *= math.Exp(step)
					} else {
						moved.Continuous *= math.Exp(step)
					}
					score, _ := scorer.Score(s, moved)
					return score
				}
				if want := (scoreAt(h) - scoreAt(-h)) / (2 * h); !(math.Abs(got-want) < 0.03) {
					t.Errorf("%s, level %d of %v on %v: excess %v, slope %v", name, j, m, s, got, want)
				}
			}
		}
	}
}
