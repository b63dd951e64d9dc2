package parse

import (
	"fmt"
	"strconv"

	"go.starlark.net/syntax"
)

// The predeclared functions that a tree calls, besides those of Operator.
const (
	// Attr(x, name) is x.name.
	Attr = "$attr"
	// Callee(x) is x, about to be called.
	Callee = "$callee"
	// Chars(x) is x, or if x is a string its code points, to be indexed, sliced or iterated over.
	Chars = "$chars"
	// Key(x) is x, about to be an index or a key.
	Key = "$key"
	// Concat(iterables) is the list of all their elements.
	Concat = "$concat"
	// Merge(mappings) is the dict of all their items.
	Merge = "$merge"
	// Set(list) is the set of its elements.
	Set = "$set"
	// Tuple(list) is the tuple of its elements.
	Tuple = "$tuple"
	// Unpack(x, before, after) is x's elements with those between before and after in one list.
	Unpack = "$unpack"
	// Format(x, conversion, spec) is a field of an f-string.
	Format = "$format"
	// Import(name) is a module.
	Import = "$import"
	// ImportAll(variables, module) makes every member a variable.
	ImportAll = "$importAll"
	// Delete(x, key) removes an item, or from Variables a variable.
	Delete = "$delete"
	// Assert(message) fails.
	Assert = "$assert"
)

// Operator names the hook of a binary operator such as "**", "<", "in", "is" or "+=".
func Operator(op string) string { return "$" + op }

func hook(at syntax.Position, name string, args ...syntax.Expr) *syntax.CallExpr {
	return &syntax.CallExpr{Fn: ident(at, name), Lparen: at, Args: args, Rparen: at}
}

// hookArgs returns the arguments of x if it calls the named hook.
func hookArgs(x syntax.Expr, name string) []syntax.Expr {
	if call, ok := x.(*syntax.CallExpr); ok {
		if fn, ok := call.Fn.(*syntax.Ident); ok && fn.Name == name {
			return call.Args
		}
	}
	return nil
}

func key(at syntax.Position, x syntax.Expr) syntax.Expr {
	if _, plain := x.(*syntax.Literal); plain {
		return x
	}
	return hook(at, Key, x)
}

func ident(at syntax.Position, name string) *syntax.Ident {
	return &syntax.Ident{NamePos: at, Name: name}
}

func text(at syntax.Position, s string) *syntax.Literal {
	return &syntax.Literal{Token: syntax.STRING, TokenPos: at, Value: s}
}

func integer(at syntax.Position, n int) *syntax.Literal {
	return &syntax.Literal{Token: syntax.INT, TokenPos: at, Raw: strconv.Itoa(n), Value: int64(n)}
}

func list(at syntax.Position, elements ...syntax.Expr) *syntax.ListExpr {
	return &syntax.ListExpr{Lbrack: at, List: elements, Rbrack: at}
}

func tuple(at syntax.Position, elements ...syntax.Expr) *syntax.TupleExpr {
	return &syntax.TupleExpr{Lparen: at, List: elements, Rparen: at}
}

func dot(at syntax.Position, x syntax.Expr, name string) *syntax.DotExpr {
	return &syntax.DotExpr{X: x, Dot: at, Name: ident(at, name)}
}

func not(at syntax.Position, x syntax.Expr) syntax.Expr {
	return &syntax.UnaryExpr{OpPos: at, Op: syntax.NOT, X: x}
}

func assign(at syntax.Position, target, value syntax.Expr) syntax.Stmt {
	return &syntax.AssignStmt{OpPos: at, Op: syntax.EQ, LHS: target, RHS: value}
}

// let is body with the variables bound to the values. Unlike a lambda, a
// comprehension adds no frame to a traceback.
func let(at syntax.Position, variables, values, body syntax.Expr) syntax.Expr {
	binding := &syntax.ForClause{For: at, Vars: variables, In: at, X: list(at, values)}
	once := &syntax.Comprehension{Lbrack: at, Body: body, Clauses: []syntax.Node{binding}, Rbrack: at}
	return &syntax.IndexExpr{X: once, Lbrack: at, Y: integer(at, 0), Rbrack: at}
}

// temp returns a maker of identifiers for a new variable that no user can name.
func (p *parser) temp(at syntax.Position) func() syntax.Expr {
	p.temps++
	name := fmt.Sprintf("$%d", p.temps)
	return func() syntax.Expr { return ident(at, name) }
}
