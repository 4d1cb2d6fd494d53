package panels

import (
	"fmt"
	"strconv"

	"hvdiag/diag"
	"hvdiag/internal/si"
	"hvdiag/panels/internal/ink"
	"hvdiag/panels/internal/widget"
)

// precharge lists the attempts, and shows the chosen one's curve over its contactors' moves.
func (p *page) precharge(a area) {
	if len(p.Precharges) == 0 {
		p.noAttempt(p.card(a, cardRows(a), check("precharge"), "precharge"))
		return
	}
	row := p.row(len(p.Precharges))
	try := &p.Precharges[len(p.Precharges)-1-row]
	about := check("precharge")
	if p.Finding("precharge."+try.Outcome) != nil {
		about = family("precharge." + try.Outcome)
	}
	rest := p.card(a, cardRows(a), about, "precharge")
	side, plot := rest.SplitX(between(27, 28, a.W, 48))
	list, facts := side.SplitY(min(len(p.Precharges)+2, max(side.H/3, side.H-16)))
	p.attempts(list, row)
	s := widget.NewSheet(facts.Inset(2, 0))
	p.attemptFacts(s, facts.H-2, try)
	if facts.H-s.Len()-2 >= 9 {
		var trends area
		facts, trends = facts.SplitY(s.Len() + 2)
		p.trends(trends, voltages)
	}
	s.Draw(widget.Box(facts, ink.Faint, accent("Figures")), 0)
	p.attemptPlot(plot, try)
}

// outcome is an attempt's health.
func (p *page) outcome(try *diag.Precharge) health {
	switch try.Outcome {
	case "ok":
		return good
	case "incomplete":
		return unknown
	case "too_slow", "too_fast", "repeated":
		return warned
	}
	return failed
}

func (p *page) attempts(box area, cursor int) {
	total := len(p.Precharges)
	widget.Box(box, ink.Faint, accent(count(total+p.PrechargesOmitted, "attempt")))
	if p.PrechargesOmitted > 0 {
		widget.Note(box, 14, muted(strconv.Itoa(total)+" kept"))
	}
	p.list(box, total, cursor, 1, func(row area, i int) {
		try := &p.Precharges[total-1-i]
		row.Sub(0, 0, row.Right(0, muted(p.when(try.Start)))-1, 1).Text(0, 0, p.outcome(try).say(words(try.Outcome)))
	})
}

// attemptFacts adds an attempt's figures, and as far as the rows allow how it works and its sequence.
func (p *page) attemptFacts(s *widget.Sheet, rows int, try *diag.Precharge) {
	h, early := p.outcome(try), try.Outcome == "closed_early"
	fact := func(label string, v span) {
		s.Custom(func(row area) { row.From(row.Text(0, 0, muted(label))+1, 0).Right(0, v) })
	}
	if !p.Untimed {
		fact("took", strong(si.Format(try.Duration.Seconds(), "s")))
	}
	if try.Measured {
		fact("pack", strong(si.Format(try.PackVoltage, "V")))
		fact("link peak", strong(si.Format(try.PeakVoltage, "V")))
		fact(either(early, "closed at", "reached"), strong(si.Format(100*try.Ratio, "%")))
		s.Custom(func(row area) { widget.Bar(row, try.Ratio, h.ink()) })
		fact("needs", plain(si.Format(100*either(early, p.Limits.PrechargeEarly, p.Limits.PrechargeDone), "%")))
	} else {
		s.Paragraph(muted("The link's voltage was not known."))
	}
	circuit := p.Profile.Circuit
	if try.Tau > 0 {
		fact("τ fitted", strong(si.Format(try.Tau, "s")))
	} else if circuit.Precharge == "resistor" {
		fact("τ fitted", muted("no fit"))
	}
	if circuit.PrechargeTau > 0 {
		fact("τ expected", plain(si.Format(circuit.PrechargeTau, "s")))
	}
	if circuit.Precharge == "boost" {
		fact("allowed", plain(si.Format(p.Limits.BoostTime, "s")))
		s.Custom(func(row area) { pair(row, "supply now", p.Reading("lv.voltage")) })
	}
	if method := p.method(); s.Len()+1+len(s.Measure.Wrap(method)) <= rows {
		s.Gap()
		s.Paragraph(muted(method))
	}
	if moves := movesOf(try); s.Len()+2+len(moves) <= rows && len(moves) > 0 {
		s.Heading("Sequence")
		for _, step := range moves {
			s.Line(muted(fmt.Sprintf("%6.3f s  ", (step.At-try.Start).Seconds())), plain(laneNames[step.Reading]+" "+words(step.Word)))
		}
	}
}

// method says how this vehicle precharges.
func (p *page) method() string {
	switch p.Profile.Circuit.Precharge {
	case "boost":
		return "The PCS raises the link from the low-voltage battery; there is no relay or resistor. A pause near 60 V is normal."
	case "resistor":
		return "A relay fills the link through a resistor: 63 % of the way in one time constant, τ, and 99 % in five."
	}
	return ""
}

// noAttempt says why there is nothing to show, and how to get something.
func (p *page) noAttempt(a area) {
	why := "Switch the car on, or start a charge, while hvdiag listens."
	switch set := p.contact("set"); {
	case p.Profile.Monitor || !p.reports("contactor.set", "contactor.positive", "contactor.negative", "contactor.precharge"):
		widget.Notice(a, unknown.say("Precharge: this car does not report it."))
		return
	case set.word == "closed":
		why = "The contactors were already closed. Let the car power down, then switch it on while hvdiag listens."
	case set.word == "blocked", set.word == "welded":
		why = "The car will not try while its contactors are " + set.word + "."
	}
	notice, trend := a.SplitY(between(7, 30, a.H, 12))
	widget.Notice(notice, unknown.say("No precharge has been seen."), plain(why), muted(p.method()))
	p.trends(trend, voltages)
}
