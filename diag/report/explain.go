package report

import (
	"fmt"
	"io"
	"strings"

	"hvdiag/diag"
	"hvdiag/internal/vocab"
)

// Explain writes what diag.Explain made of a code as it was typed.
func Explain(w io.Writer, style Style, typed string, found, nearest []diag.Explanation) error {
	p := &sheet{Style: style}
	for _, e := range found {
		p.explanation(e)
		p.WriteString("\n")
	}
	switch {
	case len(found) > 0:
		p.table(0, 1, []cell{{"Ranks, causes and steps are model-labelled, not the maker's.", faint}})
	case len(nearest) == 0:
		p.line(0, fmt.Sprintf("%q is not in the catalogue. Codes look like BMS_a035, P0AA6 or hvil.open.", typed))
	default:
		p.line(0, fmt.Sprintf("%q is not in the catalogue. The nearest are:", typed))
		for _, e := range nearest {
			p.table(2, 2, []cell{{e.Code, bold}, {e.Vehicle, faint}})
			p.line(4, e.Meaning)
		}
	}
	return p.writeTo(w)
}

func (p *sheet) explanation(e diag.Explanation) {
	p.table(0, 2, []cell{{e.Code, bold}, {e.Vehicle, faint}})
	p.line(2, e.Meaning)
	var rows [][]cell
	add := func(label string, texts ...string) {
		for _, text := range texts {
			if text != "" {
				rows, label = append(rows, []cell{{label, faint}, {text: text}}), " "
			}
		}
	}
	if e.Severity == "" {
		add("Rank", "none: it is for information, unless the car does not come up")
	} else {
		add("Rank", string(e.Severity))
		add("Effect", effectOf(e))
	}
	add("Meaning", e.Known)
	add("Part", strings.TrimPrefix(vocab.Part(e.Part).Plain(), "rear ")) // the drive units share their entries
	add("Usual causes", e.Causes...)
	steps := make([]string, len(e.NextSteps))
	for i, step := range e.NextSteps {
		steps[i] = fmt.Sprintf("%d. %s", i+1, step)
	}
	add("What to do", steps...)
	add("Routines", strings.Join(e.Routines, ", "))
	if e.Finding != e.Code {
		add("In a report", e.Finding)
	}
	if e.Like != "" {
		add("Scenario", "hvdiag sim:"+e.Like)
	}
	p.table(2, 2, rows...)
}

func effectOf(e diag.Explanation) string {
	if effect := vocab.Effect(e.Effect).Plain(); effect != "" {
		return effect
	}
	return "none by itself"
}
