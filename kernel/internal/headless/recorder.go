package headless

import (
	"strings"

	"github.com/hiprofile/hiprofile/kernel/internal/ipynb"
	"github.com/hiprofile/hiprofile/kernel/internal/repl"
)

// A recorder keeps one cell's outputs as Jupyter would save them, within the
// same limits as the kernel. Progress and input are the terminal's.
type recorder struct {
	repl.Frontend
	echo bool

	outputs   []ipynb.Output
	budget    repl.Budget
	stream    repl.Stream // Of text.
	text      strings.Builder
	clearNext bool
}

func (r *recorder) Write(stream repl.Stream, text string) {
	if text == "" {
		return
	}
	if r.echo {
		r.Frontend.Write(stream, text)
	}
	r.clearIfAsked()
	text, notice := r.budget.Print(text)
	r.print(stream, text)
	r.print(repl.Stderr, notice)
}

func (r *recorder) print(stream repl.Stream, text string) {
	if text != "" && stream != r.stream {
		r.endText()
		r.stream = stream
	}
	r.text.WriteString(text)
}

func (r *recorder) endText() {
	if r.text.Len() > 0 {
		r.outputs = append(r.outputs, ipynb.Output{Type: ipynb.Stream, Name: string(r.stream), Text: ipynb.Text(r.text.String())})
		r.text.Reset()
	}
}

func (r *recorder) Display(b repl.Bundle) {
	r.clearIfAsked()
	fits, notice := r.budget.Display(b)
	r.print(repl.Stderr, notice)
	if fits {
		r.show(ipynb.Output{Type: ipynb.Display}, b)
	}
}

// show adds output with b as its content.
func (r *recorder) show(output ipynb.Output, b repl.Bundle) {
	if r.echo {
		r.Frontend.Display(b)
	}
	output.Data, output.Metadata = b.Data, b.Metadata
	r.add(output)
}

func (r *recorder) add(output ipynb.Output) {
	r.clearIfAsked()
	r.endText()
	r.outputs = append(r.outputs, output)
}

func (r *recorder) Clear(wait bool) {
	if r.clearNext = wait; !wait {
		r.outputs, r.budget = nil, repl.Budget{}
		r.text.Reset()
	}
}

func (r *recorder) clearIfAsked() {
	if r.clearNext {
		r.Clear(false)
	}
}

func (r *recorder) finish() []ipynb.Output {
	r.endText()
	return r.outputs
}
