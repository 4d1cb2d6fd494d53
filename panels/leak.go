package panels

import (
	"math"
	"strconv"

	"hvdiag/diag"
	"hvdiag/internal/si"
	"hvdiag/panels/internal/canvas"
	"hvdiag/panels/internal/ink"
	"hvdiag/panels/internal/widget"
)

// leakPlan is where things are in the drawing of pack and link: the rows of the poles and of chassis, and
// the columns, from the left, of the bricks, a leak inside, the insulation, the contactors, a leak outside and the loads.
type leakPlan struct {
	top, middle, bottom                            int
	stack, inside, insulation, gap, outside, loads int
}

// leakPicture draws pack and link between their two poles, with chassis in the middle and the leak where it is.
func (p *page) leakPicture(a area) {
	a = a.Inset(1, 0)
	text := p.leakWords(a)
	a, caption := a.SplitY(a.H - 1)
	caption.Text(0, 0, text)
	a = a.From(0, 1-a.H%2) // so that chassis is in the very middle
	margin := between(1, 12, a.H, 2)
	at := leakPlan{top: margin, middle: (a.H - 1) / 2, bottom: a.H - 1 - margin, stack: 2 + a.W/20, gap: a.W * 3 / 5}
	at.inside, at.insulation = at.stack+max(a.W/9, 5), at.stack+max(a.W/4, 10)
	at.loads = a.W - either(a.W >= 60, 10, 4)
	at.outside = at.gap + switchWidth + (at.loads-at.gap-switchWidth)/3 + 1

	h, _ := p.leakState()
	for side, zone := range map[string]area{"internal": a.Sub(0, 0, at.gap+1, a.H), "external": a.From(at.gap+switchWidth-1, 0)} {
		line, name := ink.Faint, muted(either(side == "internal", "pack", "link"))
		if h > good && p.Leak.Location == side {
			line, name = h.ink(), h.say(name.Text)
			zone.Inset(1, 1).Tint(looks[h].ground)
		}
		zone.Frame(canvas.Dashed, line)
		widget.Label(zone, 1, name)
	}
	p.leakRails(a, at)
	a.HLine(at.inside-1, at.outside+1, at.middle, '═', ink.Muted)
	a.Text(at.insulation+2, at.middle, plain(" chassis "))
	p.insulation(a, at, "positive", at.top, ink.Positive)
	p.insulation(a, at, "negative", at.bottom, ink.Negative)
	p.leakMarks(a, at)
}

// leakRails draws the circuit: bricks, poles, contactors and loads.
func (p *page) leakRails(a area, at leakPlan) {
	for pole, y := range map[string]int{"positive": at.top, "negative": at.bottom} {
		w, upper := either(p.Profile.Monitor, liveWire, p.rail(pole)), pole == "positive"
		liveWire.row(a, at.stack, at.gap+switchWidth-1, y)
		w.row(a, at.gap+switchWidth, at.loads, y)
		w.column(a, at.loads, min(y, at.middle), max(y, at.middle))
		a.Set(at.stack, y, either(upper, liveWire.topLeft, liveWire.bottomLeft), ink.Live)
		a.Set(at.stack-1, y, either(upper, '+', '−'), ink.Live)
		a.Set(at.loads, y, either(upper, w.topRight, w.bottomRight), w.ink)
		if !p.Profile.Monitor {
			p.contact(pole).draw(a, at.gap, y)
		}
	}
	for y := at.top + 1; y < at.bottom; y++ {
		a.Around(at.stack, y, canvas.In(ink.Live, either(a.W >= 60, "▆▆▆▆▆", "▆▆▆")))
	}
	names := []span{muted("load")}
	if a.W >= 60 {
		names = nil
		for _, d := range p.parts() {
			if d.load && len(names) < at.bottom-at.top-5 {
				names = append(names, muted(either(len(d.title) <= 11, d.title, d.short)))
			}
		}
		names = either(len(names) == 0, []span{muted("loads")}, names)
	}
	width := either(a.W >= 60, 13, 6)
	box := a.Sub(at.loads-width/2, at.middle-(len(names)+1)/2, width, len(names)+2)
	box.Fill(' ', ink.Plain)
	box.Frame(canvas.Round, ink.Muted)
	for pole, y := range map[string]int{"positive": 0, "negative": box.H - 1} {
		w := either(p.Profile.Monitor, liveWire, p.rail(pole))
		box.Set(width/2, y, either(y == 0, w.intoTop, w.intoBottom), w.ink)
	}
	widget.Notice(box.Inset(1, 1), names...)
}

// insulation draws a pole's insulation as a resistor to chassis, beside the pole's voltage and its own resistance.
func (p *page) insulation(a area, at leakPlan, pole string, y int, in ink.Ink) {
	half := a.Sub(0, min(y, at.middle)+1, at.gap, max(y-at.middle, at.middle-y)-1)
	x, middle := at.insulation, half.H/2
	half.VLine(x, 0, half.H-1, '│', in)
	a.Set(x, y, either(y == at.top, '┯', '┷'), ink.Live)
	a.Set(x, at.middle, '╪', ink.Muted)
	half.Set(x, (half.H-1)/2, '▯', in)
	if half.H >= 4 {
		for n, row := range []string{"┌┴┐", "│ │", "└┬┘"} {
			half.Text(x-1, middle-1+n, canvas.In(in, row))
		}
		half.Set(x, middle, ' ', ink.Plain)
	}
	s := widget.NewSheet(half.From(x+either(half.H >= 4, 3, 2), 0))
	if half.H >= 3 {
		s.Line(muted(pole))
	}
	switch r := p.Reading("isolation." + pole + "_voltage"); r.State {
	case diag.Valid:
		s.Line(canvas.In(in, either(r.Number > 0, "+", "")+r.String()))
	case diag.Unreported:
	default:
		s.Line(value(s.Measure, r))
	}
	if r := p.Reading("isolation." + pole + "_resistance"); r.State == diag.Valid {
		s.Line(strong(either(r.AtLeast, ">", either(r.AtMost, "<", "")) + si.Format(r.Number, r.Unit)))
	}
	s.Draw(half.From(half.W-s.Measure.W, max(half.H-s.Len()+1, 0)/2), 0)
}

// leakMarks draws the path to chassis. Where side or pole is not known, it marks each that it could be.
func (p *page) leakMarks(a area, at leakPlan) {
	h, _ := p.leakState()
	if h <= good {
		return
	}
	leak, middle := p.Leak, at.middle
	badge := canvas.In(looks[h].badge, " LEAK ")
	if leak.Location != "internal" && leak.Location != "external" {
		badge.Text = "LEAK ?"
	}
	for side, x := range map[string]int{"internal": at.inside, "external": at.outside} {
		if leak.Location != side && badge.Text == " LEAK " {
			continue
		}
		from, joint := middle, '═'
		switch {
		case side == "internal" && p.withinStack():
			from = at.bottom - 1 - int(leak.StackPosition*float64(at.bottom-at.top-2)+0.5)
			a.HLine(at.stack+1, x, from, '─', h.ink())
			a.Set(at.stack, from, '●', h.ink())
			joint = either(from < middle, '╮', '╯')
		case leak.Pole == "positive":
			from, joint = at.top, '●'
		case leak.Pole == "negative":
			from, joint = at.bottom, '●'
		}
		a.VLine(x, min(from, middle), max(from, middle), '│', h.ink())
		a.Set(x, from, joint, h.ink())
		if from != middle {
			a.Set(x, middle, either(from < middle, '╧', '╤'), h.ink())
		}
		a.Around(x, middle+(from-middle)/2, badge)
	}
}

// withinStack reports whether the leak is from a brick between the poles.
func (p *page) withinStack() bool {
	const end = 0.02 // of the stack: nearer than this to an end, a leak is on the pole itself
	leak := p.Leak
	inside := leak.Location == "internal" || (leak.Location != "external" && leak.Pole == "unknown")
	return leak.Placed && inside && leak.StackPosition > end && leak.StackPosition < 1-end
}

// leakWords says what the picture shows.
func (p *page) leakWords(room area) span {
	h, level := p.leakState()
	if note, was := p.past(room, family("isolation.")); was && h <= good {
		return canvas.In(note.Ink, note.Text+"; "+level+" now")
	}
	switch {
	case h == unknown && !p.reports("isolation.resistance", "isolation.status"):
		return h.say("Isolation: this car does not report it.")
	case h == unknown && p.Reading("isolation.resistance").State == diag.Valid:
		return h.say("Not judged: the limit is not known.")
	case h == unknown:
		return h.say("No reading, so a leak would not show.")
	case h == good && p.Leak.Covers == "system":
		return h.say("No leak in pack or link.")
	case h == good && p.Leak.Covers == "pack":
		return h.say("No leak in the pack; link not measured.")
	case h == good:
		return h.say("No leak shows.")
	}
	text := map[string]string{"internal": "Leak inside the pack", "external": "Leak outside the pack"}[p.Leak.Location]
	if text == "" {
		text = "Leak, side not known"
	}
	switch leak := p.Leak; {
	case p.withinStack() && leak.Brick > 0:
		text += ", near brick " + strconv.Itoa(leak.Brick)
	case p.withinStack():
		text += ", " + si.Format(math.Round(100*leak.StackPosition), "") + " % up the stack"
	case leak.Pole == "positive", leak.Pole == "negative":
		text += ", " + leak.Pole + " pole"
	}
	return h.say(text + ".")
}
