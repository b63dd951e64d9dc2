package pml_test

import (
	"bytes"
	"context"
	"fmt"

	"github.com/hiprofile/hiprofile/core/pml"
	"github.com/hiprofile/hiprofile/core/profile"
)

// Ten symbols seen twice each are best explained by twelve, as the paper's introduction finds.
func ExampleSolve() {
	d, _ := profile.Parse("2^10")
	f, _ := pml.Solve(context.Background(), d, pml.Options{})
	fmt.Println(f.Distribution().Support(), "symbols by", f.Method())
	fmt.Printf("%.4f of the mass is unseen\n", f.MissingMass())
	// Output:
	// 12 symbols by closed form (Theorem 14)
	// 0.1667 of the mass is unseen
}

func ExampleFit_Run() {
	ctx := context.Background()
	d, _ := profile.Parse("1^120 2^45 3^20 4^9 7^4 15^2 40^1")
	f, _ := pml.Start(ctx, d, pml.Options{Seed: 1})
	_ = f.Run(ctx, 25, nil)

	var file bytes.Buffer
	_ = f.Save(&file)
	resumed, _ := pml.Load(&file)
	_ = resumed.Run(ctx, 35, nil)
	_ = f.Run(ctx, 35, nil)
	fmt.Println(resumed.Steps(), "steps; distance", resumed.Distribution().Distance(f.Distribution()))
	// Output:
	// 60 steps; distance 0
}
