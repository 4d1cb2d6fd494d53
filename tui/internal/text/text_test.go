package text

import (
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"
	"pgregory.net/rapid"

	"hvdiag/panels"
)

func TestAnyTextFitsExactlyAndIsInert(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		pen := NewPen(panels.Theme{ASCII: rapid.Bool().Draw(t, "ascii")})
		words := rapid.StringOf(rapid.RuneFrom([]rune("ab -電池Ωé\x1b\a\n\u202e"))).Draw(t, "text")
		width := rapid.IntRange(2, 30).Draw(t, "width")
		line := Join(pen.In(panels.Plain, words), pen.In(panels.Plain, words))
		if got := pen.Fit(line, width).String(); ansi.StringWidth(got) != width || strings.ContainsAny(ansi.Strip(got), "\x1b\a\n\u202e") {
			t.Fatalf("fitted to %q", got)
		}
		if got := line.Cut(width, line.Width()).String(); ansi.StringWidth(got) != max(line.Width()-width, 0) {
			t.Fatalf("cut to %q", got)
		}
		kept := ""
		for _, row := range pen.Wrap(panels.Plain, words, width) {
			if kept += row.String(); row.Width() > width {
				t.Fatalf("wrapped to %q", row.String())
			}
		}
		if want := pen.In(panels.Plain, words).String(); strings.ReplaceAll(kept, " ", "") != strings.ReplaceAll(want, " ", "") {
			t.Fatalf("wrapping made %q of %q", kept, want)
		}
	})
}

func TestClicksLandOnTheirText(t *testing.T) {
	pen, clicks := NewPen(panels.Theme{}), ""
	line := Join(Space(1), pen.In(panels.Good, "電").OnClick(func() { clicks += "a" }), pen.In(panels.Bad, "b").OnClick(func() { clicks += "b" }))
	for x := -1; x < 6; x++ {
		line.Click(x)
		clicks += "."
	}
	if clicks != "..a.a.b..." {
		t.Error(clicks)
	}
}
