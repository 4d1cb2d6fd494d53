package tui

import (
	"fmt"
	"strings"

	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/prose"
)

// about describes the source.
type about struct {
	dialogs *dialogs
	session *session
	notices *noticeBoard
}

func (a about) keys() []binding {
	return []binding{a.dialogs.closeKey("esc|enter|i|space", "close"), a.dialogs.leaveKey()}
}

func (a about) page(pen canvas.Pen, width, _ int) page {
	p := page{title: "Source", tone: ink.Accent}
	add := func(label, value string) {
		if value != "" {
			p.lines = append(p.lines, pen.Hang(pen.Fit(pen.In(ink.Muted, label), 11), ink.Plain, value, width)...)
		}
	}
	s, source := a.session.shown, a.session.source
	add("Name", a.session.name())
	add("Kind", a.session.tap.Source().Format)
	add("Scenario", a.session.scenario.Description)
	if source.Adapter != nil {
		add("Mode", source.Adapter().Mode)
	}
	if source.Recording != nil {
		path, _ := source.Recording()
		add("Recording", path)
	}
	add("Vehicle", a.session.vehicle())
	add("Frames", fmt.Sprintf("%s so far; %s lost, %s, %s with a wrong length or checksum",
		prose.Thousands(s.Frames), prose.Thousands(s.Lost), prose.Count(s.Errors, "error frame"),
		prose.Thousands(s.Dropped)))
	for _, check := range s.Checks {
		add(check.Name, strings.TrimSuffix(string(check.Result)+": "+check.Why, ": "))
	}
	for _, n := range a.notices.current {
		p.lines = append(append(p.lines, nil), pen.Hang(pen.In(ink.Warn, "▲ "), ink.Plain, n.text, width)...)
	}
	return p
}
