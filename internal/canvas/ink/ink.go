// Package ink holds the colours of the screen, by what they mean, for dark, light and
// colourless terminals.
package ink

import (
	"strings"

	"charm.land/lipgloss/v2"
)

// Ink is how a character is written.
type Ink uint8

// The inks. A badge is lettering on a ground of its own.
const (
	Plain    Ink = iota
	Strong       // a value
	Muted        // a label, or what is not known
	Faint        // frames and axes
	Accent       // titles and keys
	Good         // healthy
	Warn         // a warning
	Bad          // a fault
	Live         // a conductor that carries high voltage: orange, as its cable is
	Positive     // the positive pole's curve
	Negative     // the negative pole's curve
	GoodBadge
	WarnBadge
	BadBadge
	MutedBadge
	AccentBadge
	LiveBadge
	Heat  // the first of HeatSteps grounds, from lowest to highest
	count = Heat + HeatSteps
)

// HeatSteps is how many grounds a heat map has. The middle one is neutral.
const HeatSteps = 7

// Ground is what lies behind a character.
type Ground uint8

// The grounds.
const (
	Bare     Ground = iota
	Selected        // the row under the cursor
	Expected        // where a curve should be
	Doubtful        // where a curve earns a warning
	Wrong           // where a curve is a fault
	grounds
)

// shade is one colour, on a dark terminal and on a light one.
type shade struct{ dark, light string }

var (
	green  = shade{"#5fd787", "#00753a"}
	yellow = shade{"#ffd75f", "#876a00"}
	red    = shade{"#ff5f5f", "#d70000"}
	orange = shade{"#ff8700", "#c85000"}
	blue   = shade{"#5fafff", "#005fd7"}
	grey   = shade{"#9e9e9e", "#626262"}
	paper  = shade{"#121212", "#ffffff"}
	pen    = shade{"#eeeeee", "#121212"}

	letters = map[Ink]shade{
		Muted:    grey,
		Faint:    {"#585858", "#a8a8a8"},
		Accent:   blue,
		Good:     green,
		Warn:     yellow,
		Bad:      red,
		Live:     orange,
		Positive: {"#ff87d7", "#af0087"},
		Negative: {"#5fd7ff", "#00739b"},
	}
	badges = map[Ink]shade{
		GoodBadge:   green,
		WarnBadge:   yellow,
		BadBadge:    red,
		MutedBadge:  grey,
		AccentBadge: blue,
		LiveBadge:   orange,
	}
	// From blue through grey to brown, which most colour-blind readers can tell apart.
	heat = [HeatSteps]shade{
		{"#005fd7", "#5fafff"},
		{"#1c4f8f", "#9ccbff"},
		{"#242e5c", "#d3e6fb"},
		{"#303030", "#eeeeee"},
		{"#54402a", "#fbe6cb"},
		{"#875214", "#ffcd91"},
		{"#af5f00", "#ffaf5f"},
	}
	// The dark ones keep their hue on a terminal of 256 colours, where a near miss turns grey or teal.
	behind = map[Ground]shade{Selected: {"#262e50", "#d7e7ff"}, Expected: {"#1d3a29", "#d7f5dc"},
		Doubtful: {"#38321a", "#fff5cc"}, Wrong: {"#4c1c20", "#ffdcdc"}}
)

// Palette turns inks and grounds into styles and escape codes.
type Palette struct {
	// Colorless is set where grounds cannot be seen, so that a drawing must do without them.
	Colorless bool

	styles  [count]lipgloss.Style
	inks    [count]string
	grounds [grounds]string
}

// The palettes.
var (
	Dark      = colored(func(s shade) string { return s.dark })
	Light     = colored(func(s shade) string { return s.light })
	Colorless = colorless()
)

func colored(pick func(shade) string) *Palette {
	p, style := &Palette{}, lipgloss.NewStyle()
	on := func(text, ground shade) lipgloss.Style {
		return style.Foreground(lipgloss.Color(pick(text))).Background(lipgloss.Color(pick(ground)))
	}
	p.set(Strong, style.Bold(true))
	for i, s := range letters {
		p.set(i, style.Foreground(lipgloss.Color(pick(s))).Bold(i == Bad))
	}
	for i, s := range badges {
		p.set(i, on(paper, s).Bold(true))
	}
	for i, s := range heat {
		p.set(Heat+Ink(i), on(pen, s))
	}
	for g, s := range behind {
		p.grounds[g] = opening(style.Background(lipgloss.Color(pick(s))))
	}
	return p
}

func colorless() *Palette {
	p, style := &Palette{Colorless: true}, lipgloss.NewStyle()
	for _, i := range []Ink{Strong, Warn, Bad, Live} {
		p.set(i, style.Bold(true))
	}
	for i := range badges {
		p.set(i, style.Reverse(true))
	}
	p.set(Faint, style.Faint(true))
	return p
}

func (p *Palette) set(i Ink, style lipgloss.Style) { p.styles[i], p.inks[i] = style, opening(style) }

// opening is the escape code with which a style begins.
func opening(style lipgloss.Style) string {
	code, _, _ := strings.Cut(style.Render("x"), "x")
	return code
}

// Style returns an ink as a Lip Gloss style.
func (p *Palette) Style(i Ink) lipgloss.Style { return p.styles[i] }

// Codes returns the escape codes that select a ground and then an ink.
func (p *Palette) Codes(g Ground, i Ink) (ground, ink string) { return p.grounds[g], p.inks[i] }
