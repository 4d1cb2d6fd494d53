package picture

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"os"
	"path/filepath"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// ErrNoFont says that the system lacks the font.
var ErrNoFont = errors.New("DejaVu Sans Mono was not found: " +
	"install it (Debian: fonts-dejavu-core), or name its folder in DEJAVU_DIR")

// fonts holds the faces in the order in which they are asked for a glyph.
type fonts struct{ regular, bold []font.Face }

var loadFonts = sync.OnceValues(func() (*fonts, error) {
	var faces []font.Face
	for _, name := range []string{"DejaVuSansMono-Bold.ttf", "DejaVuSansMono.ttf", "DejaVuSans.ttf"} {
		face, err := loadFace(name)
		if err != nil {
			return nil, err
		}
		faces = append(faces, face)
	}
	return &fonts{regular: faces[1:], bold: faces}, nil
})

func loadFace(name string) (font.Face, error) {
	home, _ := os.UserHomeDir()
	for _, folder := range []string{os.Getenv("DEJAVU_DIR"), "/usr/share/fonts/truetype/dejavu", "/usr/share/fonts/TTF",
		"/usr/share/fonts/dejavu", filepath.Join(home, "Library", "Fonts")} {
		data, err := os.ReadFile(filepath.Join(folder, name))
		if err != nil {
			continue
		}
		parsed, err := opentype.Parse(data)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		return opentype.NewFace(parsed, &opentype.FaceOptions{Size: fontSize, DPI: 72})
	}
	return nil, ErrNoFont
}

// write centres a glyph in its box. One that no face has comes out as the first face's empty box.
func (f *fonts) write(img draw.Image, box image.Rectangle, r rune, bold bool, ink color.Color) {
	faces := f.regular
	if bold {
		faces = f.bold
	}
	start := fixed.P(box.Min.X, box.Min.Y+baseline)
	pen := font.Drawer{Dst: img, Src: image.NewUniform(ink), Face: faces[0], Dot: start}
	for _, face := range faces {
		if advance, ok := face.GlyphAdvance(r); ok {
			pen.Face = face
			pen.Dot.X += fixed.I(((fixed.I(box.Dx()) - advance) / 2).Round())
			break
		}
	}
	pen.DrawString(string(r))
}
