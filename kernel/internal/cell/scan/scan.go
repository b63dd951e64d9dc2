// Package scan splits Python text into tokens. It never fails, since Tab
// completion reads unfinished code: what is wrong becomes a token that says so.
package scan

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Kind is the class of a token.
type Kind int

// The kinds of token.
const (
	EOF     Kind = iota
	Newline      // The end of a statement's last line.
	Indent
	Dedent
	Comment
	Name
	Keyword
	Number
	Operator // Brackets and other punctuation too.
	String
	Bytes
	// An f-string is FormatStart, then FormatText and the tokens of its fields, then FormatEnd.
	FormatStart
	FormatText
	FormatEnd
	Unclosed // A string that lacks its closing quote; empty at the end of such an f-string.
	Illegal
)

// Token is a piece of code.
type Token struct {
	Kind Kind
	// Text is the code itself.
	Text string
	// Value is the content of a string, or what is wrong with an illegal token.
	Value string
	// Offset counts bytes from 0; Line and Column count lines and code points from 1.
	Offset       int
	Line, Column int32
}

// Is reports whether t is the given operator or keyword.
func (t Token) Is(text string) bool {
	return (t.Kind == Operator || t.Kind == Keyword) && t.Text == text
}

// Opens reports whether t is an opening bracket.
func (t Token) Opens() bool { return t.Is("(") || t.Is("[") || t.Is("{") }

// Closes reports whether t is a closing bracket.
func (t Token) Closes() bool { return t.Is(")") || t.Is("]") || t.Is("}") }

// Nesting is by how much t changes the depth of brackets.
func (t Token) Nesting() int {
	switch {
	case t.Opens():
		return 1
	case t.Closes():
		return -1
	}
	return 0
}

// AwaitsLines reports whether t is a string in triple quotes that is not yet closed.
func (t Token) AwaitsLines() bool {
	quoted := t.Text[NameLength(t.Text):]
	return t.Kind == Unclosed && (quoted == "" || strings.HasPrefix(quoted, `"""`) || strings.HasPrefix(quoted, "'''"))
}

// End is the offset of the byte after t.
func (t Token) End() int { return t.Offset + len(t.Text) }

var keywords = func() map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(`False None True and as assert async await break class continue def
		del elif else except finally for from global if import in is lambda nonlocal not or pass raise
		return try while with yield`) {
		set[word] = true
	}
	return set
}()

// operators has each before its own prefixes. Some are not Python's, and are
// here for the parser to give advice on.
var operators = strings.Fields(`( ) [ ] { } , ; ~ ? ... . := : == = != ! -> -= - += + **= ** *= * //= // /= /
	%= % <<= << <= < >>= >> >= > && &= & || |= | ^= ^ @`)

const digits = `[0-9](_?[0-9])*`

var number = regexp.MustCompile(`^(0[xX](_?[[:xdigit:]])+|0[oO](_?[0-7])+|0[bB](_?[01])+|` +
	`(` + digits + `(\.(` + digits + `)?)?|\.` + digits + `)([eE][-+]?` + digits + `)?)`)

type scanner struct {
	code    string
	tokens  []Token
	pos     int   // Of the next byte to read.
	mark    Token // Holds the line and column of the last token.
	depth   int   // Of brackets.
	indents []int // Of the enclosing blocks. The first line sets the outermost, as in IPython.
}

// Tokens returns the tokens of code, whose lines end in "\n". The last is EOF.
// Code that ends within brackets has no final Newline.
func Tokens(code string) []Token {
	s := &scanner{code: code, mark: Token{Line: 1, Column: 1}}
	for s.pos < len(code) {
		s.line()
	}
	for s.depth == 0 && len(s.indents) > 1 {
		s.indents = s.indents[1:]
		s.emit(Dedent, s.pos, "")
	}
	s.emit(EOF, s.pos, "")
	return s.tokens
}

// IsName reports whether text can name a variable.
func IsName(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return startsName(first) && NameLength(text) == len(text) && !keywords[text]
}

func startsName(r rune) bool { return r == '_' || unicode.IsLetter(r) }

// NameLength counts the bytes at the start of text that could be part of a name.
func NameLength(text string) int {
	return len(text) - len(strings.TrimLeftFunc(text, func(r rune) bool {
		return startsName(r) || unicode.IsDigit(r) || unicode.IsMark(r)
	}))
}

func (s *scanner) rest() string { return s.code[s.pos:] }

func (s *scanner) skip(prefix string) bool {
	found := strings.HasPrefix(s.rest(), prefix)
	if found {
		s.pos += len(prefix)
	}
	return found
}

// emit adds the token from start to the present position.
func (s *scanner) emit(kind Kind, start int, value string) {
	for _, r := range s.code[s.mark.Offset:start] {
		if s.mark.Column++; r == '\n' {
			s.mark.Line, s.mark.Column = s.mark.Line+1, 1
		}
	}
	s.mark.Offset = start
	t := s.mark
	t.Kind, t.Text, t.Value = kind, s.code[start:s.pos], value
	s.tokens = append(s.tokens, t)
}

// line reads one logical line.
func (s *scanner) line() {
	const tabStop = 8
	width := 0
	for s.skip(" ") || s.skip("\t") {
		if s.code[s.pos-1] == '\t' {
			width += tabStop - width%tabStop
		} else {
			width++
		}
	}
	s.space()
	if s.skip("\n") || s.rest() == "" {
		return
	}
	s.indent(width)
	for s.rest() != "" && s.rest()[0] != '\n' {
		s.token()
		s.space()
	}
	if s.depth == 0 {
		s.emit(Newline, s.pos, "")
	}
	s.skip("\n")
}

func (s *scanner) indent(width int) {
	if len(s.indents) == 0 {
		s.indents = []int{width}
	}
	if width > s.indents[len(s.indents)-1] {
		s.indents = append(s.indents, width)
		s.emit(Indent, s.pos, "")
	}
	for len(s.indents) > 1 && width <= s.indents[len(s.indents)-2] {
		s.indents = s.indents[:len(s.indents)-1]
		s.emit(Dedent, s.pos, "")
	}
	if width != s.indents[len(s.indents)-1] {
		s.emit(Illegal, s.pos, "this line's indentation matches no line above it")
	}
}

// space reads what may stand between two tokens.
func (s *scanner) space() {
	for s.rest() != "" {
		switch c := s.rest()[0]; {
		case c == ' ' || c == '\t' || c == '\f' || c == '\r' || c == '\n' && s.depth > 0:
			s.pos++
		case c == '#':
			start := s.pos
			text, _, _ := strings.Cut(s.rest(), "\n")
			s.pos += len(text)
			s.emit(Comment, start, "")
		case !s.skip("\\\n"):
			return
		}
	}
}

// token reads one token, or a whole f-string.
func (s *scanner) token() {
	start := s.pos
	r, size := utf8.DecodeRuneInString(s.rest())
	switch {
	case s.quoted():
	case startsName(r):
		s.pos += NameLength(s.rest())
		if keywords[s.code[start:s.pos]] {
			s.emit(Keyword, start, "")
		} else {
			s.emit(Name, start, "")
		}
	case (r == '.' || '0' <= r && r <= '9') && s.number():
	case s.operator():
	default:
		s.pos += size
		s.emit(Illegal, start, strayCharacter(r))
	}
}

func (s *scanner) number() bool {
	start := s.pos
	s.pos += len(number.FindString(s.rest()))
	if s.pos == start {
		return false
	}
	suffix := s.rest()[:NameLength(s.rest())]
	s.pos += len(suffix)
	switch suffix {
	case "":
		s.emit(Number, start, "")
	case "j", "J":
		s.emit(Illegal, start, "there are no complex numbers")
	default:
		s.emit(Illegal, start, s.code[start:s.pos]+" is neither a number nor a name; is an operator such as * missing?")
	}
	return true
}

func (s *scanner) operator() bool {
	start := s.pos
	for _, op := range operators {
		if !s.skip(op) {
			continue
		}
		s.emit(Operator, start, "")
		s.depth = max(s.depth+s.tokens[len(s.tokens)-1].Nesting(), 0)
		return true
	}
	return false
}

// strayCharacter explains a character that Python has no use for. Most come
// with code pasted from a document.
func strayCharacter(r rune) string {
	switch {
	case strings.ContainsRune("‘’“”„«»`´", r):
		return fmt.Sprintf(`%c is not a quote that code can use; type " or '`, r)
	case strings.ContainsRune("−–—", r):
		return fmt.Sprintf("%c is not the minus that code can use; type -", r)
	case unicode.IsSpace(r):
		return fmt.Sprintf("%U looks like a space but is not one; type a plain space", r)
	case r == '$':
		return "a value's parts follow a dot, as in f.levels; $ means nothing here"
	case r == '\\':
		return "a backslash outside a string must end its line"
	}
	return fmt.Sprintf("unexpected character %#U", r)
}
