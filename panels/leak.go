package panels

import (
	"math"
	"strconv"

	"hvdiag/diag"
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
	"hvdiag/panels/internal/widget"
)

// leakPicture is the circuit on the Isolation tab.
type leakPicture struct{ car vehicle }

// leakPlan is where things are in the drawing of pack and link: the rows of the poles and of chassis, and
// the columns, from the left, of the bricks, a leak inside, the insulation, the contactors, a leak outside
// and the loads.
type leakPlan struct {
	top, middle, bottom                            int
	stack, inside, insulation, gap, outside, loads int
}

// draw draws pack and link between their two poles, with chassis in the middle and the leak where it is.
func (l leakPicture) draw(a area) {
	a = a.Inset(1, 0)
	text := l.caption(a)
	a, caption := a.SplitY(a.H - 1)
	caption.Text(0, 0, text)
	a = a.From(0, 1-a.H%2) // so that chassis is in the very middle
	margin := between(1, 12, a.H, 2)
	at := leakPlan{top: margin, middle: (a.H - 1) / 2, bottom: a.H - 1 - margin, stack: 2 + a.W/20, gap: a.W * 3 / 5}
	at.inside, at.insulation = at.stack+max(a.W/9, 5), at.stack+max(a.W/4, 10)
	at.loads = a.W - either(a.W >= 60, 10, 4)
	at.outside = at.gap + switchWidth + (at.loads-at.gap-switchWidth)/3 + 1

	h, _ := l.car.isolation().state()
	zones := map[vocab.Word]area{
		vocab.Internal: a.Sub(0, 0, at.gap+1, a.H),
		vocab.External: a.From(at.gap+switchWidth-1, 0),
	}
	for side, zone := range zones {
		line, name := ink.Faint, muted(either(side == vocab.Internal, "pack", "link"))
		if h > good && l.car.LeakLocation() == side {
			line, name = h.ink(), h.marked(name.Text)
			zone.Inset(1, 1).Tint(styles[h].ground)
		}
		zone.Frame(canvas.Dashed, line)
		widget.Label(zone, 1, name)
	}
	l.rails(a, at)
	a.HLine(at.inside-1, at.outside+1, at.middle, '═', ink.Muted)
	a.Text(at.insulation+2, at.middle, plain(" chassis "))
	l.insulation(a, at, vocab.Positive, at.top, ink.Positive)
	l.insulation(a, at, vocab.Negative, at.bottom, ink.Negative)
	l.marks(a, at)
}

// rails draws the circuit: bricks, poles, contactors and loads.
func (l leakPicture) rails(a area, at leakPlan) {
	for pole, y := range map[vocab.Word]int{vocab.Positive: at.top, vocab.Negative: at.bottom} {
		w, upper := either(l.car.Profile.Monitor, liveWire, l.car.power().rail(pole)), pole == vocab.Positive
		liveWire.row(a, at.stack, at.gap+switchWidth-1, y)
		w.row(a, at.gap+switchWidth, at.loads, y)
		w.column(a, at.loads, min(y, at.middle), max(y, at.middle))
		a.Set(at.stack, y, either(upper, liveWire.topLeft, liveWire.bottomLeft), ink.Live)
		a.Set(at.stack-1, y, either(upper, '+', '−'), ink.Live)
		a.Set(at.loads, y, either(upper, w.topRight, w.bottomRight), w.ink)
		if !l.car.Profile.Monitor {
			l.car.power().contact(pole).draw(a, at.gap, y)
		}
	}
	for y := at.top + 1; y < at.bottom; y++ {
		a.Around(at.stack, y, canvas.In(ink.Live, either(a.W >= 60, "▆▆▆▆▆", "▆▆▆")))
	}
	names := []span{muted("load")}
	if a.W >= 60 {
		names = nil
		for _, d := range l.car.parts() {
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
	for pole, y := range map[vocab.Word]int{vocab.Positive: 0, vocab.Negative: box.H - 1} {
		w := either(l.car.Profile.Monitor, liveWire, l.car.power().rail(pole))
		box.Set(width/2, y, either(y == 0, w.intoTop, w.intoBottom), w.ink)
	}
	widget.Notice(box.Inset(1, 1), names...)
}

// insulation draws a pole's insulation as a resistor to chassis, beside the pole's voltage and its own resistance.
func (l leakPicture) insulation(a area, at leakPlan, pole vocab.Word, y int, in ink.Ink) {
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
		s.Line(muted(pole.Plain()))
	}
	switch r := l.car.Reading(either(pole == vocab.Positive, vocab.PositiveVoltage, vocab.NegativeVoltage)); r.State {
	case diag.Valid:
		s.Line(canvas.In(in, either(r.Number > 0, "+", "")+r.String()))
	case diag.Unreported:
	default:
		s.Line(value(s.Measure, r))
	}
	resistance := either(pole == vocab.Positive, vocab.PositiveResistance, vocab.NegativeResistance)
	if r := l.car.Reading(resistance); r.State == diag.Valid {
		s.Line(strong(either(r.AtLeast, ">", either(r.AtMost, "<", "")) + si.Format(r.Number, r.Unit)))
	}
	s.Draw(half.From(half.W-s.Measure.W, max(half.H-s.Len()+1, 0)/2), 0)
}

// marks draws the path to chassis. Where side or pole is not known, it marks each that it could be.
func (l leakPicture) marks(a area, at leakPlan) {
	h, _ := l.car.isolation().state()
	if h <= good {
		return
	}
	leak, middle := l.car.Leak, at.middle
	badge := canvas.In(styles[h].badge, " LEAK ")
	if l.car.LeakLocation() != vocab.Internal && l.car.LeakLocation() != vocab.External {
		badge.Text = "LEAK ?"
	}
	for side, x := range map[vocab.Word]int{vocab.Internal: at.inside, vocab.External: at.outside} {
		if l.car.LeakLocation() != side && badge.Text == " LEAK " {
			continue
		}
		from, joint := middle, '═'
		switch {
		case side == vocab.Internal && l.car.isolation().withinStack():
			from = at.bottom - 1 - int(leak.StackPosition*float64(at.bottom-at.top-2)+0.5)
			a.HLine(at.stack+1, x, from, '─', h.ink())
			a.Set(at.stack, from, '●', h.ink())
			joint = either(from < middle, '╮', '╯')
		case l.car.LeakPole() == vocab.Positive:
			from, joint = at.top, '●'
		case l.car.LeakPole() == vocab.Negative:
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

// caption says what the picture shows.
func (l leakPicture) caption(room area) span {
	h, level := l.car.isolation().state()
	if note, was := l.car.past(room, inArea(vocab.AreaIsolation)); was && h <= good {
		return canvas.In(note.Ink, note.Text+"; "+level+" now")
	}
	switch {
	case h == unknown && !l.car.reports(vocab.IsolationResistance, vocab.IsolationStatus):
		return h.marked("Isolation: this car does not report it.")
	case h == unknown && l.car.Reading(vocab.IsolationResistance).State == diag.Valid:
		return h.marked("Not judged: the limit is not known.")
	case h == unknown:
		return h.marked("No reading, so a leak would not show.")
	case h == good && l.car.LeakCovers() == vocab.System:
		return h.marked("No leak in pack or link.")
	case h == good && l.car.LeakCovers() == vocab.Pack:
		return h.marked("No leak in the pack; link not measured.")
	case h == good:
		return h.marked("No leak shows.")
	}
	text := map[vocab.Word]string{
		vocab.Internal: "Leak inside the pack",
		vocab.External: "Leak outside the pack",
	}[l.car.LeakLocation()]
	if text == "" {
		text = "Leak, side not known"
	}
	switch leak := l.car.Leak; {
	case l.car.isolation().withinStack() && leak.Brick > 0:
		text += ", near brick " + strconv.Itoa(leak.Brick)
	case l.car.isolation().withinStack():
		text += ", " + si.Format(math.Round(100*leak.StackPosition), "") + " % up the stack"
	case l.car.LeakPole() == vocab.Positive, l.car.LeakPole() == vocab.Negative:
		text += ", " + l.car.LeakPole().Plain() + " pole"
	}
	return h.marked(text + ".")
}
