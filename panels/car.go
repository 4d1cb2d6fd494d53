package panels

import (
	"slices"
	"strings"

	"hvdiag/diag"
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
	"hvdiag/panels/internal/widget"
)

// carPicture is the car seen from above, on the HVIL tab.
type carPicture struct {
	car  vehicle
	page *page
}

// axles returns the columns of a car's front and rear axle, and how wide a drive unit is.
func axles(a area) (front, rear, width int) {
	width = between(11, 13, a.W, 19)
	margin := max(3, (a.W-60)/9) + width/2
	return margin, a.W - 1 - margin, width
}

// outline draws a car from above, facing left, and returns its body with the edges.
func outline(a area) area {
	front, rear, width := axles(a)
	body, tyres := a, [2]rune{'█', '█'}
	if a.H >= 15 {
		body, tyres = a.Inset(0, 1), [2]rune{'▄', '▀'}
	}
	right, bottom := body.W-1, body.H-1
	body.Inset(2, 0).Frame(canvas.Round, ink.Muted)
	body.Inset(2, 1).Fill(' ', ink.Plain)
	body.VLine(0, 2, bottom-2, '│', ink.Muted)
	body.VLine(right, 2, bottom-2, '│', ink.Muted)
	for y, corners := range map[int][2]string{1: {"╭─╯", "╰─╮"}, bottom - 1: {"╰─╮", "╭─╯"}} {
		body.Text(0, y, muted(corners[0]))
		body.Right(y, muted(corners[1]))
	}
	half := width/2 - 1
	for _, x := range []int{front, rear} {
		a.HLine(x-half, x+half, 0, tyres[0], ink.Faint)
		a.HLine(x-half, x+half, a.H-1, tyres[1], ink.Faint)
		body.HLine(x-half, x+half, 0, '█', ink.Faint)
		body.HLine(x-half, x+half, bottom, '█', ink.Faint)
	}
	return body
}

// draw draws the vehicle from above, with the interlock loop and all that it threads.
func (c carPicture) draw(a area) {
	if height := max(a.W/4, 15); a.H > height {
		a = a.Inset(0, (a.H-height)/2)
	}
	body := outline(a)
	front, rear, width := axles(body)
	widget.Label(body, front+width/2+1, muted("◂ front"))
	c.driveUnits(body.Sub(front-width/2, 1, width, body.H-2), vocab.PartFrontDrive)
	c.driveUnits(body.Sub(rear-width/2, 1, width, body.H-2), vocab.PartRearDrive, vocab.PartThirdDrive)
	if r := c.car.Reading(vocab.HVILChargePort); r.State != diag.Unreported {
		h := max(wordHealth(r), c.car.present(withCode(vocab.HVILChargePortOpen)))
		label := h.marked("charge-port loop " + r.String())
		if h > good {
			label = h.badge("charge-port loop OPEN")
		}
		widget.Label(body.Row(body.H-1), rear-width/2-body.Width(label)-3, label)
	}
	left := front + width/2 + 1
	cabin := body.Sub(left, 1, rear-width/2-1-left, body.H-2)
	switch {
	case c.car.loop().probed():
		loopPicture{c.car}.draw(cabin)
	case c.car.reports(vocab.HVILStatus):
		loopPicture{c.car}.drawFlag(cabin)
	default:
		widget.Notice(cabin.Inset(2, 0), unknown.marked("Interlock: this car does not report it."), plain(" "),
			muted("It may still have a loop. Read its fault codes, or check it with a meter."))
	}
}

// driveUnits draws an axle with the drive units on it, each with what it says of its own connector.
func (c carPicture) driveUnits(a area, names ...vocab.Part) {
	a.VLine(a.W/2, 0, a.H-1, '║', ink.Faint)
	var units []*part
	for _, name := range names {
		if d := c.car.part(name); d != nil {
			units = append(units, d)
		}
	}
	for i, d := range units {
		band := a.Band(i, len(units))
		box := band.Inset(0, max(band.H-5, 0)/2)
		box.Fill(' ', ink.Plain)
		h, state := c.inverter(d)
		h.box(box)
		inside := box.Inset(1, 1)
		lines := []span{canvas.In(h.ink(), d.title), muted("connector"), h.marked(state)}
		if state == "wired" {
			lines[2] = muted(fitting(inside, "on the loop", "on loop"))
		}
		if inside.W < len(d.title) {
			lines[0].Text, lines[1] = strings.TrimSuffix(d.title, " drive"), canvas.In(h.ink(), "drive")
		}
		switch {
		case !c.car.loop().probed() && !c.car.reports(d.vitals[1].reading): // nothing is known of its connector
			lines = []span{muted(d.title)}
		case inside.H < len(lines):
			lines = slices.Delete(lines, 1, 2)
		}
		widget.Notice(inside, lines...)
		c.page.link(box, c.car.target(d))
	}
}

// inverter tells how a drive unit's connector is: by its own word, or else it is one of those on the wired loop.
func (c carPicture) inverter(d *part) (health, string) {
	r := c.car.Reading(d.vitals[1].reading)
	nodes, known := c.car.Number(vocab.HVILNodes)
	for _, code := range []vocab.Code{vocab.HVILInverterOpen, vocab.HVILInverterMissing} {
		if f := c.car.lasting(code); f != nil && d.concerns(f) {
			return failed, either(code == vocab.HVILInverterOpen, vocab.Open, vocab.Missing).Plain()
		}
	}
	switch overCAN := known && nodes == 0; {
	case view.Is(r, vocab.Closed, vocab.Open, vocab.Missing):
		return wordHealth(r), r.Word
	case view.Is(r, vocab.Disabled), r.State == diag.Unreported && c.car.reports(vocab.HVILStatus), known && !overCAN:
		return unknown, "wired"
	}
	return unknown, either(r.State == diag.Stale, "stale", "unknown")
}
