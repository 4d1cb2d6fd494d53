package tui

import (
	"strconv"

	"hvdiag/diag"
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/panels"
)

// tabBar is the second row.
type tabBar struct {
	*window
	session *session
	tabs    *tabSet
}

// line is the widest form of the tabs' names that fits. The present tab's is never cut.
func (b tabBar) line() canvas.Line {
	worst := b.severities()
	var names [len(tabs)]string
	for i, t := range tabs {
		names[i] = t.wide
	}
	if bar := b.draw(names, worst, true); bar.Width() <= b.width {
		return bar
	}
	for i, t := range tabs {
		names[i] = t.narrow
	}
	bar := b.draw(names, worst, false)
	for i := 0; i < len(tabs) && bar.Width() > b.width; i++ {
		if i != b.tabs.current {
			names[i] = tabs[i].short
			bar = b.draw(names, worst, false)
		}
	}
	return bar
}

func (b tabBar) draw(names [len(tabs)]string, worst [len(tabs)]diag.Severity, wide bool) (bar canvas.Line) {
	left, right := "▐", "▌"
	if b.pen.NoColor || b.pen.ASCII {
		left, right = "[", "]"
	}
	for i, name := range names {
		numberTone, nameTone := ink.Accent, ink.Plain
		markTone, mark := severityStyle(worst[i])
		if i == b.tabs.current {
			numberTone, nameTone, markTone = ink.AccentBadge, ink.AccentBadge, ink.AccentBadge
		}
		// In a narrow bar the mark takes the place of the space, and neighbours share an edge.
		number := b.pen.In(numberTone, strconv.Itoa(i+1))
		label := canvas.Join(number, b.pen.In(markTone, mark), b.pen.In(nameTone, name))
		if wide {
			spaced := b.pen.In(numberTone, strconv.Itoa(i+1)+" ")
			label = canvas.Join(spaced, b.pen.In(nameTone, name), b.pen.In(markTone, " "+mark))
		}
		switch {
		case i == b.tabs.current:
			label = canvas.Join(b.pen.In(ink.Accent, left), label, b.pen.In(ink.Accent, right))
		case wide:
			label = canvas.Join(canvas.Space(1), label, canvas.Space(1))
		case i != b.tabs.current+1:
			label = canvas.Join(canvas.Space(1), label)
		}
		bar = append(bar, label.OnClick(func() { b.tabs.current, b.tabs.searching = i, false })...)
	}
	return bar
}

// severities gives each tab the worst of the present faults and warnings that it shows.
func (b tabBar) severities() (worst [len(tabs)]diag.Severity) {
	for i := range b.session.shown.Findings {
		if f := &b.session.shown.Findings[i]; f.Active && f.Severity != diag.Info {
			for _, tab := range [...]int{tabOf(panels.Locate(b.session.shown, f.Code).Tab), tabOf(panels.Findings)} {
				if worst[tab] != diag.Fault {
					worst[tab] = f.Severity
				}
			}
		}
	}
	return worst
}
