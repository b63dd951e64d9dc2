// Package mathml turns the TeX that notebooks commonly hold into MathML Core
// (https://www.w3.org/TR/mathml-core/), which browsers draw without a script.
package mathml

import (
	"fmt"
	"html"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

const maxDepth = 100

// FromTeX returns a math element, or an error that names what it does not know.
func FromTeX(tex string, display bool) (string, error) {
	p := &parser{rest: tex}
	body := p.table("", "center")
	if p.rest != "" {
		p.fail("%s is out of place", p.peek())
	}
	if p.err != nil {
		return "", p.err
	}
	open := "<math>"
	if display {
		open = `<math display="block">`
	}
	source := `<annotation encoding="application/x-tex">` + html.EscapeString(tex) + "</annotation>"
	return open + element("semantics", body, source) + "</math>", nil
}

// element wraps children in a tag, which may have attributes.
func element(tag string, children ...string) string {
	name, _, _ := strings.Cut(tag, " ")
	return "<" + tag + ">" + strings.Join(children, "") + "</" + name + ">"
}

func leaf(tag, text string) string { return element(tag, html.EscapeString(text)) }

func space(width string) string { return element(`mspace width="` + width + `"`) }

// A parser stops at its first error by dropping the rest of its input.
type parser struct {
	rest  string
	font  string // The command, such as \mathbf, that governs letters.
	depth int
	err   error
}

func (p *parser) fail(format string, args ...any) {
	if p.err == nil {
		p.err = fmt.Errorf(format, args...)
	}
	p.rest = ""
}

var (
	blank = regexp.MustCompile(`^(\s|%.*)*`)
	token = regexp.MustCompile(`(?s)^(\\[a-zA-Z]+|\\?.)`)
	// digits continues a number.
	digits = regexp.MustCompile(`^\d*(\.\d+|\{,\}\d+)*`)
)

// peek returns the next command or character, or "" at the end.
func (p *parser) peek() string {
	p.rest = p.rest[len(blank.FindString(p.rest)):]
	return token.FindString(p.rest)
}

func (p *parser) next() string {
	t := p.peek()
	p.rest = p.rest[len(t):]
	return t
}

func (p *parser) accept(t string) bool { return p.peek() == t && p.next() == t }

func (p *parser) expect(t string) {
	if !p.accept(t) {
		p.fail("%s is missing", t)
	}
}

// row reads up to the end of a group or of a table's cell, or up to the token end.
func (p *parser) row(end string) string {
	var items []string
	for {
		switch t := p.peek(); t {
		case "", "}", "&", `\\`, `\right`, `\end`, end:
			return element("mrow", items...)
		case `\over`, `\choose`:
			p.next()
			return fraction(t == `\choose`, element("mrow", items...), p.nested(func() string { return p.row(end) }))
		case `\displaystyle`, `\textstyle`:
			p.next()
			items = append(items, styled(t == `\displaystyle`, p.nested(func() string { return p.row(end) })))
		default:
			// As in TeX, a word such as log stands apart from letters.
			if n := len(items); isWord(t) && n > 0 && !strings.HasSuffix(items[n-1], "</mo>") && items[n-1] != space(thin) {
				items = append(items, space(thin))
			}
			items = append(items, p.scripted())
			if next := p.peek(); isWord(t) && next != "(" && next != "[" && next != `\left` {
				items = append(items, space(thin))
			}
		}
	}
}

func (p *parser) nested(read func() string) string {
	p.depth++
	defer func() { p.depth-- }()
	if p.depth > maxDepth {
		p.fail("the formula is nested too deeply")
		return ""
	}
	return read()
}

// scripted reads an atom with its subscript, superscript and primes.
func (p *parser) scripted() string {
	base, command := element("mrow"), p.peek()
	stacked := largeOperators[command] != "" || limitWords[command] ||
		command == `\underbrace` || command == `\overbrace` || strings.HasPrefix(p.rest, `\operatorname*`)
	if command != "_" && command != "^" {
		base = p.atom(true)
	}
	var below, above string
	for {
		switch {
		case p.accept(`\limits`):
			stacked = true
		case p.accept(`\nolimits`):
			stacked = false
		case p.accept("_"):
			below += p.argument()
		case p.accept("^"):
			above += p.argument()
		case p.accept("'"):
			above += leaf("mo", "′")
		default:
			return scripts(base, below, above, stacked)
		}
	}
}

func scripts(base, below, above string, stacked bool) string {
	under, over, both := "msub", "msup", "msubsup"
	if stacked {
		under, over, both = "munder", "mover", "munderover"
	}
	switch {
	case below != "" && above != "":
		return element(both, base, element("mrow", below), element("mrow", above))
	case below != "":
		return element(under, base, element("mrow", below))
	case above != "":
		return element(over, base, element("mrow", above))
	}
	return base
}

// argument reads a group, or a single symbol.
func (p *parser) argument() string {
	if t := p.peek(); t == "" || t == "}" {
		p.fail("an argument is missing")
	}
	return p.atom(false)
}

// atom reads one element. Digits form one number unless they are an argument, as in \frac12.
func (p *parser) atom(wholeNumber bool) string {
	return p.nested(func() string {
		t := p.next()
		r, _ := utf8.DecodeRuneInString(t)
		switch {
		case t == "{":
			group := p.row("")
			p.expect("}")
			return group
		case t == "~":
			return space(wordSpace)
		case r == '\\':
			return p.command(t)
		case unicode.IsDigit(r):
			if wholeNumber {
				more := digits.FindString(p.rest)
				t, p.rest = t+strings.ReplaceAll(more, "{,}", ","), p.rest[len(more):]
			}
			return leaf("mn", strings.Map(p.inFont, t))
		case unicode.IsLetter(r):
			return p.letter(r)
		}
		return operator(t)
	})
}

func (p *parser) letter(r rune) string {
	if p.font == `\mathrm` || unicode.Is(unicode.Greek, r) && unicode.IsUpper(r) {
		return leaf(`mi mathvariant="normal"`, string(r))
	}
	return leaf("mi", string(p.inFont(r)))
}

func operator(symbol string) string {
	switch symbol {
	case "-":
		symbol = "−"
	case "*":
		symbol = "∗"
	case "/", "|", "‖", ".", "!":
		return leaf(`mo stretchy="false" lspace="0" rspace="0"`, symbol)
	}
	if strings.ContainsAny(symbol, "()[]{}⟨⟩⌊⌋⌈⌉∣") {
		return leaf(`mo stretchy="false"`, symbol) // In TeX only \left and \right grow.
	}
	return leaf("mo", symbol)
}

// verbatim reads a group as text.
func (p *parser) verbatim() string {
	p.expect("{")
	var text strings.Builder
	for depth := 1; p.rest != ""; {
		t := token.FindString(p.rest)
		p.rest = p.rest[len(t):]
		switch {
		case t == "{":
			depth++
		case t == "}":
			if depth--; depth == 0 {
				return text.String()
			}
		case t == "~" || spaces[t] != "":
			text.WriteByte(' ')
		case t == "$" || t[0] == '\\' && len(t) > 2:
			p.fail("%s is not supported within text", t)
		default:
			text.WriteString(strings.TrimPrefix(t, `\`))
		}
	}
	p.fail("} is missing")
	return ""
}

// table reads rows and columns, whose alignments repeat. A single cell is no table.
func (p *parser) table(attributes string, alignments ...string) string {
	var rows, cells []string
	for {
		content := p.row("")
		last := p.peek() != "&" && p.peek() != `\\`
		if last && rows == nil && cells == nil {
			return content
		}
		cells = append(cells, element(`mtd style="`+cellStyles[alignments[len(cells)%len(alignments)]]+`"`, content))
		if p.accept("&") {
			continue
		}
		if !last || len(cells) > 1 || content != element("mrow") {
			rows = append(rows, element("mtr", cells...))
		}
		if cells = nil; last {
			return element("mtable"+attributes, rows...)
		}
		p.next()
		p.rest = p.rest[len(rowGap.FindString(p.rest)):]
	}
}

// rowGap is the optional length after \\.
var rowGap = regexp.MustCompile(`^\[[-\d.]+[a-z]{2}\]`)
