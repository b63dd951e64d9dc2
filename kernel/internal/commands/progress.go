package commands

import (
	"sync"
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

// busy shows that work with no measure of its own goes on, until the returned
// function is called.
func busy(c *catalog.Call, label string) (done func()) {
	const interval = 100 * time.Millisecond
	report := progress(c, label)
	stop := make(chan struct{})
	var reporter sync.WaitGroup
	reporter.Go(func() {
		ticker := time.NewTicker(interval)
		defer ticker.Stop()
		for {
			select {
			case <-stop:
				return
			case <-ticker.C:
				report(0, 0)
			}
		}
	})
	return func() {
		close(stop)
		reporter.Wait()
	}
}
