package report

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"hvdiag/diag"
	"hvdiag/internal/view"
)

// However long a source ran, the text stays a page or two: JSON and HTML have the rest.
const (
	textFindings   = 8 // told in full
	textNotes      = 12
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
	if s.Profile != nil {
		p.checks(s)
		p.findings(s)
		p.readings(s)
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

func (p *sheet) findings(s *diag.Snapshot) {
	groups, brief := families(s)
	told := 0
	for i, group := range groups {
		if i == 0 {
			p.heading("Findings")
		} else {
			p.WriteString("\n")
		}
		for j, f := range append([]diag.Finding{group.cause}, group.consequences...) {
			indent := 2 + 4*min(j, 1)
			if j > 0 {
				p.WriteString("\n")
			}
			p.finding(indent, s, f)
			if told++; told <= textFindings {
				p.grounds(indent+2, f)
			}
		}
	}
	for i, f := range brief[:min(len(brief), textNotes)] {
		if i == 0 {
			p.heading("For information")
		}
		p.table(2, 1, []cell{p.mark(diag.Verdict(f.Severity)), {text: f.Summary + " (" + f.Code + ")"}})
	}
	if more := len(brief) - textNotes; more > 0 {
		p.line(4, fmt.Sprintf("and %d more, which --format json or html lists", more))
	}
}

func (p *sheet) finding(indent int, s *diag.Snapshot, f diag.Finding) {
	facts := []string{f.Code, string(f.Severity), timing(s, f)}
	if f.CausedBy != "" {
		facts = append(facts, "follows from "+f.CausedBy)
	}
	title, rest := splitSummary(f)
	p.table(indent, 1, []cell{p.mark(diag.Verdict(f.Severity)), {title, bold}})
	if rest != "" {
		p.line(indent+2, rest)
	}
	p.table(indent+2, 1, []cell{{strings.Join(facts, " · "), faint}})
}

// grounds tells what a finding does, how it is known and what to do about it.
func (p *sheet) grounds(indent int, f diag.Finding) {
	if effect := view.Effect(&f).Plain(); effect != "" {
		p.line(indent, "Effect: "+effect+".")
	}
	p.line(indent, "How it knows: "+bases[f.Basis]+".")
	p.table(indent+2, 2, each(f.Evidence, func(e diag.Evidence) []cell {
		if e.Expected != "" {
			e.Expected = "expected " + e.Expected
		}
		return []cell{{text: cmp.Or(e.Label, e.Name)}, {e.String(), bold}, {text: e.Expected}}
	})...)
	if len(f.NextSteps) > 0 {
		p.line(indent, "What to do next:")
	}
	for i, step := range f.NextSteps {
		p.table(indent+2, 1, []cell{{text: fmt.Sprintf("%d.", i+1)}, {text: step}})
	}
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
		return []cell{{moment(a.Start), faint}, p.mark(outcome(s, a), spaced(a.Outcome)), {text: attempt(a)}}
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
