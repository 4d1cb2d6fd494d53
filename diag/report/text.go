package report

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"hvdiag/diag"
	"hvdiag/internal/prose"
	"hvdiag/internal/view"
)

// However long a source ran, the text stays a page or two: JSON and HTML have the rest.
const (
	textPrecharges = 6
	textEvents     = 10
)

// Text writes a report for a technician to read at a glance: the verdict, each check, the
// findings under their causes, and the readings.
func Text(w io.Writer, style Style, r Report) error {
	p := &sheet{Style: style}
	title := r.Source.Name
	if r.Source.Simulated {
		title += " (simulated, not a real car)"
	}
	verdict := p.mark(r.verdict(), strings.ToUpper(string(r.verdict())))
	p.WriteString(p.paint(verdict.text, verdict.color) + "  " + p.paint(p.clean(title), bold) + "\n")
	if r.Err != nil {
		p.line(2, r.cause())
		return p.writeTo(w)
	}
	s := r.Snapshot
	p.line(2, headline(s))
	p.table(2, 1, []cell{{strings.Join([]string{vehicle(s), r.extent(), r.Source.Format}, " · "), faint}})
	if s.VIN != "" {
		p.table(2, 1, []cell{{"VIN " + s.VIN, faint}})
	}
	if s.Profile != nil {
		if s.Profile.Caveat != "" {
			p.line(2, s.Profile.Caveat)
		}
		p.powerUp(view.Of(s))
		p.checks(s)
		p.findings(s)
	}
	p.troubleCodes(s)
	if s.Profile != nil {
		p.readings(s)
		p.underLoad(s)
		p.precharges(s)
		p.events(s)
	}
	if len(r.Source.Notes) > 0 {
		p.heading("About this source")
		for _, note := range r.Source.Notes {
			p.table(2, 1, []cell{{text: "-"}, {text: note}})
		}
	}
	p.WriteString("\n")
	p.line(0, meterCaveat)
	return p.writeTo(w)
}

func (p *sheet) checks(s *diag.Snapshot) {
	p.heading("Checks")
	p.table(2, 2, each(s.Checks, func(c diag.Check) []cell {
		detail := gist(s, c)
		if c.Result == diag.Unknown && c.Required {
			detail += " (required)"
		}
		return []cell{{text: checkTitle(c.Name)}, p.mark(c.Result, string(c.Result)), {text: detail}}
	})...)
}

// readings are in two columns where those fit.
func (p *sheet) readings(s *diag.Snapshot) {
	rows := each(keyReadings(s), func(r diag.Reading) []cell { return []cell{{r.Label, faint}, {text: r.String()}} })
	if len(rows) == 0 {
		return
	}
	p.heading("Last readings")
	half := (len(rows) + 1) / 2
	if 2+p.span(rows[:half])+2+p.span(rows[half:]) <= cmp.Or(p.Width, usualWidth) {
		for i, right := range rows[half:] {
			rows[i] = append(rows[i], right...)
		}
		rows = rows[:half]
	}
	p.table(2, 2, rows...)
}

// span is the width that rows of a label and a value take.
func (p *sheet) span(rows [][]cell) int {
	var label, value int
	for _, row := range rows {
		label, value = max(label, len([]rune(p.clean(row[0].text)))), max(value, len([]rune(p.clean(row[1].text))))
	}
	return label + 2 + value
}

func (p *sheet) precharges(s *diag.Snapshot) {
	p.story("Precharges", textPrecharges, s.PrechargesOmitted, each(s.Precharges, func(a diag.Precharge) []cell {
		return []cell{{moment(a.Start), faint}, p.mark(outcome(s, a), prose.Spaced(a.Outcome)), {text: attempt(a)}}
	}))
}

func (p *sheet) events(s *diag.Snapshot) {
	p.story("Events", textEvents, s.EventsOmitted, each(s.Events, func(e diag.Event) []cell {
		if s.Untimed {
			return []cell{{}, {text: e.Text}}
		}
		return []cell{{moment(e.At), faint}, {text: e.Text}}
	}))
}

// story shows the first and the last rows of a list in time, and counts the rest.
func (p *sheet) story(title string, limit, omitted int, rows [][]cell) {
	if len(rows) == 0 {
		return
	}
	head, tail, cut := ends(rows, limit)
	if omitted += cut; omitted > 0 {
		title += fmt.Sprintf(" (the first and the last of %d)", len(head)+len(tail)+omitted)
	}
	p.heading(title)
	if cut > 0 {
		head = append(append(head[:len(head):len(head)], []cell{{"...", faint}}), tail...)
	}
	p.table(2, 2, head...)
}
