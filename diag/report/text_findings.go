package report

import (
	"cmp"
	"fmt"
	"strings"

	"hvdiag/diag"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

// The text lists no more than this many findings, and notes for information.
const textFindings, textNotes = 40, 12

func (p *sheet) findings(s *diag.Snapshot) {
	groups, notes := families(s)
	if len(groups) > 0 {
		p.heading("Findings")
	}
	var room roomInFull
	listed, lastInFull := 0, false
	for _, group := range groups {
		for i, f := range append([]diag.Finding{group.cause}, group.consequences...) {
			if listed++; listed > textFindings {
				continue
			}
			indent, inFull := 2+4*min(i, 1), room.take(&f, i == 0)
			if listed > 1 && (inFull || lastInFull) {
				p.WriteString("\n")
			}
			if lastInFull = inFull; inFull {
				p.finding(indent, s, f)
				p.grounds(indent+2, f)
			} else {
				p.brief(indent, f)
			}
		}
	}
	p.more(listed - textFindings)
	if room.denied {
		p.WriteString("\n")
		p.line(2, "hvdiag explain CODE gives the causes and the next steps for each.")
	}
	for i, f := range notes[:min(len(notes), textNotes)] {
		if i == 0 {
			p.heading("For information")
		}
		if vocab.CarsOwn.Matches(view.Code(&f)) {
			p.brief(2, f)
		} else {
			p.table(2, 1, []cell{p.mark(diag.Verdict(f.Severity)), {text: f.Summary + " (" + f.Code + ")"}})
		}
	}
	p.more(len(notes) - textNotes)
}

func (p *sheet) more(n int) {
	if n > 0 {
		p.line(4, fmt.Sprintf("and %d more, which --format json or html lists", n))
	}
}

// brief gives a finding in a sentence, with the values that the car logged for it.
func (p *sheet) brief(indent int, f diag.Finding) {
	p.table(indent, 1, []cell{p.mark(diag.Verdict(f.Severity)), {text: briefly(f)}})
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
