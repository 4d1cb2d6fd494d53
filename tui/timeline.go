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

// markTime puts a mark under the playing head while that is within its bounds.
func markTime(mark player.Mark, head time.Duration) time.Duration {
	if head >= mark.From && head <= mark.To {
		return head
	}
	return mark.To
}

func (t timeline) draw(pen text.Pen, status player.Status) (bar text.Line) {
	marks := make([]diag.Severity, t.width)
	for _, mark := range status.Marks {
		if cell := &marks[t.cellAt(markTime(mark, status.At))]; *cell != diag.Fault {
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
