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
}

// follow sums the bricks up each time that all have been sent again. Where the car sends no lowest and highest of
// its own, these stand in.
func (s *scan) follow(c rules.Context) {
	now, bricks := c.Now(), c.Bricks()
	next := scan{frame: c.Frame(), began: now, lowest: brick{volts: math.Inf(1)}, expires: reading.Forever}
	count := 0
	for i := range bricks {
		b := &bricks[i]
		if b.State != reading.Valid || now > b.Expires {
			continue
		}
		if b.Frame <= s.frame || !b.Again {
			return // a first round may be a part of the pack, or a controller's values at boot
		}
		if b.Volts < next.lowest.volts {
			next.lowest = brick{b.Volts, i + 1}
		}
		if b.Volts > next.highest.volts {
			next.highest = brick{b.Volts, i + 1}
		}
		next.began, next.expires, count = min(next.began, b.At), min(next.expires, b.Expires), count+1
	}
	switch {
	case count > 0:
		*s = next
		s.standIn(c, vocab.BrickMin, vocab.BrickMinNumber, s.lowest)
		s.standIn(c, vocab.BrickMax, vocab.BrickMaxNumber, s.highest)
	case len(bricks) > 0 && c.Sample(vocab.BrickMin).Derived:
		c.Withdraw(vocab.BrickMin)
		c.Withdraw(vocab.BrickMax)
		c.Withdraw(vocab.BrickMinNumber)
		c.Withdraw(vocab.BrickMaxNumber)
	}
}

// standIn derives the readings of the lowest or the highest brick, unless the car sends them.
func (s *scan) standIn(c rules.Context, volts, number vocab.Reading, b brick) {
	if !c.Valid(volts) || c.Sample(volts).Derived {
		c.Derive(volts, reading.Sample{Number: b.volts}, s.expires-c.Now())
		c.Derive(number, reading.Sample{Number: float64(b.number)}, s.expires-c.Now())
	}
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
	if s.lowest.volts < lowest.volts || (asLow && lowest.number == 0) {
		lowest = s.lowest
	}
	asHigh := s.highest.volts >= highest.volts-c.Sample(vocab.BrickMax).Step
	if s.highest.volts > highest.volts || (asHigh && highest.number == 0) {
		highest = s.highest
	}
	return lowest, highest
}

func reportedBrick(c rules.Context, volts, number vocab.Reading) brick {
	b := brick{volts: c.Number(volts)}
	if c.Valid(number) {
		b.number = int(c.Number(number))
	}
	return b
}
