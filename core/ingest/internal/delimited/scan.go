// Package delimited works out how lines of text are split into cells, and splits
// them.
//
// It does not use encoding/csv, which knows neither runs of spaces nor R's
// backslashes, and in which a stray quote is an error or swallows the lines after it.
package delimited

import (
	"bytes"
	"iter"
)

// Layout is a way to split a line.
type Layout int

// The layouts.
const (
	Lines     Layout = iota // not at all
	Separated               // at each separator
	Spaced                  // at runs of spaces
	Aligned                 // at runs of two or more spaces
	Uniq                    // after the count that uniq -c writes
)

// Dialect is how a text is split into cells.
type Dialect struct {
	Layout    Layout
	Separator byte
	// Literal is set if quotes are characters like any other.
	Literal bool
	// Joined is set if a Spaced line has a name of any number of words, with Before
	// cells before it and After cells after it.
	Joined        bool
	Before, After int
}

// String names the dialect for the user.
func (d Dialect) String() string {
	switch d.Layout {
	case Separated:
		names := map[byte]string{',': "comma", ';': "semicolon", '\t': "tab"}
		if name, ok := names[d.Separator]; ok {
			return name + "-separated text"
		}
		return "text separated by " + string(rune(d.Separator))
	case Spaced, Aligned:
		return "space-separated text"
	case Uniq:
		return "output of uniq -c"
	default:
		return "one value a line"
	}
}

// Rows yields the cells of each record of text, with the number of the line on
// which it begins, counting from the given one. Cells may have spaces around them,
// and are valid only until the next record.
func (d Dialect) Rows(text []byte, line int) iter.Seq2[int, [][]byte] {
	return func(yield func(int, [][]byte) bool) {
		s := scanner{Dialect: d, rest: text}
		for number := line; len(s.rest) > 0; {
			lines := s.next()
			if !yield(number, s.cells) {
				return
			}
			number += lines
		}
	}
}

// maxSpan is the most lines that a quoted cell may span.
const maxSpan = 100

// Cut returns the length of the whole records at the start of b. It takes a line
// end after an even number of quotes, or after a stray quote any line end.
func (d Dialect) Cut(b []byte) int {
	last := bytes.LastIndexByte(b, '\n') + 1
	if d.Layout != Separated || d.Literal {
		return last
	}
	quotes := countQuotes(b[:last])
	for end, lines := last, 0; end > 0 && lines < maxSpan; lines++ {
		if quotes%2 == 0 {
			return end
		}
		start := bytes.LastIndexByte(b[:end-1], '\n') + 1
		quotes -= countQuotes(b[start:end])
		end = start
	}
	return last
}

func countQuotes(b []byte) int { return bytes.Count(b, []byte{'"'}) }

type scanner struct {
	Dialect
	rest  []byte
	cells [][]byte
}

// next splits the next record, and returns the number of its lines.
func (s *scanner) next() (lines int) {
	s.cells = s.cells[:0]
	end := lineEnd(s.rest)
	line := s.rest[:end]
	switch s.Layout {
	case Lines:
		s.cells = append(s.cells, line)
	case Separated:
		if !s.Literal && bytes.IndexByte(line, '"') >= 0 {
			return s.splitQuoted()
		}
		s.split(line)
	case Spaced, Aligned:
		s.splitAtSpaces(line)
	case Uniq:
		count, label, _ := bytes.Cut(bytes.TrimLeft(line, " "), []byte{' '})
		s.cells = append(s.cells, count, label)
	}
	s.rest = s.rest[min(end+1, len(s.rest)):]
	return 1
}

func lineEnd(b []byte) int {
	if end := bytes.IndexByte(b, '\n'); end >= 0 {
		return end
	}
	return len(b)
}

// MaxColumns is the most cells in a row. Splitting stops just beyond it.
const MaxColumns = 2_000_000

func (s *scanner) split(line []byte) {
	cells, separator, start := s.cells, s.Separator, 0
	for i, c := range line {
		if c == separator {
			if cells, start = append(cells, line[start:i]), i+1; len(cells) > MaxColumns {
				break
			}
		}
	}
	cells = append(cells, line[start:])
	s.cells = cells
}

func (s *scanner) splitQuoted() (lines int) {
	for lines = 1; ; {
		cell, size := s.quoted(s.rest)
		if size == 0 {
			for size < len(s.rest) && s.rest[size] != s.Separator && s.rest[size] != '\n' {
				size++
			}
			cell = s.rest[:size]
		} else {
			lines += bytes.Count(cell, []byte{'\n'})
		}
		if len(s.cells) <= MaxColumns {
			s.cells = append(s.cells, cell)
		}
		ended := size == len(s.rest) || s.rest[size] == '\n'
		if s.rest = s.rest[min(size+1, len(s.rest)):]; ended {
			return lines
		}
	}
}

// quoted returns the content of the quoted cell at the start of b and the bytes
// that it takes, or 0 if there is none, as when a cell merely begins with a quote.
func (s *scanner) quoted(b []byte) (cell []byte, size int) {
	open := skipSpaces(b, 0)
	if open == len(b) || b[open] != '"' {
		return nil, 0
	}
	escaped, lines := false, 0
	for i := open + 1; i < len(b) && lines < maxSpan; i++ {
		if b[i] == '\n' {
			if lines++; s.Layout != Separated {
				break
			}
		}
		if b[i] != '"' {
			continue
		}
		end, closes := s.cellEnd(b, i+1)
		switch {
		case b[i-1] == '\\' && !closes && !s.isDoubled(b, i):
			escaped = true
		case i+1 < len(b) && b[i+1] == '"':
			escaped = true
			i++
		case !closes || lines > 0 && s.swallowsRows(b[open+1:i]):
			return nil, 0
		case escaped:
			return unescape(b[open+1 : i]), end
		default:
			return b[open+1 : i], end
		}
	}
	return nil, 0
}

// isDoubled tells CSV's doubled quote after a backslash from R's escaped quote
// before the closing one.
func (s *scanner) isDoubled(b []byte, i int) bool {
	if i+1 == len(b) || b[i+1] != '"' {
		return false
	}
	_, closes := s.cellEnd(b, i+2)
	return !closes
}

// cellEnd reports whether a cell can end at b[i], and where its separator then is.
func (s *scanner) cellEnd(b []byte, i int) (end int, ok bool) {
	if s.Layout != Separated {
		return i, i == len(b) || b[i] == ' ' || b[i] == '\t' || b[i] == '\n'
	}
	end = skipSpaces(b, i)
	return end, end == len(b) || b[end] == s.Separator || b[end] == '\n'
}

// swallowsRows reports whether the lines between two quotes look like rows, as in
// a list of words of which two have stray quotes: the first line goes on to other
// cells, and ends in a number or has a tab.
func (s *scanner) swallowsRows(content []byte) bool {
	first := content[:lineEnd(content)]
	at := bytes.LastIndexByte(first, s.Separator)
	return at >= 0 && (s.Separator == '\t' || at+1 < len(first) && len(bytes.Trim(first[at+1:], "0123456789")) == 0)
}

func unescape(content []byte) []byte {
	cell := make([]byte, 0, len(content))
	for i := 0; i < len(content); i++ {
		if (content[i] == '"' || content[i] == '\\') && i+1 < len(content) && content[i+1] == '"' {
			i++
		}
		cell = append(cell, content[i])
	}
	return cell
}

// Unquote returns a line without the quotes that a writer of CSV put around it.
func Unquote(line []byte) []byte {
	s := scanner{Dialect: Dialect{Layout: Separated, Separator: '\n'}}
	if cell, size := s.quoted(line); size > 0 {
		return cell
	}
	return line
}

func skipSpaces(b []byte, i int) int {
	for i < len(b) && b[i] == ' ' {
		i++
	}
	return i
}

func (s *scanner) splitAtSpaces(line []byte) {
	if comment, ok := bytes.CutPrefix(line, []byte("# ")); ok && len(bytes.Trim(comment, "0123456789 ")) > 0 {
		s.cells = append(s.cells, line)
		return
	}
	gap := []byte("  ")
	for len(s.cells) <= MaxColumns {
		if line = bytes.TrimLeft(line, " \t"); len(line) == 0 {
			break
		}
		cell, size := s.quoted(line)
		if size == 0 {
			if s.Layout == Aligned {
				size = bytes.Index(line, gap)
			} else {
				size = bytes.IndexAny(line, " \t")
			}
			if size < 0 {
				size = len(line)
			}
			cell = line[:size]
		}
		s.cells, line = append(s.cells, cell), line[size:]
	}
	if end := len(s.cells) - s.After; s.Joined && end > s.Before+1 {
		s.cells[s.Before] = bytes.Join(s.cells[s.Before:end], []byte{' '})
		s.cells = append(s.cells[:s.Before+1], s.cells[end:]...)
	}
}
