package picture

import (
	"bytes"
	"cmp"
	"image"
	"image/color"
	"image/png"
	"maps"
	"os"
	"slices"
)

// Save draws a screen into a PNG file.
func Save(path, screen string, scheme Scheme) error {
	img, err := Draw(screen, scheme)
	if err != nil {
		return err
	}
	var file bytes.Buffer
	encoder := png.Encoder{CompressionLevel: png.BestCompression}
	if err := encoder.Encode(&file, paletted(img)); err != nil {
		return err
	}
	return os.WriteFile(path, file.Bytes(), 0o644)
}

// paletted keeps the 256 commonest colours, which makes the file a third of the size.
func paletted(img *image.RGBA) *image.Paletted {
	at := func(i int) color.RGBA { return img.RGBAAt(i%img.Rect.Dx(), i/img.Rect.Dx()) }
	out := image.NewPaletted(img.Rect, nil)
	counts := map[color.RGBA]int{}
	for i := range out.Pix {
		counts[at(i)]++
	}
	colours := slices.SortedFunc(maps.Keys(counts), func(a, b color.RGBA) int {
		return cmp.Or(counts[b]-counts[a], cmp.Compare(a.R, b.R), cmp.Compare(a.G, b.G), cmp.Compare(a.B, b.B))
	})
	index := map[color.RGBA]uint8{}
	for _, c := range colours {
		common := counts[c] > cellWidth*cellHeight
		if len(out.Palette) < 256 && (len(out.Palette) == 0 || common || !near(c, out.Palette.Convert(c))) {
			out.Palette = append(out.Palette, c)
		}
		index[c] = uint8(out.Palette.Index(c))
	}
	for i := range out.Pix {
		out.Pix[i] = index[at(i)]
	}
	return out
}

// near reports whether two colours are too alike to tell apart on the edge of a glyph.
func near(a color.RGBA, other color.Color) bool {
	b := other.(color.RGBA)
	apart := func(x, y uint8) uint8 { return max(x, y) - min(x, y) }
	return max(apart(a.R, b.R), apart(a.G, b.G), apart(a.B, b.B)) < 10
}
