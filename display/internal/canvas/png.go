package canvas

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"image"
	"image/color"
	"image/png"
	"slices"

	"git.sr.ht/~sbinet/gg"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

// PNG returns the drawing as a PNG image with the given dots per inch.
func (d *Drawing) PNG(dpi int) ([]byte, error) {
	dots := func(l vg.Length) int { return int(l.Dots(float64(dpi)) + 0.5) }
	img := image.NewRGBA(image.Rect(0, 0, dots(d.width), dots(d.height)))
	// Given only an image, vgimg would copy it pixel by pixel.
	context := gg.NewContextForRGBA(img)
	context.SetLineCapButt()
	context.InvertY()
	d.replay(vgimg.NewWith(vgimg.UseImageWithContext(img, context), vgimg.UseDPI(dpi)))

	var out bytes.Buffer
	err := png.Encode(&out, quantize(img))
	return out.Bytes(), err
}

// shade stands for all colours that agree in five bits a channel.
type shade struct {
	// color is that of the longest run of pixels, which keeps flat areas exact.
	color   color.RGBA
	longest int
	pixels  int
	index   uint8
}

// quantize reduces an opaque image to its commonest shades. A chart is a few
// inks and their blends with the paper, so it looks the same, and it encodes
// several times faster and smaller.
func quantize(img *image.RGBA) *image.Paletted {
	const paletteSize = 128
	var (
		byKey  = make([]*shade, 1<<15)
		shades []*shade
	)
	forEachRun(img, func(c color.RGBA, _, length int) {
		s := byKey[shadeKey(c)]
		if s == nil {
			s = new(shade)
			byKey[shadeKey(c)], shades = s, append(shades, s)
		}
		if s.pixels += length; length > s.longest {
			s.color, s.longest = c, length
		}
	})
	slices.SortStableFunc(shades, func(a, b *shade) int { return cmp.Compare(b.pixels, a.pixels) })

	out := image.NewPaletted(img.Rect, nil)
	for _, s := range shades {
		if len(out.Palette) < paletteSize {
			out.Palette = append(out.Palette, s.color)
		}
		s.index = uint8(out.Palette.Index(s.color))
	}
	forEachRun(img, func(c color.RGBA, start, length int) {
		if index := byKey[shadeKey(c)].index; index != 0 {
			for i := range length {
				out.Pix[start+i] = index
			}
		}
	})
	return out
}

func shadeKey(c color.RGBA) int { return int(c.R>>3)<<10 | int(c.G>>3)<<5 | int(c.B>>3) }

// forEachRun visits each run of equal pixels, in reading order.
func forEachRun(img *image.RGBA, visit func(c color.RGBA, start, length int)) {
	const stride = 16 * 4
	pix := img.Pix
	for start := 0; start < len(pix); {
		first, end := binary.LittleEndian.Uint32(pix[start:]), start+4
		// Most runs are long stretches of paper, so try many pixels at once.
		for end+stride <= len(pix) && bytes.Equal(pix[end:end+stride], pix[end-4:end-4+stride]) {
			end += stride
		}
		for end < len(pix) && binary.LittleEndian.Uint32(pix[end:]) == first {
			end += 4
		}
		visit(color.RGBA{R: pix[start], G: pix[start+1], B: pix[start+2], A: 0xff}, start/4, (end-start)/4)
		start = end
	}
}
