package scan

import (
	"strings"
	"testing"
	"unicode/utf8"
)

// FuzzTokens checks that tokens tile the code, apart from white space, and know their places.
func FuzzTokens(f *testing.F) {
	for _, code := range []string{
		"def f(x):\n\tif é: # c\n\t\treturn [1_0.5e3,\n 2**-x]\n", `f"a{x!r:>{w}}}}" rb'\'' '''a` + "\nb", "x = 1 + \\\n 2 $", "f'{a:\nb}", "  a\n b\xff",
	} {
		f.Add(code)
	}
	f.Fuzz(func(t *testing.T, code string) {
		end := 0
		tokens := Tokens(code)
		for _, token := range tokens {
			if token.Offset < end || strings.Trim(code[end:token.Offset], " \t\f\r\n\\") != "" || !strings.HasPrefix(code[token.Offset:], token.Text) {
				t.Fatalf("%+v does not follow offset %d", token, end)
			}
			before := code[:token.Offset]
			line, column := 1+strings.Count(before, "\n"), 1+utf8.RuneCountInString(before[strings.LastIndex(before, "\n")+1:])
			if int(token.Line) != line || int(token.Column) != column {
				t.Fatalf("%+v is at %d:%d", token, line, column)
			}
			end = token.End()
		}
		if tokens[len(tokens)-1].Kind != EOF || end != len(code) {
			t.Fatalf("the tokens end at %d with %+v", end, tokens[len(tokens)-1])
		}
	})
}
