package pml

import (
	"fmt"
	"math"
	"testing"

	"github.com/hiprofile/hiprofile/core/dist"
	"github.com/hiprofile/hiprofile/core/profile"
)

func solveAll(b *testing.B, rows []known) {
	for b.Loop() {
		for _, row := range rows {
			must(Solve(b.Context(), row.data(), Options{}))
		}
	}
	b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N*len(rows)), "ms/fit")
}

func BenchmarkShortProfiles(b *testing.B) { solveAll(b, readKnown("best_known.jsonl")) }

func BenchmarkSimulatedSamples(b *testing.B) { solveAll(b, readKnown("to_beat.jsonl")) }

// powerLaw samples k symbols whose probabilities fall as rank^-s, in levels 0.2% apart.
func powerLaw(b *testing.B, k, s float64, n int64) profile.Profile {
	var levels []dist.Level
	for rank := 1.0; rank < k; rank = math.Ceil(1.002 * rank) {
		levels = append(levels, dist.Level{P: math.Pow(rank, -s), Count: int64(math.Ceil(1.002*rank) - rank)})
	}
	return must(must(dist.Normalized(levels, 0)).Sample(b.Context(), n, 1))
}

// BenchmarkScale shows that the cost follows the multiplicities, and not n.
func BenchmarkScale(b *testing.B) {
	measure := func(name string, d profile.Profile) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				must(Solve(b.Context(), d, Options{}))
			}
			b.ReportMetric(float64(d.Len()), "multiplicities")
			b.ReportMetric(float64(d.Distinct()), "symbols")
		})
	}
	for power := 3; power <= 10; power++ {
		n := math.Pow10(power)
		measure(fmt.Sprintf("light/n=1e%d", power), powerLaw(b, n, 0.1, int64(n)))
		measure(fmt.Sprintf("heavy/n=1e%d", power), powerLaw(b, n, 1, int64(n)))
	}
	measure("metagenome", powerLaw(b, 2.2e9, 0.68, 1e9))
}

func BenchmarkLogProb(b *testing.B) {
	for _, n := range []int64{1e3, 1e5, 1e7, 1e9} {
		f := must(Solve(b.Context(), powerLaw(b, float64(n), 0.7, n), Options{}))
		b.Run(fmt.Sprintf("n=%.0e", float64(n)), func(b *testing.B) {
			for b.Loop() {
				f.logProb = nil
				must(f.LogProb(b.Context()))
			}
			b.ReportMetric(f.logProb.StdErr, "nats-SE")
		})
	}
}

func BenchmarkRefit(b *testing.B) {
	for _, n := range []int64{1e4, 1e6} {
		d := powerLaw(b, float64(n), 1, n)
		f := must(Solve(b.Context(), d, Options{}))
		for _, c := range []struct {
			name    string
			data    profile.Profile
			options Options
		}{
			{"support", d, Options{MaxSupport: d.Distinct() * 3 / 2}},
			{"singletons", must(d.WithPrevalence(1, d.Prevalence(1)/2)), Options{}},
			{"subsample", must(d.Subsample(b.Context(), n/2, 1)), Options{}},
		} {
			for i, parent := range []*Fit{nil, f} {
				b.Run(fmt.Sprintf("n=%.0e/%s/%s", float64(n), c.name, []string{"cold", "warm"}[i]), func(b *testing.B) {
					for b.Loop() {
						must(0, must(start(b.Context(), c.data, c.options, parent)).Converge(b.Context(), nil))
					}
				})
			}
		}
	}
}
