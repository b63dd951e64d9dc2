package table

import (
	"context"

	"github.com/hiprofile/hiprofile/core/ingest/internal/delimited"
	"github.com/hiprofile/hiprofile/core/ingest/internal/text"
)

// FromText returns the rows of r, which has at least size bytes.
func FromText(r *text.Reader, dialect delimited.Dialect, size int64) (Source, error) {
	start, whole, err := r.Head(dialect.Cut)
	if err != nil {
		return Source{}, err
	}
	source := Source{Format: dialect.String(), Dialect: &dialect, Quoted: len(start) > 0 && start[0] == '"'}
	source.Head.Partial = !whole
	used := 0
	for line, cells := range dialect.Rows(start, 1) {
		if dialect.Layout == delimited.Lines {
			cells[0] = delimited.Unquote(cells[0])
		}
		if !source.Head.Add(line, cells) {
			break
		}
		for _, cell := range cells {
			used += len(cell) + 1
		}
	}
	source.Size = float64(size) / float64(max(used, 1))
	source.Each = func(ctx context.Context, workers int, visit Visit) error {
		return r.Each(ctx, dialect.Cut, workers, func(worker int, block text.Block) error {
			for line, cells := range dialect.Rows(block.Text, block.Line) {
				if err := visit(worker, line, cells); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return source, nil
}
