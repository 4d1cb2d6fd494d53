package panels

import (
	"slices"
	"strconv"

	"hvdiag/diag"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/prose"
	"hvdiag/panels/internal/widget"
)

// findingsTab is the Findings tab.
type findingsTab struct {
	car  vehicle
	page *page
}

// draw lists them with each consequence under its cause, the events and the trouble codes, and shows the chosen row in
// full.
func (t findingsTab) draw(a area) {
	rows, height := len(t.car.Findings)+1, 1
	if (codeList{t.car}).shown() {
		rows++
	}
	cursor := t.page.row(rows)
	list, detail := a.SplitY(min(rows+2, max(a.H/3, 6)))
	var side area
	if a.W >= 110 {
		height = either(3*rows+2 <= a.H/2, 3, 1)
		list, detail = a.SplitX(between(48, 40, a.W, 76))
		list, side = list.SplitY(min(rows*height+2, max(a.H*3/5, a.H-20)))
	}
	widget.Box(list, ink.Faint, accent(prose.Capital(count(len(t.car.Findings), "finding"))))
	t.page.list(list, rows, cursor, height, t.entry)

	s, title, trend := widget.NewSheet(detail.Inset(2, 0)), []span{accent("Events")}, voltages
	switch {
	case cursor < len(t.car.Findings):
		f := &t.car.Findings[cursor]
		h := severities[f.Severity]
		title, trend = []span{h.badge(styles[h].word), strong(" " + f.Code)}, historyOf(f)
		findingDetail{t.car}.addTo(s, f)
	case cursor > len(t.car.Findings):
		title = []span{accent("Trouble codes")}
		codeList{t.car}.addTo(s)
	default:
		if side.H == 0 && len(t.car.Findings) == 0 {
			s.Paragraph(plain(t.car.verdict().overall()))
			t.car.verdict().checks(s, false)
			s.Gap()
		}
		eventList(t).addTo(s, t.car.Events)
	}
	var charts []*history
	if need := s.Len() + 2; detail.H-need >= 8 {
		var rest area
		detail, rest = detail.SplitY(need)
		charts = t.car.charts().fill(rest, trend)
	}
	t.page.detail(detail, s, title...)
	if side.H > 0 {
		t.side(side, cursor != len(t.car.Findings), charts)
	}
}

// historyOf is the chart that goes with a finding.
func historyOf(f *diag.Finding) *history {
	for _, h := range []*history{resistances, loopOutput, currents} {
		if slices.ContainsFunc(f.Evidence, func(e diag.Evidence) bool { return e.Name == h.readings[0].String() }) {
			return h
		}
	}
	return voltages
}

// side gives the checks and the source's counts, the latest events unless they are shown
// already, and one of the spare charts if room is left.
func (t findingsTab) side(a area, events bool, spare []*history) {
	s := widget.NewSheet(a.Inset(2, 0))
	if len(t.car.Findings) == 0 {
		s.Paragraph(plain(t.car.verdict().overall()))
		s.Gap()
	}
	t.car.verdict().checks(s, true)
	s.Gap()
	s.Paragraph(muted(t.car.traffic().counts()))
	if need := s.Len() + 2 + either(events, len(t.car.Events)+3, 0); a.H-need >= 8 && len(spare) > 0 {
		var rest area
		a, rest = a.SplitY(need)
		t.car.charts().fill(rest, spare...)
	}
	if events && a.H-s.Len()-2 >= 4 {
		var rest area
		a, rest = a.SplitY(s.Len() + 2)
		eventList(t).drawLatest(rest)
	}
	h, word := t.car.verdict().result("")
	s.Draw(widget.Box(a, ink.Faint, h.badge(word), muted(" over the whole source")), 0)
}

func (t findingsTab) entry(a area, i int) {
	if i > len(t.car.Findings) {
		codeList{t.car}.entry(a)
		return
	}
	if i == len(t.car.Findings) {
		a.Text(0, 0, accent("≡ "), plain("Events"))
		a.Right(0, muted(strconv.Itoa(len(t.car.Events)+t.car.EventsOmitted)))
		a.From(2, 1).Paragraph(0, muted("All that changed, with its time."))
		return
	}
	f := &t.car.Findings[i]
	x := 2 * t.car.depth(f)
	if x > 0 {
		a.Text(x-2, 0, muted("↳"))
	}
	when := plain(t.car.timing(f))
	if !f.Active {
		when.Ink = ink.Muted
	}
	name := severities[f.Severity].marked(f.Code)
	if x+a.Width(name, when) >= a.W {
		when.Text = either(f.Active, "", "gone")
	}
	a.Sub(0, 0, a.Right(0, when)-1, 1).Text(x, 0, name)
	if a.H > 1 {
		a.From(2*t.car.depth(f)+2, 1).Paragraph(0, muted(f.Summary))
	}
}
