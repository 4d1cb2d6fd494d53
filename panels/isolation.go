package panels

import (
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/vocab"
	"hvdiag/panels/internal/widget"
)

// isolationTab is the Isolation tab.
type isolationTab struct {
	car  vehicle
	page *page
}

// draw shows how well the poles are kept from chassis, and where they are not.
func (t isolationTab) draw(a area) {
	rest := card(t).draw(a, cardRows(a), ofCheck(vocab.CheckIsolation), vocab.CheckIsolation)
	top, trends := rest.SplitY(between(10, 50, a.H, 22) &^ 1)
	charts := t.car.charts().available(resistances, poles)
	charts = charts[:min(len(charts), 2)]
	for i, h := range charts {
		t.car.charts().plot(trends.Column(i, len(charts)), h)
	}
	picture, figures := top.SplitX(a.W - between(36, 40, a.W, 76))
	leakPicture{t.car}.draw(picture)
	isolationFigures{t.car}.draw(widget.Box(figures, ink.Faint, accent("Isolation")))
}

// isolation tells how well the poles are kept from chassis.
type isolation struct{ car vehicle }

// state gives the isolation's health, and its level in a word.
func (iso isolation) state() (health, string) {
	switch level := iso.car.LeakLevel(); level {
	case vocab.OK:
		return good, level.Plain()
	case vocab.Degraded, vocab.Low:
		return troubleWords[level], level.Plain()
	}
	return unknown, "unknown"
}

// degraded is the resistance under which there is a warning, given that under which there is a fault.
func (iso isolation) degraded(limit float64) float64 {
	return limit * iso.car.Limits.IsolationDegraded / iso.car.Limits.IsolationLow
}

// withinStack reports whether the leak is from a brick between the poles.
func (iso isolation) withinStack() bool {
	const end = 0.02 // of the stack: nearer than this to an end, a leak is on the pole itself
	leak, side := iso.car.Leak, iso.car.LeakLocation()
	inside := side == vocab.Internal || (side != vocab.External && iso.car.LeakPole() == vocab.Unknown)
	return leak.Placed && inside && leak.StackPosition > end && leak.StackPosition < 1-end
}
