package headless

import (
	"context"
	"errors"
	"fmt"

	"github.com/hiprofile/hiprofile/kernel/internal/ipynb"
	"github.com/hiprofile/hiprofile/kernel/internal/repl"
)

// recorder keeps a cell's outputs. Progress and input are the terminal's.
type recorder struct {
	repl.Frontend
	echo bool
	kept repl.Recording
}

func (r *recorder) Write(stream repl.Stream, text string) {
	r.kept.Write(stream, text)
	if r.echo {
		r.Frontend.Write(stream, text)
	}
}

func (r *recorder) Display(b repl.Bundle) {
	r.kept.Display(b)
	if r.echo {
		r.Frontend.Display(b)
	}
}

func (r *recorder) Clear(wait bool) { r.kept.Clear(wait) }

// execute runs a cell, fills in its outputs and returns its failure, if any.
func execute(ctx context.Context, in repl.Interpreter, cell *ipynb.Cell, options Options) *repl.Error {
	out := &recorder{Frontend: options.Terminal, echo: options.Echo}
	result, err := in.Execute(ctx, repl.Cell{Name: fmt.Sprintf("In[%d]", cell.Count), Code: string(cell.Source)}, out)
	failure, _ := errors.AsType[*repl.Error](err)

	add := func(output ipynb.Output) { cell.Outputs = append(cell.Outputs, output) }
	for _, shown := range out.kept.Outputs(failure != nil || result != nil) {
		if shown.Stream != "" {
			add(ipynb.Output{Type: ipynb.Stream, Name: string(shown.Stream), Text: ipynb.Text(shown.Text)})
		} else {
			add(ipynb.Output{Type: ipynb.Display, Data: shown.Value.Data, Metadata: shown.Value.Metadata})
		}
	}
	if failure != nil {
		add(ipynb.Output{Type: ipynb.Error, ErrorName: failure.Kind, ErrorValue: failure.Message, Traceback: failure.Traceback})
	} else if result != nil {
		add(ipynb.Output{Type: ipynb.Result, Count: cell.Count, Data: result.Data, Metadata: result.Metadata})
		if options.Echo {
			options.Terminal.Display(*result)
		}
	}
	return failure
}
