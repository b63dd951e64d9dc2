// Package workbook reads a sheet of an Excel workbook as a table.
package workbook

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/hiprofile/hiprofile/core/ingest/internal/reading"
	"github.com/hiprofile/hiprofile/core/ingest/internal/table"
)

// MaxUnpacked is the size in bytes of the largest workbook once it is unzipped.
const MaxUnpacked = 2 << 30

// ErrTooLarge is returned past MaxUnpacked.
var ErrTooLarge = fmt.Errorf("the workbook unpacks to more than the limit of %d GiB; save the sheet as CSV", MaxUnpacked>>30)

// Read reads the requested sheet of the workbook in data, whose directory is
// archive, or else the only one with data. It calls tick now and then.
func Read(ctx context.Context, data []byte, archive *zip.Reader, request reading.Request, tick func()) (result *reading.Result, err error) {
	var unpacked uint64
	for _, file := range archive.File {
		if unpacked += min(file.UncompressedSize64, MaxUnpacked+1); unpacked > MaxUnpacked {
			return nil, ErrTooLarge
		}
	}
	// excelize indexes by what a file says, and panics on some damaged ones.
	defer func() {
		if cause := recover(); cause != nil {
			result, err = nil, fmt.Errorf("the workbook is damaged: %v", cause)
		}
	}()
	// Equal limits keep excelize from unpacking into temporary files.
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: MaxUnpacked, UnzipXMLSizeLimit: MaxUnpacked})
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	defer func() { _ = file.Close() }()
	s, err := choose(ctx, file, request.Sheet)
	if err != nil {
		return nil, err
	}
	s.tick, request.Sheet = tick, ""
	source := table.Source{Format: "Excel workbook, sheet " + reading.Quote(s.name), Head: s.head, Each: s.each, Tabular: true}
	if result, err = table.Read(ctx, source, request); err != nil {
		return nil, fmt.Errorf("sheet %s: %w", reading.Quote(s.name), err)
	}
	if hasUncomputed(file) {
		result.Warnf("The workbook has formulas that were never computed, which count as blank. To compute them, open it in a spreadsheet and save it.")
	}
	return result, nil
}

// hasUncomputed reports whether any sheet has a formula with no stored value, as
// libraries write them.
func hasUncomputed(file *excelize.File) bool {
	for name, content := range file.Pkg.Range {
		path, _ := name.(string)
		if xml, ok := content.([]byte); ok && strings.HasPrefix(path, "xl/worksheets/") && bytes.Contains(xml, []byte("</f>")) && uncomputed.Match(xml) {
			return true
		}
	}
	return false
}

// uncomputed leaves out formulas of type "str", whose value may be the empty text.
var uncomputed = regexp.MustCompile(`<c r="\w+"(?: s="\d+")?(?: t="n")?><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>`)

var notesName = regexp.MustCompile(`(?i)^(notes?|read ?me|meta ?data|info|about|legend|key|cover|contents)$`)

func choose(ctx context.Context, file *excelize.File, wanted string) (*sheet, error) {
	names := file.GetSheetList()
	if wanted != "" {
		i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(strings.TrimSpace(name), wanted) })
		if i < 0 {
			return nil, fmt.Errorf("sheet=%s is not in the workbook, which has %s", reading.Quote(wanted), reading.Named("sheet", names))
		}
		return open(ctx, file, names[i])
	}
	var filled, withData []*sheet
	for _, name := range names {
		s, err := open(ctx, file, name)
		if err != nil {
			return nil, err
		}
		if visible, _ := file.GetSheetVisible(name); visible && s.filled {
			filled = append(filled, s)
			if s.head.HasData() && !notesName.MatchString(name) {
				withData = append(withData, s)
			}
		}
	}
	switch {
	case len(withData) == 1:
		return withData[0], nil
	case len(filled) == 1:
		return filled[0], nil
	case len(filled) == 0 && len(names) < 2:
		return nil, reading.ErrNoData
	}
	return nil, fmt.Errorf("the workbook has %s: choose one with sheet=", reading.Named("sheet", names))
}
