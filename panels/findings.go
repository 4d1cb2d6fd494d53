package panels

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"hvdiag/diag"
	"hvdiag/internal/si"
	"hvdiag/panels/internal/canvas"
	"hvdiag/panels/internal/ink"
	"hvdiag/panels/internal/widget"
)

func (p *page) findingTarget(code string) Target {
	return Target{Tab: Findings, Row: max(slices.IndexFunc(p.Findings, func(f diag.Finding) bool { return f.Code == code }), 0)}
}

// findings lists them with each consequence under its cause, then the events, and shows the chosen row in full.
func (p *page) findings(a area) {
	rows := len(p.Findings) + 1
	cursor := p.row(rows)
	var list, detail, side area
	height := 1
	if a.W >= 110 {
		list, detail = a.SplitX(between(48, 40, a.W, 76))
		if 3*rows+2 <= a.H/2 {
			height = 3
		}
		list, side = list.SplitY(min(rows*height+2, max(a.H*3/5, a.H-20)))
	} else {
		list, detail = a.SplitY(min(rows+2, max(a.H/3, 6)))
	}
	widget.Box(list, ink.Faint, accent(sentenceCase(count(len(p.Findings), "finding"))))
	p.list(list, list.H-2, rows, cursor, height, p.findingEntry)

	s, trend := widget.NewSheet(detail.Inset(2, 0)), (*page).voltageTrend
	title := []span{accent("Events")}
	if cursor < len(p.Findings) {
		f := &p.Findings[cursor]
		h := severities[f.Severity]
		title, trend = []span{h.shout(looks[h].word), strong(" " + f.Code)}, trendOf(f)
		p.findingSheet(s, f)
	} else {
		if side.H == 0 && len(p.Findings) == 0 {
			s.Paragraph(plain(p.overall()))
			p.checks(s, false)
			s.Gap()
		}
		p.eventSheet(s)
	}
	if need := p.detailHeight(s); detail.H-need >= 9 {
		var chart area
		detail, chart = detail.SplitY(max(need, detail.H*2/5))
		trend(p, chart)
	}
	p.scroll(s, detail, p.buttons(widget.Box(detail, ink.Faint, title...)))
	if side.H > 0 {
		p.findingsSide(side, cursor < len(p.Findings))
	}
}

// trendOf is the chart that goes with a finding.
func trendOf(f *diag.Finding) func(*page, area) {
	switch {
	case family("isolation.")(f):
		return (*page).resistanceTrend
	case family("hvil.")(f) && slices.ContainsFunc(f.Evidence, func(e diag.Evidence) bool { return e.Name == "hvil.out_voltage" }):
		return (*page).loopTrend
	case f.Code == "battery.over_limit", f.Code == "contactor.opened_under_load":
		return (*page).currentTrend
	}
	return (*page).voltageTrend
}

// findingsSide gives the checks and the source's counts, and the latest events unless they are shown already.
func (p *page) findingsSide(a area, events bool) {
	s := widget.NewSheet(a.Inset(2, 0))
	if len(p.Findings) == 0 {
		s.Paragraph(plain(p.overall()))
		s.Gap()
	}
	p.checks(s, true)
	s.Gap()
	s.Paragraph(muted(p.traffic()))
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
		when.Text = map[bool]string{true: "now", false: "gone"}[f.Active]
	}
	x = a.Sub(0, 0, a.Right(0, when)-1, 1).Text(x, 0, name)
	if a.H > 1 {
		a.From(2*p.depth(f)+2, 1).Paragraph(0, muted(f.Summary))
	}
}

var (
	bases = map[diag.Basis]string{diag.Reported: "the car reports it", diag.Measured: "worked out from the readings; the car does not report it",
		diag.Both: "the car reports it, and the readings agree"}
	effects = map[string]string{"none": "none on the car", "less_charge": "the car charges less, or not at all", "less_power": "the car has less power",
		"no_restart": "the car will not restart", "power_off": "the car powers off", "shut_down": "the car shuts down at once"}
)

func (p *page) findingSheet(s *widget.Sheet, f *diag.Finding) {
	const indent = 9
	s.Paragraph(strong(f.Summary))
	if f.CausedBy != "" {
		s.Paragraph(canvas.In(ink.Warn, "It follows from "+f.CausedBy+": mend that first."))
	}
	if len(f.NextSteps) > 0 {
		s.Heading("Next steps")
	}
	for n, step := range f.NextSteps {
		s.Item(4, accent(strconv.Itoa(n+1)+"."), plain(step))
	}
	if len(f.Evidence) > 0 {
		s.Heading("Evidence")
		p.evidence(s, f.Evidence)
	}
	s.Gap()
	when := p.timing(f)
	if !f.Active && !p.Untimed {
		when = "began at " + p.when(f.First) + ", " + when
	}
	s.Item(indent, muted("when"), plain(when))
	s.Item(indent, muted("basis"), plain(bases[f.Basis]))
	s.Item(indent, muted("effect"), plain(effects[f.Effect]))
	var details []string
	for _, key := range slices.Sorted(maps.Keys(f.Detail)) {
		v := f.Detail[key]
		if v.Word == "" {
			v.Word = si.Format(v.Number, "")
		}
		details = append(details, words(key+": "+v.Word))
	}
	s.Item(indent, muted("detail"), plain(strings.Join(details, ", ")))
}

// evidence adds each reading as it stood then, beside what it should have been.
func (p *page) evidence(s *widget.Sheet, evidence []diag.Evidence) {
	valueAt, width := 0, 0
	for _, e := range evidence {
		valueAt, width = max(valueAt, s.Measure.Width(plain(e.Label))+2), max(width, s.Measure.Width(plain(e.String()))+2)
	}
	for _, e := range evidence {
		label, was, expected := muted(e.Label), strong(e.String()), muted("")
		if e.Expected != "" {
			expected = plain("should be " + e.Expected)
		}
		if valueAt+width+s.Measure.Width(expected) > s.Measure.W {
			s.Line(label, plain("  "), was)
			s.Item(4, span{}, expected)
			continue
		}
		s.Custom(func(row area) {
			row.Text(0, 0, label)
			row.Text(valueAt, 0, was)
			if end := row.Text(valueAt+width, 0, expected); end+10 < row.W && !p.Untimed {
				row.Right(0, muted(p.when(e.At)))
			}
		})
	}
}

// eventSheet adds the events, the latest first.
func (p *page) eventSheet(s *widget.Sheet) { p.events(s, p.Events) }

func (p *page) events(s *widget.Sheet, events []diag.Event) {
	if len(events) == 0 {
		s.Line(muted("Nothing has changed yet."))
	}
	for _, e := range slices.Backward(events) {
		s.Item(9, muted(p.when(e.At)), plain(e.Text))
	}
	if p.EventsOmitted > 0 {
		s.Paragraph(muted(count(p.EventsOmitted, "event") + " between the first and the latest are left out."))
	}
}

// latestEvents is a box of as many as fit.
func (p *page) latestEvents(box area) {
	a := widget.Box(box, ink.Faint, accent("Latest events"))
	s := widget.NewSheet(a)
	p.events(s, p.Events[max(len(p.Events)-a.H, 0):])
	s.Draw(a, 0)
	p.link(box, Target{Tab: Findings, Row: len(p.Findings)})
}

func sentenceCase(text string) string { return strings.ToUpper(text[:1]) + text[1:] }
