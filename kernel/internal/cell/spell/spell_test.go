package spell

import "testing"

func TestNearest(t *testing.T) {
	known := []string{"max_support", "min_prob", "seed", "steps", "n", "größe"}
	for typed, want := range map[string]string{
		"maxSupport": "max_support", "max_supprot": "max_support", "sede": "seed", "step": "steps", "N": "n", "grösse": "größe",
		"max": "max_support", "ma": "", "m": "", "method": "", "seed": "", "": "",
	} {
		if got := Nearest(typed, known); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", typed, got, want)
		}
	}
}
