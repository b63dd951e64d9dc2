package sequence

import (
	"bytes"
	"fmt"

	"github.com/hiprofile/hiprofile/core/ingest/internal/text"
)

var fastq = Format{"FASTQ", cutFASTQ, parseFASTQ}

// nextFASTQ returns the record at the start of b and what follows it. Sequence and
// quality may be wrapped, and a line of quality may begin with "@" or "+", so only
// its length tells where a record ends. The surplus of quality over bases is 0 in
// a sound record, and negative if b ends first.
func nextFASTQ(b []byte) (rec record, rest []byte, surplus int) {
	var line []byte
	line, rest = cutLine(b)
	rec.title = line[1:]
	bases := rest
	for len(rest) > 0 && rest[0] != '+' {
		line, rest = cutLine(rest)
		surplus -= len(bytes.TrimRight(line, " "))
	}
	if rec.bases = bases[:len(bases)-len(rest)]; len(rest) == 0 {
		return rec, nil, -1
	}
	for _, rest = cutLine(rest); surplus < 0 && len(rest) > 0; {
		line, rest = cutLine(rest)
		surplus += len(bytes.TrimRight(line, " "))
	}
	return rec, rest, surplus
}

func skipBlank(b []byte) []byte { return bytes.TrimLeft(b, " \n") }

func cutFASTQ(b []byte) int {
	b = b[:text.CutLines(b)]
	for rest := skipBlank(b); len(rest) > 0; {
		_, next, surplus := nextFASTQ(rest)
		if surplus < 0 {
			return len(b) - len(rest)
		}
		rest = skipBlank(next)
	}
	return len(b)
}

func parseFASTQ(block text.Block, visit func(record) error) error {
	line, counted := block.Line, block.Text
	for rest := skipBlank(block.Text); len(rest) > 0; rest = skipBlank(rest) {
		line += bytes.Count(counted[:len(counted)-len(rest)], []byte{'\n'})
		if rest[0] != '@' {
			return fmt.Errorf(`line %d: a FASTQ record must begin with "@"`, line)
		}
		rec, next, surplus := nextFASTQ(rest)
		if surplus != 0 {
			return fmt.Errorf("line %d: the FASTQ record is cut short, or its sequence and quality differ in length", line)
		}
		// visit overwrites the record, so its lines are counted first.
		rec.line, line = line, line+bytes.Count(rest[:len(rest)-len(next)], []byte{'\n'})
		if err := visit(rec); err != nil {
			return err
		}
		rest, counted = next, next
	}
	return nil
}
