package repl

import (
	"strings"
	"unicode/utf8"
)

// What one cell may show in a browser. The limit on text is below the 3 MB in
// three seconds at which Jupyter's server starts to drop it.
const (
	maxPrintedBytes = 2_500_000
	maxPrintedLines = 50_000
	maxDisplays     = 2_000
	maxDisplayBytes = 64 << 20

	printNotice   = "\n[Output stops here: a cell prints at most 50,000 lines or 2.5 MB. The cell itself goes on.]\n"
	displayNotice = "[Output stops here: a cell displays at most 2,000 values or 64 MB. The cell itself goes on.]\n"
)

// Budget counts one cell's outputs, so that an endless loop cannot flood a
// browser. The first output past a limit gets a notice to show on Stderr.
type Budget struct {
	printedBytes, printedLines int
	displays, displayBytes     int
	printsFull, displaysFull   bool
}

// Print returns as much of text as may be shown.
func (b *Budget) Print(text string) (shown, notice string) {
	if b.printsFull {
		return "", ""
	}
	size := 0
	for line := range strings.Lines(text) {
		if b.printedLines == maxPrintedLines {
			break
		}
		size += len(line)
		if strings.HasSuffix(line, "\n") {
			b.printedLines++
		}
	}
	size = min(size, maxPrintedBytes-b.printedBytes)
	b.printedBytes += size
	if size == len(text) {
		return text, ""
	}
	for size > 0 && !utf8.RuneStart(text[size]) {
		size--
	}
	b.printsFull = true
	return text[:size], printNotice
}

// Display reports whether value may be shown.
func (b *Budget) Display(value Bundle) (fits bool, notice string) {
	if b.displaysFull {
		return false, ""
	}
	b.displays++
	for _, form := range value.Data {
		b.displayBytes += len(form)
	}
	if b.displays > maxDisplays || b.displayBytes > maxDisplayBytes {
		b.displaysFull = true
		return false, displayNotice
	}
	return true, ""
}
