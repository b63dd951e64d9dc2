package chart

import (
	"fmt"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The functions here draw at an edge of an area, and return what is left.

func drawTitle(area draw.Canvas, title string) draw.Canvas {
	if title == "" {
		return area
	}
	area.FillText(titleStyle, vg.Point{X: area.Min.X, Y: area.Max.Y - 11}, fit(title, titleStyle, area.Size().X))
	return draw.Crop(area, 0, 0, 0, -18)
}

func drawFootnote(area draw.Canvas, note string) draw.Canvas {
	if note == "" {
		return area
	}
	area.FillText(smallStyle, area.Min, fit(note, smallStyle, area.Size().X))
	return draw.Crop(area, 0, 0, 13, 0)
}

// entry is an item of the legend: a name, and a sample to draw in a box.
type entry struct {
	name   string
	sample func(box draw.Canvas)
	newRow bool
}

func (c Chart) legend() []entry {
	const most = 18
	var entries []entry
	for _, s := range c.Series {
		if s.Name != "" {
			entries = append(entries, entry{s.Name, s.drawSample, s.NewRow})
		}
	}
	for _, s := range c.Spans {
		if s.Name != "" {
			entries = append(entries, entry{name: s.Name, sample: func(box draw.Canvas) {
				box.SetColor(s.Ink.tint())
				box.Fill(box.Path())
			}})
		}
	}
	if len(entries) > most {
		rest := entry{name: fmt.Sprintf("and %d more", len(entries)-most+1), sample: func(draw.Canvas) {}}
		entries = append(entries[:most-1], rest)
	}
	return entries
}

func (s Series) drawSample(box draw.Canvas) {
	middle := box.Center()
	switch {
	case s.Bars:
		box.SetColor(s.Ink.color())
		box.Fill(box.Path())
	case s.Low != nil && s.Line != NoLine:
		box.SetColor(s.Ink.tint())
		box.Fill(box.Path())
	case s.Low != nil:
		box.StrokeLine2(draw.LineStyle{Color: s.Ink.color(), Width: 1}, middle.X, box.Min.Y-1, middle.X, box.Max.Y+1)
	}
	if s.Line != NoLine {
		box.StrokeLine2(s.lineStyle(), box.Min.X, middle.Y, box.Max.X, middle.Y)
	}
	if s.Marker != NoMarker {
		drawMarkers(box, s.Ink, max(s.markerRadius(), 2), []vg.Point{middle})
	}
}

// drawLegend sets the entries in rows above the axes, where they hide no data.
func drawLegend(area draw.Canvas, entries []entry) draw.Canvas {
	const boxWidth, boxHeight, rowHeight, gap = 18, 8, 13, 4
	if len(entries) == 0 {
		return draw.Crop(area, 0, 0, 0, -gap)
	}
	at := vg.Point{X: area.Min.X, Y: area.Max.Y - boxHeight - 1}
	for _, e := range entries {
		name := fit(e.name, smallStyle, area.Size().X-boxWidth-gap)
		width := boxWidth + gap + smallStyle.Width(name)
		if (e.newRow || at.X+width > area.Max.X) && at.X > area.Min.X {
			at = vg.Point{X: area.Min.X, Y: at.Y - rowHeight}
		}
		box := area
		box.Rectangle = vg.Rectangle{Min: at, Max: at.Add(vg.Point{X: boxWidth, Y: boxHeight})}
		e.sample(box)
		area.FillText(smallStyle, at.Add(vg.Point{X: boxWidth + gap}), name)
		at.X += width + 3*gap
	}
	area.Max.Y = at.Y - 2*gap
	return area
}
