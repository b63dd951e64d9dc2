package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// markerRadius is the smaller the more markers there are.
func (s Series) markerRadius() vg.Length {
	switch {
	case s.Marker == Large:
		return 4
	case len(s.X) > 300:
		return 1.4
	case len(s.X) > 50:
		return 2
	default:
		return 2.6
	}
}

func drawMarkers(c draw.Canvas, ink Ink, radius vg.Length, points []vg.Point) {
	shape := max(int(ink), 0) % (len(markerCorners) + 1)
	var path vg.Path
	for _, p := range points {
		if shape == 0 {
			path.Move(p.Add(vg.Point{X: radius}))
			path.Arc(p, radius, 0, 2*math.Pi)
		} else {
			corners := markerCorners[shape-1]
			path.Move(p.Add(corners[0].Scale(radius)))
			for _, corner := range corners[1:] {
				path.Line(p.Add(corner.Scale(radius)))
			}
		}
		path.Close()
	}
	c.SetColor(ink.color())
	c.Fill(path)
}

// bars returns the series that are drawn as bars.
func (c Chart) bars() []Series {
	return slices.DeleteFunc(slices.Clone(c.Series), func(s Series) bool { return !s.Bars })
}

// barRoom returns the room for the bars at one x, as a distance on the scale.
func (c Chart) barRoom(x scale) float64 {
	if c.BarSpacing > 0 && !x.log {
		return c.BarSpacing
	}
	least := math.Inf(1)
	for _, s := range c.bars() {
		for i := 1; i < len(s.X); i++ {
			if gap := math.Abs(x.transform(s.X[i]) - x.transform(s.X[i-1])); gap > 0 && gap < least {
				least = gap
			}
		}
	}
	if least > largest {
		return 1
	}
	return least
}

// bars draws the series side by side, in the given room on the x scale.
func (f frame) bars(series []Series, room float64) {
	count := vg.Length(len(series))
	width := max(0.8*f.Size().X*vg.Length(room/(f.x.hi-f.x.lo))/count, columnWidth)
	base := f.Y(f.y.share(0))
	for i, s := range series {
		for _, top := range thinLine(f.points(s, s.Y)) {
			left := top.X + width*(vg.Length(i)-count/2)
			f.fillBox(s.Ink.color(), vg.Rectangle{
				Min: vg.Point{X: left, Y: min(base, top.Y)},
				Max: vg.Point{X: left + width, Y: max(base, top.Y)},
			})
		}
	}
}

// fillBox fills the part of box that is in the frame.
func (f frame) fillBox(c color.Color, box vg.Rectangle) {
	box.Min = vg.Point{X: max(box.Min.X, f.Min.X), Y: max(box.Min.Y, f.Min.Y)}
	box.Max = vg.Point{X: min(box.Max.X, f.Max.X), Y: min(box.Max.Y, f.Max.Y)}
	if size := box.Size(); size.X > 0 && size.Y > 0 {
		f.SetColor(c)
		f.Fill(box.Path())
	}
}
