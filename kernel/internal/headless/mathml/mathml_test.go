package mathml

import (
	"encoding/xml"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"
)

type node struct {
	XMLName  xml.Name
	Text     string `xml:",chardata"`
	Children []node `xml:",any"`
}

// outline writes a tree as name(children), without the rows and spaces that only lay it out.
func (n node) outline() string {
	var parts []string
	for _, child := range n.Children {
		if text := child.outline(); text != "" {
			parts = append(parts, text)
		}
	}
	switch inside := strings.Join(parts, " "); n.XMLName.Local {
	case "annotation":
		return ""
	case "math", "semantics", "mrow", "mstyle", "mspace", "mi", "mn", "mo", "mtext":
		return n.Text + inside
	default:
		return n.XMLName.Local + "(" + inside + ")"
	}
}

// The order of each element's children is that of the MathML Core specification.
var formulas = map[string]string{
	`x_i^2 + 10.5 - y'`:                    "msubsup(x i 2) + 10.5 − msup(y ′)",
	`x^23`:                                 "msup(x 2) 3",
	`\frac12 \binom{n}{k} {a \over b}`:     "mfrac(1 2) ( mfrac(n k) ) mfrac(a b)",
	`\sqrt{x} \sqrt[3]{y}`:                 "msqrt(x) mroot(y 3)",
	`\sum_{\mu=1}^n \int_0^1 \max_P`:       "munderover(∑ μ = 1 n) msubsup(∫ 0 1) munder(max P)",
	`\hat p \le \log n < \infty`:           "mover(p ^) ≤ log n < ∞",
	`\left\{ x \right. \bigl( % comment`:   "{ x (",
	`\mathbb{RE} \mathcal{PL} \mathbf{x1}`: "ℝ 𝔼 𝒫 ℒ 𝐱 𝟏",
	`\text{if <b> 5\%} \operatorname{Var}`: "if\u00a0<b>\u00a05% Var",
	`a \not= b \overset{d}{=} 1{,}000`:     "a =\u0338 b mover(= d) 1,000",

	`\begin{cases} 1 & x \\[2pt] 0 \\ \end{cases}`: "{ mtable(mtr(mtd(1) mtd(x)) mtr(mtd(0)))",
	`\begin{align*} a &= b \nonumber \end{align*}`: "mtable(mtr(mtd(a) mtd(= b)))",
}

func TestFromTeX(t *testing.T) {
	for tex, want := range formulas {
		got, err := FromTeX(tex, true)
		var tree node
		if err == nil {
			err = xml.Unmarshal([]byte(got), &tree)
		}
		if err != nil || tree.outline() != want {
			t.Errorf("%s: got %s, %v, want %s", tex, tree.outline(), err, want)
		}
	}
}

func TestWhatIsNotUnderstoodIsRefused(t *testing.T) {
	for _, tex := range []string{
		`\unknown`, `{x`, `x}`, `\frac{1}`, `x^`, `\left(`, `\right)`, `\text{a`, `\begin{tikz}\end{tikz}`,
		`\begin{cases}\end{matrix}`, strings.Repeat("{", 1e5), strings.Repeat(`1\over`, 1e4),
	} {
		if got, err := FromTeX(tex, false); err == nil {
			t.Errorf("%.40s gave %.200s", tex, got)
		}
	}
}

// FuzzFromTeX checks that no text escapes into markup.
func FuzzFromTeX(f *testing.F) {
	for tex := range formulas {
		f.Add(tex)
	}
	f.Fuzz(func(t *testing.T, tex string) {
		got, err := FromTeX(tex, false)
		if err != nil || !utf8.ValidString(tex) || strings.ContainsFunc(tex, func(r rune) bool { return !unicode.IsPrint(r) }) {
			return // HTML allows characters that XML does not.
		}
		if err := xml.Unmarshal([]byte(got), new(node)); err != nil {
			t.Errorf("%v in %s", err, got)
		}
	})
}
