package report

import (
	"bytes"
	"embed"
	"html/template"
	"io"
	"slices"
	"strings"
	"sync"

	"hvdiag/diag"
	"hvdiag/internal/plain"
	"hvdiag/internal/prose"
	"hvdiag/internal/view"
)

// A page lists no more than this many of each, the first and the last.
const pagePrecharges, pageEvents = 10, 24

//go:embed page
var pageFiles embed.FS

var pageTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("page.html").Funcs(template.FuncMap{
		"plain": plain.Text, "capital": capital, "spaced": prose.Spaced, "moment": moment, "attempt": attempt,
		"mark": func(v diag.Verdict) string { return looks[v].mark },
		"inc":  func(i int) int { return i + 1 },
	}).ParseFS(pageFiles, "page/*"))
})

// HTML writes one page for a customer, with a part for each report. The page has no script, loads
// nothing, and prints on A4.
func HTML(w io.Writer, reports ...Report) error {
	data := struct {
		Tally, Caveat string
		Parts         []pagePart
	}{tally(reports), meterCaveat, each(reports, newPagePart)}
	return writePage(w, "page.html", data)
}

// writePage writes nothing unless the whole page could be made.
func writePage[T any](w io.Writer, name string, data T) error {
	var page bytes.Buffer
	if err := pageTemplate().ExecuteTemplate(&page, name, data); err != nil {
		return err
	}
	_, err := page.WriteTo(w)
	return err
}

// pagePart is what the page shows of one report.
type pagePart struct {
	Report
	Verdict                           diag.Verdict
	Headline, Vehicle, Extent, Cause  string
	PowerUp                           pagePowerUp
	Checks                            []pageCheck
	Findings                          []pageFinding
	Notes                             []diag.Finding
	Loop                              *loopDrawing
	Link, Precharge, Isolation, Brick []figure
	Attempts                          excerpt[pageAttempt]
	Events                            excerpt[diag.Event]
	Readings                          []diag.Reading
	Answers                           []string
	// Sag shows the pack under load, and Unloaded says what the source lacks for that.
	Sag      []figure
	Unloaded string
	// Lacks says, by check, why there is nothing to draw.
	Lacks map[string]string
}

type pageCheck struct {
	diag.Check
	Title, Gist string
}

type pageFinding struct {
	diag.Finding
	Level                            diag.Verdict
	Title, Rest, Timing, How, Result string
	// Brief takes the place of all those, for a finding that is not told in full.
	Brief        string
	Consequences []pageFinding
}

type pageAttempt struct {
	diag.Precharge
	Level diag.Verdict
}

// excerpt is the two ends of a list.
type excerpt[T any] struct {
	Items   []T
	Omitted int
}

func newExcerpt[T any](list []T, limit, omitted int) excerpt[T] {
	head, tail, cut := ends(list, limit)
	return excerpt[T]{slices.Concat(head, tail), omitted + cut}
}

func newPagePart(r Report) pagePart {
	part := pagePart{Report: r, Verdict: r.verdict(), Cause: r.cause()}
	if r.Err != nil {
		part.Headline = capital(part.Cause)
		return part
	}
	s := r.Snapshot
	part.Headline, part.Vehicle, part.Extent = headline(s), vehicle(s), r.extent()
	if part.Answers = answers(s); s.Profile == nil {
		return part
	}
	part.PowerUp, part.Lacks = newPagePowerUp(view.Of(s)), map[string]string{}
	for _, c := range s.Checks {
		part.Checks = append(part.Checks, pageCheck{c, checkTitle(c.Name), gist(s, c)})
		if part.Lacks[c.Name] = "this source gives no figures to draw"; c.Result == diag.Unknown {
			part.Lacks[c.Name] = c.Why
		}
	}
	var groups []family
	groups, part.Notes = families(s)
	var room roomInFull
	for _, group := range groups {
		cause := newPageFinding(s, group.cause, room.take(&group.cause, true))
		for _, f := range group.consequences {
			cause.Consequences = append(cause.Consequences, newPageFinding(s, f, room.take(&f, false)))
		}
		part.Findings = append(part.Findings, cause)
	}
	part.Loop, part.Readings = drawLoop(s), keyReadings(s)
	part.Link, part.Precharge = linkFigures(s), prechargeFigures(s)
	part.Isolation, part.Brick = isolationFigures(s), brickFigures(s)
	part.Sag, part.Unloaded = sagFigures(s), underLoad(s)
	attempts := each(s.Precharges, func(p diag.Precharge) pageAttempt { return pageAttempt{p, outcome(s, p)} })
	part.Attempts = newExcerpt(attempts, pagePrecharges, s.PrechargesOmitted)
	part.Events = newExcerpt(s.Events, pageEvents, s.EventsOmitted)
	return part
}

func newPageFinding(s *diag.Snapshot, f diag.Finding, inFull bool) pageFinding {
	if !inFull {
		return pageFinding{Finding: f, Level: diag.Verdict(f.Severity), Brief: briefly(f)}
	}
	title, rest := splitSummary(f)
	return pageFinding{Finding: f, Level: diag.Verdict(f.Severity), Title: title, Rest: rest,
		Timing: timing(s, f), How: bases[f.Basis], Result: view.Effect(&f).Plain()}
}

// capital starts a phrase with a capital letter, unless it starts with a name such as hvil.open.
func capital(text string) string {
	if word, _, _ := strings.Cut(text, " "); strings.ContainsAny(word, "._/") {
		return text
	}
	return prose.Capital(text)
}
