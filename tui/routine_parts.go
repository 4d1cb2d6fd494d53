package tui

import (
	"slices"
	"strings"
	"time"

	"hvdiag/diag"
	"hvdiag/panels"
	"hvdiag/routines"
	"hvdiag/tui/internal/text"
)

// The pieces that the Routines tab and the dialogs are made of.

func guardStyle(result diag.Verdict, before, after string) (panels.Tone, string) {
	switch result {
	case diag.Pass:
		return panels.Good, before + "✓" + after
	case diag.Fail:
		return panels.Bad, before + "✗" + after
	}
	return panels.Warn, before + "?" + after
}

func outcomeStyle(o routines.Outcome) (tone, badge panels.Tone, word string) {
	switch o {
	case routines.Proved:
		return panels.Good, panels.GoodBadge, "✓ PROVED"
	case routines.Unproved:
		return panels.Warn, panels.WarnBadge, "? NOT PROVED"
	case routines.Refused:
		return panels.Bad, panels.BadBadge, "✗ REFUSED"
	case routines.Failed:
		return panels.Bad, panels.BadBadge, "✗ FAILED"
	case "":
		return panels.Warn, panels.WarnBadge, "▲ UNFINISHED"
	}
	return panels.Muted, panels.MutedBadge, "• NOT RUN"
}

// guardLines shows each guard beside its reading, or above it where the width is small, and what to do about the first that refuses.
func (m *model) guardLines(guards []routines.Guard, width int) (lines []text.Line) {
	column := 0
	for _, g := range guards {
		column = max(column, len(g.Name)+4)
	}
	advised := false
	for _, g := range guards {
		tone, name := guardStyle(g.Result, "", " "+g.Name)
		label, reading := m.pen.In(tone, name), panels.Plain
		if g.Result == diag.Pass {
			reading = panels.Muted
		}
		switch {
		case column < width*3/5:
			label = m.pen.Fit(label, column)
		case label.Width()+2+len(g.Reading) <= width:
			label = text.Join(label, text.Space(2))
		default:
			lines, label = append(lines, label), text.Space(4)
		}
		lines = append(lines, m.pen.Hang(label, reading, g.Reading, width)...)
		if g.Result != diag.Pass && g.Advice != "" && !advised {
			lines, advised = append(lines, m.pen.Hang(m.pen.In(tone, "  → "), panels.Strong, sentence(g.Advice), width)...), true
		}
	}
	return lines
}

func (m *model) wayLines(way routines.Way, whyNot error, width int) []text.Line {
	label, words := "Cannot run: ", ""
	switch way {
	case routines.Simulated:
		label, words = "Simulated: ", "it is sent to the simulated car."
	case routines.Bound:
		label, words = "Transmits: ", "hvdiag sends it to the car."
	case routines.Guided:
		label, words = "Guided: ", "you start it from the car's Service Mode, and hvdiag watches for the proof."
	}
	if whyNot != nil {
		reason, _, _ := strings.Cut(whyNot.Error(), ", or use --guided")
		words += " " + sentence(reason)
	}
	lines := m.pen.Wrap(panels.Plain, label+words, width)
	lines[0] = text.Join(m.pen.In(panels.Accent, label), lines[0].Cut(len(label), width))
	return lines
}

func (m *model) dangerLines(r *routines.Routine, width int) []text.Line {
	if r.Danger == "" {
		return nil
	}
	return m.pen.Hang(m.pen.In(panels.Live, "▲ "), panels.Live, r.Danger, width)
}

func (m *model) checklistLines(stages []routines.Stage) (lines []text.Line) {
	present := slices.IndexFunc(stages, func(s routines.Stage) bool { return !s.Done })
	for i, s := range stages {
		switch {
		case s.Done:
			lines = append(lines, m.pen.In(panels.Good, "✓ "+s.Name))
		case i == present:
			lines = append(lines, m.pen.In(panels.Strong, "▸ "+s.Name))
		default:
			lines = append(lines, m.pen.In(panels.Muted, "  "+s.Name))
		}
	}
	return lines
}

// comparison is the table of before and after, with what changed in bold.
func (m *model) comparison(before, after []diag.Reading, width int) []text.Line {
	if len(before) == 0 || len(before) != len(after) {
		return nil
	}
	labels, values := 0, len("before")
	for _, r := range before {
		labels, values = max(labels, len(r.Label)), max(values, m.pen.In(panels.Plain, r.String()).Width())
	}
	row := func(label string, was, arrow, is text.Line) text.Line {
		return text.Join(m.pen.Fit(m.pen.In(panels.Muted, label), min(labels+2, width/2)), m.pen.Fit(was, values+1), m.pen.Fit(arrow, 3), is)
	}
	lines := []text.Line{row("", m.pen.In(panels.Accent, "before"), nil, m.pen.In(panels.Accent, "after"))}
	for i, r := range before {
		was, is := r.String(), after[i].String()
		if was == is {
			lines = append(lines, row(r.Label, m.pen.In(panels.Plain, was), nil, m.pen.In(panels.Plain, is)))
		} else {
			lines = append(lines, row(r.Label, m.pen.In(panels.Plain, was), m.pen.In(panels.Accent, "→"), m.pen.In(panels.Strong, is)))
		}
	}
	return lines
}

// timeBar shows how much of a time limit has passed.
func (m *model) timeBar(elapsed, limit time.Duration, width int) text.Line {
	if limit <= 0 {
		return nil
	}
	label := m.pen.In(panels.Muted, " "+clock(elapsed)+" of at most "+strings.TrimSuffix(clock(limit), ".0"))
	width = max(width-label.Width(), 0)
	done := within(int(float64(width)*elapsed.Seconds()/limit.Seconds()), width+1)
	return text.Join(m.pen.In(panels.Accent, strings.Repeat("━", done)), m.pen.In(panels.Faint, strings.Repeat("─", width-done)), label)
}

// paragraphs joins blocks of lines, with a blank line between them if all still fits in a height.
func paragraphs(height int, blocks ...[]text.Line) (lines []text.Line) {
	blocks = slices.DeleteFunc(blocks, func(b []text.Line) bool { return len(b) == 0 })
	spare := height - len(slices.Concat(blocks...))
	for i, block := range blocks {
		if i > 0 && spare >= len(blocks)-i {
			lines = append(lines, nil)
		}
		lines = append(lines, block...)
	}
	return lines
}
