package tally

import (
	"maps"
	"math/rand/v2"
	"strconv"
	"strings"
	"sync"
	"testing"
)

func TestTallyAgreesWithAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	want := make(map[string]int64)
	keys := make([]string, 200_000)
	for i := range keys {
		// Lengths fall on both sides of the longest inline key, and zeros pad as slots do.
		keys[i] = strconv.Itoa(random.IntN(1+random.IntN(5000))) + strings.Repeat("\x00", random.IntN(9))
		want[keys[i]] += 2
	}
	counts := New()
	var group sync.WaitGroup
	for w := range counts.Workers() {
		group.Go(func() {
			for i := w; i < len(keys); i += counts.Workers() {
				counts.Worker(w).Add([]byte(keys[i]), 2)
			}
		})
	}
	group.Wait()
	p, all, err := counts.Profile()
	if err != nil {
		t.Fatal(err)
	}
	if got := maps.Collect(all); !maps.Equal(got, want) || p.Distinct() != int64(len(want)) || p.N() != 2*int64(len(keys)) {
		t.Errorf("got %d keys and n = %d, want %d keys and their counts", len(got), p.N(), len(want))
	}
}
