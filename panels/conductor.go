package panels

import (
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/vocab"
)

// powerPath tells how the contactors stand, and which conductors are live.
type powerPath struct{ car vehicle }

// wire is how a conductor is drawn: heavy if it is live, thin if it reads low, dashed if nothing is known.
type wire struct {
	ink                             ink.Ink
	across, down                    rune
	teeDown, teeUp, cross           rune
	topLeft, topRight               rune
	bottomLeft, bottomRight         rune
	intoTop, intoBottom             rune // where it meets a box
	intoLeftSide, intoRightSide     rune
	branchLeftward, branchRightward rune
}

var (
	liveWire    = &wire{ink.Live, '━', '┃', '┳', '┻', '╋', '┏', '┓', '┗', '┛', '┸', '┰', '┥', '┝', '┫', '┣'}
	lowWire     = &wire{ink.Plain, '─', '│', '┬', '┴', '┼', '┌', '┐', '└', '┘', '┴', '┬', '┤', '├', '┤', '├'}
	unknownWire = &wire{ink.Muted, '╌', '╎', '┬', '┴', '┼', '┌', '┐', '└', '┘', '┴', '┬', '┤', '├', '┤', '├'}
)

func (w *wire) row(a area, x0, x1, y int)    { a.HLine(x0, x1, y, w.across, w.ink) }
func (w *wire) column(a area, x, y0, y1 int) { a.VLine(x, y0, y1, w.down, w.ink) }

// liveVolts is where DC becomes a hazard to touch: voltage class B of ISO 6469-3.
const liveVolts = 60

// rail tells how one pole of the link is drawn. It is live if the link reads high, or if anything
// may join it to the battery, whatever the link reads.
func (p powerPath) rail(pole vocab.Word) *wire {
	volts, known := p.car.Number(vocab.LinkVoltage)
	switch {
	case known && volts >= liveVolts, p.contact(pole).joins(),
		pole == vocab.Positive && p.contact(vocab.Precharge).joins():
		return liveWire
	case known:
		return lowWire
	}
	return unknownWire
}

// linkWire is the more dangerous of the two rails.
func (p powerPath) linkWire() *wire {
	if p.rail(vocab.Positive) == liveWire {
		return liveWire
	}
	return p.rail(vocab.Negative)
}

// caution says what the link's state means for whoever is about to touch it, as fully as fits.
func (p powerPath) caution(a area) span {
	volts, known := p.car.Number(vocab.LinkVoltage)
	switch wire := p.linkWire(); {
	case wire == liveWire && known && volts < liveVolts:
		why := "It reads low, but a pole may be joined to the battery."
		return canvas.In(ink.Live, fitting(a, why, "low, but may be joined to the pack"))
	case wire == liveWire:
		return canvas.In(ink.Live, fitting(a, "The heavy lines carry high voltage.", "heavy lines carry high voltage"))
	case wire == lowWire:
		why := "A low reading does not prove it dead: that takes a meter."
		return muted(fitting(a, why, "only a meter can prove it dead"))
	}
	return muted(fitting(a, "Its voltage is not known: treat it as live.", "not known: treat it as live"))
}
