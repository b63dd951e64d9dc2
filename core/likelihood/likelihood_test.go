package likelihood

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/hiprofile/hiprofile/core/dist"
	"github.com/hiprofile/hiprofile/core/internal/allot"
	"github.com/hiprofile/hiprofile/core/internal/brute"
	"github.com/hiprofile/hiprofile/core/profile"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// randomDistribution has the given number of levels, and continuous mass half the time.
func randomDistribution(rng *rand.Rand, levels int, maxAtoms int64) dist.Distribution {
	weights := make([]dist.Level, levels)
	for j := range weights {
		weights[j] = dist.Level{P: math.Exp(-3 * rng.Float64()), Count: 1 + rng.Int64N(maxAtoms)}
	}
	return must(dist.Normalized(weights, max(0, 2*rng.Float64()-1)))
}

func TestBothDynamicProgramsEqualBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		p := randomDistribution(rng, 1+rng.IntN(3), 2)
		var atoms []float64
		for _, l := range p.Levels() {
			atoms = append(atoms, slices.Repeat([]float64{l.P}, int(l.Count))...)
		}
		for d := range brute.Profiles(1 + rng.Int64N(7)) {
			want := brute.Prob(d, atoms, p.Continuous())
			for _, logProb := range []float64{must(LogProb(t.Context(), p, d, 0)).LogProb, must(byClasses(t.Context(), p, d))} {
				if got := math.Exp(logProb); !(math.Abs(got-want) <= 1e-11*want) {
					t.Errorf("%v under %v: got %v, want %v", d, p, got, want)
				}
			}
		}
	}
}

func TestAllPatternsOfALengthAddUpToOne(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	sources := []dist.Distribution{{}, must(dist.Uniform(1e15)), must(dist.Zipf(60, 1)), randomDistribution(rng, 3, 1000), randomDistribution(rng, 4, 3)}
	for _, p := range sources {
		total := 0.0
		for d := range brute.Profiles(11) {
			total += math.Exp(must(LogProb(t.Context(), p, d, 0)).LogProb + d.LogPatternCount())
		}
		if math.Abs(total-1) > 1e-10 {
			t.Errorf("under %v the total is %v", p, total)
		}
	}
}

func TestMonteCarloErrorIsHonest(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 3))
	var scores []float64
	for len(scores) < 40 {
		p := randomDistribution(rng, 3, 60)
		d := must(p.Sample(t.Context(), 100+rng.Int64N(300), rng.Uint64()))
		sample, model := allot.NewSample(d), allot.NewModel(p, float64(d.N()))
		want, table := (&allot.Exact{MaxStates: 2e5, Tilted: true}).Score(sample, model)
		if table == nil {
			continue
		}
		got, ok, err := monteCarlo(t.Context(), sample, model, rng.Uint64())
		if !ok || err != nil || got.StdErr > 0.05 {
			t.Fatalf("%v under %v: %+v, %v", d, p, got, err)
		}
		scores = append(scores, (got.LogProb-want)/(got.StdErr+1e-4))
	}
	if mean, deviation := stat.MeanStdDev(scores, nil); math.Abs(mean) > 0.6 || deviation > 1.5 {
		t.Errorf("errors in standard errors have mean %v and deviation %v", mean, deviation)
	}
}

// Levels that differ in the last digits are a uniform distribution, whose probability is known.
func TestLargeProfilesUnderANearlyUniformDistribution(t *testing.T) {
	for _, c := range []struct {
		levels, atoms, n int64
		method           Method
	}{{3, 2000, 20_000, MonteCarlo}, {2, 300_000_000, 2_000_000_000, MonteCarlo}, {1000, 5, 20_000, Binned}, {8, 5000, 4e10, SaddlePoint}} {
		levels := make([]dist.Level, c.levels)
		for j := range levels {
			levels[j] = dist.Level{P: 1 + 1e-12*float64(j), Count: c.atoms}
		}
		p := must(dist.Normalized(levels, 0))
		d := must(p.Sample(t.Context(), c.n, 1))
		got, want := must(LogProb(t.Context(), p, d, 0)), uniform(float64(p.DiscreteSize()), d)
		if got.Method != c.method || math.IsNaN(got.StdErr) != (c.method != MonteCarlo) || math.Abs(got.LogProb-want) > 0.15 {
			t.Errorf("%+v: got %+v, want %v", c, got, want)
		}
	}
}

// Far from the sample nearly all the probability is in the sorted allotment, and none may underflow.
func TestFarDistribution(t *testing.T) {
	p := must(dist.Geometric(40, 0.5))
	counts, want := make([]int64, 40), 0.0
	for i, l := range p.Levels() {
		counts[i] = 50_000 - 1000*int64(i)
		want += float64(counts[i]) * math.Log(l.P)
	}
	d := must(profile.FromCounts(counts))
	if got := must(LogProb(t.Context(), p, d, 0)); math.Abs(got.LogProb-want) > 1e-3 {
		t.Errorf("got %+v, want %v", got, want)
	}
}

func TestMonteCarloIgnoresProcessorsAndObeysStop(t *testing.T) {
	p := randomDistribution(rand.New(rand.NewPCG(1, 4)), 5, 200)
	d := must(p.Sample(t.Context(), 1000, 1))
	want := must(LogProb(t.Context(), p, d, 7))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if got := must(LogProb(t.Context(), p, d, 7)); got != want || got.Method != MonteCarlo {
		t.Errorf("%+v on one processor, %+v on all", got, want)
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, err := LogProb(stopped, p, d, 7); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after a stop", err)
	}
}
