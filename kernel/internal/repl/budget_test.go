package repl

import (
	"strings"
	"testing"
	"unicode/utf8"
)

func TestBudgetCutsPrintsOnceWithANotice(t *testing.T) {
	for _, test := range []struct {
		name, text string
		wantBytes  int
	}{
		{"short lines", "ab\ncd\nef\n", 3 * maxPrintedLines},
		{"one endless line", strings.Repeat("€", 50), maxPrintedBytes - maxPrintedBytes%len("€")},
	} {
		var budget Budget
		var shown strings.Builder
		notices := 0
		for range 20_000 {
			text, notice := budget.Print(test.text)
			shown.WriteString(text)
			if notice != "" {
				notices++
			}
		}
		if shown.Len() != test.wantBytes || notices != 1 || !utf8.ValidString(shown.String()) {
			t.Errorf("%s: showed %d bytes and %d notices; want %d bytes of whole characters and 1",
				test.name, shown.Len(), notices, test.wantBytes)
		}
	}
}

func TestBudgetCutsDisplaysByCountAndSize(t *testing.T) {
	const mebibyte = 1 << 20
	for size, want := range map[int]int{1: maxDisplays, mebibyte - len(`""`): maxDisplayBytes / mebibyte} {
		var budget Budget
		value := Text(strings.Repeat("x", size))
		shown, notices := 0, 0
		for range 2 * maxDisplays {
			fits, notice := budget.Display(value)
			if fits {
				shown++
			} else if notice != "" {
				notices++
			}
		}
		if shown != want || notices != 1 {
			t.Errorf("of %d bytes each, showed %d with %d notices; want %d with 1", size, shown, notices, want)
		}
	}
}
