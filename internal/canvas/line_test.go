package canvas

import (
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"
	"pgregory.net/rapid"

	"hvdiag/internal/canvas/ink"
)

func TestAnyTextFitsExactlyAndIsInert(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		pen := Pen{Theme{ASCII: rapid.Bool().Draw(t, "ascii")}}
		words := rapid.StringOf(rapid.RuneFrom([]rune("ab -電池Ωé\x1b\a\n\u202e"))).Draw(t, "text")
		width := rapid.IntRange(2, 30).Draw(t, "width")
		line := Join(pen.In(ink.Plain, words), pen.In(ink.Plain, words))
		if got := pen.Render(line, width); ansi.StringWidth(got) != width || strings.ContainsAny(ansi.Strip(got), "\x1b\a\n\u202e") {
			t.Fatalf("fitted to %q", got)
		}
		if got := line.Cut(width, line.Width()).Text(); ansi.StringWidth(got) != max(line.Width()-width, 0) {
			t.Fatalf("cut to %q", got)
		}
		kept := ""
		for _, row := range pen.Wrap(ink.Plain, words, width) {
			if kept += row.Text(); row.Width() > width {
				t.Fatalf("wrapped to %q", row.Text())
			}
		}
		if want := pen.In(ink.Plain, words).Text(); strings.ReplaceAll(kept, " ", "") != strings.ReplaceAll(want, " ", "") {
			t.Fatalf("wrapping made %q of %q", kept, want)
		}
	})
}

func TestClicksLandOnTheirText(t *testing.T) {
	pen, clicks := Pen{}, ""
	line := Join(Space(1), pen.In(ink.Good, "電").OnClick(func() { clicks += "a" }), pen.In(ink.Bad, "b").OnClick(func() { clicks += "b" }))
	for x := -1; x < 6; x++ {
		if click := line.At(x); click.Do != nil {
			click.Do()
		}
		clicks += "."
	}
	if clicks != "..a.a.b..." {
		t.Error(clicks)
	}
}
