package workbook

import (
	"cmp"
	"context"
	"errors"
	"regexp"
	"strconv"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/hiprofile/hiprofile/core/ingest/internal/table"
)

// sheet is the rows of a worksheet. Its numbers are read as stored, since a format
// would round them. Dates and truth values are stored as numbers too, so the first
// rows are also read as shown, which is slow, to tell which columns hold them.
type sheet struct {
	file   *excelize.File
	name   string
	head   table.Head
	filled bool
	tick   func()
}

const shownRows = 100

var (
	errHeadFull = errors.New("the head is full")
	shownAsDate = regexp.MustCompile(`\d[-/:]\d|\d\.\d+\.\d|\d[- ]\pL{3}.*\d|\d-\pL{3}|^\pL{3,9}[- ]\d\d|\d[年月]`)
)

func open(ctx context.Context, file *excelize.File, name string) (*sheet, error) {
	s := &sheet{file: file, name: name, tick: func() {}}
	err := s.each(ctx, 1, func(_, line int, cells [][]byte) error {
		if s.filled = s.filled || len(cells) > 0; !s.head.Add(line, cells) {
			return errHeadFull
		}
		return nil
	})
	if errors.Is(err, errHeadFull) {
		err = nil
	}
	return s, err
}

func (s *sheet) each(ctx context.Context, _ int, visit table.Visit) error {
	stored, err := s.file.Rows(s.name)
	if err != nil {
		return err
	}
	defer func() { _ = stored.Close() }()
	shown, err := s.file.Rows(s.name)
	if err != nil {
		return err
	}
	defer func() { _ = shown.Close() }()
	props, err := s.file.GetWorkbookProps()
	if err != nil {
		return err
	}
	from1904 := props.Date1904 != nil && *props.Date1904
	disguises := make(map[int]disguise)
	var cells [][]byte
	for line, filled := 1, 0; stored.Next(); line++ {
		values, err := stored.Columns(excelize.Options{RawCellValue: true})
		if err == nil && filled < shownRows && shown.Next() {
			err = unmask(disguises, values, shown)
		}
		if err != nil {
			return err
		}
		filled += min(len(values), 1)
		cells = cells[:0]
		for i, value := range values {
			switch disguises[i] {
			case date:
				value = asDate(value, from1904)
			case boolean:
				value = cmp.Or(map[string]string{"0": "FALSE", "1": "TRUE"}[value], value)
			}
			cells = append(cells, []byte(value))
		}
		s.tick()
		if err := errors.Join(ctx.Err(), visit(0, line, cells)); err != nil {
			return err
		}
	}
	return stored.Error()
}

// disguise is something other than a quantity that is stored as a number.
type disguise int

const (
	date disguise = iota + 1
	boolean
)

// unmask notes, by column, what the values of a row are once they are shown.
func unmask(disguises map[int]disguise, values []string, shown *excelize.Rows) error {
	texts, err := shown.Columns()
	for i, text := range texts[:min(len(values), len(texts))] {
		switch {
		case values[i] == "":
		case values[i] != text && shownAsDate.MatchString(text):
			disguises[i] = date
		case values[i] != text && (text == "TRUE" || text == "FALSE"):
			disguises[i] = boolean
		default:
			delete(disguises, i)
		}
	}
	return err
}

// asDate returns a stored number as a date or time in ISO 8601, and all else as it is.
func asDate(value string, from1904 bool) string {
	days, err := strconv.ParseFloat(value, 64)
	if err != nil {
		return value
	}
	moment, err := excelize.ExcelDateToTime(days, from1904)
	switch {
	case err != nil:
		return value
	case days < 1:
		return moment.Format(time.TimeOnly)
	case days == float64(int64(days)):
		return moment.Format(time.DateOnly)
	}
	return moment.Format(time.DateTime)
}
