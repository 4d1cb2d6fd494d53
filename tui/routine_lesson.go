package tui

import (
	"time"

	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
)

// learnt reports whether a guided run has heard the routine's bytes, and the bus has proved them.
func (r routineResult) learnt() bool { return r.Lesson != nil && r.Lesson.Bindings != nil }

// saveLesson writes them to a new file in the working folder.
func (r routineResult) saveLesson() {
	name := r.routine.Name + time.Now().Format("-20060102-150405") + ".yaml"
	if r.unsaved = r.Lesson.Save(name); r.unsaved == nil {
		r.savedAs = name
	}
	r.workshop.dialogs.open(r)
}

func (r routineResult) offerLesson(pen canvas.Pen, width int) []canvas.Line {
	switch {
	case r.savedAs != "":
		return pen.Wrap(ink.Good, "✓ Saved. To send it, start hvdiag with --allow-write --bindings "+r.savedAs+
			", and --key-command if the ECU must be unlocked.", width)
	case r.unsaved != nil:
		return pen.Wrap(ink.Bad, "✗ Not saved: "+r.unsaved.Error()+". Press w to try again.", width)
	}
	return []canvas.Line{canvas.Join(pen.In(ink.Plain, "hvdiag has learnt this routine's bytes. Press "),
		pen.In(ink.Accent, "w"), pen.In(ink.Plain, " to save them as bindings.")).AsKey("w")}
}
