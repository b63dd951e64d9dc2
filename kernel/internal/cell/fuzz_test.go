package cell

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/hiprofile/hiprofile/kernel/internal/cell/fault"
	"github.com/hiprofile/hiprofile/kernel/internal/repl"
)

// FuzzCell checks that no text gives a panic, whether it is run or edited.
func FuzzCell(f *testing.F) {
	for _, e := range readDoctest(f, doctests[0]) {
		f.Add(e.code, uint(len(e.code)/2))
	}
	f.Fuzz(func(t *testing.T, code string, at uint) {
		in := New(Config{})
		in.heapLimit = func() uint64 { return 1 << 29 }
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		defer cancel()
		_, err := in.Execute(ctx, repl.Cell{Code: code}, nowhere{})
		if failure, ok := errors.AsType[*repl.Error](err); err != nil && (!ok || failure.Kind == string(fault.Internal)) {
			t.Fatal(err)
		}
		cursor := int(at % uint(len(code)+1))
		if c := in.Complete(code, cursor); c.Start < 0 || c.Start > c.End || c.End != cursor {
			t.Fatalf("at %d the completion replaces %d to %d", cursor, c.Start, c.End)
		}
		in.Inspect(code, cursor)
		in.IsComplete(code)
	})
}
