package compare

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html"
	"image"
	"image/png"
	"math"
	"regexp"
	"strings"
)

const (
	// pointTolerance is how far a coordinate may move: one step of the SVG's rounding to tenths.
	pointTolerance = 0.11
	// shadeTolerance is how far a pixel's colour may move, of 0xffff, and strayPixels
	// is the share of pixels that may move further. A last bit can shift an edge's shading.
	shadeTolerance = 0x4000
	strayPixels    = 0.001
	maxPixels      = 1 << 26
)

var svgLabel = regexp.MustCompile(`>([^<>]*\S[^<>]*)</(?:text|tspan)>`)

func labels(svg string) string {
	var found []string
	for _, m := range svgLabel.FindAllStringSubmatch(svg, -1) {
		found = append(found, html.UnescapeString(m[1]))
	}
	return strings.Join(found, " | ")
}

// drawings judges two SVG plots by their labels and the places of their marks.
func drawings(stored, fresh string) string {
	switch {
	case stored == fresh:
		return ""
	case stored == "" || fresh == "":
		return "only one of the two has a plot"
	}
	if difference := texts(labels(stored), labels(fresh)); difference != "" {
		return "the plot's labels differ" + difference
	}
	if !alike(stored, fresh, func(x, y string) bool { return math.Abs(value(x)-value(y)) <= pointTolerance }) {
		return "the plot has the same labels, but its points or lines differ"
	}
	return ""
}

// pictures judges two PNG plots, in base64, by their pixels.
func pictures(stored, fresh string) string {
	if stored == fresh {
		return ""
	}
	a, b := decode(stored), decode(fresh)
	if a == nil || b == nil || a.Bounds() != b.Bounds() {
		return "the plot's picture is missing, damaged or of another size"
	}
	size, changed := a.Bounds().Size(), 0
	for y := range size.Y {
		for x := range size.X {
			r1, g1, b1, a1 := a.At(x, y).RGBA()
			r2, g2, b2, a2 := b.At(x, y).RGBA()
			if max(gap(r1, r2), gap(g1, g2), gap(b1, b2), gap(a1, a2)) > shadeTolerance {
				changed++
			}
		}
	}
	if share := float64(changed) / float64(size.X*size.Y); share > strayPixels {
		return fmt.Sprintf("the plot's picture differs in %.1f%% of its pixels", 100*share)
	}
	return ""
}

func gap(a, b uint32) uint32 { return max(a, b) - min(a, b) }

// decode returns nil for anything but a PNG of a sane size.
func decode(encoded string) image.Image {
	data, err := base64.StdEncoding.DecodeString(encoded)
	if err != nil {
		return nil
	}
	if config, err := png.DecodeConfig(bytes.NewReader(data)); err != nil || config.Width*config.Height > maxPixels {
		return nil
	}
	picture, _ := png.Decode(bytes.NewReader(data))
	return picture
}
