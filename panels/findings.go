package panels

import (
	"slices"
	"strconv"

	"hvdiag/diag"
	"hvdiag/panels/internal/ink"
	"hvdiag/panels/internal/widget"
)

// findings lists them with each consequence under its cause, then the events, and shows the chosen row in full.
func (p *page) findings(a area) {
	rows, height := len(p.Findings)+1, 1
	cursor := p.row(rows)
	list, detail := a.SplitY(min(rows+2, max(a.H/3, 6)))
	var side area
	if a.W >= 110 {
		height = either(3*rows+2 <= a.H/2, 3, 1)
		list, detail = a.SplitX(between(48, 40, a.W, 76))
		list, side = list.SplitY(min(rows*height+2, max(a.H*3/5, a.H-20)))
	}
	widget.Box(list, ink.Faint, accent(sentenceCase(count(len(p.Findings), "finding"))))
	p.list(list, rows, cursor, height, p.findingEntry)

	s, title, trend := widget.NewSheet(detail.Inset(2, 0)), []span{accent("Events")}, voltages
	if cursor < len(p.Findings) {
		f := &p.Findings[cursor]
		h := severities[f.Severity]
		title, trend = []span{h.shout(looks[h].word), strong(" " + f.Code)}, historyOf(f)
		p.findingSheet(s, f)
	} else {
		if side.H == 0 && len(p.Findings) == 0 {
			s.Paragraph(plain(p.overall()))
			p.checks(s, false)
			s.Gap()
		}
		p.events(s, p.Events)
	}
	var charts []history
	if need := s.Len() + 2; detail.H-need >= 8 {
		var rest area
		detail, rest = detail.SplitY(need)
		charts = p.trends(rest, trend)
	}
	p.detail(detail, s, title...)
	if side.H > 0 {
		p.findingsSide(side, cursor < len(p.Findings), charts)
	}
}

// historyOf is the chart that goes with a finding.
func historyOf(f *diag.Finding) history {
	for _, h := range []history{resistances, loopOutput, currents} {
		if slices.ContainsFunc(f.Evidence, func(e diag.Evidence) bool { return e.Name == string(h) }) {
			return h
		}
	}
	return voltages
}

// findingsSide gives the checks and the source's counts, the latest events unless they are shown
// already, and one of the spare charts if room is left.
func (p *page) findingsSide(a area, events bool, spare []history) {
	s := widget.NewSheet(a.Inset(2, 0))
	if len(p.Findings) == 0 {
		s.Paragraph(plain(p.overall()))
		s.Gap()
	}
	p.checks(s, true)
	s.Gap()
	s.Paragraph(muted(p.traffic()))
	if need := s.Len() + 2 + either(events, len(p.Events)+3, 0); a.H-need >= 8 && len(spare) > 0 {
		var rest area
		a, rest = a.SplitY(need)
		p.trends(rest, spare...)
	}
	if events && a.H-s.Len()-2 >= 4 {
		var rest area
		a, rest = a.SplitY(s.Len() + 2)
		p.latestEvents(rest)
	}
	h, word := p.result("")
	s.Draw(widget.Box(a, ink.Faint, h.shout(word), muted(" over the whole source")), 0)
}

// traffic counts the frames, and those that did not arrive whole.
func (p *page) traffic() string {
	text := count(p.Frames, "frame")
	for _, c := range []struct {
		n    int
		what string
	}{{p.Errors, " bus errors"}, {p.Lost, " lost"}, {p.Dropped, " dropped as corrupt"}} {
		if c.n > 0 {
			text += ", " + strconv.Itoa(c.n) + c.what
		}
	}
	return text
}

// depth counts the causes above a finding.
func (p *page) depth(f *diag.Finding) (depth int) {
	for f = p.Finding(f.CausedBy); f != nil && depth < len(p.Findings); f = p.Finding(f.CausedBy) {
		depth++
	}
	return depth
}

func (p *page) findingEntry(a area, i int) {
	if i == len(p.Findings) {
		a.Text(0, 0, accent("≡ "), plain("Events"))
		a.Right(0, muted(strconv.Itoa(len(p.Events)+p.EventsOmitted)))
		a.From(2, 1).Paragraph(0, muted("All that changed, with its time."))
		return
	}
	f := &p.Findings[i]
	x := 2 * p.depth(f)
	if x > 0 {
		a.Text(x-2, 0, muted("↳"))
	}
	when := plain(p.timing(f))
	if !f.Active {
		when.Ink = ink.Muted
	}
	name := severities[f.Severity].say(f.Code)
	if x+a.Width(name, when) >= a.W {
		when.Text = either(f.Active, "", "gone")
	}
	a.Sub(0, 0, a.Right(0, when)-1, 1).Text(x, 0, name)
	if a.H > 1 {
		a.From(2*p.depth(f)+2, 1).Paragraph(0, muted(f.Summary))
	}
}
