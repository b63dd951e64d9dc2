package repl

import (
	"sync"
	"time"
)

const (
	// progressDelay keeps quick work from flashing a display, and leaves time
	// to render the first one within 0.3 s.
	progressDelay    = 150 * time.Millisecond
	progressInterval = 200 * time.Millisecond
	// workPerRender is the least time left to the work, in multiples of the
	// time that showing it took.
	workPerRender = 9
)

// Pace limits how often a Frontend shows progress. It is safe for concurrent use.
type Pace struct {
	mu   sync.Mutex
	next time.Time
}

// NewPace returns the pace for work that starts now.
func NewPace() *Pace { return &Pace{next: time.Now().Add(progressDelay)} }

// Do calls show if it is due and no other call is showing.
func (p *Pace) Do(show func()) {
	if !p.mu.TryLock() {
		return
	}
	defer p.mu.Unlock()
	start := time.Now()
	if start.Before(p.next) {
		return
	}
	show()
	p.next = time.Now().Add(max(progressInterval, min(workPerRender*time.Since(start), time.Second)))
}
