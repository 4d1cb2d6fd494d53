package sim

// What the controller says of itself, in words that each profile's frames spell their own way.

// mode is standby, drive, charge, support, feim or fault.
func (v *vehicle) mode() string {
	c := &v.control
	held := c.phase == closed || c.phase == shedding
	switch {
	case c.job == feimJob:
		return "feim"
	case !held && (c.welded() || v.blockedBy() != noCause):
		return "fault"
	case !held:
		return "standby"
	case v.Want == "drive" || v.load.speed > 0:
		return "drive"
	case v.charging() != "":
		return "charge"
	}
	return "support"
}

// energised tells whether a close is under way or done, or a contactor has yet to let go.
func (v *vehicle) energised() bool {
	c := &v.control
	return c.job != feimJob && leading <= c.phase && c.phase <= shedding || v.power.negative.pulled
}

// requested tells whether the BMS asks for a close. It withdraws that to open, and asks again
// once it is refused.
func (v *vehicle) requested() bool {
	refused := v.blockedBy() != noCause || v.control.latch == fellOpenCause
	return v.wanted() && (refused || (v.control.phase <= closed && !v.mustOpen()))
}

func (v *vehicle) booting() bool { return v.now-v.control.wokeAt < bootTime }

// setState is that of the pack contactors together: open, closing, closed, opening, blocked,
// partly_welded, welded, or positive or negative where that one alone has stayed in.
func (v *vehicle) setState() string {
	c, p := &v.control, &v.power
	switch {
	case c.positiveWeld && c.negativeWeld:
		return "welded"
	case c.welded():
		return "partly_welded"
	case v.blockedBy() != noCause:
		return "blocked"
	case !v.energised():
		return "open"
	case c.phase < closed:
		return "closing"
	case c.phase > shedding || (!p.positive.pulled && !p.negative.pulled):
		return "opening"
	case !p.negative.pulled:
		return "positive"
	case !p.positive.pulled:
		return "negative"
	}
	return "closed"
}

// state is one contactor's: open, closing, closed, opening or welded.
func (v *vehicle) state(c *contactor, welded bool) string {
	switch {
	case welded:
		return "welded"
	case c.driven && c.pulled:
		return "closed"
	case c.pulled:
		return "opening"
	case c.driven && v.now-c.drivenAt < pullInTime:
		return "closing"
	}
	return "open"
}

// fastState is that of the fast-charge contactors together.
func (v *vehicle) fastState() string {
	switch c := &v.control; {
	case c.fastPositiveWeld && c.fastNegativeWeld:
		return "welded"
	case c.fastPositiveWeld || c.fastNegativeWeld:
		return "partly_welded"
	}
	return v.state(&v.power.fastPositive, false)
}
