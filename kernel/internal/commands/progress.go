package commands

import (
	"sync"
	"sync/atomic"
	"time"

	"github.com/hiprofile/hiprofile/display"
	"github.com/hiprofile/hiprofile/kernel/internal/commands/catalog"
	"github.com/hiprofile/hiprofile/kernel/internal/repl"
)

// progress returns a function that reports how much of some work is done. A
// total of 0 is unknown.
func progress(c *catalog.Call, label string) func(done, total int64) {
	return func(done, total int64) {
		c.Out.Progress(func() repl.Bundle { return repl.Bundle(display.Progress(label, done, total)) })
	}
}

// work reports progress by the clock, for parts that are too slow to wait for.
type work struct {
	done     atomic.Int64
	finished chan struct{}
	reporter sync.WaitGroup
}

// startWork reports on work of some parts, or of no known size if 0, until stop is called.
func startWork(c *catalog.Call, label string, parts int) *work {
	const interval = 50 * time.Millisecond
	if parts == 1 {
		parts = 0 // A bar would stay at 0% to the end.
	}
	w := &work{finished: make(chan struct{})}
	report := progress(c, label)
	w.reporter.Go(func() {
		ticker := time.NewTicker(interval)
		defer ticker.Stop()
		for {
			select {
			case <-w.finished:
				return
			case <-ticker.C:
				report(w.done.Load(), int64(parts))
			}
		}
	})
	return w
}

func (w *work) reach(done int) { w.done.Store(int64(done)) }

func (w *work) stop() {
	close(w.finished)
	w.reporter.Wait()
}

// busy shows that work with no measure goes on, until the returned function is called.
func busy(c *catalog.Call, label string) (stop func()) { return startWork(c, label, 0).stop }

// withoutProgress is a front end for the parts of some work that reports as a whole.
type withoutProgress struct{ repl.Frontend }

func (withoutProgress) Progress(func() repl.Bundle) {}
