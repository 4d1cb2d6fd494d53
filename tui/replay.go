package tui

import (
	"math"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/prose"
	"hvdiag/replay/player"
	"hvdiag/tui/internal/feed"
)

const (
	// stepBy is the period of most messages that carry a reading.
	stepBy = 100 * time.Millisecond
	// Speeds go by doubling. At the fastest an hour takes a quarter of a minute.
	slowest, fastest = 1.0 / 16, 256
	// A cause is looked for up to causeLag after its consequence, which is the period of the
	// slowest status messages, and among at most maxLookAhead findings.
	causeLag, maxLookAhead = time.Second, 4
)

// playerControls are the keys and the timeline of a log.
type playerControls struct {
	*window
	session *session
	tabs    *tabSet
	notices *noticeBoard
	// timeline is as it was last drawn.
	timeline timeline
}

func (c *playerControls) tick(now time.Time) bool {
	before := c.session.log.Status()
	c.session.log.Tick(now)
	c.tellOfGap(before)
	return before.Playing
}

func (c *playerControls) keys() group {
	status := c.session.log.Status()
	play := "play"
	if status.Playing {
		play = "pause"
	} else if status.Ended {
		play = "play again"
	}
	stride := 5 * time.Second
	if status.End-status.Start < time.Minute {
		stride = time.Second
	}
	by := func(d time.Duration) func(int) {
		return either(func(sign int) { c.seek(status.At + time.Duration(sign)*d) })
	}
	return group{"Replay", []binding{
		{keys: "space|p", label: "space", hint: play, help: "pause, or play", do: only(c.togglePlay)},
		binding{keys: "N n", label: "n", hint: "next finding", help: "next finding; N goes back",
			do: either(c.jump)}.hintIf(len(status.Marks) > 0),
		{keys: "left|h right|l", label: "← →", hint: "seek", help: "seek 5 s (short log: 1 s)", do: by(stride)},
		{keys: "-|_ +|=", label: "- +", hint: "speed", help: "slower, faster", do: either(c.changeSpeed)},
		{keys: ", .", label: ", .", hint: "step", help: "step 0.1 s",
			do: func(which int) { c.session.log.Pause(); by(stepBy)(which) }},
		{keys: "< >", label: "< >", help: "step one frame", do: either(c.stepFrames)},
		{keys: "[|shift+left ]|shift+right", label: "[ ]", help: "seek a tenth of the log",
			do: by((status.End - status.Start) / 10)},
		{keys: "home end", label: "home end", help: "go to the start, the end",
			do: func(which int) { c.seek(time.Duration(which) * math.MaxInt64) }},
	}}
}

func (c *playerControls) togglePlay() {
	if c.session.log.Status().Playing {
		c.session.log.Pause()
	} else {
		c.session.log.Play()
	}
	c.session.sample()
}

func (c *playerControls) seek(to time.Duration) {
	c.session.log.Seek(to)
	c.session.sample()
}

func (c *playerControls) stepFrames(by int) {
	c.session.log.Step(by)
	c.session.sample()
	status := c.session.log.Status()
	c.notices.say(ink.Accent, "Frame %s of %s.", prose.Thousands(status.Frame), prose.Thousands(status.Frames))
}

func (c *playerControls) changeSpeed(doublings int) {
	c.session.log.SetSpeed(min(max(math.Ldexp(c.session.log.Status().Speed, doublings), slowest), fastest))
}

// jump pauses where the next or the previous finding begins, on the panel that shows it. After
// the last one it comes round to the first, as a search does.
func (c *playerControls) jump(direction int) {
	status, move, roundTo := c.session.log.Status(), c.session.log.Next, time.Duration(0)
	if direction < 0 {
		move, roundTo = c.session.log.Previous, math.MaxInt64
	}
	before, ok := move()
	if !ok && status.Loaded && len(status.Marks) > 0 {
		c.session.log.Seek(roundTo)
		before, ok = move()
	}
	c.session.sample()
	var begun *diag.Finding
	if ok {
		begun = feed.Begun(before.Snapshot(), c.session.shown)
	}
	switch {
	case begun != nil && direction > 0:
		c.tabs.showFinding(c.onToCause(begun))
	case begun != nil:
		c.tabs.showFinding(begun)
	case status.Loaded:
		c.tabs.visitFinding(direction) // one that is only information, or that the first frame brings
	default:
		c.notices.say(ink.Muted, "No other finding in what has been read so far.")
	}
}

// onToCause moves on from a finding that has just begun to its cause, if that follows within a
// moment: a car may report the blocked contactors one message before the open interlock.
func (c *playerControls) onToCause(f *diag.Finding) *diag.Finding {
	until, ahead := c.session.log.Status().At+causeLag, 0
	for range maxLookAhead {
		before, ok := c.session.log.Next()
		if !ok {
			break
		}
		if ahead++; c.session.log.Status().At > until {
			break
		}
		s := c.session.log.State().Snapshot()
		next := feed.Begun(before.Snapshot(), s)
		if now := s.Finding(f.Code); next != nil && (now == nil || now.CausedBy == next.Code) {
			f, ahead = next, 0
		}
	}
	for range ahead {
		c.session.log.Previous()
	}
	c.session.sample()
	return f
}

func (c *playerControls) tellOfGap(before player.Status) {
	oneSecond := time.Duration(before.Speed * float64(time.Second))
	if now := c.session.log.Status(); now.Skipped > 0 && now.At-before.At > oneSecond {
		c.notices.say(ink.Accent, "Skipped the rest of a silence of %s.", clock(now.Skipped))
	}
}
