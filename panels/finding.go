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

// evidence adds a table of each reading as it stood then, beside what it should have been.
func (p *page) evidence(s *widget.Sheet, evidence []diag.Evidence) {
	const least = 14 // cells for the last column
	labels, values := 0, 0
	for _, e := range evidence {
		labels, values = max(labels, s.Measure.Width(plain(e.Label))+2), max(values, s.Measure.Width(plain(e.String()))+2)
	}
	values = min(values, s.Measure.W/2)
	labels = max(min(labels, s.Measure.W-values-least), 10)
	s.Gap()
	s.Custom(func(row area) {
		row.Text(0, 0, accent("Evidence"))
		row.Text(labels, 0, muted("was"))
		row.Text(labels+values, 0, muted("should be"))
	})
	for _, e := range evidence {
		s.Columns([]int{0, labels, labels + values}, muted(e.Label), strong(e.String()), plain(e.Expected))
	}
}

// events adds events, the latest first.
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
