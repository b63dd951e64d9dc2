package estimate

import (
	"context"
	"errors"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/hiprofile/hiprofile/core/profile"
)

// A Row is the result for one of several samples.
type Row struct {
	// Estimates is nil if Err says why there are none, as for an empty sample.
	Estimates *Estimates
	Err       error
	// Mark is empty for an ordinary sample. For an empty or degenerate one it says
	// in a few words what is amiss, such as "empty" or "only singletons".
	Mark string
}

// Table returns a row for each sample, computed on all cores. A sample that has
// no estimates does not stop the others. If progress is not nil, it is called on
// the caller's goroutine with the number of rows done.
func Table(ctx context.Context, samples []profile.Profile, o Options, progress func(done int)) ([]Row, error) {
	if _, err := o.withDefaults(); err != nil {
		return nil, err
	}
	rows := make([]Row, len(samples))
	finished := make(chan struct{}, len(samples))
	go func() {
		defer close(finished)
		var workers errgroup.Group
		workers.SetLimit(runtime.GOMAXPROCS(0))
		for i := 0; i < len(samples) && ctx.Err() == nil; i++ {
			workers.Go(func() error {
				rows[i] = newRow(ctx, samples[i], o)
				if len(samples) > roomyTable {
					rows[i].Estimates.shed()
				}
				finished <- struct{}{}
				return nil
			})
		}
		_ = workers.Wait() // each row keeps its own error
	}()
	done := 0
	for range finished {
		if done++; progress != nil {
			progress(done)
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return rows, nil
}

// roomyTable is the most rows that keep their posteriors, of a megabyte or two each.
const roomyTable = 64

// shed lets go of the posterior, which the methods then fit again as they need it.
// It first keeps the figures that a table of results has for every row.
func (e *Estimates) shed() {
	if e == nil {
		return
	}
	hill1, _ := e.Hill(1) // Only a negative order is an error.
	hill2, _ := e.Hill(2)
	e.keptHill = map[float64]Interval{1: hill1, 2: hill2}
	e.keptNew = map[float64]Interval{1: e.newSpecies(1), 10: e.newSpecies(10)}
	e.posterior = nil
	e.Trusting.shed()
}

// fitted returns e with its posterior.
func (e *Estimates) fitted() *Estimates {
	if e.posterior != nil {
		return e
	}
	again := *e
	// The same fit has succeeded before, and nothing cancels this one.
	again.posterior, _ = e.Options.fit(context.Background(), e.Data)
	return &again
}

func newRow(ctx context.Context, d profile.Profile, o Options) Row {
	e, err := New(ctx, d, o)
	row := Row{Estimates: e, Err: err}
	switch {
	case errors.Is(err, profile.ErrEmpty):
		row.Mark = "empty"
	case d.N() == d.Distinct() && !d.Truncated():
		row.Mark = "only singletons"
	case err != nil:
		row.Mark = "failed"
	case d.Distinct() == 1 && !d.Truncated():
		row.Mark = "one species"
	}
	return row
}

// CommonCoverage returns the highest coverage that every unmarked row reaches at
// twice its size, which is where Chao and Jost (2012) advise comparing samples.
// It reports false if no row has a coverage.
func CommonCoverage(rows []Row) (coverage float64, ok bool) {
	// Saturated samples would otherwise meet at 1, which no finite size reaches.
	coverage = 0.9999
	for _, row := range rows {
		if e := row.Estimates; e != nil && row.Mark == "" && e.Coverage.Defined() {
			coverage, ok = min(coverage, e.coverageAtDouble), true
		}
	}
	if !ok {
		return 0, false
	}
	return coverage, true
}
