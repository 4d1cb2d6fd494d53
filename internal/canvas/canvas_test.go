package canvas

import (
	"slices"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/vt"
	"pgregory.net/rapid"

	"hvdiag/internal/canvas/ink"
)

func drawn(width, height int, draw func(Area)) string {
	c := New(width, height, Theme{})
	draw(c.Area())
	return ansi.Strip(c.String())
}

func TestText(t *testing.T) {
	for text, want := range map[string]string{
		"fits":          "fits    ",
		"just fit":      "just fit",
		"does not fit":  "does no…",
		"电池电池电池":        "电池电 …",
		"\x1b[2J":       `\x1b[2J `,
		"a\nb":          `a\nb    `,
		"e\u0301 🇩🇪 👍🏽": "é  👍   ",
	} {
		if got := drawn(8, 1, func(a Area) { a.Text(0, 0, In(ink.Bad, text)) }); got != want {
			t.Errorf("%q is drawn as %q, want %q", text, got, want)
		}
	}
}

func TestAreaClips(t *testing.T) {
	got := drawn(5, 3, func(a Area) { a.Sub(3, 1, 10, 10).Fill('█', ink.Plain); a.Sub(-2, -2, 3, 3).Fill('░', ink.Plain) })
	if want := "░    \n   ██\n   ██"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestWrap(t *testing.T) {
	a := New(12, 1, Theme{}).Area()
	for text, want := range map[string][]string{
		"the link is at 370 V now": {"the link is", "at 370 V now"},
		"it reads 370 V":           {"it reads", "370 V"},
		"BMS_a123_SW_Internal":     {"BMS_a123_SW_", "Internal"},
		"":                         nil,
	} {
		if got := a.Wrap(text); !slices.Equal(got, want) {
			t.Errorf("Wrap(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestOneCodeToARun(t *testing.T) {
	c := New(20, 1, Theme{})
	c.Area().Text(0, 0, In(ink.Good, "one"))
	c.Area().Text(8, 0, In(ink.Good, "run"))
	if got := strings.Count(c.String(), "\x1b"); got != 2 {
		t.Errorf("%q has %d escape codes, want one to begin and one to end", c.String(), got)
	}
}

// Whatever is written over whatever, a terminal finds the last cell of the row where it should be.
func TestAnyTextKeepsTheWidth(t *testing.T) {
	awkward := rapid.SampledFrom([]rune("a 电👍🏽🇩\u0301\u200d\ufe0f\u202e\x1b\u009b\n\u1100\u1161\u0915\u094d\u093fΩ°"))
	rapid.Check(t, func(t *rapid.T) {
		const width = 12
		c := New(width, 1, Theme{ASCII: rapid.Bool().Draw(t, "ascii")})
		for range 3 {
			text := rapid.StringOf(rapid.OneOf(awkward, rapid.Rune())).Draw(t, "text")
			c.Area().Text(rapid.IntRange(-1, width).Draw(t, "x"), 0, In(ink.BadBadge, text))
		}
		terminal := vt.NewEmulator(2*width, 2)
		if _, err := terminal.WriteString(c.String()); err != nil {
			t.Fatal(err)
		}
		if at := terminal.CursorPosition(); ansi.StringWidth(c.String()) != width || at.X != width || at.Y != 0 {
			t.Fatalf("%q is %d wide and leaves the cursor at %v", c.String(), ansi.StringWidth(c.String()), at)
		}
	})
}
