package display

import (
	"fmt"
	"strings"

	"github.com/hiprofile/hiprofile/display/internal/format"
)

// Progress returns the state of long work, of which done out of total is done.
// A total of 0 means that it is not known.
func Progress(label string, done, total int64) Bundle {
	if total > 0 {
		return progress(label, float64(done)/float64(total), "")
	}
	if done > 0 {
		label += ": " + Count(done)
	}
	return progress(label, unknownShare, "")
}

const unknownShare = -1

// progress has one line of text, for a terminal, and a bar above further HTML.
func progress(label string, share float64, more string) Bundle {
	text, bar := format.Line(label), "<progress></progress>"
	if share != unknownShare {
		const width = 20
		percent := int(100 * min(max(share, 0), 1))
		filled := percent * width / 100
		label = fmt.Sprintf("%s: %d%%", label, percent)
		text = fmt.Sprintf("[%s%s] %s", strings.Repeat("#", filled), strings.Repeat(".", width-filled), format.Line(label))
		bar = fmt.Sprintf(`<progress max="100" value="%d"></progress>`, percent)
	}
	b := newBundle(text)
	b.set(mimeHTML, "<div>"+bar+" "+escape(label)+more+"</div>")
	return b
}
