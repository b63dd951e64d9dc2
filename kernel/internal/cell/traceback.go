package cell

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
	"golang.org/x/text/width"

	"github.com/hiprofile/hiprofile/kernel/internal/repl"
)

const (
	// framesAtEachEnd of a long traceback are shown.
	framesAtEachEnd = 4
	// maxQuoted is the most characters of a line that are quoted.
	maxQuoted = 400
)

// fileName is the name under which a cell is compiled. It carries the code, so
// that a traceback can quote a function for exactly as long as the function lives.
func fileName(cell repl.Cell) string { return cell.Name + "\x00" + cell.Code }

// cellAt returns the cell that holds a position. There is none for a builtin.
func cellAt(pos syntax.Position) (cell repl.Cell, ok bool) {
	cell.Name, cell.Code, ok = strings.Cut(pos.Filename(), "\x00")
	return cell, ok
}

// innermost returns the last place in the user's code on a stack.
func innermost(stack starlark.CallStack) (repl.Cell, syntax.Position, bool) {
	for _, frame := range slices.Backward(stack) {
		if cell, ok := cellAt(frame.Pos); ok {
			return cell, frame.Pos, true
		}
	}
	return repl.Cell{}, syntax.Position{}, false
}

// traceback quotes the user's frames of a stack, outermost first.
func traceback(stack starlark.CallStack) []string {
	var frames starlark.CallStack
	for _, frame := range stack {
		if _, ok := cellAt(frame.Pos); ok {
			frames = append(frames, frame)
		}
	}
	var lines []string
	for i := 0; i < len(frames); i++ {
		if hidden := len(frames) - 2*framesAtEachEnd; i == framesAtEachEnd && hidden > 1 {
			lines = append(lines, fmt.Sprintf("... %d more calls ...", hidden))
			i += hidden
		}
		lines = append(lines, quote(frames[i])...)
	}
	return lines
}

// quote gives a frame's place, its line, and a caret under its column.
func quote(frame starlark.CallFrame) []string {
	cell, _ := cellAt(frame.Pos)
	place := fmt.Sprintf("%s, line %d", cell.Name, frame.Pos.Line)
	if frame.Name != "" && frame.Name != "<toplevel>" {
		place += ", in " + frame.Name
	}
	line := []rune(lineOf(cell.Code, int(frame.Pos.Line)))
	column := min(max(int(frame.Pos.Col)-1, 0), len(line))
	before := []rune(strings.TrimLeftFunc(string(line[:column]), unicode.IsSpace))
	after := line[column:]
	if len(before)+len(after) == 0 {
		return []string{place}
	}
	if len(before)+len(after) > maxQuoted {
		const margin = 40
		if len(before) > margin {
			before = append([]rune("..."), before[len(before)-margin:]...)
		}
		if len(after) > margin {
			after = append(after[:margin], []rune("...")...)
		}
	}
	const indent = "    "
	return []string{place, indent + string(before) + string(after), indent + blank(before) + "^"}
}

// lineOf returns a line of code, counting from 1.
func lineOf(code string, number int) string {
	for line := range strings.Lines(code) {
		if number--; number == 0 {
			return strings.TrimSuffix(line, "\n")
		}
	}
	return ""
}

// blank returns white space as wide as text is in a terminal.
func blank(text []rune) string {
	var b strings.Builder
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case r == '\t':
			b.WriteRune(r)
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			b.WriteString("  ")
		case !unicode.Is(unicode.Mn, r):
			b.WriteByte(' ')
		}
	}
	return b.String()
}
