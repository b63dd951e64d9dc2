package chart

import (
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/hiprofile/hiprofile/display/internal/format"
)

// raised precedes the exponent in a tick's label. It is a control character,
// so it is never found in users' text.
const raised = "\x01"

// typesetter sets plain text, and the powers of ten for which the font has no
// superscript digits.
type typesetter struct{ text.Plain }

const exponentSize, exponentRise = 0.75, 0.38 // Of the font's size.

func (t typesetter) Box(label string, f font.Font) (width, height, depth vg.Length) {
	base, exponent, _ := strings.Cut(label, raised)
	width, height, depth = t.Plain.Box(base, f)
	extra, _, _ := t.Plain.Box(exponent, f)
	return width + extra*exponentSize, height, depth
}

func (t typesetter) Draw(c vg.Canvas, label string, style text.Style, at vg.Point) {
	if style.YAlign == text.YTop { // gonum sets the labels of x ticks too close.
		at.Y--
	}
	base, exponent, found := strings.Cut(label, raised)
	if !found {
		t.Plain.Draw(c, label, style, at)
		return
	}
	at.X += vg.Length(style.XAlign) * style.Width(label)
	at.Y += vg.Length(style.YAlign) * style.Height(label)
	style.XAlign, style.YAlign = text.XLeft, text.YBottom
	t.Plain.Draw(c, base, style, at)
	at = at.Add(vg.Point{X: style.Width(base), Y: style.Font.Size * exponentRise})
	style.Font.Size *= exponentSize
	t.Plain.Draw(c, exponent, style, at)
}

// fit returns label as one printable line of at most the given width.
func fit(label string, style text.Style, width vg.Length) string {
	const longest = 200
	label = format.Shorten(format.Line(label), longest)
	for limit := len([]rune(label)) - 1; limit > 0 && style.Width(label) > width; limit-- {
		label = format.Shorten(label, limit)
	}
	return label
}
