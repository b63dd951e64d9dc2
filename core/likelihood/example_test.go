package likelihood_test

import (
	"context"
	"fmt"
	"math"

	"github.com/hiprofile/hiprofile/core/dist"
	"github.com/hiprofile/hiprofile/core/likelihood"
	"github.com/hiprofile/hiprofile/core/profile"
)

// The paper's first example: a fair coin explains the pattern of @@# better,
// at 1/4, than the empirical distribution does, at 2/9.
func ExampleLogProb() {
	d, _ := profile.FromSequence([]rune("@@#"))
	coin, _ := dist.Uniform(2)
	for _, p := range []dist.Distribution{dist.Empirical(d), coin} {
		result, _ := likelihood.LogProb(context.Background(), p, d, 0)
		fmt.Printf("%.4f (%s)\n", math.Exp(result.LogProb), result.Method)
	}
	// Output:
	// 0.2222 (exact)
	// 0.2500 (exact)
}
