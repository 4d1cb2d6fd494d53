package panels

import (
	"slices"
	"strings"

	"hvdiag/diag"
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
	"hvdiag/panels/internal/widget"
)

// card is the box at the foot of a tab, with what it all means and what to do next.
type card struct {
	car  vehicle
	page *page
}

// draw closes a tab with what it all means and what to do next: the worst finding of a topic, or
// else the result of the named check, or with no name of them all. It takes the rows that it needs
// from the foot of the area, up to most, and returns those above. The buttons sit on its top edge.
func (c card) draw(a area, most int, about topic, checkName vocab.Check) area {
	f := c.car.worst(func(f *diag.Finding) bool { return about(f) && f.Severity != diag.Info })
	edges, frame := 1, widget.Rule
	if most >= 7 {
		edges, frame = 2, widget.Box
	}
	s := widget.NewSheet(a.Inset(edges, 0))
	h, word := c.car.verdict().result(checkName)
	badge, line := h.badge(word), ink.Faint
	if f != nil {
		h = severities[f.Severity]
		badge, line, f = h.badge(styles[h].word), h.ink(), c.car.root(f, about)
		c.advice(s, most-edges, f)
	} else {
		c.car.verdict().allClear(s, most-edges, about, checkName)
	}
	rest, box := a.SplitY(a.H - min(s.Len()+edges, most))
	s.Draw(frame(box, line, badge), 0)
	if f != nil {
		c.page.link(box, c.car.findingTarget(f.Code))
	}
	edge := box.Inset(2, 0).From(box.Width(badge), 0).Row(0)
	if free := c.page.buttons(edge.From(1, 0)); f != nil && len(c.car.timing(f)) < free {
		widget.Label(edge, 0, muted(c.car.timing(f)))
	}
	return rest
}

// cardRows is the most that a card may take of a tab.
func cardRows(a area) int { return between(5, 24, a.H, 12) }

// advice adds a finding's summary and next steps, in at most so many rows. Short of room, it leaves
// out the later steps, and then the summary's later sentences.
func (c card) advice(s *widget.Sheet, rows int, f *diag.Finding) {
	const indent = 6
	height := func(indent int, text string) int { return len(s.Measure.From(indent, 0).Wrap(text)) }
	summary := either(f.Active, "", "Earlier: ") + f.Summary
	steps, wanted, needed := slices.Clone(f.NextSteps), height(0, summary), 0
	for _, step := range steps {
		wanted += height(indent, step)
	}
	for n, step := range steps {
		caution := strings.HasPrefix(step, "Before you touch")
		if caution && wanted > rows {
			steps[n] = "Power down, and prove a part dead with a meter before you touch it."
		}
		if needed += height(indent, steps[n]); !caution {
			break
		}
	}
	cause := c.car.Finding(view.Cause(f))
	if cause != nil {
		needed++
	}
	for height(0, summary)+needed > rows && strings.Contains(summary, ". ") {
		summary = summary[:strings.LastIndex(summary, ". ")+1]
	}
	s.Paragraph(strong(summary))
	if cause != nil {
		first, _, _ := strings.Cut(cause.Summary, ". ")
		s.Line(canvas.In(ink.Warn, "Cause "), plain(withFullStop(first)), muted(either(cause.Active, "", " (earlier)")))
	}
	for n, step := range steps {
		label := accent(either(n == 0, "Next", "then"))
		if s.Len()+height(indent, step) > rows { // half a step could mislead
			s.Line(label, muted(either(n == 0, "  see the Findings tab", "  more on the Findings tab")))
			return
		}
		s.Item(indent, label, plain(step))
	}
}
