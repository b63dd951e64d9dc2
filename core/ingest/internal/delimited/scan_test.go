package delimited

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strings"
	"testing"
)

// FuzzRows reads back what encoding/csv writes, and checks that no text panics.
func FuzzRows(f *testing.F) {
	f.Add("a", "b, \"c\"", "d\ne")
	f.Add(`"`, ` "x" `, `a\"b`)
	f.Fuzz(func(t *testing.T, a, b, c string) {
		for layout := Lines; layout <= Uniq; layout++ {
			for line := range (Dialect{Layout: layout, Separator: ',', Joined: true, After: 1}).Rows([]byte(a+b+c), 1) {
				if line > 1+strings.Count(a+b+c, "\n") {
					t.Fatalf("a row begins on line %d", line)
				}
			}
		}
		want := []string{a, b, c}
		comma := scanner{Dialect: Dialect{Layout: Separated, Separator: ','}}
		// R's escapes and stray quotes are read on purpose as encoding/csv would not.
		if slices.ContainsFunc(want, func(cell string) bool {
			return strings.ContainsAny(cell, "\r\\") || strings.Count(cell, "\n") >= maxSpan || strings.Contains(cell, "\n") && comma.swallowsRows([]byte(cell))
		}) {
			return
		}
		var text bytes.Buffer
		if err := csv.NewWriter(&text).WriteAll([][]string{want, want}); err != nil {
			t.Fatal(err)
		}
		rows := 0
		for _, cells := range comma.Rows(text.Bytes(), 1) {
			if rows++; !slices.EqualFunc(cells, want, func(got []byte, want string) bool { return string(got) == want }) {
				t.Fatalf("%q is read as %q", text.String(), cells)
			}
		}
		if rows != 2 {
			t.Fatalf("%q is read as %d rows", text.String(), rows)
		}
	})
}
