package cell

import (
	"strings"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/hiprofile/hiprofile/kernel/internal/repl"
)

// lastExpression is the global that receives the value to display.
const lastExpression = "$last"

var dialect = &syntax.FileOptions{Set: true, While: true, TopLevelControl: true, GlobalReassign: true, Recursion: true}

// compile makes a program that reads and writes its variables in the namespace.
func compile(cell repl.Cell) (*starlark.Program, error) {
	file, err := dialect.Parse(fileName(cell), cell.Code, 0)
	if err != nil {
		return nil, err
	}
	if err := bindLate(file); err != nil {
		return nil, err
	}
	if n := len(file.Stmts); n > 0 && !strings.HasSuffix(strings.TrimSpace(cell.Code), ";") {
		if last, ok := file.Stmts[n-1].(*syntax.ExprStmt); ok {
			at := syntax.Start(last)
			file.Stmts[n-1] = &syntax.AssignStmt{OpPos: at, Op: syntax.EQ, LHS: &syntax.Ident{NamePos: at, Name: lastExpression}, RHS: last.X}
		}
	}
	return starlark.FileProgram(file, anyName)
}

func anyName(string) bool { return true }

func bindLate(file *syntax.File) error {
	file.Stmts = publish(file.Stmts)
	if err := resolve.File(file, anyName, anyName); err != nil {
		return err
	}
	defined := map[*syntax.Ident]bool{}
	syntax.Walk(file, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.DefStmt:
			defined[n.Name] = true
		case *syntax.Ident:
			b, ok := n.Binding.(*resolve.Binding)
			if name, own := strings.CutPrefix(n.Name, "="); own {
				n.Name = name
			} else if ok && !defined[n] && (b.Scope == resolve.Global || b.Scope == resolve.Predeclared) {
				n.Name = latePrefix + n.Name
			}
		}
		return true
	})
	return nil
}

func publish(stmts []syntax.Stmt) (out []syntax.Stmt) {
	for _, stmt := range stmts {
		out = append(out, stmt)
		switch s := stmt.(type) {
		case *syntax.AssignStmt:
			s.LHS = fields(s.LHS)
		case *syntax.ForStmt:
			s.Vars, s.Body = fields(s.Vars), publish(s.Body)
		case *syntax.WhileStmt:
			s.Body = publish(s.Body)
		case *syntax.IfStmt:
			s.True, s.False = publish(s.True), publish(s.False)
		case *syntax.DefStmt:
			out = append(out, &syntax.AssignStmt{OpPos: s.Def, Op: syntax.EQ, LHS: fields(s.Name), RHS: &syntax.Ident{NamePos: s.Def, Name: "=" + s.Name.Name}})
		}
	}
	return out
}

func fields(target syntax.Expr) syntax.Expr {
	var parts []syntax.Expr
	switch t := target.(type) {
	case *syntax.Ident:
		return &syntax.DotExpr{X: &syntax.Ident{NamePos: t.NamePos, Name: variablesName}, Dot: t.NamePos, Name: &syntax.Ident{NamePos: t.NamePos, Name: t.Name}}
	case *syntax.ParenExpr:
		t.X = fields(t.X)
	case *syntax.TupleExpr:
		parts = t.List
	case *syntax.ListExpr:
		parts = t.List
	}
	for i := range parts {
		parts[i] = fields(parts[i])
	}
	return target
}
