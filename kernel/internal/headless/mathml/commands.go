package mathml

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

func (p *parser) command(name string) string {
	if element, ok := p.symbol(name); ok {
		return element
	}
	if size, ok := delimiterSizes[strings.TrimRight(name, "lrm")]; ok {
		return leaf(fmt.Sprintf(`mo stretchy="true" symmetric="true" minsize="%[1]s" maxsize="%[1]s"`, size), p.delimiter())
	}
	if mark, ok := accents[name]; ok {
		stretchy := strings.HasPrefix(name, `\wide`) || strings.HasPrefix(name, `\over`)
		return element(`mover accent="true"`, p.argument(), leaf(fmt.Sprintf(`mo stretchy="%t"`, stretchy), mark))
	}
	if _, ok := alphabets[name]; ok {
		defer func(outer string) { p.font = outer }(p.font)
		p.font = name
		return p.argument()
	}
	switch name {
	case `\frac`, `\binom`:
		return fraction(name == `\binom`, p.argument(), p.argument())
	case `\dfrac`, `\cfrac`, `\tfrac`, `\dbinom`, `\tbinom`:
		return styled(name[1] != 't', fraction(strings.HasSuffix(name, "binom"), p.argument(), p.argument()))
	case `\sqrt`:
		if !p.accept("[") {
			return element("msqrt", p.argument())
		}
		index := p.row("]")
		p.expect("]")
		return element("mroot", p.argument(), index)
	case `\left`:
		open, inside := p.delimiter(), p.row("")
		p.expect(`\right`)
		return fenced(open, inside, p.delimiter())
	case `\middle`:
		return leaf(`mo stretchy="true"`, p.delimiter())
	case `\text`, `\textrm`, `\mbox`, `\textbf`, `\textit`, `\texttt`:
		return leaf("mtext"+textStyles[name], strings.ReplaceAll(p.verbatim(), " ", "\u00a0"))
	case `\operatorname`:
		p.accept("*")
		return leaf(`mi mathvariant="normal"`, p.verbatim())
	case `\overset`, `\stackrel`:
		above := p.argument()
		return element("mover", p.argument(), above)
	case `\underset`:
		below := p.argument()
		return element("munder", p.argument(), below)
	case `\underline`:
		return element(`mrow style="border-bottom: 1px solid"`, p.argument())
	case `\overline`:
		return element(`mrow style="border-top: 1px solid; padding-top: .1em"`, p.argument())
	case `\boxed`:
		return element(`mrow style="border: 1px solid; padding: .3em"`, p.argument())
	case `\underbrace`:
		return element("munder", p.argument(), leaf("mo", "⏟"))
	case `\substack`:
		p.expect("{")
		defer p.expect("}")
		return p.table("", "tight")
	case `\not`:
		return leaf("mo", p.delimiter()+"\u0338")
	case `\pmod`:
		return element("mrow", space("1em"), operator("("), leaf("mi", "mod"), space(wordSpace), p.argument(), operator(")"))
	case `\tag`:
		return element("mrow", space("2em"), leaf("mtext", "("+p.verbatim()+")"))
	case `\label`:
		p.verbatim()
		return element("mrow")
	case `\nonumber`, `\notag`, `\hline`:
		return element("mrow")
	case `\begin`:
		return p.environment()
	}
	p.fail("%s is not supported", name)
	return ""
}

// symbol returns the element of a command that takes no argument.
func (p *parser) symbol(name string) (string, bool) {
	switch {
	case letters[name] != "":
		r, _ := utf8.DecodeRuneInString(letters[name])
		if !unicode.IsLetter(r) {
			return leaf(`mi mathvariant="normal"`, letters[name]), true
		}
		return p.letter(r), true
	case operators[name] != "":
		return operator(operators[name]), true
	case largeOperators[name] != "":
		return leaf("mo", largeOperators[name]), true
	case limitWords[name]:
		return leaf(`mo movablelimits="true" lspace="0" rspace="0"`, name[1:]), true
	case words[name]:
		return leaf("mi", name[1:]), true
	case spaces[name] != "":
		return space(spaces[name]), true
	}
	return "", false
}

func isWord(name string) bool { return words[name] || limitWords[name] || name == `\operatorname` }

// delimiter reads a single symbol, of which a full stop stands for none.
func (p *parser) delimiter() string {
	t := p.next()
	if t == "" || t[0] == '\\' && operators[t] == "" {
		p.fail("a bracket is missing")
	}
	return strings.TrimPrefix(cmp.Or(operators[t], t), ".")
}

func fenced(open, inside, end string) string {
	const tag = `mo stretchy="true" symmetric="true" lspace="0" rspace="0"`
	return element("mrow", leaf(tag, open), inside, leaf(tag, end))
}

func fraction(binomial bool, top, bottom string) string {
	if binomial {
		return fenced("(", element(`mfrac linethickness="0"`, top, bottom), ")")
	}
	return element("mfrac", top, bottom)
}

func styled(display bool, content string) string {
	return element(fmt.Sprintf(`mstyle displaystyle="%t"`, display), content)
}

// environment reads what follows \begin.
func (p *parser) environment() (content string) {
	const large = ` displaystyle="true"`
	name := p.verbatim()
	switch kind := strings.TrimSuffix(name, "*"); kind {
	case "equation", "gather", "gathered":
		content = p.table(large, "center")
	case "align", "aligned", "split", "eqnarray":
		content = p.table(large, "before", "after", "left")
	case "cases":
		content = fenced("{", p.table("", "left"), "")
	case "array":
		var columns []string
		for _, letter := range p.verbatim() {
			if column := columnLetters[letter]; column != "" {
				columns = append(columns, column)
			}
		}
		content = p.table("", append(columns, "center")...)
	default:
		brackets, ok := matrices[kind]
		if !ok {
			p.fail("the environment %s is not supported", name)
		}
		content = fenced(brackets[0], p.table("", "center"), brackets[1])
	}
	p.expect(`\end`)
	if p.verbatim() != name {
		p.fail(`\end{%s} is missing`, name)
	}
	return content
}

// inFont returns a letter or digit from Unicode's mathematical alphabets, since MathML Core has no fonts.
func (p *parser) inFont(r rune) rune {
	a := alphabets[p.font]
	if i := strings.IndexRune(a.irregular, r); i >= 0 && r < utf8.RuneSelf {
		r, _ = utf8.DecodeRuneInString(a.irregular[i+1:])
		return r
	}
	switch {
	case a.capitals != 0 && 'A' <= r && r <= 'Z':
		return a.capitals + r - 'A'
	case a.capitals != 0 && 'a' <= r && r <= 'z':
		return a.capitals + 26 + r - 'a'
	case a.digits != 0 && '0' <= r && r <= '9':
		return a.digits + r - '0'
	case a.greek != 0 && 'α' <= r && r <= 'ω':
		return a.greek + r - 'α'
	}
	return r
}
