// Command accuracy measures package estimate against known truths, and prints
// the tables of docs/estimates.md.
//
//	go run ./cmd/internal/accuracy [-seed N] [FILE...]
//
// The seed chooses the fresh sources. Each FILE is a real sample, which is
// thinned to one eleventh so that the rest shows what more effort would find.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"os"
)

func main() {
	seed := flag.Uint64("seed", 1, "chooses the fresh sources and the thinning")
	flag.Parse()
	if err := run(context.Background(), os.Stdout, *seed, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "accuracy:", err)
		os.Exit(1)
	}
}

// A suite is trials that share a table.
type suite struct {
	title  string
	trials []trial
	// bySize gives every sample size of a source its own row.
	bySize bool
}

func run(ctx context.Context, w io.Writer, seed uint64, files []string) error {
	recorded, err := benchmark()
	if err != nil {
		return err
	}
	suites := []suite{{title: "The benchmark, against the best peer for each quantity", trials: recorded, bySize: true}}
	for _, design := range designs {
		trials, err := design.draw(seed)
		if err != nil {
			return err
		}
		suites = append(suites, suite{title: design.title + ", against the classical estimators", trials: trials})
	}
	if len(files) > 0 {
		trials, err := thinned(ctx, files, seed)
		if err != nil {
			return err
		}
		suites = append(suites, suite{title: "Real samples, against iNEXT's extrapolation", trials: trials})
	}
	for _, s := range suites {
		if err := answer(ctx, s.trials); err != nil {
			return err
		}
		s.print(w)
	}
	return nil
}
