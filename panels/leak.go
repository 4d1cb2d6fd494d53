package panels

import (
	"strconv"

	"hvdiag/diag"
	"hvdiag/internal/si"
	"hvdiag/panels/internal/canvas"
	"hvdiag/panels/internal/ink"
	"hvdiag/panels/internal/widget"
)

// leakPicture draws pack and link between their two poles, with chassis in the middle and the leak where it is.
func (p *page) leakPicture(a area) {
	a, caption := a.SplitY(a.H - between(2, 14, a.H, 3))
	caption.Inset(1, 0).Paragraph(caption.H-min(len(caption.Inset(1, 0).Wrap(p.leakWords().Text)), caption.H), p.leakWords())
	a = a.Inset(1, 0)
	margin := between(1, 12, a.H, 2)
	top, bottom := margin, a.H-1-margin
	middle, gap := (top+bottom)/2, a.W*3/5 // gap is the contactors' first column
	pack, link := a.Sub(0, 0, gap+1, a.H), a.From(gap+switchWidth-1, 0)
	pack.Frame(canvas.Dashed, ink.Faint)
	link.Frame(canvas.Dashed, ink.Faint)
	widget.Label(pack, 1, muted("pack"))
	widget.Label(link, 1, muted(fitting(link.Inset(2, 0), "link and loads", "link")))

	stack, load := 2+a.W/30, a.W-3-a.W/30
	positive, negative := p.rail("positive"), p.rail("negative")
	for _, pole := range []struct {
		name          string
		y             int
		wire          *wire
		first, corner rune
	}{{"positive", top, positive, liveWire.topLeft, positive.topRight}, {"negative", bottom, negative, liveWire.bottomLeft, negative.bottomRight}} {
		liveWire.row(a, stack, gap-1, pole.y)
		pole.wire.row(a, gap+switchWidth, load, pole.y)
		a.Set(stack, pole.y, pole.first, ink.Live)
		a.Set(load, pole.y, pole.corner, pole.wire.ink)
		if p.Profile.Monitor {
			pole.wire.row(a, gap, load-1, pole.y)
		} else {
			p.contact(pole.name).draw(a, gap, pole.y)
		}
	}
	for y := top + 1; y < bottom; y++ { // the bricks
		a.Text(stack-1, y, canvas.In(ink.Live, map[bool]string{true: "━╋━", false: " ┃ "}[(y-top)%2 == 1]))
	}
	positive.column(a, load, top+1, middle-1)
	negative.column(a, load, middle+1, bottom-1)
	a.Text(load-1, middle, canvas.In(p.linkWire().ink, "(M)"))

	a.HLine(stack+3, load-3, middle, '═', ink.Muted)
	a.Around(gap+switchWidth/2, middle, plain(" chassis "))
	inside, outside := stack+max((gap-stack)/4, 5), (gap+switchWidth+load)/2+1
	p.poleLabels(a.Sub(inside+4, top+1, gap-inside-4, bottom-top-1))
	p.leakMarks(a, rails{top: top, bottom: bottom}, stack, inside, outside)
}

// poleLabels gives each pole's voltage from chassis, above and below the middle of the area.
func (p *page) poleLabels(a area) {
	middle := (a.H - 1) / 2
	for _, pole := range []struct {
		name, sign string
		in         ink.Ink
		half       area
	}{{"positive", "+", ink.Positive, a.Sub(0, 0, a.W, middle)}, {"negative", "", ink.Negative, a.From(0, middle+1)}} {
		lines := []span{muted(pole.name)}
		switch r := p.Reading("isolation." + pole.name + "_voltage"); {
		case r.State == diag.Valid && r.Number > 0:
			lines = append(lines, canvas.In(pole.in, "+"+r.String()))
		case r.State == diag.Valid:
			lines = append(lines, canvas.In(pole.in, r.String()))
		case r.State != diag.Unreported:
			lines = append(lines, value(a, r))
		}
		widget.Notice(pole.half, lines...)
	}
}

// leakMarks draws the path to chassis. Where side or pole is not known, it marks each that it could be.
func (p *page) leakMarks(a area, r rails, stack, inside, outside int) {
	h, _ := p.leakState()
	if h <= good {
		return
	}
	leak, middle := p.Leak, (r.top+r.bottom)/2
	badge := canvas.In(looks[h].badge, " LEAK ")
	if leak.Location != "internal" && leak.Location != "external" {
		badge.Text = "LEAK ?"
	}
	for side, x := range map[string]int{"internal": inside, "external": outside} {
		if leak.Location != side && badge.Text == " LEAK " {
			continue
		}
		from, joint := middle, '═'
		switch {
		case side == "internal" && p.withinStack():
			from = r.bottom - 1 - int(leak.StackPosition*float64(r.bottom-r.top-2)+0.5)
			a.HLine(stack+1, x, from, '─', h.ink())
			a.Set(stack, from, '●', h.ink())
			joint = map[bool]rune{true: '╮', false: '╯'}[from < middle]
		case leak.Pole == "positive":
			from, joint = r.top, '●'
		case leak.Pole == "negative":
			from, joint = r.bottom, '●'
		}
		a.VLine(x, min(from, middle), max(from, middle), '│', h.ink())
		a.Set(x, from, joint, h.ink())
		if from != middle {
			a.Set(x, middle, map[bool]rune{true: '╧', false: '╤'}[from < middle], h.ink())
		}
		a.Around(x, middle+(from-middle)/2, badge)
	}
}

// withinStack reports whether the leak is from a brick between the poles.
func (p *page) withinStack() bool {
	const end = 0.02 // of the stack: nearer than this to an end, a leak is on the pole itself
	return p.Leak.Placed && p.Leak.Location != "external" && p.Leak.StackPosition > end && p.Leak.StackPosition < 1-end
}

// leakWords says what the picture shows.
func (p *page) leakWords() span {
	h, level := p.leakState()
	if note, was := p.past(family("isolation.")); was && h <= good {
		return warned.say("Now " + level + ", but there was a " + note.Text[len("▲ "):] + ".")
	}
	switch {
	case h == unknown && !p.reports("isolation.resistance", "isolation.status"):
		return h.say("Isolation: this car does not report it.")
	case h == unknown:
		return h.say("No current reading, so a leak would not show.")
	case h == good && p.Leak.Covers == "system":
		return h.say("No leak in pack or link.")
	case h == good && p.Leak.Covers == "pack":
		return h.say("No leak in the pack. The link is not being measured.")
	case h == good:
		return h.say("No leak in what is being measured.")
	}
	text := map[string]string{"internal": "Leak inside the pack", "external": "Leak outside the pack"}[p.Leak.Location]
	if text == "" {
		text = "Leak inside or outside the pack"
	}
	switch leak := p.Leak; {
	case p.withinStack() && leak.Brick > 0:
		text += ", near brick " + strconv.Itoa(leak.Brick)
	case p.withinStack():
		text += ", " + si.Format(100*leak.StackPosition, "%") + " up the stack"
	case leak.Pole == "positive", leak.Pole == "negative":
		text += ", on the " + leak.Pole + " pole"
	default:
		text += "; its pole is not known"
	}
	return h.say(text + ".")
}
