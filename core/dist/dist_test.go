package dist_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/stat"

	"github.com/hiprofile/hiprofile/core/dist"
	"github.com/hiprofile/hiprofile/core/internal/brute"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !scalar.EqualWithinAbsOrRel(got, want, 1e-10, 1e-10) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

func Example() {
	p, _ := dist.FromProbabilities([]float64{0.2, 0.3})
	fmt.Println(p.Levels(), p.Continuous(), p.Support())
	// Two draws differ unless both hit the same atom: 2 - 0.3² - 0.2².
	fmt.Printf("%.2f\n", p.ExpectedDistinct(2))
	// Output:
	// [{0.3 1} {0.2 1}] 0.5 +Inf
	// 1.87
}

func TestNewJoinsAndRounds(t *testing.T) {
	p := must(dist.FromProbabilities([]float64{0.25, 0, 0.5 - 1e-10, 0.25}))
	if levels := p.Levels(); len(levels) != 2 || levels[1].Count != 2 || p.Continuous() != 0 || p.Support() != 3 {
		t.Errorf("got %v and %v continuous", levels, p.Continuous())
	}
	for _, bad := range []dist.Level{{P: 0.6, Count: 2}, {P: -0.1, Count: 1}, {P: math.NaN(), Count: 1}, {P: 0.1, Count: -1}} {
		if _, err := dist.New(bad); err == nil {
			t.Errorf("accepted %v", bad)
		}
	}
}

func TestDiversity(t *testing.T) {
	atoms := []float64{0.5, 0.25, 0.125, 0.125}
	p, mixed := must(dist.FromProbabilities(atoms)), must(dist.FromProbabilities(atoms[:2]))
	near(t, "entropy", p.Entropy(), stat.Entropy(atoms))
	near(t, "order near 1", p.Renyi(1+1e-12), stat.Entropy(atoms))
	near(t, "Hill 0", p.Hill(0), 4)
	near(t, "Hill 2", p.Hill(2), 32.0/11)
	near(t, "Hill ∞", p.Hill(math.Inf(1)), 2)
	near(t, "Hill 5000", must(dist.Uniform(1e12)).Hill(5000), 1e12)
	near(t, "mixed entropy", mixed.Entropy(), math.Inf(1))
	near(t, "mixed Hill 2", mixed.Hill(2), 16.0/5)
	near(t, "distance", p.Distance(must(dist.Uniform(5))), 0.3+0.05+0.075+0.075+0.2)
	near(t, "mixed distance", p.Distance(mixed), 0.25+0.25)
}

func TestExpectationsAndSamplesAgreeWithAllProfiles(t *testing.T) {
	const n, draws = 5, 4000
	atoms := []float64{0.4, 0.2, 0.2}
	p := must(dist.FromProbabilities(atoms))
	drawn := map[string]float64{}
	for seed := range uint64(draws) {
		drawn[must(p.Sample(t.Context(), n, seed)).String()]++
	}
	var prevalences [n + 1]float64
	distinct := 0.0
	for d := range brute.Profiles(n) {
		chance := brute.Prob(d, atoms, 0.2) * math.Exp(d.LogPatternCount())
		distinct += chance * float64(d.Distinct())
		for _, c := range d.Classes() {
			prevalences[c.Multiplicity] += chance * float64(c.Prevalence)
		}
		if mean := draws * chance; math.Abs(drawn[d.String()]-mean) > 4*math.Sqrt(mean) {
			t.Errorf("%v drawn %v times, want about %.0f", d, drawn[d.String()], mean)
		}
	}
	near(t, "distinct", p.ExpectedDistinct(n), distinct)
	near(t, "new species", p.ExpectedDistinct(2)+p.NewSpecies(2, n-2), distinct)
	near(t, "missing mass, by Robbins' identity", p.MissingMass(n-1), prevalences[1]/n)
	expected := must(p.ExpectedProfile(t.Context(), n))
	if len(expected) != n {
		t.Fatalf("expected profile %v", expected)
	}
	for _, c := range expected {
		near(t, "expected profile", c.Prevalence, prevalences[c.Multiplicity])
		near(t, "expected prevalence", p.ExpectedPrevalence(n, c.Multiplicity), prevalences[c.Multiplicity])
	}
}

func TestSampleOfTrillions(t *testing.T) {
	const n = 1e12
	p := must(dist.Uniform(1e15))
	d := must(p.Sample(t.Context(), n, 1))
	if want := p.ExpectedPrevalence(n, 2); d.N() != n || math.Abs(float64(d.Prevalence(2))-want) > 4*math.Sqrt(want) {
		t.Errorf("got %v, want about %.0f doubletons", d, want)
	}
}

func TestSources(t *testing.T) {
	near(t, "Zipf", must(dist.Zipf(3, 1)).Distance(must(dist.FromProbabilities([]float64{6. / 11, 3. / 11, 2. / 11}))), 0)
	near(t, "geometric", must(dist.Geometric(3, 0.5)).Distance(must(dist.FromProbabilities([]float64{4. / 7, 2. / 7, 1. / 7}))), 0)
	// k Σp² tends to 1 plus the squared coefficient of variation of the weights.
	const k = 50_000
	for want, p := range map[float64]dist.Distribution{3: must(dist.Dirichlet(k, 0.5, 1)), math.Exp(0.25): must(dist.LogNormal(k, 0.5, 1))} {
		if got := k / p.Hill(2); math.Abs(got/want-1) > 0.03 {
			t.Errorf("k Σp² = %v, want about %v", got, want)
		}
	}
	second := func(_ dist.Distribution, err error) error { return err }
	errs := []error{
		second(dist.Uniform(0)), second(dist.Zipf(1e12, 1)), second(dist.Zipf(5, math.NaN())),
		second(dist.Geometric(5, 2)), second(dist.Dirichlet(5, 0, 1)), second(dist.LogNormal(5, -1, 1)),
	}
	if slices.Contains(errs, nil) {
		t.Errorf("a bad source was accepted: %v", errs)
	}
}
