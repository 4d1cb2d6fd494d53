package panels

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/si"
	"hvdiag/panels/internal/canvas"
	"hvdiag/panels/internal/chart"
	"hvdiag/panels/internal/ink"
	"hvdiag/panels/internal/widget"
)

// precharge lists the attempts, and shows the chosen one's curve over its contactors' moves.
func (p *page) precharge(a area) {
	rest, card := a.SplitY(a.H - between(3, 18, a.H, 10))
	if len(p.Precharges) == 0 {
		p.card(card, check("precharge"), "precharge")
		p.noAttempt(rest)
		return
	}
	row := p.row(len(p.Precharges))
	try := &p.Precharges[len(p.Precharges)-1-row]
	about := check("precharge")
	if p.Finding("precharge."+try.Outcome) != nil {
		about = family("precharge." + try.Outcome)
	}
	p.card(card, about, "precharge")
	side, plot := rest.SplitX(between(27, 28, a.W, 48))
	list, facts := side.SplitY(min(len(p.Precharges)+2, max(side.H/3, side.H-16)))
	p.attempts(list, row)
	p.attemptFacts(widget.Box(facts, ink.Faint, accent("Figures")), try)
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
	a := widget.Box(box, ink.Faint, accent(count(total+p.PrechargesOmitted, "attempt")))
	if p.PrechargesOmitted > 0 {
		widget.Note(box, 14, muted(strconv.Itoa(total)+" kept"))
	}
	p.list(box, a.H, total, cursor, 1, func(row area, i int) {
		try := &p.Precharges[total-1-i]
		row.Sub(0, 0, row.Right(0, muted(p.when(try.Start)))-1, 1).Text(0, 0, p.outcome(try).say(words(try.Outcome)))
	})
}

func (p *page) attemptFacts(a area, try *diag.Precharge) {
	s, h := widget.NewSheet(a), p.outcome(try)
	fact := func(label string, v span) {
		s.Custom(func(row area) { row.From(row.Text(0, 0, muted(label))+1, 0).Right(0, v) })
	}
	if !p.Untimed {
		fact("took", strong(si.Format(try.Duration.Seconds(), "s")))
	}
	if try.Measured {
		fact("pack", strong(si.Format(try.PackVoltage, "V")))
		fact("link peak", strong(si.Format(try.PeakVoltage, "V")))
		fact(map[bool]string{true: "closed at", false: "reached"}[try.Outcome == "closed_early"], strong(si.Format(100*try.Ratio, "%")))
		s.Custom(func(row area) { widget.Bar(row, try.Ratio, h.ink()) })
		fact("needs", plain(si.Format(100*p.Limits.PrechargeDone, "%")))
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
	if method := p.method(); s.Len()+1+len(a.Wrap(method)) <= a.H {
		s.Gap()
		s.Paragraph(muted(method))
	}
	if s.Len()+2+len(try.Steps) <= a.H && len(try.Steps) > 0 {
		s.Heading("Sequence")
		for _, step := range try.Steps {
			s.Item(10, muted(offset(step.At-try.Start)), plain(laneName(step.Reading)+" "+words(step.Word)))
		}
	}
	s.Draw(a, 0)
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

// offset writes a time from an attempt's start.
func offset(t time.Duration) string {
	return strconv.FormatFloat(t.Round(time.Millisecond).Seconds()+0, 'f', -1, 64) + " s"
}

func laneName(reading string) string {
	family, name, _ := strings.Cut(reading, ".")
	switch {
	case family != "contactor":
		return family
	case name == "set":
		return "both"
	}
	return name
}

func (p *page) attemptPlot(box area, try *diag.Precharge) {
	title := "Link voltage, from " + p.when(try.Start)
	a := widget.Box(box, ink.Faint, accent(title))
	if p.Untimed || (len(try.Curve) == 0 && len(try.Steps) == 0) {
		why := "Only the latest attempts keep their curve."
		if p.Untimed {
			why = "This log has no times to plot against."
		} else if !try.Measured {
			why = "No curve: the link's voltage was not known."
		}
		widget.Notice(a, unknown.say(why))
		return
	}
	var lanes []string
	when := diag.Span{To: try.Duration}
	for _, step := range try.Steps {
		if !slices.Contains(lanes, step.Reading) {
			lanes = append(lanes, step.Reading)
		}
		when.To = max(when.To, step.At-try.Start)
	}
	curve, fast, slow := since(try.Curve, try.Start), since(try.Fast, try.Start), since(try.Slow, try.Start)
	if n := len(curve); n > 0 {
		when = diag.Span{From: min(curve[0].At, 0), To: max(when.To, curve[n-1].At)}
	}
	when.To += when.To / 8 // so that the last move shows
	height := map[bool]int{true: 2, false: 1}[a.H >= 24]
	plot, sequence := a.SplitY(a.H - height*len(lanes))
	c := chart.New(plot, chart.Axes{Scale: chart.Covering("V", 10, []float64{0, try.PackVoltage}, curve), Span: when, Gutter: 8, Time: offset})
	c.Band(fast, slow)
	if try.Measured {
		c.Level(try.PackVoltage, accent("pack"))
	}
	c.Curve(curve, linkPen)
	if key := []span{legend(box, "link", linkPen)}; len(fast) > 0 {
		widget.Note(box, len(title), append(key, canvas.In(ink.Good, "  ░ expected"))...)
	}
	for i, reading := range lanes {
		row := sequence.Row(height*i + height - 1)
		row.Text(0, 0, muted(laneName(reading)))
		p.lane(row.From(row.W-c.Field.W, 0), c, try, reading)
	}
}

// since returns a curve with its times counted from start.
func since(curve []diag.Sample, start time.Duration) []diag.Sample {
	curve = slices.Clone(curve)
	for i := range curve {
		curve[i].At -= start
	}
	return curve
}

// lane draws one contactor's states along the chart's time axis, each named where there is room.
func (p *page) lane(row area, c *chart.Chart, try *diag.Precharge, reading string) {
	steps := slices.DeleteFunc(slices.Clone(try.Steps), func(s diag.Step) bool { return s.Reading != reading })
	for i, step := range steps {
		from, to := c.Column(step.At-try.Start), row.W
		if i+1 < len(steps) {
			to = c.Column(steps[i+1].At - try.Start)
		}
		glyph, line, letters := '░', ink.Live, ink.Plain
		switch step.Word {
		case "open":
			glyph, line, letters = '▁', ink.Muted, ink.Muted
		case "closed":
			glyph, letters = '█', ink.LiveBadge
		case "welded", "blocked":
			glyph, line, letters = '█', ink.Bad, ink.BadBadge
		}
		stretch := row.Sub(from, 0, max(to-from, 1), 1)
		stretch.Fill(glyph, line)
		if word := words(step.Word); stretch.W > len(word) {
			stretch.Text(1, 0, canvas.In(letters, word))
		}
	}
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
	p.voltageTrend(trend)
}
