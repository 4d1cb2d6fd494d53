package panels

import (
	"math"

	"hvdiag/diag"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
	"hvdiag/panels/internal/chart"
	"hvdiag/panels/internal/widget"
)

// isolationFigures is the box of numbers on the Isolation tab.
type isolationFigures struct{ car vehicle }

// ohms is the scale of the gauges of resistance.
var ohms = chart.Scale{Low: 1e4, High: 1e8, Unit: "ohm", Log: true}

// measuring says what a reading covers.
var measuring = map[vocab.Word]string{vocab.Pack: "the pack alone", vocab.System: "pack and link"}

// figureIndent is the room for the labels of the isolation's figures.
const figureIndent = 11

// draw lists the resistance against its limit, each pole's with its error bar, and what a touch would release.
func (f isolationFigures) draw(a area) {
	h, _ := f.car.isolation().state()
	label, total := "total", f.car.Reading(vocab.IsolationResistance)
	if measured := f.car.Reading(vocab.IsolationMeasured); total.State != diag.Valid && measured.State == diag.Valid {
		label, total = "by poles", measured
	}
	if a.H >= 14 && total.State == diag.Valid && !total.AtLeast && !total.AtMost {
		widget.Digits(a, si.Format(total.Number, total.Unit), h.ink())
		a = a.From(0, widget.DigitRows)
	}
	s := widget.NewSheet(a)
	estimated := seen(f.car.Reading(vocab.PositiveResistance)) || seen(f.car.Reading(vocab.NegativeResistance))
	roomy := a.H >= either(estimated, 14, 10)
	for _, section := range []func(){
		func() { f.total(s, label, total, a.H >= 9 || !estimated, roomy) },
		func() { f.poles(s, estimated, a.H >= 11) },
		func() { f.touch(s, a.H >= 11) },
	} {
		if roomy {
			s.Gap()
		}
		section()
	}
	if covers := measuring[f.car.LeakCovers()]; covers != "" {
		s.Item(figureIndent, muted("measuring"), plain(covers))
	}
	if lag := f.car.Leak.Cycle; lag > 0 {
		s.Item(figureIndent, muted("lag"), plain("up to "+age(lag)))
	}
	if method := f.method(); s.Len()+len(a.Wrap(method)) < a.H {
		s.Gap()
		s.Paragraph(muted(method))
	}
	s.Draw(a, 0)
}

// method says how the vehicle measures its isolation, where that is known.
func (f isolationFigures) method() string {
	if switched := f.car.Profile.Circuit.BridgeSwitched; switched > 0 {
		return "The car switches " + si.Format(switched, "ohm") +
			" across each pole in turn, so healthy poles swing. A leak pins one near chassis."
	}
	return ""
}

func (f isolationFigures) total(s *widget.Sheet, label string, total diag.Reading, gauged, labelled bool) {
	h, level := f.car.isolation().state()
	rest := s.Measure.From(figureIndent, 0)
	if total.State == diag.Valid && h != unknown {
		text := fitting(rest.From(2, 0), total.String()+", "+level, total.String())
		s.Item(figureIndent, muted(label), h.marked(text))
	} else {
		s.Item(figureIndent, muted(label), value(rest, total))
		if h != unknown || f.car.reports(vocab.IsolationStatus) {
			s.Item(figureIndent, muted("level"), h.marked(level))
		}
	}
	if gauged {
		f.gauge(s, total, h.ink(), labelled)
	}
	if limit := f.car.Reading(vocab.IsolationLimit); limit.State == diag.Valid {
		perVolt := si.Format(f.car.Limits.IsolationLow, "")
		s.Item(figureIndent, muted("limit"), plain(limit.String()+" ("+perVolt+" Ω/V)"))
	}
}

func (f isolationFigures) poles(s *widget.Sheet, estimated, fully bool) {
	rest := s.Measure.From(figureIndent, 0)
	switch {
	case estimated:
		positive, negative := f.car.Reading(vocab.PositiveResistance), f.car.Reading(vocab.NegativeResistance)
		s.Item(figureIndent, muted("positive"), value(rest, positive))
		f.gauge(s, positive, ink.Positive, false)
		s.Item(figureIndent, muted("negative"), value(rest, negative))
		f.gauge(s, negative, ink.Negative, fully)
	case f.car.reports(vocab.PositiveVoltage, vocab.PulseSample, vocab.PositiveResistance):
		why := either(fully, ": it takes two whole phases of the monitor's test", "")
		s.Item(figureIndent, muted("each pole"), muted("no estimate yet"+why))
	default:
		s.Item(figureIndent, muted("each pole"), value(rest, diag.Reading{State: diag.Unreported}))
	}
}

// touch adds the Y capacitance, and what it would drive through a body.
func (f isolationFigures) touch(s *widget.Sheet, fully bool) {
	rest := s.Measure.From(figureIndent, 0)
	if r := f.car.Reading(vocab.YCapacitance); seen(r) {
		s.Item(figureIndent, muted("Y cap."), value(rest, r))
	}
	energy := f.car.Reading(vocab.TouchEnergy)
	if energy.State != diag.Valid {
		why := fitting(rest, "energy not known without Y capacitance", "energy not known")
		s.Item(figureIndent, muted("touch"), muted(why))
		return
	}
	text := strong(energy.String() + ", limit " + si.Format(f.car.Limits.TouchEnergy, "J"))
	if energy.Number > f.car.Limits.TouchEnergy {
		text = noted.marked(energy.String() + ", over " + si.Format(f.car.Limits.TouchEnergy, "J"))
	}
	s.Item(figureIndent, muted("touch"), text)
	if current := f.car.Reading(vocab.TouchCurrent); fully && current.State == diag.Valid {
		s.Item(figureIndent, span{}, plain(current.String()+" through a body at first"))
	}
}

// gauge adds a track that places a resistance, with its error bar, against the limit.
func (f isolationFigures) gauge(s *widget.Sheet, r diag.Reading, i ink.Ink, labelled bool) {
	if r.State != diag.Valid {
		return
	}
	s.Custom(func(row area) {
		g := widget.NewGauge(row.From(figureIndent, 0))
		if limit, ok := f.car.Number(vocab.IsolationLimit); ok {
			g.Shade(ohms.Share(f.car.isolation().degraded(limit)), ink.Doubtful)
			g.Shade(ohms.Share(limit), ink.Wrong)
			g.Mark(ohms.Share(limit), '┼', ink.Bad)
		}
		if r.AtLeast || r.AtMost || r.Error > 0 {
			low := either(r.AtMost, 0, ohms.Share(r.Number-r.Error))
			g.Whiskers(low, either(r.AtLeast, 1, ohms.Share(r.Number+r.Error)), i)
		}
		g.Mark(ohms.Share(r.Number), '●', i)
	})
	if labelled {
		s.Custom(func(row area) {
			row = row.From(figureIndent, 0)
			row.Text(0, 0, muted(ohms.Label(ohms.Low)))
			row.Center(0, muted(ohms.Label(math.Sqrt(ohms.Low*ohms.High))))
			row.Right(0, muted(ohms.Label(ohms.High)))
		})
	}
}
