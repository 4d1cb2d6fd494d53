package tui

import (
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/routines"
)

// routineResult is the dialog after a routine: the outcome, before and after, and what comes next.
type routineResult struct {
	routines.Result
	workshop      *workshop
	routine, then *routines.Routine
	// savedAs is the file that holds what a guided run has learnt, and unsaved why there is none.
	savedAs string
	unsaved error
}

// next is the routine to go on with: another if this one did its job, else the same again.
func (r routineResult) next() *routines.Routine {
	switch {
	case r.Outcome != routines.Proved:
		return r.routine
	case r.then != nil:
		return r.then
	}
	return r.workshop.nextRoutine()
}

func (r routineResult) keys() []binding {
	keys := []binding{r.workshop.dialogs.closeKey("esc|enter|space", "close"), r.workshop.dialogs.leaveKey()}
	if r.learnt() && r.savedAs == "" {
		keys = append(keys, binding{keys: "w", label: "w", hint: "save what it learnt", do: only(r.saveLesson)})
	}
	if next := r.next(); next == r.routine {
		keys = append(keys, binding{keys: "r", label: "r", hint: "try again",
			do: only(func() { r.workshop.prepare(next, r.then) })})
	} else if next != nil {
		keys = append(keys, binding{keys: "r", label: "r", hint: next.Name,
			do: only(func() { r.workshop.prepare(next, nil) })})
	}
	return keys
}

func (r routineResult) page(pen canvas.Pen, width, height int) page {
	frame, badge, word := outcomeStyle(r.Outcome)
	var warning, guards, values, pinned []canvas.Line
	if r.Outcome == routines.Refused {
		guards = guardLines(pen, r.Guards, width)
	}
	label := func(tone ink.Ink, word string) canvas.Line {
		return canvas.Join(pen.In(tone, " "+word+" "), canvas.Space(1))
	}
	if r.Warning != "" {
		frame, warning = ink.Bad, pen.Hang(label(ink.BadBadge, "▲ WARNING"), ink.Bad, r.Warning, width)
	}
	for _, v := range r.Values {
		values = append(values, pen.Hang(pen.In(ink.Muted, v.Name+": "), ink.Strong, v.Text, width)...)
	}
	if r.learnt() {
		pinned = r.offerLesson(pen, width)
	} else if r.Lesson != nil {
		values = append(values, pen.Wrap(ink.Muted, r.Lesson.Summary, width)...)
	}
	if next := r.next(); next != nil && next != r.routine {
		pinned = append(pinned, canvas.Join(pen.In(ink.Plain, "Next: press "), pen.In(ink.Accent, "r"),
			pen.In(ink.Plain, " for "+next.Name+".")).AsKey("r"))
	}
	if pinned != nil {
		pinned = append([]canvas.Line{rule(pen, width)}, pinned...)
	}
	summary := pen.Hang(label(badge, word), ink.Strong, asSentence(r.Summary), width)
	lines := paragraphs(height-len(pinned), warning, summary,
		checklistLines(pen, r.Checklist), values, comparison(pen, r.Before, r.After, width), guards)
	return page{title: r.routine.Title, tone: frame, lines: lines, pinned: pinned}
}
