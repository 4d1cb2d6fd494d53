package panels

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"hvdiag/diag"
	"hvdiag/panels/internal/canvas"
	"hvdiag/panels/internal/chart"
	"hvdiag/panels/internal/ink"
	"hvdiag/panels/internal/widget"
)

// card closes a tab with what it all means and what to do next: the chief finding of a topic, or
// else the result of the named check, or with no name of them all. It takes the rows that it needs
// from the foot of the area, up to most, and returns those above. The buttons sit on its top edge.
func (p *page) card(a area, most int, about topic, checkName string) area {
	f := p.chief(func(f *diag.Finding) bool { return about(f) && f.Severity != diag.Info })
	edges, frame := 1, widget.Rule
	if most >= 7 {
		edges, frame = 2, widget.Box
	}
	s := widget.NewSheet(a.Inset(edges, 0))
	h, word := p.result(checkName)
	badge, line := h.shout(word), ink.Faint
	if f != nil {
		h = severities[f.Severity]
		badge, line, f = h.shout(looks[h].word), h.ink(), p.root(f, about)
		p.advice(s, most-edges, f)
	} else {
		p.allClear(s, most-edges, about, checkName)
	}
	rest, box := a.SplitY(a.H - min(s.Len()+edges, most))
	s.Draw(frame(box, line, badge), 0)
	if f != nil {
		p.link(box, p.findingTarget(f.Code))
	}
	edge := box.Inset(2, 0).From(box.Width(badge), 0).Row(0)
	if free := p.buttons(edge.From(1, 0)); f != nil && len(p.timing(f)) < free {
		widget.Label(edge, 0, muted(p.timing(f)))
	}
	return rest
}

// root follows a finding up to its first cause within a topic, as far as those causes last.
func (p *page) root(f *diag.Finding, about topic) *diag.Finding {
	for range p.Findings {
		if cause := p.lasting(f.CausedBy); cause != nil && about(cause) {
			f = cause
		}
	}
	return f
}

// cardRows is the most that a card may take of a tab.
func cardRows(a area) int { return between(5, 24, a.H, 12) }

// advice adds a finding's summary and next steps, in at most so many rows. Short of room, it leaves
// out the later steps, and then the summary's later sentences.
func (p *page) advice(s *widget.Sheet, rows int, f *diag.Finding) {
	const indent = 6
	height := func(indent int, text string) int { return len(s.Measure.From(indent, 0).Wrap(text)) }
	steps, wanted, needed := slices.Clone(f.NextSteps), height(0, f.Summary), 0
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
	cause := p.Finding(f.CausedBy)
	if cause != nil {
		needed++
	}
	summary := f.Summary
	for height(0, summary)+needed > rows && strings.Contains(summary, ". ") {
		summary = summary[:strings.LastIndex(summary, ". ")+1]
	}
	s.Paragraph(strong(summary))
	if cause != nil {
		first, _, _ := strings.Cut(cause.Summary, ". ")
		s.Line(canvas.In(ink.Warn, "Cause "), plain(sentence(first)), muted(either(cause.Active, "", " (earlier)")))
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

// when gives a time, where the log has any.
func (p *page) when(t time.Duration) string {
	if p.Untimed {
		return "no time"
	}
	return chart.Clock(t)
}

// timing says when a finding began, how often, and whether it lasts.
func (p *page) timing(f *diag.Finding) string {
	text := "since " + chart.Clock(f.First)
	switch {
	case p.Untimed && f.Active:
		text = "present"
	case p.Untimed:
		text = "gone now"
	case !f.Active:
		text = "gone at " + chart.Clock(f.Last)
	}
	if f.Count > 1 {
		text += ", " + strconv.Itoa(f.Count) + " times"
	}
	return text
}

func sentence(text string) string { return strings.TrimRight(text, ".: ") + "." }
