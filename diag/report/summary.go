package report

import (
	"fmt"
	"io"
	"strings"

	"hvdiag/diag"
	"hvdiag/internal/prose"
)

// Summary writes a table with a line for each report.
func Summary(w io.Writer, style Style, reports ...Report) error {
	p := &sheet{Style: style}
	p.heading("Summary of " + tally(reports))
	rows := [][]cell{{{"verdict", faint}, {"source", faint}, {"profile", faint}, {"cause", faint}}}
	for _, r := range reports {
		profile := "-"
		if r.Err == nil && r.Snapshot.Profile != nil {
			profile = r.Snapshot.Profile.Name
		}
		if r.Source.Simulated {
			profile += " (simulated)"
		}
		verdict := p.mark(r.verdict(), string(r.verdict()))
		rows = append(rows, []cell{verdict, {text: r.Source.Name}, {text: profile}, {text: r.cause()}})
	}
	p.Width = 1 << 30 // a source a line, for grep
	p.table(2, 2, rows...)
	return p.writeTo(w)
}

// unreadable stands in the verdict's place for a source that could not be read.
const unreadable diag.Verdict = "unreadable"

func (r Report) verdict() diag.Verdict {
	if r.Err != nil {
		return unreadable
	}
	return r.Snapshot.Verdict
}

// cause is a report's line in a summary.
func (r Report) cause() string {
	if r.Err != nil {
		return strings.TrimPrefix(r.Err.Error(), r.Source.Name+": ")
	}
	groups, _ := families(r.Snapshot)
	codes := each(groups, func(g family) string { return g.cause.Code })
	if r.verdict() == diag.Inconclusive {
		for _, c := range r.Snapshot.Checks {
			if c.Required && c.Result == diag.Unknown && r.Snapshot.Profile != nil {
				codes = append(codes, c.Name+" unknown")
			}
		}
	}
	return strings.Join(codes, ", ")
}

// tally writes 3 sources: 1 fault, 2 pass.
func tally(reports []Report) string {
	counts := map[diag.Verdict]int{}
	for _, r := range reports {
		counts[r.verdict()]++
	}
	var parts []string
	for _, v := range []diag.Verdict{diag.Fail, diag.Inconclusive, diag.Warn, diag.Pass, unreadable} {
		if counts[v] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", counts[v], v))
		}
	}
	return prose.Count(len(reports), "source") + ": " + strings.Join(parts, ", ")
}
