package chain

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/hiprofile/hiprofile/core/internal/allot"
	"github.com/hiprofile/hiprofile/core/internal/brute"
	"github.com/hiprofile/hiprofile/core/profile"
)

func TestSquareFollowsFishersLaw(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	logFactorial := func(x int64) float64 { v, _ := math.Lgamma(float64(x + 1)); return v }
	for _, s := range []square{{1, 0, 0, 1, 0.7}, {3, 9, 4, 0, -1}, {500, 30, 0, 40, 2}, {80, 60, 70, 90, 0.3}, {4000, 20, 900, 3000, -0.5}} {
		const draws = 40_000
		low := -min(s.a, s.d)
		logWeights := make([]float64, min(s.b, s.c)-low+1)
		for i := range logWeights {
			x := low + int64(i)
			logWeights[i] = float64(x)*s.logOdds - logFactorial(s.a+x) - logFactorial(s.b-x) - logFactorial(s.c-x) - logFactorial(s.d+x)
		}
		seen := make([]float64, len(logWeights))
		for range draws {
			seen[s.draw(rng)-low]++
		}
		gap, logTotal := 0.0, floats.LogSumExp(logWeights)
		for i, logWeight := range logWeights {
			if gap += seen[i]/draws - math.Exp(logWeight-logTotal); math.Abs(gap) > 2/math.Sqrt(draws) {
				t.Fatalf("%+v: the distribution function is off by %g at %d", s, gap, low+int64(i))
			}
		}
	}
}

// posterior returns the exact law of the tables, keyed by the counts that each level holds.
func posterior(d profile.Profile, m allot.Model) map[string]float64 {
	var (
		atoms   []float64
		levelOf []int
	)
	for j, l := range m.Levels {
		for range int(l.Atoms) {
			atoms, levelOf = append(atoms, l.Rate), append(levelOf, j)
		}
	}
	law, counts, total := map[string]float64{}, brute.Counts(d), brute.Prob(d, atoms, m.Continuous)
	brute.Allotments(counts, atoms, m.Continuous, func(atomOf []int, weight float64) {
		held := make([][]int64, len(m.Levels))
		for symbol, atom := range atomOf {
			if atom >= 0 {
				held[levelOf[atom]] = append(held[levelOf[atom]], counts[symbol])
			}
		}
		law[fmt.Sprint(held)] += weight / total
	})
	return law
}

func key(table Table, levels int) string {
	held := make([][]int64, levels)
	for j := range held {
		for _, cell := range slices.Backward(table[j]) {
			if cell.Count > 0 {
				held[j] = append(held[j], slices.Repeat([]int64{cell.Count}, int(cell.Atoms))...)
			}
		}
	}
	return fmt.Sprint(held)
}

func TestStationaryLawIsThePosterior(t *testing.T) {
	for text, m := range map[string]allot.Model{
		"1^2 2^1 4^1":     {Levels: []allot.Level{{Atoms: 2, Rate: 2.5}, {Atoms: 3, Rate: 1}}},
		"1^3 2^2 3^1":     {Levels: []allot.Level{{Atoms: 1, Rate: 3}, {Atoms: 1, Rate: 2}, {Atoms: 3, Rate: 1}}, Continuous: 2},
		"2^1 3^2 5^1 7^1": {Levels: []allot.Level{{Atoms: 1, Rate: 6}, {Atoms: 1, Rate: 5}, {Atoms: 2, Rate: 3.5}, {Atoms: 1, Rate: 2}}},
	} {
		const sweeps = 30_000
		d, _ := profile.Parse(text)
		sample := allot.NewSample(d)
		_, expected := new(allot.Saddle).Score(sample, m)
		table, rng, gaps := New(sample, m, expected), rand.New(rand.NewPCG(1, 2)), posterior(d, m)
		var sweeper Sweeper
		for range sweeps {
			sweeper.Sweep(table, m, rng)
			gaps[key(table, len(m.Levels))] -= 1.0 / sweeps
		}
		if err := table.Validate(sample, m); err != nil {
			t.Errorf("%s: %v", text, err)
		}
		distance := 0.0
		for _, gap := range gaps {
			distance += math.Abs(gap) / 2
		}
		if distance > 0.025 {
			t.Errorf("%s: total variation %.3f over %d tables", text, distance, len(gaps))
		}
	}
}
