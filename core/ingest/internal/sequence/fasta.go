package sequence

import (
	"bytes"
	"fmt"

	"github.com/hiprofile/hiprofile/core/ingest/internal/text"
)

var (
	fasta     = Format{"FASTA", cutFASTA, parseFASTA}
	nextTitle = []byte("\n>")
)

func cutFASTA(b []byte) int { return bytes.LastIndex(b, nextTitle) + 1 }

func parseFASTA(block text.Block, visit func(record) error) error {
	rest, line := block.Text, block.Line
	for len(rest) > 0 && rest[0] != '>' {
		var skipped []byte
		skipped, rest = cutLine(rest)
		if skipped = bytes.TrimSpace(skipped); len(skipped) > 0 && skipped[0] != ';' && skipped[0] != '#' {
			return fmt.Errorf(`line %d: a FASTA record must begin with ">"`, line)
		}
		line++
	}
	for len(rest) > 0 {
		end := len(rest)
		if at := bytes.Index(rest, nextTitle); at >= 0 {
			end = at + 1
		}
		title, bases := cutLine(rest[1:end])
		if bytes.IndexByte(bases, '>') >= 0 {
			return fmt.Errorf(`line %d: the sequence holds ">", as if two files were joined without a line end`, line)
		}
		rec := record{line, title, bases}
		line += bytes.Count(rest[:end], nextTitle[:1])
		if err := visit(rec); err != nil {
			return err
		}
		rest = rest[end:]
	}
	return nil
}
