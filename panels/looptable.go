package panels

import (
	"hvdiag/diag"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
	"hvdiag/panels/internal/widget"
)

// loopTable sets the loop's voltages beside what they should be, and beside what the car says.
type loopTable struct{ car vehicle }

// brief puts the voltages in two rows, as they lie in the picture, and the car's own account in a third.
func (t loopTable) brief(a area) {
	a = a.From(1, 0)
	left, right := a.SplitX(44)
	for i, at := range [...]area{right.Row(0), left.Row(0), left.Row(1), right.Row(1)} {
		r, x := t.car.Reading(probes[i].reading), either(i == 1 || i == 2, 9, 4)
		at.Text(0, 0, muted(probes[i].label))
		at.Text(x, 0, t.car.loop().probeValue(at.From(x, 0), r)...)
		at.Text(x+9, 0, t.car.loop().expectation(r, "normal ")...)
	}
	x := 0
	for _, w := range t.car.loop().accounts(a.Column(0, 3)) {
		x = a.Text(x, 2, w.label, plain(" "), w.value, plain("   "))
	}
}

// voltages puts each of the four beside what it should be: on a row each, or with a gauge on a row of its own.
func (t loopTable) voltages(a area) {
	const valueAt, windowAt, gaugeAt = 9, 19, 45
	for i, probe := range probes {
		r, band := t.car.Reading(probe.reading), a.Band(i, len(probes))
		band.Text(0, 0, muted(probe.label))
		band.Text(valueAt, 0, t.car.loop().probeValue(band.From(valueAt, 0), r)...)
		if r.State != diag.Valid {
			continue
		}
		band.Text(windowAt, 0, t.car.loop().expectation(r, "should be ")...)
		track := band.From(gaugeAt, 0)
		if a.H >= 2*len(probes) {
			track = band.From(0, 1)
			track.Text(0, 0, muted("0 V"))
			track = track.Sub(4, 0, track.Right(0, muted("10 V"))-5, 1)
		}
		if track.W >= 10 {
			gauge := widget.NewGauge(track)
			if r.High > r.Low {
				gauge.Window(r.Low/loopVolts, r.High/loopVolts)
			}
			gauge.Mark(r.Number/loopVolts, '●', t.car.loop().probeHealth(r).ink())
		}
	}
}

func (t loopTable) comparison(a area) {
	const indent = 10
	s := widget.NewSheet(a)
	for _, w := range t.car.loop().accounts(a.From(indent, 0)) {
		s.Item(indent, w.label, w.value)
	}
	measuredOpen := wordHealth(t.car.Reading(vocab.HVILMeasured)) > good
	if t.car.present(ofCheck(vocab.CheckHVIL)) > good && t.car.Is(vocab.HVILStatus, vocab.OK) && measuredOpen {
		s.Paragraph(warned.marked("the car has not noticed"))
	} else if t.car.loop().sourceOff() {
		s.Paragraph(muted("normal while the car is idle"))
	}
	amps, node := t.car.Limits.HVILCurrent, t.car.Limits.HVILNode
	howItWorks := "The controller drives " + si.Format(amps, "A") + " round the loop. " +
		"Each node is " + si.Format(node, "ohm") + ", and so drops " + si.Format(amps*node, "V") + ". " +
		"Open, the voltage is high as far as the break, and near 0 after it."
	if s.Len()+len(a.Wrap(howItWorks)) < a.H {
		s.Gap()
		s.Paragraph(muted(howItWorks))
	}
	s.Draw(a, 0)
}
