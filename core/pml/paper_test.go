package pml

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hiprofile/hiprofile/core/dist"
	"github.com/hiprofile/hiprofile/core/internal/allot"
	"github.com/hiprofile/hiprofile/core/internal/brute"
	"github.com/hiprofile/hiprofile/core/likelihood"
	"github.com/hiprofile/hiprofile/core/pml/internal/search"
	"github.com/hiprofile/hiprofile/core/profile"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func parse(text string) profile.Profile { return must(profile.Parse(text)) }

func logProb(t *testing.T, f *Fit) float64 { return must(f.LogProb(t.Context())).LogProb }

func TestClosedFormsAreThoseOfThePaper(t *testing.T) {
	root := 2 - math.Sqrt(3) // of Theorem 11's polynomial for 1^1 4^1
	for _, c := range []struct {
		profile string
		method  Method
		atoms   []float64
	}{
		{"1^1", trivial, []float64{1}},
		{"4^1", oneSymbol, []float64{1}},
		{"1^4", allDistinct, nil},
		{"1^1 2^1", theorem11, []float64{0.5, 0.5}},
		{"1^1 3^1", theorem11, []float64{0.5, 0.5}},
		{"2^2", theorem11, []float64{0.5, 0.5}},
		{"45^1 55^1", theorem11, []float64{0.5, 0.5}},
		{"1^1 4^1", theorem11, []float64{1 / (1 + root), root / (1 + root)}},
		{"1^1 9999999999^1", theorem11, []float64{1 - 1e-10, 1e-10}},
		{"1^2 2^1", theorem13, []float64{0.2, 0.2, 0.2, 0.2, 0.2}},
		{"5^4", theorem14, []float64{0.25, 0.25, 0.25, 0.25}},
	} {
		f := must(Solve(t.Context(), parse(c.profile), Options{}))
		if f.Method() != c.method || !f.Proved() || f.Distribution().Distance(must(dist.FromProbabilities(c.atoms))) > 1e-14 {
			t.Errorf("%s: %v by %s, want %v by %s", c.profile, f.Distribution(), f.Method(), c.atoms, c.method)
		}
	}
}

func TestSearchFindsEveryClosedForm(t *testing.T) {
	profiles := []string{"1^2 2^1", "1^2", "1^7", "3^1", "2^10", "2^25", "3^12", "6^5"}
	for more := 2; more <= 14; more++ {
		for fewer := 1; fewer <= more; fewer++ {
			profiles = append(profiles, fmt.Sprintf("%d^1 %d^1", fewer, more))
		}
	}
	for _, text := range profiles {
		closed := must(Solve(t.Context(), parse(text), Options{}))
		first := must(closed.firstDraft(t.Context(), nil))
		found := &Fit{problem: closed.problem, model: must(search.Exact(t.Context(), closed.sample, first.model, closed.limits))}
		if math.Abs(logProb(t, found)-logProb(t, closed)) > 1e-7 || found.Distribution().Distance(closed.Distribution()) > 1e-4 {
			t.Errorf("%s: found %v, want %v", text, found.Distribution(), closed.Distribution())
		}
	}
}

func TestCorollary15IsTheLimitOfTheorem14(t *testing.T) {
	for _, r := range []float64{2, 3, 7} {
		alpha := must(UniformLimit(r))
		if math.Abs(-alpha*math.Log(1-1/alpha)-r) > 1e-9 || math.Abs(uniformSupport(r, 1e9)/1e9-alpha) > 1e-8 {
			t.Errorf("r = %g: limit %v, and Theorem 14 gives %v", r, alpha, uniformSupport(r, 1e9)/1e9)
		}
	}
	if _, err := UniformLimit(0.5); err == nil || !math.IsInf(must(UniformLimit(1)), 1) {
		t.Error("want an error below 1, and +Inf at 1")
	}
}

func TestBoundsAreThoseOfThePaper(t *testing.T) {
	inf := math.Inf(1)
	for text, want := range map[string][4]float64{
		"2^100":   {112, 149, 0, 199}, // Section 4.5: from 1.125(m-1) to m + (m-1)/2.
		"1^3 2^1": {4, inf, 0.6, 4},
		"1^1 9^1": {2, 2, 0, 4},
		"3^5 9^1": {6, 6, 0, 23},
		"1^1 2^4": {5, inf, 0, 8},
		"1^6":     {inf, inf, 1, 5},
		"1^1":     {1, inf, 1, inf},
	} {
		b := BoundsOf(parse(text))
		if got := [4]float64{b.MinSupport.Value, b.MaxSupport.Value, b.MaxContinuous.Value, b.MaxLevels.Value}; got != want {
			t.Errorf("%s: got %+v, want %v", text, b, want)
		}
	}
}

// randomProfile draws n observations from a source of random shape and size.
func randomProfile(t *testing.T, rng *rand.Rand, n int64) profile.Profile {
	k := 2 + int64(float64(n)*math.Exp(4*rng.Float64()-3))
	sources := []dist.Distribution{must(dist.Zipf(k, 1.5*rng.Float64())), must(dist.Dirichlet(k, 0.2+rng.Float64(), rng.Uint64()))}
	return must(sources[rng.IntN(2)].Sample(t.Context(), n, rng.Uint64()))
}

func checkBounds(t *testing.T, f *Fit) {
	t.Helper()
	p, b := f.Distribution(), BoundsOf(f.Data())
	// Theorem 3 is often tight.
	if p.Support() < b.MinSupport.Value || p.Support() > b.MaxSupport.Value || !f.Converged() ||
		p.Continuous() > b.MaxContinuous.Value*(1+1e-6) || float64(len(p.Levels())) > b.MaxLevels.Value {
		t.Errorf("%v: %v is outside %+v, or not converged", f.Data(), p, b)
	}
}

func TestFitsObeyTheBoundsAndBeatTheEmpiricalDistribution(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range cases(40) {
		n := 2 + rng.Int64N(14)
		if i%4 == 0 {
			n = 150 + rng.Int64N(150)
		}
		d := randomProfile(t, rng, n)
		f := must(Solve(t.Context(), d, Options{}))
		checkBounds(t, f)
		fitted, empirical := must(f.LogProb(t.Context())), must(likelihood.LogProb(t.Context(), dist.Empirical(d), d, 0))
		if !(fitted.LogProb >= empirical.LogProb-1e-9-4*math.Hypot(fitted.StdErr, empirical.StdErr)) {
			t.Errorf("%v: %+v is below the empirical distribution's %+v", d, fitted, empirical)
		}
	}
}

func TestTheorem16(t *testing.T) {
	shares := []int64{8, 5, 4, 3}
	for _, scale := range []int64{1, 5, 25, 125, 1e9} {
		counts := make([]int64, len(shares))
		for i, share := range shares {
			counts[i] = scale * share
		}
		d := must(profile.FromCounts(counts))
		// The proof bounds the divergence by log(m!)/n, and Pinsker's inequality the distance.
		bound := math.Sqrt(2 * math.Log(24) / float64(d.N()))
		if distance := must(Solve(t.Context(), d, Options{})).Distribution().Distance(dist.Empirical(d)); distance > bound {
			t.Errorf("n = %d: distance %v, want at most %v", d.N(), distance, bound)
		}
	}
}

func TestPredictionsAgreeWithBruteForce(t *testing.T) {
	d, atoms := parse("1^2 2^1 4^1"), []float64{0.4, 0.15, 0.15, 0.1, 0.1}
	f := &Fit{problem: must(newProblem(t.Context(), d, Options{})), model: allot.NewModel(must(dist.FromProbabilities(atoms)), 8)}
	counts, total := brute.Counts(d), brute.Prob(d, atoms, 0.1)
	var (
		mass                 [5]float64 // by multiplicity
		unseen, foundInThree float64
	)
	brute.Allotments(counts, atoms, 0.1, func(atomOf []int, weight float64) {
		countOf := make([]int64, len(atoms))
		for symbol, atom := range atomOf {
			if atom >= 0 {
				countOf[atom] = counts[symbol]
			}
		}
		for atom, p := range atoms {
			if mass[countOf[atom]] += p * weight / total; countOf[atom] == 0 {
				unseen += weight / total
				foundInThree += (1 - (1-p)*(1-p)*(1-p)) * weight / total
			}
		}
	})
	for what, pair := range map[string][2]float64{
		"missing mass": {f.MissingMass(), mass[0] + 0.1},
		"new species":  {f.NewSpecies(3), foundInThree + 0.3},
		"unseen atom":  {f.Probability(0), mass[0] / unseen},
		"singleton":    {f.Probability(1), mass[1] / 2},
		"commonest":    {f.Probability(4), mass[4]},
	} {
		if math.Abs(pair[0]-pair[1]) > 1e-12 {
			t.Errorf("%s: got %v, want %v", what, pair[0], pair[1])
		}
	}
	if p := f.Probability(3); p <= f.Probability(2) || p >= f.Probability(4) {
		t.Errorf("a count that the sample lacks gets %v", p)
	}
}
