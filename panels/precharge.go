package panels

import (
	"fmt"
	"strconv"

	"hvdiag/diag"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/prose"
	"hvdiag/internal/si"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
	"hvdiag/panels/internal/widget"
)

// The ways to precharge that a profile can name.
const byBoost, byResistor = "boost", "resistor"

// prechargeTab is the Precharge tab.
type prechargeTab struct {
	car  vehicle
	page *page
}

// draw lists the attempts, and shows the chosen one's curve over its contactors' moves.
func (t prechargeTab) draw(a area) {
	if len(t.car.Precharges) == 0 {
		t.noAttempt(card(t).draw(a, cardRows(a), ofCheck(vocab.CheckPrecharge), vocab.CheckPrecharge))
		return
	}
	row := t.page.row(len(t.car.Precharges))
	try := &t.car.Precharges[len(t.car.Precharges)-1-row]
	about := ofCheck(vocab.CheckPrecharge)
	if code := vocab.AreaPrecharge.Code(view.Outcome(try)); t.car.Finding(code) != nil {
		about = withCode(code)
	}
	rest := card(t).draw(a, cardRows(a), about, vocab.CheckPrecharge)
	side, plot := rest.SplitX(between(27, 28, a.W, 48))
	list, figures := side.SplitY(min(len(t.car.Precharges)+2, max(side.H/3, side.H-16)))
	t.attempts(list, row)
	s := widget.NewSheet(figures.Inset(2, 0))
	t.attemptFigures(s, figures.H-2, try)
	if figures.H-s.Len()-2 >= 9 {
		var trends area
		figures, trends = figures.SplitY(s.Len() + 2)
		t.car.charts().fill(trends, voltages)
	}
	s.Draw(widget.Box(figures, ink.Faint, accent("Figures")), 0)
	attemptPlot{t.car}.draw(plot, try)
}

// outcomeHealth is an attempt's health.
func outcomeHealth(try *diag.Precharge) health {
	switch view.Outcome(try) {
	case vocab.OK:
		return good
	case vocab.Incomplete:
		return unknown
	case vocab.TooSlow, vocab.TooFast, vocab.PrechargeRepeated.Name():
		return warned
	}
	return failed
}

func (t prechargeTab) attempts(box area, cursor int) {
	total := len(t.car.Precharges)
	widget.Box(box, ink.Faint, accent(count(total+t.car.PrechargesOmitted, "attempt")))
	if t.car.PrechargesOmitted > 0 {
		widget.Note(box, 14, muted(strconv.Itoa(total)+" kept"))
	}
	t.page.list(box, total, cursor, 1, func(row area, i int) {
		try := &t.car.Precharges[total-1-i]
		end := row.Right(0, muted(t.car.when(try.Start)))
		row.Sub(0, 0, end-1, 1).Text(0, 0, outcomeHealth(try).marked(prose.Spaced(try.Outcome)))
	})
}

// attemptFigures adds an attempt's figures, and as far as the rows allow how it works and its sequence.
func (t prechargeTab) attemptFigures(s *widget.Sheet, rows int, try *diag.Precharge) {
	h, early := outcomeHealth(try), view.Outcome(try) == vocab.ClosedEarly
	figure := func(label string, v span) {
		s.Custom(func(row area) { row.From(row.Text(0, 0, muted(label))+1, 0).Right(0, v) })
	}
	if !t.car.Untimed {
		figure("took", strong(si.Format(try.Duration.Seconds(), "s")))
	}
	if try.Measured {
		figure("pack", strong(si.Format(try.PackVoltage, "V")))
		figure("link peak", strong(si.Format(try.PeakVoltage, "V")))
		figure(either(early, "closed at", "reached"), strong(si.Format(100*try.Ratio, "%")))
		s.Custom(func(row area) { widget.Bar(row, try.Ratio, h.ink()) })
		share := either(early, t.car.Limits.PrechargeEarly, t.car.Limits.PrechargeDone)
		figure("needs", plain(si.Format(100*share, "%")))
	} else {
		s.Paragraph(muted("The link's voltage was not known."))
	}
	circuit := t.car.Profile.Circuit
	if try.Tau > 0 {
		figure("τ fitted", strong(si.Format(try.Tau, "s")))
	} else if circuit.Precharge == byResistor {
		figure("τ fitted", muted("no fit"))
	}
	if circuit.PrechargeTau > 0 {
		figure("τ expected", plain(si.Format(circuit.PrechargeTau, "s")))
	}
	if circuit.Precharge == byBoost {
		figure("allowed", plain(si.Format(t.car.Limits.BoostTime, "s")))
		s.Custom(func(row area) { pair(row, "supply now", t.car.Reading(vocab.LVVoltage)) })
	}
	if method := t.method(); s.Len()+1+len(s.Measure.Wrap(method)) <= rows {
		s.Gap()
		s.Paragraph(muted(method))
	}
	if moves := movesOf(try); s.Len()+2+len(moves) <= rows && len(moves) > 0 {
		s.Heading("Sequence")
		for _, step := range moves {
			at := fmt.Sprintf("%6.3f s  ", (step.At - try.Start).Seconds())
			s.Line(muted(at), plain(laneName(step)+" "+prose.Spaced(step.Word)))
		}
	}
}

// method says how this vehicle precharges.
func (t prechargeTab) method() string {
	switch t.car.Profile.Circuit.Precharge {
	case byBoost:
		text := "The PCS raises the link from the low-voltage battery; there is no relay or resistor."
		if volts := t.car.PrechargePause(); volts > 0 {
			text += fmt.Sprintf(" A pause near %g V is normal.", volts)
		}
		return text
	case byResistor:
		return "A relay fills the link through a resistor: 63 % of the way in one time constant, τ, and 99 % in five."
	}
	return ""
}

// noAttempt says why there is nothing to show, and how to get something.
func (t prechargeTab) noAttempt(a area) {
	why := "Switch the car on, or start a charge, while hvdiag listens."
	switch set := t.car.power().contact(vocab.Set); {
	case t.car.Profile.Monitor ||
		!t.car.reports(vocab.ContactorSet, vocab.ContactorPositive, vocab.ContactorNegative, vocab.ContactorPrecharge):
		widget.Notice(a, unknown.marked("Precharge: this car does not report it."))
		return
	case set.word == vocab.Closed:
		why = "The contactors were already closed. Let the car power down, then switch it on while hvdiag listens."
	case set.word == vocab.Blocked, set.word == vocab.Welded:
		why = "The car will not try while its contactors are " + set.word.Plain() + "."
	}
	notice, trend := a.SplitY(between(7, 30, a.H, 12))
	widget.Notice(notice, unknown.marked("No precharge has been seen."), plain(why), muted(t.method()))
	t.car.charts().fill(trend, voltages)
}
