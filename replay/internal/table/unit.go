package table

import (
	"math"
	"slices"
	"time"

	"hvdiag/replay/internal/text"
)

const (
	// shortestFrame is how long the shortest frame takes at 1 Mbit/s, in µs: 47 bits.
	shortestFrame = 47
	// minRepeats is how many times messages must recur before their rate overrules a format.
	minRepeats = 20
	// The Unix times of 2001 and of 2096, in seconds.
	earliestDate, latestDate = 1e9, 4e9
)

// spacing gathers how far apart the rows of a table are, in a unit that is not yet known.
type spacing struct {
	times      []float64
	periods    []float64 // between frames of the same message
	last       map[[2]string]float64
	buses      map[string]bool
	decimals   bool // some time has them
	fractional bool // and they are not all zeros
}

func (s *spacing) add(n text.Number, bus, id string) {
	if s.last == nil {
		s.last, s.buses = map[[2]string]float64{}, map[string]bool{}
	}
	t, message := n.Float(), [2]string{bus, id}
	if before, ok := s.last[message]; ok && t > before {
		s.periods = append(s.periods, t-before)
	}
	s.last[message], s.buses[bus] = t, true
	s.times = append(s.times, t)
	s.decimals = s.decimals || n.Exponent < 0
	s.fractional = s.fractional || n.Exponent < 0 && n.Exponent > -19 && n.Digits%int64(math.Pow10(-n.Exponent)) != 0
}

// period returns the usual time between frames of one message, or 0.
func (s *spacing) period() float64 {
	if len(s.periods) == 0 {
		return 0
	}
	slices.Sort(s.periods)
	return s.periods[len(s.periods)/2]
}

// tooDense reports whether whole numbers cannot be microseconds: messages would recur within a
// millisecond, and either be more than a bus can carry or have dates only in milliseconds.
func (s *spacing) tooDense() bool {
	var steps []float64
	for i := 1; i < len(s.times); i++ {
		steps = append(steps, max(s.times[i]-s.times[i-1], 0))
	}
	// The two longest steps are left out: they may be pauses in the recording.
	slices.Sort(steps)
	span := 0.0
	for _, step := range steps[:max(len(steps)-2, 0)] {
		span += step
	}
	if len(s.periods) < minRepeats || s.period() > 1000 {
		return false
	}
	unit, dated := s.guess()
	return dated && unit == time.Millisecond || span*float64(len(s.buses)) < shortestFrame*float64(len(steps))
}

// unit returns the unit of a column whose header does not give it, and warns of any guess.
func (s *spacing) unit(h *header, file text.File) time.Duration {
	unit, sure := s.guess()
	switch {
	case h.dialect == pythonCAN, h.dialect == unknown && len(s.times) == 0:
		return time.Second
	case h.program == &parserFlags, h.program.unit != 0 && !s.decimals:
		return h.program.unit
	case h.program.unit != 0, h.program == &cabana && s.decimals:
		return time.Second
	case h.dialect == savvyCAN && !s.fractional && !s.tooDense():
		return time.Microsecond
	case h.dialect == savvyCAN:
		if !s.fractional {
			unit = time.Millisecond
		}
		if unit != time.Microsecond {
			file.Warn("the times cannot be SavvyCAN's microseconds, and were read as %s", unitNames[unit])
		}
	case !sure:
		h.guessed(file, `the header gives no unit of time, and %s fit best; `+
			`to set it, name the column "Time (s)", "(ms)" or "(us)"`, unitNames[unit])
	}
	return unit
}

// guess finds the unit in which the times are dates, or messages recur as they do in a vehicle:
// every few milliseconds to every second or two.
func (s *spacing) guess() (unit time.Duration, sure bool) {
	if len(s.times) == 0 {
		return time.Second, false
	}
	period := s.period()
	for unit := time.Second; unit >= time.Nanosecond; unit /= 1000 {
		date, seconds := s.times[0]*unit.Seconds(), period*unit.Seconds()
		if earliestDate <= date && date < latestDate && seconds < 5 {
			return unit, true
		}
	}
	switch {
	case s.fractional && period < 5:
		return time.Second, true
	case period <= 2e3:
		return time.Millisecond, false
	case period <= 2e6:
		return time.Microsecond, false
	}
	return time.Nanosecond, false
}
