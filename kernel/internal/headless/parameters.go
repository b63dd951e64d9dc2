package headless

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"github.com/hiprofile/hiprofile/kernel/internal/cell/fault"
	"github.com/hiprofile/hiprofile/kernel/internal/cell/format"
	"github.com/hiprofile/hiprofile/kernel/internal/cell/parse"
	"github.com/hiprofile/hiprofile/kernel/internal/cell/scan"
	"github.com/hiprofile/hiprofile/kernel/internal/cell/spell"
	"github.com/hiprofile/hiprofile/kernel/internal/ipynb"
)

// SetParameters overrides the cell tagged parameters with settings of the form
// NAME=VALUE. As papermill does, it assigns them in a new cell after that one,
// in place of any such cell from an earlier run.
func (nb *Notebook) SetParameters(settings []string) error {
	if len(settings) == 0 {
		return nil
	}
	nb.Cells = slices.DeleteFunc(nb.Cells, func(c *ipynb.Cell) bool { return c.HasTag(ipynb.TagInjected) })
	at := slices.IndexFunc(nb.Cells, func(c *ipynb.Cell) bool { return c.Type == ipynb.Code && c.HasTag(ipynb.TagDefaults) })
	if at < 0 {
		return fmt.Errorf("%s has no cell tagged %s; in JupyterLab, select the cell and add the tag in the property inspector", nb.path, ipynb.TagDefaults)
	}
	defaults := assignments(string(nb.Cells[at].Source))
	code := "# Parameters"
	for _, setting := range settings {
		name, value, ok := strings.Cut(setting, "=")
		if name = strings.TrimSpace(name); !ok {
			return fmt.Errorf("the parameter %q is not of the form NAME=VALUE", setting)
		}
		standard, ok := defaults[name]
		if !ok {
			names := slices.Sorted(maps.Keys(defaults))
			return fmt.Errorf("%s has no parameter %q%s; it has: %s", nb.path, name, spell.Hint(name, names), strings.Join(names, ", "))
		}
		literal, err := literalFor(value, standard)
		if err != nil {
			return fmt.Errorf("the parameter %s: %w", name, err)
		}
		code += "\n" + name + " = " + literal
	}
	injected := &ipynb.Cell{Type: ipynb.Code, Metadata: ipynb.Metadata{}, Source: ipynb.Text(code)}
	injected.Metadata.Set("tags", []string{ipynb.TagInjected})
	if nb.Cells[at].ID != "" {
		injected.ID = ipynb.TagInjected
	}
	nb.Cells = slices.Insert(nb.Cells, at+1, injected)
	return nil
}

// assignments returns the names that code assigns, each with its value if that is one token.
func assignments(code string) map[string]scan.Token {
	found := map[string]scan.Token{}
	var names []string
	depth, annotation := 0, false
	tokens := scan.Tokens(code)
	for i, t := range tokens {
		switch {
		case t.Nesting() != 0:
			depth += t.Nesting()
		case depth > 0:
		case t.Kind == scan.Newline || t.Is(";"):
			names, annotation = nil, false
		case t.Is(":"):
			annotation = true
		case t.Kind == scan.Name && !annotation:
			names = append(names, t.Text)
		case t.Is("="):
			var value scan.Token
			if next := tokens[min(i+2, len(tokens)-1)]; next.Kind != scan.Operator || next.Is(";") {
				value = tokens[i+1]
			}
			for _, name := range names {
				found[name] = value
			}
			names = nil
		}
	}
	return found
}

// literalFor writes a value from the command line as code that can do nothing
// but be that value. Its default settles doubts: a site named 2020 stays text.
func literalFor(value string, standard scan.Token) (string, error) {
	trimmed := strings.TrimSpace(value)
	switch {
	case standard.Is("True") || standard.Is("False"):
		for _, truth := range []string{"True", "False"} {
			if strings.EqualFold(trimmed, truth) {
				return truth, nil
			}
		}
		return "", fmt.Errorf("got %q, want True or False", value)
	case isLiteral(trimmed) && (standard.Kind != scan.String || trimmed == "None" || strings.ContainsAny(trimmed[:1], `'"`)):
		return trimmed, nil
	}
	return format.Brief(starlark.String(value), fault.MaxLength), nil
}

// isLiteral reports whether code is a number, a quoted string, True, False or
// None, or a list, tuple or dict of those.
func isLiteral(code string) bool {
	tokens := scan.Tokens(code)
	depth := 0
	for i, t := range tokens {
		switch {
		case t.Nesting() != 0:
			depth += t.Nesting()
		case t.Is(",") || t.Is(":"):
			if depth == 0 { // 1,000 is no tuple to whoever typed it.
				return false
			}
		case t.Is("-") || t.Is("+"):
			if i > 0 && (tokens[i-1].Kind != scan.Operator || tokens[i-1].Closes()) { // Nor is 2020-10-10 a difference.
				return false
			}
		case t.Kind == scan.Number || t.Kind == scan.String || t.Is("True") || t.Is("False") || t.Is("None"):
		case t.Offset < len(code):
			return false
		}
	}
	_, err := parse.Compile("", "x = "+code)
	return err == nil
}
