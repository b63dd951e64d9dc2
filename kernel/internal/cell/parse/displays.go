package parse

import (
	"slices"

	"go.starlark.net/syntax"
)

// This file reads what Python's reference calls displays: tuples, lists, sets
// and dicts, written out or as comprehensions.

func starred(at syntax.Position, x syntax.Expr) syntax.Expr {
	return &syntax.UnaryExpr{OpPos: at, Op: syntax.STAR, X: x}
}

func isStarred(x syntax.Expr) bool {
	unary, ok := x.(*syntax.UnaryExpr)
	return ok && unary.Op == syntax.STAR
}

func (p *parser) starredOr(plain func() syntax.Expr) syntax.Expr {
	if at := p.at(); p.accept("*") {
		return starred(at, plain())
	}
	return plain()
}

// element reads an expression that may be starred. No star may reach the compiler.
func (p *parser) element() syntax.Expr { return p.starredOr(p.expression) }

// listOf is the list of elements, some of which may be starred.
func listOf(at syntax.Position, elements []syntax.Expr) syntax.Expr {
	if !slices.ContainsFunc(elements, isStarred) {
		return list(at, elements...)
	}
	parts := make([]syntax.Expr, len(elements))
	for i, x := range elements {
		if isStarred(x) {
			// The parentheses tell starredParts that this one had a star.
			parts[i] = &syntax.ParenExpr{Lparen: at, X: x.(*syntax.UnaryExpr).X, Rparen: at}
		} else {
			parts[i] = list(at, x)
		}
	}
	return hook(at, Concat, list(at, parts...))
}

// tupleOf is the tuple of elements, some of which may be starred.
func tupleOf(at syntax.Position, elements []syntax.Expr) syntax.Expr {
	if !slices.ContainsFunc(elements, isStarred) {
		return tuple(at, elements...)
	}
	return hook(at, Tuple, listOf(at, elements))
}

// starredParts undoes listOf and tupleOf for elements that had a star, once
// they turn out to be the target of an assignment. Otherwise it returns nil.
func starredParts(x syntax.Expr) []syntax.Expr {
	if args := hookArgs(x, Tuple); args != nil {
		x = args[0]
	}
	args := hookArgs(x, Concat)
	if args == nil {
		return nil
	}
	var parts []syntax.Expr
	for _, part := range args[0].(*syntax.ListExpr).List {
		if paren, ok := part.(*syntax.ParenExpr); ok {
			parts = append(parts, starred(paren.Lparen, paren.X))
		} else {
			parts = append(parts, part.(*syntax.ListExpr).List[0])
		}
	}
	return parts
}

// sequence reads one element, or a tuple of them without its parentheses.
func (p *parser) sequence(element func() syntax.Expr) syntax.Expr {
	return p.sequenceFrom(p.at(), element(), element)
}

func (p *parser) sequenceFrom(at syntax.Position, first syntax.Expr, element func() syntax.Expr) syntax.Expr {
	if !p.peek().Is(",") {
		return p.unstarred(first)
	}
	elements := []syntax.Expr{first}
	for p.accept(",") && startsExpression(p.peek()) {
		elements = append(elements, element())
	}
	return tupleOf(at, elements)
}

func (p *parser) unstarred(x syntax.Expr) syntax.Expr {
	if isStarred(x) {
		p.failAt(syntax.Start(x), "a * can spread a value only among the items of a list, tuple or call")
	}
	return x
}

// parenthesized reads what follows an opening parenthesis. A generator becomes a list.
func (p *parser) parenthesized(at syntax.Position) (x syntax.Expr) {
	if p.accept(")") {
		return tuple(at)
	}
	if x = p.element(); p.peek().Is("for") {
		x = p.comprehension(at, x)
	} else {
		x = p.sequenceFrom(at, x, p.element)
	}
	p.expect(")")
	return x
}

// listDisplay reads the items of a list, and the bracket end.
func (p *parser) listDisplay(at syntax.Position, end string) syntax.Expr {
	if p.accept(end) {
		return list(at)
	}
	return p.listFrom(at, p.element(), end)
}

func (p *parser) listFrom(at syntax.Position, first syntax.Expr, end string) (x syntax.Expr) {
	if p.peek().Is("for") {
		x = p.comprehension(at, first)
	} else {
		elements := []syntax.Expr{first}
		if p.accept(",") {
			p.commaSeparated(end, func() { elements = append(elements, p.element()) })
		}
		x = listOf(at, elements)
	}
	p.expect(end)
	return x
}

// braced reads a dict or a set after its opening brace.
func (p *parser) braced(at syntax.Position) syntax.Expr {
	if p.peek().Is("}") || p.peek().Is("**") {
		return p.dictFrom(at, nil)
	}
	first := p.element()
	if !p.peek().Is(":") {
		return hook(at, Set, p.listFrom(at, first, "}"))
	}
	entry := p.entry(p.unstarred(first))
	if p.peek().Is("for") {
		x := p.comprehension(at, entry)
		x.Curly, x.Rbrack = true, p.expect("}")
		return x
	}
	return p.dictFrom(at, entry)
}

func (p *parser) entry(x syntax.Expr) *syntax.DictEntry {
	return &syntax.DictEntry{Key: key(p.at(), x), Colon: p.expect(":"), Value: p.expression()}
}

// dictFrom reads the rest of a dict whose first entry, if not nil, has been read.
func (p *parser) dictFrom(at syntax.Position, first *syntax.DictEntry) syntax.Expr {
	dict := &syntax.DictExpr{Lbrace: at, Rbrace: at}
	parts := []syntax.Expr{dict}
	if first != nil {
		dict.List = []syntax.Expr{first}
	}
	if first == nil || p.accept(",") {
		p.commaSeparated("}", func() {
			if p.accept("**") {
				dict = &syntax.DictExpr{Lbrace: at, Rbrace: at}
				parts = append(parts, p.binary(0), dict)
			} else {
				dict.List = append(dict.List, p.entry(p.expression()))
			}
		})
	}
	p.expect("}")
	if len(parts) == 1 {
		return dict
	}
	return hook(at, Merge, list(at, parts...))
}

// comprehension reads the clauses that follow body.
func (p *parser) comprehension(open syntax.Position, body syntax.Expr) *syntax.Comprehension {
	defer p.ascendTo(p.depth)
	x := &syntax.Comprehension{Lbrack: open, Body: p.unstarred(body), Rbrack: open}
	for {
		p.descend()
		switch at := p.at(); {
		case p.accept("for"):
			variables := p.target(p.loopVariables(), local)
			in := p.expect("in")
			x.Clauses = append(x.Clauses, &syntax.ForClause{For: at, Vars: variables, In: in, X: hook(in, Chars, p.disjunction())})
		case p.accept("if"):
			x.Clauses = append(x.Clauses, &syntax.IfClause{If: at, Cond: p.disjunction()})
		default:
			return x
		}
	}
}
