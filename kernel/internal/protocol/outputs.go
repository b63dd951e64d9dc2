package protocol

import (
	"strings"
	"sync"
	"time"

	"github.com/hiprofile/hiprofile/kernel/internal/repl"
)

const (
	// mergeInterval is how long printed text waits for more.
	mergeInterval = 50 * time.Millisecond

	// Jupyter's server drops output past 1,000 messages a second, so after a
	// burst each message makes the cell wait.
	burstMessages = 500
	messagePause  = 2 * time.Millisecond
)

// outputs publishes what one cell shows. It merges prints, bounds the total,
// and keeps a copy: no message removes a single output, so progress is removed
// by clearing the cell and sending the rest again.
type outputs struct {
	publish      func(message)
	newDisplayID func() string
	pace         *repl.Pace

	mu         sync.Mutex
	budget     repl.Budget
	kept       []message
	sent       int
	stream     repl.Stream // of text
	text       strings.Builder
	flushTimer *time.Timer
	clearNext  bool   // the next output replaces those so far
	progressID string // of the progress on show, if any
	finished   bool
}

func newOutputs(publish func(message), newDisplayID func() string) *outputs {
	return &outputs{publish: publish, newDisplayID: newDisplayID, pace: repl.NewPace()}
}

func (o *outputs) Write(stream repl.Stream, text string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.finished || text == "" {
		return
	}
	o.clearIfAsked()
	text, notice := o.budget.Print(text)
	o.print(stream, text)
	o.print(repl.Stderr, notice)
}

func (o *outputs) print(stream repl.Stream, text string) {
	if text == "" {
		return
	}
	if stream != o.stream {
		o.sendText()
		o.stream = stream
	}
	if o.text.Len() == 0 {
		o.flushTimer = time.AfterFunc(mergeInterval, o.flush)
	}
	o.text.WriteString(text)
}

func (o *outputs) Display(b repl.Bundle) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.finished {
		return
	}
	o.clearIfAsked()
	fits, notice := o.budget.Display(b)
	o.print(repl.Stderr, notice)
	if fits {
		o.sendText()
		o.keep(message{kind: displayData, content: displayContent{bundle: bundleOf(b)}})
	}
}

func (o *outputs) Clear(wait bool) {
	o.mu.Lock()
	defer o.mu.Unlock()
	switch {
	case o.finished:
	case wait:
		// Sent now, it would take effect when progress appears.
		o.clearNext = true
	default:
		o.clear(false)
	}
}

func (o *outputs) Progress(render func() repl.Bundle) {
	o.pace.Do(func() {
		b := render()
		o.mu.Lock()
		defer o.mu.Unlock()
		if o.finished {
			return
		}
		o.sendText()
		kind := updateDisplayData
		if o.progressID == "" {
			kind, o.progressID = displayData, o.newDisplayID()
		}
		o.send(message{kind: kind, content: displayContent{bundleOf(b), transient{o.progressID}}})
	})
}

// flush sends the text that waits to be merged.
func (o *outputs) flush() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.sendText()
}

// finish removes the progress and sends the cell's result or error, if any.
// Whatever comes later is dropped, since it would follow idle.
func (o *outputs) finish(last ...message) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.finished = true
	if len(last) > 0 {
		o.clearIfAsked()
	}
	o.sendText()
	if o.progressID != "" {
		// Waiting spares a flicker, but only an output that follows ends the wait.
		o.publish(message{kind: clearOutput, content: clearContent{Wait: len(o.kept)+len(last) > 0}})
		for _, m := range o.kept {
			o.send(m)
		}
	}
	for _, m := range last {
		o.publish(m)
	}
	if o.clearNext {
		o.publish(message{kind: clearOutput, content: clearContent{Wait: true}})
	}
	o.kept = nil
}

func (o *outputs) clearIfAsked() {
	if o.clearNext {
		o.clear(true)
	}
}

func (o *outputs) clear(wait bool) {
	o.sendText()
	o.send(message{kind: clearOutput, content: clearContent{wait}})
	o.kept, o.budget, o.clearNext, o.progressID = nil, repl.Budget{}, false, ""
}

func (o *outputs) sendText() {
	if o.text.Len() == 0 {
		return
	}
	o.flushTimer.Stop()
	o.keep(message{kind: stream, content: streamContent{o.stream, o.text.String()}})
	o.text.Reset()
}

func (o *outputs) keep(m message) {
	o.kept = append(o.kept, m)
	o.send(m)
}

func (o *outputs) send(m message) {
	o.publish(m)
	if o.sent++; o.sent > burstMessages {
		time.Sleep(messagePause)
	}
}
