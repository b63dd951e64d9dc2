package protocol

import (
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/hiprofile/hiprofile/kernel/internal/repl"
)

// outputArea applies messages to a cell's outputs as the protocol says a client does.
type outputArea struct {
	mu        sync.Mutex
	outputs   []shownOutput
	clearNext bool
	received  []msgType
}

type shownOutput struct{ kind, text, displayID string }

func (a *outputArea) apply(m message) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.received = append(a.received, m.kind)
	var next shownOutput
	switch content := m.content.(type) {
	case clearContent:
		if a.clearNext = content.Wait; !content.Wait {
			a.outputs = nil
		}
		return
	case streamContent:
		next = shownOutput{kind: string(content.Name), text: content.Text}
	case displayContent:
		next = shownOutput{"display", repl.Bundle{Data: content.Data}.Text(), content.Transient.DisplayID}
	default:
		next.kind = string(m.kind)
	}
	if m.kind == updateDisplayData {
		a.outputs[slices.IndexFunc(a.outputs, func(o shownOutput) bool { return o.displayID == next.displayID })] = next
		return
	}
	if a.clearNext {
		a.outputs, a.clearNext = nil, false
	}
	if last := len(a.outputs) - 1; m.kind == stream && last >= 0 && a.outputs[last].kind == next.kind {
		a.outputs[last].text += next.text
	} else {
		a.outputs = append(a.outputs, next)
	}
}

func (a *outputArea) state() ([]shownOutput, []msgType) {
	a.mu.Lock()
	defer a.mu.Unlock()
	return slices.Clone(a.outputs), slices.Clone(a.received)
}

func newTestOutputs() (*outputs, *outputArea) {
	area := new(outputArea)
	return newOutputs(area.apply, new(session).newID), area
}

func working() repl.Bundle { return repl.Text("working") }

// cellOfSteps runs a cell whose steps are the base-6 digits of program, and
// returns the outputs that it leaves.
func cellOfSteps(program int, withProgress bool, last ...message) []shownOutput {
	out, area := newTestOutputs()
	for ; program > 0; program /= 6 {
		switch program % 6 {
		case 0:
			out.Write(repl.Stdout, "a")
		case 1:
			out.Write(repl.Stderr, "b")
		case 2:
			out.Display(repl.Text("c"))
		case 3:
			out.Clear(true)
		case 4:
			out.Clear(false)
		case 5:
			if withProgress {
				time.Sleep(time.Second)
				out.Progress(working)
			}
		}
	}
	out.finish(last...)
	shown, _ := area.state()
	return shown
}

func TestProgressLeavesNoMark(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for program := range 6 * 6 * 6 * 6 * 6 {
			for _, last := range [][]message{nil, {{kind: executeResult}}} {
				with, without := cellOfSteps(program, true, last...), cellOfSteps(program, false, last...)
				if !slices.Equal(with, without) {
					t.Fatalf("program %d leaves %q with progress and %q without", program, with, without)
				}
			}
		}
	})
}

func TestProgressComesSoonAndThenSeldom(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		out, area := newTestOutputs()
		work := func(milliseconds int) {
			for range milliseconds {
				time.Sleep(time.Millisecond)
				out.Progress(working)
			}
		}
		work(100)
		if _, received := area.state(); len(received) > 0 {
			t.Errorf("quick work sent %v", received)
		}
		work(100)
		if _, received := area.state(); !slices.Equal(received, []msgType{displayData}) {
			t.Errorf("0.2 s of work sent %v; want one display", received)
		}
		work(2000)
		if shown, received := area.state(); len(shown) != 1 || len(received) < 5 || len(received) > 20 {
			t.Errorf("2 s more left %q after %d messages; want one display and a few updates a second", shown, len(received))
		}
	})
}

func TestPrintsAreMergedButNotHeldBack(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		out, area := newTestOutputs()
		for range 1000 {
			out.Write(repl.Stdout, "line\n")
		}
		time.Sleep(100 * time.Millisecond)
		shown, received := area.state()
		if len(received) != 1 || shown[0].text != strings.Repeat("line\n", 1000) {
			t.Errorf("1000 prints came as %v", received)
		}

		out.finish()
		out.Write(repl.Stdout, "late")
		out.Display(working())
		time.Sleep(time.Second)
		out.Progress(working)
		if _, received := area.state(); len(received) != 1 {
			t.Errorf("output after the cell's end was sent: %v", received)
		}
	})
}
