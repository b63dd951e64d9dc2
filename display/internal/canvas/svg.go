package canvas

import (
	"bytes"
	"fmt"
	"html"
	"image/color"
	"math"
	"strconv"
	"strings"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/vg"
)

// fontFamilies all have the metrics of Liberation Sans, which laid the text
// out. Embedding it would add half a megabyte to every plot.
const fontFamilies = "'Liberation Sans',Arial,Helvetica,sans-serif"

// SVG returns the drawing as an SVG document in which labels stay text.
//
// gonum's own vgsvg names one font with no fallback, shows five digits of
// every coordinate, and takes about five times the bytes.
func (d *Drawing) SVG() []byte {
	w := svgWriter{height: d.height}
	fmt.Fprintf(&w, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]spt" height="%[2]spt" viewBox="0 0 %[1]s %[2]s"`+
		` font-family="%[3]s" stroke-linejoin="round">`+"\n", length(d.width), length(d.height), fontFamilies)
	w.WriteString(`<rect width="100%" height="100%" fill="#fff"/>` + "\n")

	// Neighbours that look alike share an element, as ticks and grid lines do.
	var open string
	closePath := func() {
		if open != "" {
			w.WriteString("\"/>\n")
		}
		open = ""
	}
	for _, s := range d.shapes {
		if s.label != nil {
			closePath()
			w.label(s)
			continue
		}
		if style := pathStyle(s); style != open || !s.stroked {
			closePath()
			open = style
			fmt.Fprintf(&w, `<path %s d="`, style)
		}
		w.path(s.path)
	}
	closePath()
	w.WriteString("</svg>\n")
	return w.Bytes()
}

type svgWriter struct {
	bytes.Buffer
	height vg.Length
}

// point writes p in SVG's coordinates, whose origin is at the top.
func (w *svgWriter) point(p vg.Point) string { return length(p.X) + " " + length(w.height-p.Y) }

func (w *svgWriter) path(path vg.Path) {
	var at vg.Point
	for _, part := range path {
		switch {
		case part.Type == vg.MoveComp:
			w.WriteString("M" + w.point(part.Pos))
		case part.Type == vg.CloseComp:
			w.WriteString("z")
		case part.Type == vg.ArcComp:
			fmt.Fprintf(w, "a%[1]s %[1]s 0 1 0-%[2]s 0a%[1]s %[1]s 0 1 0 %[2]s 0", length(part.Radius), length(2*part.Radius))
		case part.Pos.Y == at.Y:
			w.WriteString("H" + length(part.Pos.X))
		case part.Pos.X == at.X:
			w.WriteString("V" + length(w.height-part.Pos.Y))
		default:
			w.WriteString("L" + w.point(part.Pos))
		}
		at = part.Pos
	}
}

func (w *svgWriter) label(s shape) {
	l := s.label
	fmt.Fprintf(w, `<text x="%s" y="%s" font-size="%s" %s`,
		length(l.at.X), length(w.height-l.at.Y), length(l.face.Font.Size), paint("fill", s.color))
	if l.face.Font.Weight == xfont.WeightBold {
		w.WriteString(` font-weight="bold"`)
	}
	if s.angle != 0 {
		fmt.Fprintf(w, ` transform="rotate(%.0f %s)"`, -s.angle*180/math.Pi, w.point(l.at))
	}
	fmt.Fprintf(w, ">%s</text>\n", html.EscapeString(l.text))
}

func pathStyle(s shape) string {
	if !s.stroked {
		return paint("fill", s.color)
	}
	style := fmt.Sprintf(`fill="none" %s stroke-width="%s"`, paint("stroke", s.color), length(s.width))
	if len(s.dashes) > 0 {
		dashes := make([]string, len(s.dashes))
		for i, dash := range s.dashes {
			dashes[i] = length(dash)
		}
		style += ` stroke-dasharray="` + strings.Join(dashes, " ") + `"`
	}
	return style
}

func paint(attribute string, c color.NRGBA) string {
	text := fmt.Sprintf(`%s="#%02x%02x%02x"`, attribute, c.R, c.G, c.B)
	if c.A != math.MaxUint8 {
		text += fmt.Sprintf(` %s-opacity="%.2f"`, attribute, float64(c.A)/math.MaxUint8)
	}
	return text
}

func length(l vg.Length) string { return strconv.FormatFloat(float64(snap(l)), 'f', -1, 64) }
