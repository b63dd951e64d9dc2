package parse

import (
	"slices"
	"strings"

	"go.starlark.net/syntax"

	"github.com/hiprofile/hiprofile/kernel/internal/cell/scan"
)

// precedence holds the binary operators that bind tighter than a comparison, loosest first.
var precedence = [][]string{{"|"}, {"^"}, {"&"}, {"<<", ">>"}, {"+", "-"}, {"*", "/", "//", "%"}}

var (
	comparisons = strings.Fields("== != < <= > >= in is")
	starters    = strings.Fields("( [ { + - ~ * not lambda None True False")
	signs       = map[string]syntax.Token{"+": syntax.PLUS, "-": syntax.MINUS, "~": syntax.TILDE}
)

func startsExpression(t scan.Token) bool {
	switch t.Kind {
	case scan.Name, scan.Number, scan.String, scan.Bytes, scan.FormatStart:
		return true
	default:
		return slices.ContainsFunc(starters, t.Is)
	}
}

// expressions reads an expression, or a tuple without its parentheses.
func (p *parser) expressions() syntax.Expr { return p.sequence(p.element) }

func (p *parser) expression() syntax.Expr {
	defer p.ascendTo(p.depth)
	p.descend()
	at := p.at()
	if p.accept("lambda") {
		params := p.parameters(":")
		p.expect(":")
		return &syntax.LambdaExpr{Lambda: at, Params: params, Body: p.expression()}
	}
	x := p.disjunction()
	if at = p.at(); p.accept("if") {
		return &syntax.CondExpr{True: x, If: at, Cond: p.disjunction(), ElsePos: p.expect("else"), False: p.expression()}
	}
	return x
}

func (p *parser) disjunction() syntax.Expr { return p.logical("or", syntax.OR, p.conjunction) }
func (p *parser) conjunction() syntax.Expr { return p.logical("and", syntax.AND, p.negation) }

func (p *parser) logical(word string, op syntax.Token, operand func() syntax.Expr) syntax.Expr {
	defer p.ascendTo(p.depth)
	x := operand()
	for at := p.at(); p.accept(word); at = p.at() {
		p.descend()
		x = &syntax.BinaryExpr{X: x, OpPos: at, Op: op, Y: operand()}
	}
	return x
}

func (p *parser) negation() syntax.Expr {
	defer p.ascendTo(p.depth)
	if at := p.at(); p.accept("not") {
		p.descend()
		return not(at, p.negation())
	}
	x := p.binary(0)
	if !p.atComparison() {
		return x
	}
	return p.comparison(x)
}

func (p *parser) atComparison() bool {
	return slices.ContainsFunc(comparisons, p.peek().Is) || p.peek().Is("not") && p.second().Is("in")
}

// comparison reads the comparisons that follow x. In a chain, each operand is
// evaluated at most once, and none after a comparison that fails.
func (p *parser) comparison(x syntax.Expr) syntax.Expr {
	p.descend()
	at := p.at()
	negated := p.accept("not")
	op := p.next().Text
	negated = negated || op == "is" && p.accept("not")
	compare := func(x, y syntax.Expr) syntax.Expr {
		if negated {
			return not(at, hook(at, Operator(op), x, y))
		}
		return hook(at, Operator(op), x, y)
	}
	y := p.binary(0)
	if !p.atComparison() {
		return compare(x, y)
	}
	left, right := p.temp(at), p.temp(at)
	both := &syntax.BinaryExpr{X: compare(left(), right()), OpPos: at, Op: syntax.AND, Y: p.comparison(right())}
	return let(at, tuple(at, left(), right()), tuple(at, x, y), both)
}

func (p *parser) binary(level int) syntax.Expr {
	if level == len(precedence) {
		return p.unary()
	}
	defer p.ascendTo(p.depth)
	x := p.binary(level + 1)
	for slices.ContainsFunc(precedence[level], p.peek().Is) {
		p.descend()
		x = hook(p.at(), Operator(p.next().Text), x, p.binary(level+1))
	}
	return x
}

// unary reads signs and powers: -a**-b is -(a**(-b)).
func (p *parser) unary() syntax.Expr {
	defer p.ascendTo(p.depth)
	p.descend()
	if sign, ok := signs[p.peek().Text]; ok && p.peek().Kind == scan.Operator {
		return &syntax.UnaryExpr{OpPos: p.position(p.next()), Op: sign, X: p.unary()}
	}
	x := p.postfix()
	if at := p.at(); p.accept("**") {
		return hook(at, Operator("**"), x, p.unary())
	}
	return x
}

// postfix reads an atom with its attributes, subscripts and calls.
func (p *parser) postfix() syntax.Expr {
	defer p.ascendTo(p.depth)
	x := p.atom()
	for {
		p.descend()
		at := p.at()
		switch {
		case p.accept("."):
			name := p.name()
			x = hook(name.NamePos, Attr, x, text(at, name.Name))
		case p.accept("["):
			x = p.subscript(at, hook(at, Chars, x))
		case p.accept("("):
			x = &syntax.CallExpr{Fn: hook(at, Callee, x), Lparen: at, Args: p.arguments(at), Rparen: p.expect(")")}
		default:
			return x
		}
	}
}

func (p *parser) subscript(at syntax.Position, x syntax.Expr) syntax.Expr {
	var bounds [3]syntax.Expr
	if !p.peek().Is(":") {
		if bounds[0] = p.expressions(); !p.peek().Is(":") {
			return &syntax.IndexExpr{X: x, Lbrack: at, Y: key(at, bounds[0]), Rbrack: p.expect("]")}
		}
	}
	for i := 1; i < len(bounds) && p.accept(":"); i++ {
		if startsExpression(p.peek()) {
			bounds[i] = p.expression()
		}
	}
	if _, several := bounds[0].(*syntax.TupleExpr); several || p.peek().Is(",") {
		p.failAt(at, "there are no arrays to slice in two directions; for a column, write [row[0] for row in x]")
	}
	return &syntax.SliceExpr{X: x, Lbrack: at, Lo: bounds[0], Hi: bounds[1], Step: bounds[2], Rbrack: p.expect("]")}
}

// arguments reads those of a call. Starlark takes one *x and one **x, and only
// at the end, so the user's are gathered there.
func (p *parser) arguments(open syntax.Position) []syntax.Expr {
	var positional, named, mappings []syntax.Expr
	p.commaSeparated(")", func() {
		at := p.at()
		switch {
		case p.accept("**"):
			mappings = append(mappings, p.expression())
		case p.second().Is("=") && (p.peek().Kind == scan.Name || p.peek().Kind == scan.Keyword):
			named = append(named, &syntax.BinaryExpr{X: p.name(), OpPos: p.expect("="), Op: syntax.EQ, Y: p.expression()})
		default:
			x := p.element()
			if p.peek().Is("for") {
				x = p.comprehension(at, x)
			}
			if len(named)+len(mappings) > 0 && !isStarred(x) {
				p.failAt(at, "an argument without a name cannot follow one with a name")
			}
			positional = append(positional, x)
		}
	})
	const maxPositional = 255 // Starlark's limit.
	args := slices.Concat(positional, named)
	if slices.ContainsFunc(positional, isStarred) || len(positional) > maxPositional {
		args = slices.Concat(named, []syntax.Expr{starred(open, listOf(open, positional))})
	}
	if mappings != nil {
		args = append(args, &syntax.UnaryExpr{OpPos: open, Op: syntax.STARSTAR, X: hook(open, Merge, list(open, mappings...))})
	}
	return args
}

func (p *parser) atom() syntax.Expr {
	t, at := p.peek(), p.at()
	switch {
	case t.Kind == scan.Name || t.Is("None") || t.Is("True") || t.Is("False"):
		id := ident(at, p.next().Text)
		p.reads = append(p.reads, id)
		return id
	case t.Kind == scan.Number:
		return p.number()
	case t.Kind == scan.Bytes:
		return &syntax.Literal{Token: syntax.BYTES, TokenPos: at, Value: p.next().Value}
	case t.Kind == scan.String || t.Kind == scan.FormatStart:
		return p.strings()
	case p.accept("("):
		return p.parenthesized(at)
	case p.accept("["):
		return p.listDisplay(at, "]")
	case p.accept("{"):
		return p.braced(at)
	}
	p.unexpected("a value")
	return nil
}
