package canvas

import (
	"bytes"
	"image/color"
	"regexp"

	"gonum.org/v1/plot/vg/vgpdf"
)

var pdfDate = regexp.MustCompile(`/(Creation|Mod)Date \(D:\d+\)`)

// PDF returns the drawing as a one-page PDF that needs no fonts.
func (d *Drawing) PDF() ([]byte, error) {
	page := vgpdf.New(d.width, d.height)
	d.replay(straightAlpha{page})
	var out bytes.Buffer
	if _, err := page.WriteTo(&out); err != nil {
		return nil, err
	}
	// The dates would make every run differ. Blanks keep the file's offsets.
	return pdfDate.ReplaceAllFunc(out.Bytes(), func(date []byte) []byte {
		return bytes.Repeat([]byte(" "), len(date))
	}), nil
}

// straightAlpha undoes a fault of vgpdf, which writes a colour's premultiplied
// channels and so turns every tint grey.
type straightAlpha struct{ *vgpdf.Canvas }

func (s straightAlpha) SetColor(c color.Color) {
	straight, _ := color.NRGBAModel.Convert(c).(color.NRGBA)
	s.Canvas.SetColor(color.RGBA(straight))
}
