package scan

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// maxFormatDepth bounds the nesting of brackets at which a field may start, and so the recursion.
const maxFormatDepth = 200

// A literal is a string being read.
type literal struct {
	quote              string
	raw, bytes, format bool
}

// quoted reads a string if one starts here.
func (s *scanner) quoted() bool {
	const longestPrefix = 2
	start, rest := s.pos, s.rest()
	length := strings.IndexAny(rest[:min(len(rest), longestPrefix+1)], `'"`)
	if length < 0 {
		return false
	}
	prefix := strings.ToLower(rest[:length])
	switch prefix {
	case "", "u", "r", "b", "f", "rb", "br", "rf", "fr":
	default:
		return false
	}
	l := literal{
		quote: rest[length : length+1],
		raw:   strings.Contains(prefix, "r"), bytes: strings.Contains(prefix, "b"), format: strings.Contains(prefix, "f"),
	}
	if triple := strings.Repeat(l.quote, 3); strings.HasPrefix(rest[length:], triple) {
		l.quote = triple
	}
	s.pos += length + len(l.quote)
	if l.format {
		s.emit(FormatStart, start, "")
		s.formatted(l)
		return true
	}
	value, problem := s.text(l, false)
	switch {
	case !s.skip(l.quote):
		s.emit(Unclosed, start, value)
	case problem != "":
		s.emit(Illegal, start, problem)
	case l.bytes:
		s.emit(Bytes, start, value)
	default:
		s.emit(String, start, value)
	}
	return true
}

// text reads up to the closing quote, a forbidden line end, or in an f-string a
// single brace. It returns what the text stands for, and any fault in its escapes.
func (s *scanner) text(l literal, inSpec bool) (value, problem string) {
	var b strings.Builder
	for s.rest() != "" && !strings.HasPrefix(s.rest(), l.quote) {
		c := s.rest()[0]
		switch {
		case c == '\n' && len(l.quote) == 1:
			return b.String(), problem
		case l.format && (c == '{' || c == '}'):
			if inSpec || !s.skip(string([]byte{c, c})) {
				return b.String(), problem
			}
			b.WriteByte(c)
		case c == '\\':
			meaning, fault := s.escape(l)
			b.WriteString(meaning)
			if problem == "" {
				problem = fault
			}
		default:
			b.WriteByte(c)
			s.pos++
		}
	}
	return b.String(), problem
}

// escape reads a backslash and what it governs.
func (s *scanner) escape(l literal) (meaning, problem string) {
	const letters, controls = "\\'\"abfnrtv", "\\'\"\a\b\f\n\r\t\v"
	s.pos++
	if s.rest() == "" || l.format && strings.ContainsAny(s.rest()[:1], "{}") {
		return `\`, ""
	}
	c := s.rest()[0]
	s.pos++
	asWritten := s.code[s.pos-2 : s.pos]
	switch i := strings.IndexByte(letters, c); {
	case l.raw:
	case c == '\n':
		return "", ""
	case i >= 0:
		return controls[i : i+1], ""
	case '0' <= c && c <= '7':
		s.pos--
		ahead := s.rest()[:min(len(s.rest()), 3)]
		return s.codePoint(l, len(ahead)-len(strings.TrimLeft(ahead, "01234567")), 8)
	case c == 'x':
		return s.codePoint(l, 2, 16)
	case l.bytes:
	case c == 'u':
		return s.codePoint(l, 4, 16)
	case c == 'U':
		return s.codePoint(l, 8, 16)
	case c == 'N':
		return "", `\N{name} is not supported; type the character, or put r before the quote to keep backslashes`
	}
	return asWritten, ""
}

func (s *scanner) codePoint(l literal, length, base int) (meaning, problem string) {
	written := s.rest()[:min(len(s.rest()), length)]
	code, err := strconv.ParseInt(written, base, 32)
	if err != nil || len(written) < length || strings.ContainsAny(written, "+-") || !utf8.ValidRune(rune(code)) {
		return "", s.code[s.pos-2:s.pos] + ` is not followed by a character's code; in a path, write / or put r before the quote`
	}
	s.pos += length
	if l.bytes {
		return string([]byte{byte(code)}), ""
	}
	return string(rune(code)), ""
}

// formatted reads an f-string after its opening quote.
func (s *scanner) formatted(l literal) {
	for s.pieces(l, false) && strings.HasPrefix(s.rest(), "}") {
		s.pos++
		s.emit(Illegal, s.pos-1, "a single } in an f-string; write }} for a brace")
	}
	if start := s.pos; s.skip(l.quote) {
		s.emit(FormatEnd, start, "")
	} else if s.depth == 0 && len(l.quote) == 1 {
		s.emit(Illegal, start, "this f-string lacks its closing quote")
	} else if s.depth == 0 {
		s.emit(Unclosed, start, "")
	}
}

// pieces reads text and fields in turn, and reports whether every field was closed.
func (s *scanner) pieces(l literal, inSpec bool) bool {
	for {
		start := s.pos
		if value, problem := s.text(l, inSpec); problem != "" {
			s.emit(Illegal, start, problem)
		} else if s.pos > start {
			s.emit(FormatText, start, value)
		}
		if !strings.HasPrefix(s.rest(), "{") {
			return true
		}
		if !s.field(l) {
			return false
		}
	}
}

// field reads {expression!conversion:spec}, and reports whether it was closed.
func (s *scanner) field(l literal) bool {
	s.operator()
	depth := s.depth
	if depth > maxFormatDepth {
		s.emit(Illegal, s.pos, "this f-string is nested too deeply")
		return false
	}
	for s.space(); s.depth >= depth && s.rest() != ""; s.space() {
		if s.depth > depth || !strings.ContainsAny(s.rest()[:1], ":}") {
			s.token()
			continue
		}
		if start := s.pos; s.skip(":") {
			s.emit(Operator, start, "")
			if !s.pieces(l, true) {
				return false
			}
		}
		return strings.HasPrefix(s.rest(), "}") && s.operator()
	}
	return false
}
