package panels

import (
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/vocab"
	"hvdiag/panels/internal/widget"
)

// hvilTab is the HVIL tab.
type hvilTab struct {
	car  vehicle
	page *page
}

// draw is the interlock: the car from above, the loop's voltages, and its dropouts.
func (t hvilTab) draw(a area) {
	rest := card(t).draw(a, cardRows(a), ofCheck(vocab.CheckHVIL), vocab.CheckHVIL)
	rest, strip := rest.SplitY(rest.H - between(1, 8, a.H, 4))
	dropoutStrip{t.car}.draw(strip)
	if !t.car.loop().probed() {
		t.withoutVoltages(rest)
		return
	}
	wide := a.W >= 170 && rest.H >= 20
	if rows := min(between(11, 42, a.H, 24)+len(probes), 28); rest.H-rows >= 6 {
		var trend area
		rest, trend = rest.SplitY(rows)
		t.car.charts().loopOutput(trend)
	}
	switch {
	case wide:
		car, side := rest.SplitX(a.W - 62)
		carPicture(t).draw(car.Sub(0, 0, car.W-1, car.H))
		volts, comparison := side.SplitY(min(side.H-6, 14))
		loopTable{t.car}.voltages(widget.Box(volts, ink.Faint, accent("Loop voltages")))
		loopTable{t.car}.comparison(widget.Box(comparison, ink.Faint, accent("Two witnesses")))
	case rest.H >= 11+len(probes):
		car, table := rest.SplitY(rest.H - len(probes))
		carPicture(t).draw(car)
		volts, comparison := table.Inset(1, 0).SplitX(table.W - between(34, 32, table.W, 50))
		loopTable{t.car}.voltages(volts)
		loopTable{t.car}.comparison(comparison.From(2, 0))
	default:
		car, table := rest.SplitY(rest.H - 3)
		carPicture(t).draw(car)
		loopTable{t.car}.brief(table)
	}
}

// withoutVoltages is the tab's middle for a vehicle that gives no voltages: the car, over the link's history.
func (t hvilTab) withoutVoltages(a area) {
	car, rest := a.SplitY(either(a.H >= 24, between(17, 55, a.H, 25), a.H))
	carPicture(t).draw(car.Inset(max(car.W-140, 0)/2, 0))
	if rest.H > 0 {
		t.car.charts().plot(rest.Column(0, 2), t.car.charts().available(voltages)[0])
		eventList(t).drawLatest(rest.Column(1, 2))
	}
}
