package tui

import (
	"path/filepath"

	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/prose"
)

// statusRow is the row under the body: a log's timeline or how a live source is doing, and what else is going on.
type statusRow struct {
	*window
	session  *session
	controls controls
	bell     *bell
}

func (sr statusRow) line(notices int) canvas.Line {
	right := sr.recording()
	if sr.bell.on {
		right = canvas.Join(right, sr.pen.In(ink.Accent, " bell ").OnClick(sr.bell.toggle))
	}
	if notices > 0 {
		label := " ▲ " + prose.Count(notices, "notice") + " (i) "
		if right != nil && sr.width < dialogWidth {
			label = "▲ (i) "
		}
		right = canvas.Join(right, sr.pen.In(ink.Warn, label).AsKey("i"))
	}
	return canvas.Join(sr.pen.Fit(sr.controls.status(sr.width-right.Width()), sr.width-right.Width()), right)
}

func (sr statusRow) recording() canvas.Line {
	if sr.session.source.Recording == nil {
		return nil
	}
	path, failure := sr.session.source.Recording()
	if failure != nil {
		return sr.pen.In(ink.BadBadge, " ✗ NOT RECORDING ")
	}
	name := sr.pen.In(ink.Muted, filepath.Base(path)+" ")
	return canvas.Join(sr.pen.In(ink.Bad, " ● REC "), sr.pen.Fit(name, min(name.Width(), sr.width/7)))
}
