package tui

import (
	"fmt"
	"math"
	"strings"
	"time"

	"hvdiag/diag"
	"hvdiag/panels"
	"hvdiag/replay/player"
	"hvdiag/tui/internal/feed"
	"hvdiag/tui/internal/text"
)

const (
	// stepBy is the period of most messages that carry a reading.
	stepBy = 100 * time.Millisecond
	// Speeds go by doubling. At the fastest an hour takes a quarter of a minute.
	slowest, fastest = 1.0 / 16, 256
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
		binding{keys: "N n", label: "n", hint: "next finding", help: "jump to the next finding; N, the one before", do: either(m.jump)}.hintIf(len(status.Marks) > 0),
		{keys: "left|h right|l", label: "← →", hint: "seek", help: "seek by 5 s, or by 1 s in a short log", do: by(stride)},
		{keys: "-|_ +|=", label: "- +", hint: "speed", help: "halve and double the speed", do: either(m.changeSpeed)},
		{keys: ", .", label: ", .", hint: "step", help: "pause and step by 0.1 s", do: func(which int) { m.log.Pause(); by(stepBy)(which) }},
		{keys: "< >", label: "< >", help: "pause and step by one frame", do: either(m.stepFrames)},
		{keys: "[|shift+left ]|shift+right", label: "[ ]", help: "seek by a tenth of the log", do: by((status.End - status.Start) / 10)},
		{keys: "home end", label: "home end", help: "go to the start and to the end", do: func(which int) { m.seek(time.Duration(which) * math.MaxInt64) }},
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
	switch m.sample(); {
	case ok:
		m.showFinding(feed.Begun(before.Snapshot(), m.shown))
	case status.Loaded:
		m.visitFinding(direction) // one that is only information, or that the first frame brings
	default:
		m.say(panels.Muted, "No other finding in what has been read so far.")
	}
}

func (m *model) tellOfGap(before player.Status) {
	if now := m.log.Status(); now.Skipped > 0 && now.At-before.At > time.Duration(before.Speed*float64(time.Second)) {
		m.say(panels.Accent, "Skipped the rest of a silence of %s.", clock(now.Skipped))
	}
}

// transport is the player's row:  ▶ 0:12.4 ━━━━●───✗───▲───┄┄┄ 1:30.0 ×1
func (m *model) transport(width int) text.Line {
	status := m.log.Status()
	at, end := clock(status.At), clock(status.End)
	if status.Untimed {
		at, end = thousands(status.Frame), counted(status.Frames, "frame")
	}
	state := m.pen.In(panels.WarnBadge, " ‖ paused ")
	if status.Ended {
		state = m.pen.In(panels.MutedBadge, " ■ end    ")
	} else if status.Playing {
		state = m.pen.In(panels.Good, " ▶ replay ")
	}
	digits, _, _ := strings.Cut(end, " ")
	left := text.Join(state.OnClick(m.togglePlay), m.pen.In(panels.Strong, fmt.Sprintf(" %*s ", len(digits), at)))
	speed := fmt.Sprintf(" ×%g ", status.Speed)
	if status.Speed < 1 {
		speed = fmt.Sprintf(" ×1/%g ", 1/status.Speed)
	}
	right := text.Join(m.pen.In(panels.Muted, " "+end), m.pen.In(panels.Accent, speed))
	share := m.shareRead(status)
	if share < 1 {
		right = text.Join(right, m.pen.In(panels.Muted, fmt.Sprintf("read %2.0f %% ", math.Floor(100*share))))
	} else if !status.Loaded {
		right = text.Join(right, m.pen.In(panels.Muted, "reading "))
	}
	m.screen.timeline = timeline{x: left.Width(), width: max(width-left.Width()-right.Width(), 2), start: status.Start,
		length: float64(status.End-status.Start) / max(share, 0.001)}
	return m.pen.Fit(text.Join(left, m.screen.timeline.draw(m.pen, status), right), width)
}

// shareRead is how much of the log has been read, or 1 if that cannot be told.
func (m *model) shareRead(status player.Status) float64 {
	if !status.Loaded && m.options.Source.Progress != nil {
		if done, total := m.options.Source.Progress(); total > 0 {
			return min(float64(done)/float64(total), 1)
		}
	}
	return 1
}

// timeline maps the cells of the bar to the log's times. Its first cell is the start and its last the end.
type timeline struct {
	x, width int
	start    time.Duration
	length   float64 // in nanoseconds; an estimate while the log is being read
}

func (t timeline) has(x int) bool { return x >= t.x && x < t.x+t.width }

func (t timeline) timeAt(x int) time.Duration {
	return t.start + time.Duration(math.Ceil(t.length*float64(x-t.x)/float64(t.width-1)))
}

// cellAt rounds up, so that a click on a mark lands where the finding has begun.
func (t timeline) cellAt(at time.Duration) int {
	if t.length == 0 {
		return 0
	}
	return within(int(math.Ceil(float64(at-t.start-1)/t.length*float64(t.width-1))), t.width)
}

func (t timeline) draw(pen text.Pen, status player.Status) (bar text.Line) {
	marks := make([]diag.Severity, t.width)
	for _, mark := range status.Marks {
		if cell := &marks[t.cellAt(mark.At)]; *cell != diag.Fault {
			*cell = feed.Severity(mark)
		}
	}
	head, read := t.cellAt(status.At), t.cellAt(status.End)
	look := func(x int) (panels.Tone, string) {
		tone, glyph := severityStyle(marks[x])
		switch {
		case x == head && marks[x] != "":
			return tone, "●"
		case x == head:
			return panels.Strong, "●"
		case marks[x] != "":
			return tone, glyph
		case x < head:
			return panels.Accent, "━"
		case x <= read:
			return panels.Faint, "─"
		}
		return panels.Faint, "┄"
	}
	for x := 0; x < t.width; {
		tone, glyph := look(x)
		run := 1
		for ; x+run < t.width; run++ {
			if _, next := look(x + run); next != glyph {
				break
			}
		}
		bar, x = append(bar, pen.In(tone, strings.Repeat(glyph, run))...), x+run
	}
	return bar
}
