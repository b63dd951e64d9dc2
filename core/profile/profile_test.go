package profile_test

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"github.com/hiprofile/hiprofile/core/internal/brute"
	"github.com/hiprofile/hiprofile/core/profile"
)

func parse(t *testing.T, text string) profile.Profile {
	t.Helper()
	d, err := profile.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// The values are those of section 2 of the paper.
func Example() {
	word := []rune("abracadabra")
	d, _ := profile.FromSequence(word)
	canonical, _ := d.CanonicalPattern()
	fmt.Println(profile.Pattern(word))
	fmt.Println(d, "has", d.N(), "observations of", d.Distinct(), "symbols")
	fmt.Println(canonical)
	// Output:
	// [1 2 3 1 4 1 5 1 2 3 1]
	// 1^2 2^2 5^1 has 11 observations of 5 symbols
	// [1 1 1 1 1 2 2 3 3 4 5]
}

func TestParseTidies(t *testing.T) {
	if got := parse(t, " 5^1\t1^1 3^0 0^0\n2^2 1^1 ").String(); got != "1^2 2^2 5^1" {
		t.Errorf("got %q", got)
	}
}

func TestParseNamesTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"": "empty", "2^0": "empty", "3": `"3"`, "1^2.5": `"1^2.5"`, "1^-2": "negative", "-1^2": "negative", "0^4": "multiplicity 0",
		"1^99999999999999999999": "limit", "4000000000^4000000000": "limit", "1^4611686018427387904 2^1": "limit",
	} {
		if _, err := profile.Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Parse(%q) = %v, want an error with %s", text, err, want)
		}
	}
}

func TestOmitted(t *testing.T) {
	d := parse(t, "1^3 2^1")
	for _, bad := range []profile.Omitted{{Distinct: 3, N: 2}, {Distinct: 3}, {N: 3}, {Distinct: -2, N: 5}} {
		if _, err := d.WithOmitted(bad); err == nil {
			t.Errorf("accepted %+v", bad)
		}
	}
	omitted := profile.Omitted{Distinct: 2, N: profile.Unknown}
	cut, _ := d.WithOmitted(omitted)
	changed, err := cut.WithPrevalence(1, 7)
	if err != nil || changed.String() != "1^7 2^1" || changed.Omitted() != omitted || !cut.Truncated() || cut.Equal(d) {
		t.Errorf("got %v omitting %+v, error %v", changed, changed.Omitted(), err)
	}
}

func TestPatternCountsAddUpToBellNumbers(t *testing.T) {
	for n, bell := range []int64{1, 2, 5, 15, 52, 203, 877, 4140, 21147, 115975} {
		total := new(big.Int)
		for d := range brute.Profiles(int64(n + 1)) {
			count, _ := d.PatternCount()
			total.Add(total, count)
			if want := math.Log(float64(count.Int64())); math.Abs(d.LogPatternCount()-want) > 1e-10 {
				t.Errorf("%v: log count %v, want %v", d, d.LogPatternCount(), want)
			}
		}
		if total.Int64() != bell {
			t.Errorf("length %d has %v patterns, want %d", n+1, total, bell)
		}
	}
}

func TestHugePatternsAreRefused(t *testing.T) {
	d := parse(t, "1^1000000000000")
	_, patternErr := d.CanonicalPattern()
	if _, countErr := d.PatternCount(); patternErr == nil || countErr == nil {
		t.Errorf("errors %v and %v", patternErr, countErr)
	}
}

func TestSubsampleAndRarefyAgreeWithAllSubsets(t *testing.T) {
	const size, draws = 5, 5000
	word := []rune("abracadabra")
	d, _ := profile.FromSequence(word)
	want, subsets, distinct := map[string]float64{}, 0.0, 0.0
	for mask := range uint(1) << len(word) {
		if bits.OnesCount(mask) == size {
			i := -1
			part, _ := profile.FromSequence(slices.DeleteFunc(slices.Clone(word), func(rune) bool { i++; return mask>>i&1 == 0 }))
			want[part.String()]++
			subsets++
			distinct += float64(part.Distinct())
		}
	}
	if got, _ := d.Rarefy(size); math.Abs(got-distinct/subsets) > 1e-12 {
		t.Errorf("Rarefy = %v, want %v", got, distinct/subsets)
	}
	got := map[string]float64{}
	for seed := range uint64(draws) {
		part, _ := d.Subsample(t.Context(), size, seed)
		got[part.String()]++
	}
	for text, count := range want {
		if mean := draws * count / subsets; math.Abs(got[text]-mean) > 4*math.Sqrt(mean) {
			t.Errorf("%s drawn %v times, want about %.0f", text, got[text], mean)
		}
	}
}

func TestSubsampleOfBillions(t *testing.T) {
	d := parse(t, "1^3000000000 2^700000000 3^90000000 50000000^2")
	for _, n := range []int64{1, 1000, d.N() / 3, d.N() - 1, d.N()} {
		part, err := d.Subsample(t.Context(), n, 1)
		want, _ := d.Rarefy(n)
		if err != nil || part.N() != n || math.Abs(float64(part.Distinct())-want) > 4*math.Sqrt(want) {
			t.Errorf("%d wanted: %d observations of %d symbols, want about %.0f; error %v", n, part.N(), part.Distinct(), want, err)
		}
	}
}
