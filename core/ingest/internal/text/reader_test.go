package text

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

// FuzzLineEnds checks the rewriting of line ends, also when a read splits one.
func FuzzLineEnds(f *testing.F) {
	f.Add("a\r\nb\rc\n\r\r\n\nd")
	f.Fuzz(func(t *testing.T, text string) {
		want := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
		for _, source := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(text))} {
			if got, err := io.ReadAll(&Reader{source: source}); err != nil || string(got) != want {
				t.Errorf("%q is read as %q, error %v", text, got, err)
			}
		}
	})
}
