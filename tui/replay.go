package tui

import (
	"math"
	"time"

	"hvdiag/diag"
	"hvdiag/panels"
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

func (m *model) playerKeys() group {
	status := m.log.Status()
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
		return either(func(sign int) { m.seek(status.At + time.Duration(sign)*d) })
	}
	return group{"Replay", []binding{
		{keys: "space|p", label: "space", hint: play, help: "pause, or play", do: only(m.togglePlay)},
		binding{keys: "N n", label: "n", hint: "next finding", help: "next finding; N goes back", do: either(m.jump)}.hintIf(len(status.Marks) > 0),
		{keys: "left|h right|l", label: "← →", hint: "seek", help: "seek 5 s (short log: 1 s)", do: by(stride)},
		{keys: "-|_ +|=", label: "- +", hint: "speed", help: "slower, faster", do: either(m.changeSpeed)},
		{keys: ", .", label: ", .", hint: "step", help: "step 0.1 s", do: func(which int) { m.log.Pause(); by(stepBy)(which) }},
		{keys: "< >", label: "< >", help: "step one frame", do: either(m.stepFrames)},
		{keys: "[|shift+left ]|shift+right", label: "[ ]", help: "seek a tenth of the log", do: by((status.End - status.Start) / 10)},
		{keys: "home end", label: "home end", help: "go to the start, the end", do: func(which int) { m.seek(time.Duration(which) * math.MaxInt64) }},
	}}
}

func (m *model) togglePlay() {
	if m.log.Status().Playing {
		m.log.Pause()
	} else {
		m.log.Play()
	}
	m.sample()
}

func (m *model) seek(to time.Duration) {
	m.log.Seek(to)
	m.sample()
}

func (m *model) stepFrames(by int) {
	m.log.Step(by)
	m.sample()
	status := m.log.Status()
	m.say(panels.Accent, "Frame %s of %s.", thousands(status.Frame), thousands(status.Frames))
}

func (m *model) changeSpeed(doublings int) {
	m.log.SetSpeed(min(max(math.Ldexp(m.log.Status().Speed, doublings), slowest), fastest))
}

// jump pauses where the next or the previous finding begins, on the panel that shows it. After
// the last one it comes round to the first, as a search does.
func (m *model) jump(direction int) {
	status, move, roundTo := m.log.Status(), m.log.Next, time.Duration(0)
	if direction < 0 {
		move, roundTo = m.log.Previous, math.MaxInt64
	}
	before, ok := move()
	if !ok && status.Loaded && len(status.Marks) > 0 {
		m.log.Seek(roundTo)
		before, ok = move()
	}
	m.sample()
	var begun *diag.Finding
	if ok {
		begun = feed.Begun(before.Snapshot(), m.shown)
	}
	switch {
	case begun != nil && direction > 0:
		m.showFinding(m.onToCause(begun))
	case begun != nil:
		m.showFinding(begun)
	case status.Loaded:
		m.visitFinding(direction) // one that is only information, or that the first frame brings
	default:
		m.say(panels.Muted, "No other finding in what has been read so far.")
	}
}

// onToCause moves on from a finding that has just begun to its cause, if that follows within a
// moment: a car may report the blocked contactors one message before the open interlock.
func (m *model) onToCause(f *diag.Finding) *diag.Finding {
	until, ahead := m.log.Status().At+causeLag, 0
	for range maxLookAhead {
		before, ok := m.log.Next()
		if !ok {
			break
		}
		if ahead++; m.log.Status().At > until {
			break
		}
		s := m.log.State().Snapshot()
		next := feed.Begun(before.Snapshot(), s)
		if now := s.Finding(f.Code); next != nil && (now == nil || now.CausedBy == next.Code) {
			f, ahead = next, 0
		}
	}
	for range ahead {
		m.log.Previous()
	}
	m.sample()
	return f
}

func (m *model) tellOfGap(before player.Status) {
	if now := m.log.Status(); now.Skipped > 0 && now.At-before.At > time.Duration(before.Speed*float64(time.Second)) {
		m.say(panels.Accent, "Skipped the rest of a silence of %s.", clock(now.Skipped))
	}
}
