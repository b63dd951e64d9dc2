package widget

import (
	"context"
	"errors"
	"strings"

	"github.com/hiprofile/hiprofile/kernel/internal/repl"
)

// stderrType is the MIME type that front ends show in the colours of an error.
const stderrType = "application/vnd.jupyter.stderr"

// capture is a repl.Frontend that keeps what one drawing shows. Printed text
// becomes a display as well, so that it never merges with the cell's own.
type capture struct {
	progress func(render func() repl.Bundle)
	budget   repl.Budget
	shown    []repl.Bundle
	stream   repl.Stream // of text
	text     strings.Builder
}

// record returns what draw shows, and then its error if it fails.
func record(ctx context.Context, draw Draw, progress func(render func() repl.Bundle)) ([]repl.Bundle, error) {
	c := &capture{progress: progress}
	err := draw(ctx, c)
	if failure, ok := errors.AsType[*repl.Error](err); ok && len(failure.Traceback) > 0 {
		c.print(repl.Stderr, strings.Join(failure.Traceback, "\n"))
	} else if err != nil {
		c.print(repl.Stderr, err.Error())
	}
	c.endText()
	return c.shown, err
}

func (c *capture) Write(stream repl.Stream, text string) {
	text, notice := c.budget.Print(text)
	c.print(stream, text)
	c.print(repl.Stderr, notice)
}

func (c *capture) print(stream repl.Stream, text string) {
	if text != "" && stream != c.stream {
		c.endText()
		c.stream = stream
	}
	c.text.WriteString(text)
}

func (c *capture) endText() {
	if c.text.Len() == 0 {
		return
	}
	b := repl.Text(strings.TrimSuffix(c.text.String(), "\n"))
	if c.stream == repl.Stderr {
		b.Data[stderrType] = encode(b.Text())
	}
	c.shown = append(c.shown, b)
	c.text.Reset()
}

func (c *capture) Display(b repl.Bundle) {
	fits, notice := c.budget.Display(b)
	c.print(repl.Stderr, notice)
	if fits {
		c.endText()
		c.shown = append(c.shown, b)
	}
}

func (c *capture) Progress(render func() repl.Bundle) { c.progress(render) }

func (c *capture) Clear(bool) {
	c.shown, c.budget = nil, repl.Budget{}
	c.text.Reset()
}

func (*capture) Input(context.Context, string, bool) (string, error) {
	return "", errors.New("a function under controls cannot ask for input")
}

func (*capture) Comms() repl.Comms { return nil }
