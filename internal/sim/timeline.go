package sim

import (
	"slices"
	"time"

	"hvdiag/internal/sim/world"
)

// timeline plays a scenario's steps.
type timeline struct {
	cues   []cue
	alerts []string
	due    time.Duration // nothing happens before this
}

// cue is a step with when it is next made and undone, and what it is undone to.
type cue struct {
	step
	makeAt, undoAt time.Duration
	before         world.Settings
}

func newTimeline(s *Scenario) *timeline {
	t := &timeline{cues: make([]cue, len(s.timeline)), alerts: s.alerts()}
	for i, st := range s.timeline {
		t.cues[i] = cue{step: st, makeAt: st.at, undoAt: world.Never}
	}
	return t
}

// Raises tells whether the scenario ever raises that alert.
func (t *timeline) Raises(alert string) bool { return slices.Contains(t.alerts, alert) }

// Play brings the settings up to now. What ends is undone first, latest step first, so that one
// step can begin where another ends.
func (t *timeline) Play(now time.Duration, s *world.Settings) {
	if now < t.due {
		return
	}
	for i := len(t.cues) - 1; i >= 0; i-- {
		if c := &t.cues[i]; now >= c.undoAt {
			c.undo(s)
		}
	}
	t.due = world.Never
	for i := range t.cues {
		c := &t.cues[i]
		if now >= c.makeAt {
			c.make(s)
		}
		t.due = min(t.due, c.makeAt, c.undoAt)
	}
}

func (c *cue) make(s *world.Settings) {
	c.before = *s
	for i := range c.changes {
		c.changes[i].apply(s)
	}
	if c.hold > 0 {
		c.undoAt = c.makeAt + c.hold
	}
	if c.makeAt += c.every; c.every == 0 {
		c.makeAt = world.Never
	}
}

func (c *cue) undo(s *world.Settings) {
	for i := range c.changes {
		c.changes[i].undo(s, &c.before)
	}
	c.undoAt = world.Never
}
