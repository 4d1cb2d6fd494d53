package canvas

import (
	"testing"

	"github.com/charmbracelet/x/ansi"
)

func TestGlyphsAreOneCellWide(t *testing.T) {
	for glyph := range glyphs {
		if width := ansi.StringWidth(string(glyph)); width != 1 {
			t.Errorf("%c is %d cells wide", glyph, width)
		}
	}
}

func TestASCII(t *testing.T) {
	for text, want := range map[string]string{
		"4.33 MΩ ± 20 kΩ":    "4.33 Mohm +/- 20 kohm",
		"1.76 µF at 21 °C":   "1.76 uF at 21 C",
		"τ 39 ms":            "tau 39 ms",
		"╭─━╮│┃╱╲╳╧":         ".-=.|#/\\X+",
		"✓✗▲ ▸ → −…’³ ▁█░●·": "+X! > > -~'3 _#.*.",
		"Citroën e\u0301 电池": "Citroen e ??",
		"\x1b[1m✓\x1b[m":     "\x1b[1m+\x1b[m",
	} {
		if got := ASCII(text); got != want {
			t.Errorf("ASCII(%q) = %q, want %q", text, got, want)
		}
	}
}
