package panels

import (
	"strconv"
	"time"

	"hvdiag/diag"
)

// traffic tells how the messages on the bus are coming.
type traffic struct{ car vehicle }

// stale reports whether three of a message's periods, and at least a second, have passed since a time.
func (t traffic) stale(m *diag.Message, since time.Duration) bool {
	return !t.car.Untimed && t.car.At-since > max(3*m.Period, time.Second)
}

func (t traffic) silent(m *diag.Message) bool { return t.stale(m, m.Last.Time) }

func (t traffic) rate(m *diag.Message) string {
	switch {
	case t.car.Untimed || m.Period <= 0:
		return "?"
	case t.silent(m):
		return "silent"
	case m.Period > 105*time.Millisecond:
		return strconv.FormatFloat(1/m.Period.Seconds(), 'g', 2, 64) + " Hz"
	}
	return strconv.FormatFloat(1/m.Period.Seconds(), 'f', 0, 64) + " Hz"
}

func (t traffic) age(m *diag.Message) string {
	if t.car.Untimed {
		return "?"
	}
	return age(t.car.At - m.Last.Time)
}

// counts counts the frames, and those that did not arrive whole.
func (t traffic) counts() string {
	text := count(t.car.Frames, "frame")
	for _, c := range []struct {
		n    int
		what string
	}{{t.car.Errors, " bus errors"}, {t.car.Lost, " lost"}, {t.car.Dropped, " dropped as corrupt"}} {
		if c.n > 0 {
			text += ", " + strconv.Itoa(c.n) + c.what
		}
	}
	return text
}
