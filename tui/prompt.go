package tui

import (
	"strings"

	"charm.land/bubbles/v2/textinput"
	tea "charm.land/bubbletea/v2"

	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
)

// longestAnswer is the most that a prompt takes, in characters: as long as a path can be on Linux.
const longestAnswer = 4096

// prompt is a dialog that asks for one line of text.
type prompt struct {
	title, question string
	input           textinput.Model
	// submit gets the answer, which is never empty. Back is the key that leaves without one.
	submit func(answer string)
	back   binding
}

func newPrompt(title, question string) *prompt {
	p := &prompt{title: title, question: question, input: textinput.New()}
	p.input.CharLimit = longestAnswer
	p.input.Focus()
	return p
}

// edit drops the input's commands: its cursor does not blink, and the terminal does the pasting.
func (p *prompt) edit(msg tea.Msg) { p.input, _ = p.input.Update(msg) }

func (p *prompt) keys() []binding {
	answer := strings.TrimSpace(p.input.Value())
	return []binding{
		{keys: "enter", label: "enter", hint: "open", do: only(func() { p.submit(answer) }), off: answer == ""},
		p.back,
	}
}

// page draws the text with the pen, which keeps it inert and in the theme, and keeps the cursor in view.
func (p *prompt) page(pen canvas.Pen, width, _ int) page {
	text, at := append([]rune(p.input.Value()), ' '), p.input.Position()
	upToCursor := canvas.Join(pen.In(ink.Strong, string(text[:at])), pen.In(ink.AccentBadge, string(text[at])))
	line := canvas.Join(upToCursor, pen.In(ink.Strong, string(text[at+1:])))
	first := max(upToCursor.Width()-(width-2), 0)
	field := canvas.Join(pen.In(ink.Accent, "▸ "), line.Cut(first, first+width-2))
	return page{title: p.title, tone: ink.Accent, lines: append(pen.Wrap(ink.Plain, p.question, width), nil, field)}
}
