package tui

import (
	"path/filepath"
	"slices"

	"hvdiag/diag"
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
)

// header is the first row.
type header struct {
	*window
	session *session
}

// line says what is shown and what the verdict is. The simulator's label is never cut.
func (h header) line() canvas.Line {
	left := h.pen.In(ink.Accent, " hvdiag ")
	if h.session.source.Simulator != nil {
		left = canvas.Join(left, h.pen.In(ink.WarnBadge, " SIMULATOR ").AsKey("s"))
	} else if h.session.tap.Source().Simulated {
		left = canvas.Join(left, h.pen.In(ink.WarnBadge, " SIMULATED "))
	}
	vehicle := h.pen.In(ink.Muted, " "+h.session.vehicle())
	if h.session.shown.Profile != nil {
		vehicle = h.pen.In(ink.Strong, " "+h.session.vehicle())
	}
	name := h.session.name()
	if h.session.log != nil {
		name = filepath.Base(name)
	}
	left = canvas.Join(left, vehicle, h.pen.In(ink.Muted, " · "+name))
	verdict := h.verdict().AsKey("6")
	return h.pen.Spread(left, canvas.Join(canvas.Space(1), verdict, canvas.Space(1)), h.width)
}

// verdict covers all that has been seen, so a fault that has gone still counts.
func (h header) verdict() canvas.Line {
	when := func(severity diag.Severity) string {
		lasts := func(f diag.Finding) bool { return f.Active && f.Severity == severity }
		if slices.ContainsFunc(h.session.shown.Findings, lasts) {
			return ""
		}
		return "earlier "
	}
	switch h.session.shown.Verdict {
	case diag.Fail:
		return h.pen.In(ink.BadBadge, " ✗ FAULT "+when(diag.Fault))
	case diag.Warn:
		return h.pen.In(ink.WarnBadge, " ▲ WARNING "+when(diag.Warning))
	case diag.Pass:
		if h.session.live != nil && h.session.silent() {
			return h.pen.In(ink.MutedBadge, " ? NO DATA ")
		}
		if h.session.log != nil && !h.session.log.Status().Ended {
			return h.pen.In(ink.GoodBadge, " ✓ PASS so far ")
		}
		return h.pen.In(ink.GoodBadge, " ✓ PASS ")
	}
	return h.pen.In(ink.MutedBadge, " ? INCONCLUSIVE ")
}
