package tui

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"hvdiag/diag"
	"hvdiag/panels"
	"hvdiag/tui/internal/text"
)

// header says what is shown and what the verdict is. The simulator's label is never cut.
func (m *model) header() text.Line {
	left := m.pen.In(panels.Accent, " hvdiag ")
	if m.options.Source.Simulator != nil {
		left = text.Join(left, m.pen.In(panels.WarnBadge, " SIMULATOR ").OnClick(func() { m.press("s") }))
	}
	vehicle := m.pen.In(panels.Muted, " "+m.vehicle())
	if m.shown.Profile != nil {
		vehicle = m.pen.In(panels.Strong, " "+m.vehicle())
	}
	name := m.sourceName()
	if m.log != nil {
		name = filepath.Base(name)
	}
	left = text.Join(left, vehicle, m.pen.In(panels.Muted, " · "+name))
	verdict := m.verdict().OnClick(func() { m.press("6") })
	return m.pen.Spread(left, text.Join(text.Space(1), verdict, text.Space(1)), m.width)
}

func (m *model) vehicle() string {
	switch s := m.shown; {
	case s.Profile == nil && s.Frames == 0:
		return "no frames yet"
	case s.Profile == nil:
		return "vehicle not recognised"
	case s.Monitor != nil:
		return s.Profile.Title + " + " + s.Monitor.Title
	}
	return m.shown.Profile.Title
}

func (m *model) sourceName() string {
	if m.options.Source.Simulator != nil {
		return "sim:" + m.scenario.Name
	}
	if name := m.tap.Source().Name; name != "-" {
		return name
	}
	return "standard input"
}

// verdict covers all that has been seen, so a fault that has gone still counts.
func (m *model) verdict() text.Line {
	when := func(severity diag.Severity) string {
		if slices.ContainsFunc(m.shown.Findings, func(f diag.Finding) bool { return f.Active && f.Severity == severity }) {
			return ""
		}
		return "earlier "
	}
	switch m.shown.Verdict {
	case diag.Fail:
		return m.pen.In(panels.BadBadge, " ✗ FAULT "+when(diag.Fault))
	case diag.Warn:
		return m.pen.In(panels.WarnBadge, " ▲ WARNING "+when(diag.Warning))
	case diag.Pass:
		if m.live != nil && m.silent() {
			return m.pen.In(panels.MutedBadge, " ? NO DATA ")
		}
		if m.log != nil && !m.log.Status().Ended {
			return m.pen.In(panels.GoodBadge, " ✓ PASS so far ")
		}
		return m.pen.In(panels.GoodBadge, " ✓ PASS ")
	}
	return m.pen.In(panels.MutedBadge, " ? INCONCLUSIVE ")
}

// silentAfter is twice the period of a vehicle's slowest status messages.
const silentAfter = 2 * time.Second

// silent reports whether frames have stopped coming, when an old pass must not look like a present one.
func (m *model) silent() bool {
	return !slices.ContainsFunc(m.shown.Messages, func(msg diag.Message) bool { return m.shown.At-msg.Last.Time < silentAfter })
}

// status is the row under the body: a log's timeline, or how a live source is doing.
func (m *model) status(notices []notice) text.Line {
	right := m.recording()
	if m.bell {
		right = text.Join(right, m.pen.In(panels.Accent, " bell ").OnClick(m.toggleBell))
	}
	if len(notices) > 0 {
		label := " ▲ " + counted(len(notices), "notice") + " (i) "
		if right != nil && m.width < dialogWidth {
			label = "▲ (i) "
		}
		right = text.Join(right, m.pen.In(panels.Warn, label).OnClick(func() { m.press("i") }))
	}
	if m.log != nil {
		return text.Join(m.transport(m.width-right.Width()), right)
	}
	return m.pen.Spread(m.liveStatus(), right, m.width)
}

func (m *model) recording() text.Line {
	if m.options.Source.Recording == nil {
		return nil
	}
	path, failure := m.options.Source.Recording()
	if failure != nil {
		return m.pen.In(panels.BadBadge, " ✗ NOT RECORDING ")
	}
	name := m.pen.In(panels.Muted, filepath.Base(path)+" ")
	return text.Join(m.pen.In(panels.Bad, " ● REC "), m.pen.Fit(name, min(name.Width(), m.width/7)))
}

// footer is the last row: the keys, unless there is something to say. Help and quit are always there.
func (m *model) footer(notices []notice) text.Line {
	var left, right text.Line
	var hints []text.Line
	for _, b := range m.bindings() {
		if b.hint == "" {
			continue
		}
		key, _, _ := strings.Cut(b.keys[strings.LastIndex(b.keys, " ")+1:], "|")
		hint := text.Join(m.pen.In(panels.Accent, " "+m.keyLabel(b)), m.pen.In(panels.Muted, " "+b.hint+" ")).OnClick(func() { m.press(key) })
		if key == "?" || key == "q" {
			right = text.Join(right, hint)
		} else {
			hints = append(hints, hint)
		}
	}
	if m.searching && m.dialog == nil {
		left = text.Join(m.pen.In(panels.Strong, " Search: "), m.input(m.search, true), text.Space(2))
	} else if news := m.news(notices); news != nil {
		if news.Width()+right.Width() > m.width {
			return news
		}
		return m.pen.Spread(news, right, m.width)
	}
	for _, hint := range hints {
		if left.Width()+hint.Width()+right.Width() <= m.width {
			left = text.Join(left, hint)
		}
	}
	return m.pen.Spread(left, right, m.width)
}

// asciiArrows keeps the arrow keys apart from the keys < and >.
var asciiArrows = strings.NewReplacer("↑ ↓", "up down", "←", "<-", "→", "->")

func (m *model) keyLabel(b binding) string {
	if m.pen.ASCII {
		return asciiArrows.Replace(b.label)
	}
	return b.label
}

// input draws a field, with a cursor if it has the keyboard.
func (m *model) input(typed string, focused bool) text.Line {
	line := m.pen.In(panels.Strong, typed)
	if focused {
		return text.Join(line, m.pen.In(panels.Accent, "▁"))
	}
	return line
}

// clock writes a time as 1:02.3, or as 1:01:02.3 from an hour.
func clock(d time.Duration) string {
	tenths := int64(d / (100 * time.Millisecond))
	if d >= time.Hour {
		return fmt.Sprintf("%d:%02d:%02d.%d", tenths/36000, tenths/600%60, tenths/10%60, tenths%10)
	}
	return fmt.Sprintf("%d:%02d.%d", tenths/600, tenths/10%60, tenths%10)
}

// thousands writes a count as 14,801.
func thousands(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", thousands(n/1000), n%1000)
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return thousands(n) + " " + noun
}
