package tui

import (
	"fmt"
	"math"
	"strings"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/prose"
	"hvdiag/replay/player"
	"hvdiag/tui/internal/feed"
)

// status is the player's row:  ▶ 0:12.4 ━━━━●───✗───▲───┄┄┄ 1:30.0 ×1
func (c *playerControls) status(width int) canvas.Line {
	status := c.session.log.Status()
	at, end := clock(status.At), clock(status.End)
	if status.Untimed {
		at, end = prose.Thousands(status.Frame), prose.Count(status.Frames, "frame")
	}
	state := c.pen.In(ink.WarnBadge, " ‖ paused ")
	if status.Ended {
		state = c.pen.In(ink.MutedBadge, " ■ end    ")
	} else if status.Playing {
		state = c.pen.In(ink.Good, " ▶ replay ")
	}
	digits, _, _ := strings.Cut(end, " ")
	left := canvas.Join(state.OnClick(c.togglePlay), c.pen.In(ink.Strong, fmt.Sprintf(" %*s ", len(digits), at)))
	speed := fmt.Sprintf(" ×%g ", status.Speed)
	if status.Speed < 1 {
		speed = fmt.Sprintf(" ×1/%g ", 1/status.Speed)
	}
	right := canvas.Join(c.pen.In(ink.Muted, " "+end), c.pen.In(ink.Accent, speed))
	share := c.session.shareRead(status)
	if share < 1 {
		right = canvas.Join(right, c.pen.In(ink.Muted, fmt.Sprintf("read %2.0f %% ", math.Floor(100*share))))
	} else if !status.Loaded {
		right = canvas.Join(right, c.pen.In(ink.Muted, "reading "))
	}
	c.timeline = timeline{x: left.Width(), width: max(width-left.Width()-right.Width(), 2), start: status.Start,
		length: float64(status.End-status.Start) / max(share, 0.001)}
	return c.pen.Fit(canvas.Join(left, c.timeline.draw(c.pen, status), right), width)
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

func (t timeline) draw(pen canvas.Pen, status player.Status) (bar canvas.Line) {
	marks := make([]diag.Severity, t.width)
	for _, mark := range status.Marks {
		if cell := &marks[t.cellAt(markTime(mark, status.At))]; *cell != diag.Fault {
			*cell = feed.Severity(mark)
		}
	}
	head, read := t.cellAt(status.At), t.cellAt(status.End)
	look := func(x int) (ink.Ink, string) {
		tone, glyph := severityStyle(marks[x])
		switch {
		case x == head && marks[x] != "":
			return tone, "●"
		case x == head:
			return ink.Strong, "●"
		case marks[x] != "":
			return tone, glyph
		case x < head:
			return ink.Accent, "━"
		case x <= read:
			return ink.Faint, "─"
		}
		return ink.Faint, "┄"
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
