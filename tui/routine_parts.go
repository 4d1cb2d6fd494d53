package tui

import (
	"slices"
	"strings"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/view"
	"hvdiag/routines"
)

// The pieces that the Routines tab and the dialogs are made of.

func guardStyle(result diag.Verdict, before, after string) (ink.Ink, string) {
	switch result {
	case diag.Pass:
		return ink.Good, before + "✓" + after
	case diag.Fail:
		return ink.Bad, before + "✗" + after
	}
	return ink.Warn, before + "?" + after
}

func outcomeStyle(o routines.Outcome) (tone, badge ink.Ink, word string) {
	switch o {
	case routines.Proved:
		return ink.Good, ink.GoodBadge, "✓ PROVED"
	case routines.Unproved:
		return ink.Warn, ink.WarnBadge, "? NOT PROVED"
	case routines.Refused:
		return ink.Bad, ink.BadBadge, "✗ REFUSED"
	case routines.Failed:
		return ink.Bad, ink.BadBadge, "✗ FAILED"
	case "":
		return ink.Warn, ink.WarnBadge, "▲ UNFINISHED"
	}
	return ink.Muted, ink.MutedBadge, "• NOT RUN"
}

// guardLines shows each guard beside its reading, or above it where the width is small,
// and what to do about the first that refuses.
func guardLines(pen canvas.Pen, guards []routines.Guard, width int) (lines []canvas.Line) {
	column := 0
	for _, g := range guards {
		column = max(column, len(g.Name)+4)
	}
	advised := false
	for _, g := range guards {
		tone, name := guardStyle(g.Result, "", " "+g.Name)
		label, reading := pen.In(tone, name), ink.Plain
		if g.Result == diag.Pass {
			reading = ink.Muted
		}
		switch {
		case column < width*3/5:
			label = pen.Fit(label, column)
		case label.Width()+2+len(g.Reading) <= width:
			label = canvas.Join(label, canvas.Space(2))
		default:
			lines, label = append(lines, label), canvas.Space(4)
		}
		lines = append(lines, pen.Hang(label, reading, g.Reading, width)...)
		if g.Result != diag.Pass && g.Advice != "" && !advised {
			advice := pen.Hang(pen.In(tone, "  → "), ink.Strong, asSentence(g.Advice), width)
			lines, advised = append(lines, advice...), true
		}
	}
	return lines
}

func wayLines(pen canvas.Pen, way routines.Way, whyNot error, width int) []canvas.Line {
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
		reason, _, _ := strings.Cut(whyNot.Error(), ", or use ") // the guided way, which this already is
		words += " " + asSentence(reason)
	}
	lines := pen.Wrap(ink.Plain, label+words, width)
	lines[0] = canvas.Join(pen.In(ink.Accent, label), lines[0].Cut(len(label), width))
	return lines
}

// dangerLines says what to know before a routine: on any car, and on this one.
func (w *workshop) dangerLines(pen canvas.Pen, r *routines.Routine, width int) []canvas.Line {
	danger := strings.TrimSpace(r.Danger + " " + view.Caution(w.session.shown.Profile, r.Name))
	if danger == "" {
		return nil
	}
	return pen.Hang(pen.In(ink.Live, "▲ "), ink.Live, danger, width)
}

func checklistLines(pen canvas.Pen, stages []routines.Stage) (lines []canvas.Line) {
	present := slices.IndexFunc(stages, func(s routines.Stage) bool { return !s.Done })
	for i, s := range stages {
		switch {
		case s.Done:
			lines = append(lines, pen.In(ink.Good, "✓ "+s.Name))
		case i == present:
			lines = append(lines, pen.In(ink.Strong, "▸ "+s.Name))
		default:
			lines = append(lines, pen.In(ink.Muted, "  "+s.Name))
		}
	}
	return lines
}

// comparison is the table of before and after, with what changed in bold.
func comparison(pen canvas.Pen, before, after []diag.Reading, width int) []canvas.Line {
	if len(before) == 0 || len(before) != len(after) {
		return nil
	}
	labels, values := 0, len("before")
	for _, r := range before {
		labels, values = max(labels, len(r.Label)), max(values, pen.In(ink.Plain, r.String()).Width())
	}
	row := func(label string, was, arrow, is canvas.Line) canvas.Line {
		name := pen.Fit(pen.In(ink.Muted, label), min(labels+2, width/2))
		return canvas.Join(name, pen.Fit(was, values+1), pen.Fit(arrow, 3), is)
	}
	lines := []canvas.Line{row("", pen.In(ink.Accent, "before"), nil, pen.In(ink.Accent, "after"))}
	for i, r := range before {
		was, is := r.String(), after[i].String()
		if was == is {
			lines = append(lines, row(r.Label, pen.In(ink.Plain, was), nil, pen.In(ink.Plain, is)))
		} else {
			lines = append(lines, row(r.Label, pen.In(ink.Plain, was), pen.In(ink.Accent, "→"), pen.In(ink.Strong, is)))
		}
	}
	return lines
}

// timeBar shows how much of a time limit has passed.
func timeBar(pen canvas.Pen, elapsed, limit time.Duration, width int) canvas.Line {
	if limit <= 0 {
		return nil
	}
	label := pen.In(ink.Muted, " "+clock(elapsed)+" of at most "+strings.TrimSuffix(clock(limit), ".0"))
	width = max(width-label.Width(), 0)
	done := within(int(float64(width)*elapsed.Seconds()/limit.Seconds()), width+1)
	passed := pen.In(ink.Accent, strings.Repeat("━", done))
	return canvas.Join(passed, pen.In(ink.Faint, strings.Repeat("─", width-done)), label)
}
