package sim

import (
	"math"
	"time"
)

// never is a time that does not come.
const never = time.Duration(math.MaxInt64)

// timeline plays a scenario's steps.
type timeline struct {
	cues []cue
	due  time.Duration // nothing happens before this
}

// cue is a step with when it is next made and undone, and what it is undone to.
type cue struct {
	step
	makeAt, undoAt time.Duration
	before         settings
}

func newTimeline(steps []step, zero time.Duration) timeline {
	t := timeline{cues: make([]cue, len(steps))}
	for i, st := range steps {
		t.cues[i] = cue{step: st, makeAt: zero + st.at, undoAt: never}
	}
	return t
}

// play brings the settings up to now. What ends is undone first, latest step first, so that one
// step can begin where another ends.
func (t *timeline) play(now time.Duration, s *settings) {
	if now < t.due {
		return
	}
	for i := len(t.cues) - 1; i >= 0; i-- {
		if c := &t.cues[i]; now >= c.undoAt {
			c.undo(s)
		}
	}
	t.due = never
	for i := range t.cues {
		c := &t.cues[i]
		if now >= c.makeAt {
			c.make(s)
		}
		t.due = min(t.due, c.makeAt, c.undoAt)
	}
}

func (c *cue) make(s *settings) {
	c.before = *s
	for i := range c.changes {
		c.changes[i].apply(s)
	}
	if c.hold > 0 {
		c.undoAt = c.makeAt + c.hold
	}
	if c.makeAt += c.every; c.every == 0 {
		c.makeAt = never
	}
}

func (c *cue) undo(s *settings) {
	for i := range c.changes {
		c.changes[i].undo(s, &c.before)
	}
	c.undoAt = never
}
