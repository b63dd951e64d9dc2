// Package biom reads version 1 of the Biological Observation Matrix format, which
// is JSON: https://biom-format.org/documentation/format_versions/biom-1.0.html.
package biom

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/hiprofile/hiprofile/core/ingest/internal/number"
	"github.com/hiprofile/hiprofile/core/ingest/internal/reading"
	"github.com/hiprofile/hiprofile/core/ingest/internal/tally"
	"github.com/hiprofile/hiprofile/core/ingest/internal/text"
)

// maxSize bounds the JSON, which is held whole since its keys come in any order.
const maxSize = 2 << 30

// ErrNotBIOM is returned for JSON of any other kind.
var ErrNotBIOM = errors.New("this is JSON, but not a BIOM table")

type document struct {
	MatrixType string          `json:"matrix_type"`
	Shape      []int           `json:"shape"`
	Rows       []entry         `json:"rows"`
	Columns    []entry         `json:"columns"`
	Data       json.RawMessage `json:"data"`
}

type entry struct {
	ID identifier `json:"id"`
}

// identifier is a string, or a number as some writers have it.
type identifier string

func (id *identifier) UnmarshalJSON(b []byte) error {
	name := string(b)
	if strings.HasPrefix(name, `"`) {
		if err := json.Unmarshal(b, &name); err != nil {
			return err
		}
	}
	*id = identifier(text.Clean([]byte(name)))
	return nil
}

// Read reads the table in r, whose rows are species and whose columns are samples.
func Read(ctx context.Context, r io.Reader, request reading.Request) (*reading.Result, error) {
	doc, err := decode(r)
	if err != nil {
		return nil, err
	}
	if request.Samples == reading.InColumns {
		request.Samples = ""
	}
	if err := request.RefuseColumns("a BIOM table", reading.Counts); err != nil {
		return nil, err
	}
	result := &reading.Result{Format: "BIOM 1", Kind: reading.Counts}
	result.Notef("Samples are in columns and species in rows, as the format has it.")
	t := table{document: doc}
	for _, row := range doc.Rows {
		i, _ := t.matrix.Species.Index(string(row.ID))
		t.species = append(t.species, i)
	}
	if repeats := len(doc.Rows) - len(t.matrix.Species.Names); repeats > 0 {
		result.Notef("Summed %s into earlier rows of the same species.", reading.Several(repeats, "row"))
	}
	for _, column := range doc.Columns {
		if _, isNew := t.matrix.Samples.Index(string(column.ID)); !isNew {
			return nil, fmt.Errorf("the BIOM table has two samples named %s", reading.Quote(string(column.ID)))
		}
	}
	if err := t.fill(ctx); err != nil {
		return nil, err
	}
	result.Samples, err = t.matrix.Finish(ctx)
	return result, err
}

func decode(r io.Reader) (*document, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxSize+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxSize {
		return nil, fmt.Errorf("the BIOM table is larger than the limit of %d GiB", maxSize>>30)
	}
	if !bytes.Contains(data, []byte(`"matrix_type"`)) && !bytes.Contains(data, []byte("Biological Observation Matrix")) {
		return nil, ErrNotBIOM
	}
	doc := new(document)
	if err := json.Unmarshal(text.Repair(data), doc); err != nil {
		return nil, fmt.Errorf("the BIOM table is damaged or cut short: %w", err)
	}
	if doc.MatrixType = strings.ToLower(strings.TrimSpace(doc.MatrixType)); doc.MatrixType != "sparse" && doc.MatrixType != "dense" {
		return nil, fmt.Errorf(`the BIOM table's matrix_type is %s, not "sparse" or "dense"`, reading.Quote(doc.MatrixType))
	}
	if len(doc.Shape) != 2 || doc.Shape[0] != len(doc.Rows) || doc.Shape[1] != len(doc.Columns) {
		return nil, fmt.Errorf("the BIOM table has %d rows and %d columns, which is not its shape", len(doc.Rows), len(doc.Columns))
	}
	return doc, nil
}

type table struct {
	*document
	species []int // by row
	matrix  tally.Matrix
}

// fill walks the data, which are valid JSON, without making a value of each cell.
func (t *table) fill(ctx context.Context) error {
	errShape := errors.New("the BIOM table's data do not fit its shape")
	rest, ok := bytes.CutPrefix(t.Data, []byte("["))
	if !ok {
		return errShape
	}
	var cells [][]byte
	for row := 0; ; row++ {
		if rest, ok = bytes.CutPrefix(bytes.TrimLeft(rest, ", \t\n"), []byte("[")); !ok {
			if string(rest) != "]" || t.MatrixType == "dense" && row != len(t.Rows) {
				return errShape
			}
			return nil
		}
		var list []byte
		list, rest, _ = bytes.Cut(rest, []byte("]"))
		cells = cells[:0]
		for cell := range bytes.SplitSeq(list, []byte(",")) {
			cells = append(cells, bytes.Trim(cell, " \t\n\""))
		}
		var err error
		switch {
		case t.MatrixType == "sparse" && len(cells) == 3:
			err = t.add(index(cells[0]), index(cells[1]), cells[2])
		case t.MatrixType == "dense" && len(cells) == len(t.Columns):
			for column := 0; column < len(cells) && err == nil; column++ {
				err = t.add(row, column, cells[column])
			}
		case len(bytes.TrimSpace(list)) > 0 || t.MatrixType == "dense":
			err = errShape
		}
		if err == nil && row%256 == 0 {
			err = ctx.Err()
		}
		if err != nil {
			return err
		}
	}
}

func index(cell []byte) int {
	if i, class := number.Point.Parse(cell); class == number.Count && i < maxSize {
		return int(i)
	}
	return -1
}

func (t *table) add(row, column int, cell []byte) error {
	if row < 0 || row >= len(t.Rows) || column < 0 || column >= len(t.Columns) {
		return errors.New("the BIOM table's data refer to a row or column that it does not have")
	}
	count, class := number.Point.Parse(cell)
	if class != number.Count && class != number.Blank {
		return fmt.Errorf("row %s, column %s: %s %s", reading.Quote(string(t.Rows[row].ID)),
			reading.Quote(string(t.Columns[column].ID)), reading.Quote(string(cell)), class.Fault())
	}
	t.matrix.Add(t.species[row], column, count)
	return nil
}
