// Package picture turns a terminal screen, given as text with ANSI styles, into a PNG file.
package picture

import (
	"image"
	"image/color"
	"image/draw"
	"strings"
	"unicode/utf8"

	uv "github.com/charmbracelet/ultraviolet"
	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/vt"
)

// Sizes in pixels. A cell is twice as high as wide, as in most terminals, and fits DejaVu Sans
// Mono, whose glyphs are 0.6 of its size wide.
const (
	cellWidth  = 12
	cellHeight = 24
	fontSize   = 20
	baseline   = 19
	margin     = 16
)

// Scheme is a terminal's own colours.
type Scheme struct {
	Foreground, Background color.RGBA
	basic                  [8]uint32
}

// The two schemes.
var (
	Dark = Scheme{rgb(0xd8dde5), rgb(0x11151b),
		[8]uint32{0x5c6370, 0xf2635f, 0x56c271, 0xe3b341, 0x5ca7f7, 0xc98af2, 0x45c5d0, 0xd8dde5}}
	Light = Scheme{rgb(0x1f2328), rgb(0xffffff),
		[8]uint32{0x57606a, 0xcf222e, 0x1a7f37, 0x9a6700, 0x0969da, 0x8250df, 0x1b7c83, 0x8c959f}}
)

// Draw paints a screen, as large as its text.
func Draw(screen string, scheme Scheme) (*image.RGBA, error) {
	fonts, err := loadFonts()
	if err != nil {
		return nil, err
	}
	terminal := emulate(screen)
	img := image.NewRGBA(image.Rect(0, 0, terminal.Width()*cellWidth+2*margin, terminal.Height()*cellHeight+2*margin))
	fill(img, img.Bounds(), scheme.Background)
	// All backgrounds come first, as a glyph may reach into the next cell.
	eachCell(terminal, func(cell *uv.Cell, box image.Rectangle) {
		_, background := scheme.colours(cell.Style)
		fill(img, box, background)
	})
	eachCell(terminal, func(cell *uv.Cell, box image.Rectangle) {
		ink, _ := scheme.colours(cell.Style)
		r, _ := utf8.DecodeRuneInString(cell.Content)
		if shape := shapeOf(r); shape != nil {
			draw.DrawMask(img, box, image.NewUniform(ink), image.Point{}, shape.mask(), image.Point{}, draw.Over)
		} else {
			fonts.write(img, box, r, cell.Style.Attrs&uv.AttrBold != 0, ink)
		}
		if cell.Style.Underline != uv.UnderlineNone {
			fill(img, image.Rect(box.Min.X, box.Max.Y-2, box.Max.X, box.Max.Y-1), ink)
		}
	})
	return img, nil
}

func emulate(screen string) *vt.Emulator {
	lines := strings.Split(strings.TrimSuffix(screen, "\n"), "\n")
	width := 1
	for _, line := range lines {
		width = max(width, ansi.StringWidth(line))
	}
	terminal := vt.NewEmulator(width, len(lines))
	_, _ = terminal.WriteString(strings.Join(lines, "\r\n")) // it writes to memory
	return terminal
}

func eachCell(terminal *vt.Emulator, visit func(*uv.Cell, image.Rectangle)) {
	for y := range terminal.Height() {
		for x := range terminal.Width() {
			if cell := terminal.CellAt(x, y); cell != nil && cell.Width > 0 {
				corner := image.Pt(margin+x*cellWidth, margin+y*cellHeight)
				visit(cell, image.Rect(0, 0, cell.Width*cellWidth, cellHeight).Add(corner))
			}
		}
	}
}

func (s Scheme) colours(style uv.Style) (ink, paper color.RGBA) {
	ink, paper = s.resolve(style.Fg, s.Foreground), s.resolve(style.Bg, s.Background)
	if style.Attrs&uv.AttrReverse != 0 {
		ink, paper = paper, ink
	}
	if style.Attrs&uv.AttrFaint != 0 {
		ink = color.RGBA{ink.R/2 + paper.R/2, ink.G/2 + paper.G/2, ink.B/2 + paper.B/2, 0xff}
	}
	return ink, paper
}

func (s Scheme) resolve(c color.Color, fallback color.RGBA) color.RGBA {
	switch c := c.(type) {
	case nil:
		return fallback
	case ansi.BasicColor:
		return rgb(s.basic[c%8])
	}
	return color.RGBAModel.Convert(c).(color.RGBA)
}

func fill(img draw.Image, box image.Rectangle, c color.Color) {
	draw.Draw(img, box, image.NewUniform(c), image.Point{}, draw.Src)
}

func rgb(hex uint32) color.RGBA {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 0xff}
}
