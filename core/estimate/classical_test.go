package estimate_test

import (
	"math"
	"slices"
	"testing"

	"github.com/hiprofile/hiprofile/core/estimate"
	"github.com/hiprofile/hiprofile/core/profile"
)

func statistic(d profile.Profile, name string) estimate.Statistic {
	all := estimate.Classical(d)
	return all[slices.IndexFunc(all, func(s estimate.Statistic) bool { return s.Name == name })]
}

func TestClassicalOnBeetles(t *testing.T) {
	for name, want := range map[string]float64{
		// vegan 2.6-4
		"chao1_bc": 428.909090909091, "ace": 396.138449002728, "fisher_alpha": 82.9887137386776,
		"shannon": 4.06520980764313, "simpson": 0.955651693994908, "inverse_simpson": 1 / (1 - 0.955651693994908),
		// iNEXT 3.0.1
		"chao1": 463.311392405063, "shannon_chao": 4.81597115077925,
		"simpson_unbiased": 0.959701065579632, "coverage": 0.645926836922936,
		// Burnham and Overton (1978), and Good (1953)
		"jackknife1": 112 + 84*236.0/237, "jackknife2": 112 + 84*471.0/237 - 10*235.0*235/(237*236), "good_turing": 84.0 / 237,
	} {
		s := statistic(parse(beetles), name)
		near(t, name, s.Value, want, 1e-6)
		if s.Unit == "" || s.Definition == "" || s.Reason != "" {
			t.Errorf("%s is described as %+v", name, s)
		}
	}
}

// With few singletons the published formula cancels, but its series does not.
func TestChaoEntropyAgainstItsSeries(t *testing.T) {
	const n, f1, f2 = 402, 2.0, 200.0
	a := 2 * f2 / ((n-1)*f1 + 2*f2)
	var want float64
	for k := 1.0; k < n; k++ {
		want += f1 / n / k
		if k >= 2 {
			want += 2 * f2 / n / k
		}
	}
	for k := range 500 {
		want += f1 / n * math.Pow(1-a, float64(k+1)) / float64(n+k)
	}
	near(t, "the entropy", statistic(parse("1^2 2^200"), "shannon_chao").Value, want, 1e-10)
}

func TestClassicalUndefined(t *testing.T) {
	for text, want := range map[string][]string{
		"1^1":                     {"ace", "jackknife2", "fisher_alpha", "simpson_unbiased"},
		"1^500":                   {"ace", "fisher_alpha"},
		"40^1 42^1":               {"ace"},
		"2^1":                     nil,
		"1^13 3^2":                nil,
		"1^3000000000 2^70000000": nil,
	} {
		for _, s := range estimate.Classical(parse(text)) {
			undefined := slices.Contains(want, s.Name)
			if s.Defined() == undefined || (s.Reason != "") != undefined || math.IsInf(s.Value, 0) {
				t.Errorf("%s: got %+v", text, s)
			}
		}
	}
	if s := statistic(profile.Profile{}, "chao1"); s.Defined() || s.Reason != "the sample is empty" {
		t.Errorf("an empty sample gives %+v", s)
	}
}
