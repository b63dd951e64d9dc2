package chart

import (
	"image/color"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Ink is the look of a series: its colour, and the shape of its markers. Inks
// count from 0.
type Ink int

// The inks without colour, for what is there for reference.
const (
	Grey  Ink = -1
	Black Ink = -2
)

// Line is a kind of line.
type Line int

// The kinds of line.
const (
	NoLine Line = iota
	Solid
	Dashed
	Dotted
	// Hidden leaves only the band around the line.
	Hidden
)

// Marker is a kind of marker.
type Marker int

// The kinds of marker.
const (
	NoMarker Marker = iota
	Filled
	// Large singles a point out.
	Large
)

// palette is Okabe and Ito's, which colour-blind readers can tell apart, less
// the yellow that is lost on white.
var palette = []color.NRGBA{
	rgb(0x0072b2), rgb(0xd55e00), rgb(0x009e73), rgb(0xcc79a7), rgb(0xe69f00), rgb(0x56b4e9), rgb(0x000000),
}

var (
	axisLine = draw.LineStyle{Color: rgb(0x555555), Width: 0.6}
	gridLine = draw.LineStyle{Color: rgb(0xe6e6e6), Width: 0.5}
	ruleLine = draw.LineStyle{Color: rgb(0x444444), Width: 0.8, Dashes: []vg.Length{1.5, 2}}

	titleStyle = textStyle(11, xfont.WeightBold, 0x1a1a1a)
	labelStyle = textStyle(10, xfont.WeightNormal, 0x1a1a1a)
	smallStyle = textStyle(9, xfont.WeightNormal, 0x333333)
)

const (
	margin vg.Length = 6
	// The least room for each labelled tick.
	xTickRoom, yTickRoom vg.Length = 52, 26
)

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xff}
}

func textStyle(size vg.Length, weight xfont.Weight, hex uint32) text.Style {
	return text.Style{
		Color:   rgb(hex),
		Font:    font.Font{Typeface: "Liberation", Variant: "Sans", Weight: weight, Size: size},
		Handler: typesetter{text.Plain{Fonts: font.DefaultCache}},
	}
}

func (i Ink) color() color.NRGBA {
	switch i {
	case Grey:
		return rgb(0x808080)
	case Black:
		return rgb(0x1a1a1a)
	default:
		return palette[int(i)%len(palette)]
	}
}

// tint is the ink thinned for bands and spans, through which the rest shows.
func (i Ink) tint() color.NRGBA {
	c := i.color()
	c.A = 0x2e
	return c
}

func (s Series) lineStyle() draw.LineStyle {
	style := draw.LineStyle{Color: s.Ink.color(), Width: 1.6}
	switch {
	case s.Line == Hidden:
		return draw.LineStyle{}
	case s.Line == Dashed:
		style.Dashes = []vg.Length{4.5, 2.5}
	case s.Line == Dotted || int(s.Ink) >= len(palette): // There the colours come round again.
		style.Dashes = []vg.Length{1.6, 1.4}
	}
	if s.Ink == Grey || len(s.X) > 2000 {
		style.Width = 1.1
	}
	return style
}

// markerCorners are the markers after the circle, for a radius of 1.
var markerCorners = [][]vg.Point{
	{{X: 0, Y: 1.3}, {X: -1.2, Y: -0.8}, {X: 1.2, Y: -0.8}},
	{{X: 0.9, Y: 0.9}, {X: -0.9, Y: 0.9}, {X: -0.9, Y: -0.9}, {X: 0.9, Y: -0.9}},
	{{X: 0, Y: 1.25}, {X: -1.25, Y: 0}, {X: 0, Y: -1.25}, {X: 1.25, Y: 0}},
}
