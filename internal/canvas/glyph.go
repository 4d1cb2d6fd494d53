package canvas

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"
	"golang.org/x/text/unicode/norm"

	"hvdiag/internal/plain"
)

// glyphs gives each glyph of the drawings the ASCII that stands in for it. All are one cell wide.
var glyphs = invert(map[rune]string{
	'-': "─╴╶−–—▃▄", '=': "━═╸╺▅▆≡", '.': "╌┄╭╮░·", '|': "│║▌▐▏▕", ':': "╎┆▒", '\'': "╰╯‘’", '"': "▀⏸‖“”",
	'+': "┌┐└┘├┤┬┴┼┝┥┯┷┠┨┰┸┿╂╪╧╤✓", '#': "┃┏┓┗┛┣┫┳┻╋╔╗╚╝▇█▓■⏹", '/': "╱", '\\': "╲", 'X': "╳✗", '_': "▁▂",
	'*': "●◆•▪⏺", 'o': "○◇□", '!': "▲↯", '^': "△↑", 'v': "▼▽↓", '>': "▶▷▸►›»→↳⏭⇥≥", '<': "◀◁◂◄‹«←⏮↵⏎≤",
	'R': "▯", 'x': "×", '~': "≈…", '2': "²", '3': "³", 'u': "µμ", ' ': "\u00a0",
})

// spelled are the signs that ASCII needs more or less than one character for.
var spelled = map[rune]string{'Ω': "ohm", '\u2126': "ohm", '°': "", '±': "+/-", 'τ': "tau",
	'Δ': "d", '½': "1/2", '∥': "||", 'ß': "ss"}

func invert(twins map[rune]string) map[rune]rune {
	inverse := map[rune]rune{}
	for twin, list := range twins {
		for _, glyph := range list {
			inverse[glyph] = twin
		}
	}
	return inverse
}

// ASCII returns text with every other character replaced. Escape codes pass through.
func ASCII(text string) string {
	if printable(text) {
		return text
	}
	var b strings.Builder
	for _, r := range text {
		if word, ok := spelled[r]; ok {
			b.WriteString(word)
		} else if !unicode.Is(unicode.Mn, r) {
			b.WriteRune(asciiRune(r))
		}
	}
	return b.String()
}

func asciiRune(r rune) rune {
	if r < utf8.RuneSelf {
		return r
	}
	if twin, ok := glyphs[r]; ok {
		return twin
	}
	if base := norm.NFD.String(string(r))[0]; base < utf8.RuneSelf { // é is an e
		return rune(base)
	}
	return '?'
}

func printable(text string) bool {
	for i := range len(text) {
		if text[i] < ' ' || text[i] > '~' {
			return false
		}
	}
	return true
}

// prepare gives text as it will be drawn: inert, and in the theme's character set.
func (t Theme) prepare(text string) string {
	if printable(text) {
		return text
	}
	if text = plain.Text(text); t.ASCII {
		return ASCII(text)
	}
	return norm.NFC.String(text)
}

// cells tells how many cells a character takes. One that would join its neighbour, such as half
// of a flag, takes none and is left out, because terminals disagree on the width of the result.
func cells(r rune) int {
	if r < 0x300 || (r >= 0x2500 && r < 0x25fd) { // Latin; lines, blocks and shapes
		return 1
	}
	if _, ok := glyphs[r]; ok || r == 'Ω' {
		return 1
	}
	alone := string(r)
	first, width := ansi.FirstGraphemeCluster(alone+alone, ansi.GraphemeWidth)
	if first != alone {
		return 0
	}
	return width
}

func measure(text string) (width int) {
	for _, r := range text {
		width += cells(r)
	}
	return width
}
