package battery

import (
	"math"
	"time"

	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

// scan sums up the last whole round of the bricks' own voltages.
type scan struct {
	// frame is the one with which the round was complete, or 0 before the first.
	frame           uint64
	lowest, highest brick
	began, expires  time.Duration
}

// brick is a voltage, and the number of the brick that has it, or 0 where that is not known.
type brick struct {
	volts  float64
	number int
	// frame is the one that brought it, and polled is set if that ended a reply to a tester.
	frame  uint64
	polled bool
}

// follow sums the bricks up each time that all have been sent again. Where the car sends no lowest and highest of
// its own, these stand in. Polled bricks are summed up as each reply comes, since a tester may ask only once.
func (s *scan) follow(c rules.Context) {
	now, bricks := c.Now(), c.Bricks()
	next := scan{frame: c.Frame(), began: now, lowest: brick{volts: math.Inf(1)}, expires: reading.Forever}
	count, fresh, partial := 0, false, false
	for i := range bricks {
		b := &bricks[i]
		if b.State != reading.Valid || now > b.Expires {
			partial = partial || b.State == reading.Valid
			continue
		}
		if fresh = fresh || b.Frame > s.frame; !b.Polled && (b.Frame <= s.frame || !b.Again) {
			return // a first round may be a part of the pack, or a controller's values at boot
		}
		if b.Volts < next.lowest.volts {
			next.lowest = brick{b.Volts, i + 1, b.Frame, b.Polled}
		}
		if b.Volts > next.highest.volts {
			next.highest = brick{b.Volts, i + 1, b.Frame, b.Polled}
		}
		next.began, next.expires, count = min(next.began, b.At), min(next.expires, b.Expires), count+1
	}
	switch {
	case fresh:
		*s = next
		partial = s.lowest.polled && (partial || c.BricksOwed()) // those that are missing may be further out
		s.standIn(c, vocab.BrickMin, vocab.BrickMinNumber, s.lowest, reading.Sample{AtMost: partial})
		s.standIn(c, vocab.BrickMax, vocab.BrickMaxNumber, s.highest, reading.Sample{AtLeast: partial})
	case count == 0 && len(bricks) > 0 && c.Sample(vocab.BrickMin).Derived:
		c.Withdraw(vocab.BrickMin)
		c.Withdraw(vocab.BrickMax)
		c.Withdraw(vocab.BrickMinNumber)
		c.Withdraw(vocab.BrickMaxNumber)
	}
}

// standIn derives the readings of the lowest or the highest brick, unless the car sends them.
func (s *scan) standIn(c rules.Context, volts, number vocab.Reading, b brick, sample reading.Sample) {
	own := c.Sample(volts)
	sent := c.Valid(volts) || (own.State == reading.Implausible && c.Now() <= own.Expires)
	if own.Derived || !sent {
		sample.Number, sample.Polled = b.volts, b.polled
		c.Derive(volts, sample, s.expires-c.Now())
		c.Derive(number, reading.Sample{Number: float64(b.number)}, s.expires-c.Now())
	}
}

// seconds reports whether the scan is a second witness beside the car's own lowest or highest brick.
func (s *scan) seconds(c rules.Context, extreme vocab.Reading) bool {
	return s.frame > 0 && c.Now() <= s.expires && !c.Sample(extreme).Derived
}

// extremes returns the lowest and the highest brick, by the car's word or the scan. An unknown voltage is NaN.
func (s *scan) extremes(c rules.Context) (lowest, highest brick) {
	lowest = reportedBrick(c, vocab.BrickMin, vocab.BrickMinNumber)
	highest = reportedBrick(c, vocab.BrickMax, vocab.BrickMaxNumber)
	if s.frame == 0 || c.Now() > s.expires {
		return lowest, highest
	}
	// The scan wins where it is further out, or as far out and has a number that the car does not give.
	asLow := s.lowest.volts <= lowest.volts+c.Sample(vocab.BrickMin).Step
	if s.lowest.volts < lowest.volts || c.Sample(vocab.BrickMin).Derived || (asLow && lowest.number == 0) {
		lowest = s.lowest
	}
	asHigh := s.highest.volts >= highest.volts-c.Sample(vocab.BrickMax).Step
	if s.highest.volts > highest.volts || c.Sample(vocab.BrickMax).Derived || (asHigh && highest.number == 0) {
		highest = s.highest
	}
	return lowest, highest
}

func reportedBrick(c rules.Context, volts, number vocab.Reading) brick {
	b := brick{volts: c.Number(volts), frame: c.Sample(volts).Frame, polled: c.Sample(volts).Polled}
	if c.Valid(number) {
		b.number = int(c.Number(number))
	}
	return b
}
