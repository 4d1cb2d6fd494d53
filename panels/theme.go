package panels

import (
	"charm.land/lipgloss/v2"

	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
)

// Theme suits the drawing to a terminal. The zero value is for a dark one with colour and Unicode.
type Theme struct{ Light, NoColor, ASCII bool }

// Tone is a style, named by what it means.
type Tone uint8

// The tones. A badge is bold lettering on a coloured ground, or reversed where there is no colour.
const (
	Plain       = Tone(ink.Plain)
	Strong      = Tone(ink.Strong)
	Muted       = Tone(ink.Muted)
	Faint       = Tone(ink.Faint)
	Accent      = Tone(ink.Accent)
	Good        = Tone(ink.Good)
	Warn        = Tone(ink.Warn)
	Bad         = Tone(ink.Bad)
	Live        = Tone(ink.Live)
	GoodBadge   = Tone(ink.GoodBadge)
	WarnBadge   = Tone(ink.WarnBadge)
	BadBadge    = Tone(ink.BadBadge)
	MutedBadge  = Tone(ink.MutedBadge)
	AccentBadge = Tone(ink.AccentBadge)
	LiveBadge   = Tone(ink.LiveBadge)
)

// Style returns a tone's style, for what is drawn around the panels.
func (t Theme) Style(tone Tone) lipgloss.Style { return canvas.Theme(t).Palette().Style(ink.Ink(tone)) }

// Fold returns text as it is, or for an ASCII theme with stand-ins for lines, marks and signs.
// Lines and marks keep their width; Ω, ±, τ and ° do not, so fold text before measuring it.
func (t Theme) Fold(text string) string {
	if t.ASCII {
		return canvas.ASCII(text)
	}
	return text
}
