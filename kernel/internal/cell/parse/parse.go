// Package parse reads a cell by Python's grammar and gives a syntax tree for
// Starlark's compiler.
//
// Starlark's own parser stops at much that Python users type (**, f-strings,
// 0 < x < 1, generator arguments), and patching the text for it would lose the
// positions that errors need. Where the two languages differ in meaning, the
// tree calls a hook, which the host must predeclare.
package parse

import (
	"fmt"
	"slices"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/hiprofile/hiprofile/kernel/internal/cell/scan"
)

// A compiled cell keeps no variables of its own. It reads x as the predeclared
// name Prefix+"x", which Starlark looks up in the host's map at every use, and
// assigns to it as a field of Variables.
const (
	// Prefix keeps those names apart from the ones that def binds in its own cell.
	Prefix = "."
	// Variables is the predeclared name of a starlark.HasSetField.
	Variables = "$variables"
	// Result is the global that receives the last expression, unless a semicolon follows it.
	Result = "$result"
)

// maxDepth bounds the depth of the tree, over which the compiler recurses.
const maxDepth = 5000

// Error is a mistake in the code.
type Error struct {
	Pos     syntax.Position
	Message string
	// Incomplete is set if more lines could mend it.
	Incomplete bool
}

func (e *Error) Error() string { return e.Message }

var dialect = &syntax.FileOptions{Set: true, While: true, TopLevelControl: true, GlobalReassign: true, Recursion: true}

type parser struct {
	fileName *string
	code     string
	tokens   []scan.Token // Those still to be read.
	open     []scan.Token // The brackets that are not yet closed.
	depth    int
	function *function       // The one being read, or nil at the top level.
	reads    []*syntax.Ident // Every name that the user wrote in an expression.
	temps    int
	last     *syntax.ExprStmt // The last expression statement that no semicolon followed.
}

type function struct {
	globals map[string]bool
}

// Compile compiles a cell whose lines end in "\n". Its error is an *Error.
func Compile(fileName, code string) (program *starlark.Program, err error) {
	tokens := slices.DeleteFunc(scan.Tokens(code), func(t scan.Token) bool { return t.Kind == scan.Comment })
	p := &parser{fileName: &fileName, code: code, tokens: tokens}
	defer func() {
		// As in go/parser, the first mistake unwinds the descent.
		if cause := recover(); cause != nil {
			mistake, ok := cause.(*Error)
			if !ok {
				panic(cause)
			}
			err = mistake
		}
	}()
	file := &syntax.File{Path: fileName, Options: dialect, Stmts: p.statements(scan.EOF)}
	if n := len(file.Stmts); n > 0 && file.Stmts[n-1] == p.last {
		at := syntax.Start(p.last)
		file.Stmts[n-1] = assign(at, ident(at, Result), p.last.X)
	}

	// A first resolution tells which names are not local.
	anyName := func(string) bool { return true }
	p.check(resolve.File(file, anyName, anyName))
	for _, id := range p.reads {
		if b, ok := id.Binding.(*resolve.Binding); ok && (b.Scope == resolve.Global || b.Scope == resolve.Predeclared) {
			id.Name = Prefix + id.Name
		}
	}
	program, err = starlark.FileProgram(file, anyName)
	p.check(err)
	return program, nil
}

// check stops at the first of the resolver's errors.
func (p *parser) check(err error) {
	if list, ok := err.(resolve.ErrorList); ok { //nolint:errorlint // The resolver wraps nothing.
		p.failAt(list[0].Pos, "%s", list[0].Msg)
	}
}

func (p *parser) peek() scan.Token { return p.tokens[0] }

// second returns the token after the next one.
func (p *parser) second() scan.Token { return p.tokens[min(1, len(p.tokens)-1)] }

func (p *parser) next() scan.Token {
	t := p.peek()
	switch {
	case t.Kind == scan.EOF:
		return t
	case t.Opens():
		p.open = append(p.open, t)
	case t.Closes():
		p.open = p.open[:len(p.open)-1]
	}
	p.tokens = p.tokens[1:]
	return t
}

// at returns the position of the next token.
func (p *parser) at() syntax.Position { return p.position(p.peek()) }

func (p *parser) position(t scan.Token) syntax.Position {
	return syntax.MakePosition(p.fileName, t.Line, t.Column)
}

// accept reads an operator or keyword if it is next.
func (p *parser) accept(text string) bool {
	found := p.peek().Is(text)
	if found {
		p.next()
	}
	return found
}

// expect reads an operator or keyword that must be next.
func (p *parser) expect(text string) syntax.Position {
	at := p.at()
	if !p.accept(text) {
		p.unexpected("'" + text + "'")
	}
	return at
}

func (p *parser) name() *syntax.Ident {
	if t := p.peek(); t.Kind == scan.Keyword {
		p.failAt(p.at(), "%s is a reserved word; choose another name", t.Text)
	} else if t.Kind != scan.Name {
		p.unexpected("a name")
	}
	return ident(p.at(), p.next().Text)
}

// descend counts a level of the tree. The caller restores p.depth.
func (p *parser) descend() {
	if p.depth++; p.depth > maxDepth {
		p.failAt(p.at(), "this code is nested too deeply")
	}
}

func (p *parser) ascendTo(depth int) { p.depth = depth }

func (p *parser) failAt(at syntax.Position, format string, args ...any) {
	panic(&Error{Pos: at, Message: fmt.Sprintf(format, args...)})
}
