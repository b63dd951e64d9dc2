package estimate_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hiprofile/hiprofile/core/estimate"
	"github.com/hiprofile/hiprofile/core/profile"
)

// The sample is 5,000 draws from 5,000 equally likely symbols, whose entropy is 12.3 bits.
func ExampleNew() {
	d, err := profile.Parse("1^1833 2^924 3^319 4^73 5^14")
	if err != nil {
		log.Fatal(err)
	}
	e, err := estimate.New(context.Background(), d, estimate.Options{Base: 2})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d species seen, of about %.0f thousand\n", e.Observed, e.Richness.Value/1000)
	fmt.Printf("entropy %.1f %s\n", e.Entropy.Value, e.EntropyUnit())
	fmt.Printf("coverage %.2f\n", e.Coverage.Value)
	// Output:
	// 3163 species seen, of about 5 thousand
	// entropy 12.3 bits
	// coverage 0.63
}

// The first site was sampled less, so it looks the poorer of the two until
// both are seen at the same coverage.
func ExampleTable() {
	var sites []profile.Profile
	for _, text := range []string{"1^60 2^14 3^4", "1^8 2^15 3^19 4^20 5^15 6^10 7^6 8^3 9^2"} {
		d, err := profile.Parse(text)
		if err != nil {
			log.Fatal(err)
		}
		sites = append(sites, d)
	}
	rows, err := estimate.Table(context.Background(), sites, estimate.Options{}, nil)
	if err != nil {
		log.Fatal(err)
	}
	coverage, _ := estimate.CommonCoverage(rows)
	for _, row := range rows {
		p, err := row.Estimates.AtCoverage(0, coverage)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%d seen; over 100 at equal coverage: %t\n", row.Estimates.Observed, p.Diversity.Value > 100)
	}
	// Output:
	// 78 seen; over 100 at equal coverage: true
	// 98 seen; over 100 at equal coverage: false
}

func ExampleClassical() {
	// Beetles swept in Costa Rica by Janzen (1973).
	d, err := profile.Parse("1^84 2^10 3^4 4^3 5^5 6^1 7^2 8^1 14^1 42^1")
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range estimate.Classical(d)[:3] {
		fmt.Printf("%s: %.2f %s\n", s.Name, s.Value, s.Unit)
	}
	// Output:
	// chao1: 463.31 species
	// chao1_bc: 428.91 species
	// ace: 396.14 species
}
