package panels

import (
	"slices"

	"hvdiag/diag"
	"hvdiag/internal/canvas/ink"
	"hvdiag/panels/internal/widget"
)

// eventList lists what has changed, and when.
type eventList struct {
	car  vehicle
	page *page
}

// addTo adds events, the latest first.
func (l eventList) addTo(s *widget.Sheet, events []diag.Event) {
	if len(events) == 0 {
		s.Line(muted("Nothing has changed yet."))
	}
	for _, e := range slices.Backward(events) {
		s.Item(9, muted(l.car.when(e.At)), plain(e.Text))
	}
	if l.car.EventsOmitted > 0 {
		s.Paragraph(muted(count(l.car.EventsOmitted, "event") + " between the first and the latest are left out."))
	}
}

// drawLatest is a box of as many as fit.
func (l eventList) drawLatest(box area) {
	a := widget.Box(box, ink.Faint, accent("Latest events"))
	s := widget.NewSheet(a)
	l.addTo(s, l.car.Events[max(len(l.car.Events)-a.H, 0):])
	s.Draw(a, 0)
	l.page.link(box, Target{Tab: Findings, Row: len(l.car.Findings)})
}
