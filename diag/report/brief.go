package report

import (
	"regexp"
	"strings"
	"sync"

	"hvdiag/diag"
	"hvdiag/internal/prose"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

// One cause sets off many alerts. So a report tells only this many findings in full, and of the car's own codes only
// the first root causes.
const findingsInFull, codesInFull = 8, 3

// roomInFull counts the findings that have been told in full.
type roomInFull struct {
	findings, codes int
	denied          bool
}

// take reports whether the next finding is to be told in full.
func (r *roomInFull) take(f *diag.Finding, root bool) bool {
	code := vocab.CarsOwn.Matches(view.Code(f))
	if r.findings == findingsInFull || (code && (!root || r.codes == codesInFull)) {
		r.denied = true
		return false
	}
	if r.findings++; code {
		r.codes++
	}
	return true
}

var numberedAlert = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[A-Z0-9]+_[a-z]\d{3}`) })

// shortName returns an alert's number, as the car's screen shows it, or else the whole name.
func shortName(code vocab.Code) string {
	if number := numberedAlert().FindString(string(code.Name())); number != "" {
		return number
	}
	return string(code.Name())
}

// briefly gives a finding's first sentence, what the car logged with it, and the code to look it up by.
func briefly(f diag.Finding) string {
	text, _ := splitSummary(f)
	var values []string
	for _, e := range f.Evidence {
		if strings.HasPrefix(e.Name, f.Code+".") {
			values = append(values, e.Label+" "+e.String())
		}
	}
	if len(values) > 0 {
		text += " Logged: " + strings.Join(values, ", ") + "."
	}
	name := f.Code
	if vocab.CarsOwn.Matches(view.Code(&f)) {
		name = shortName(view.Code(&f))
	}
	if !f.Active {
		name += ", not present at the end"
	}
	return text + " (" + name + ")"
}

// carsOwn names the alerts and trouble codes that are findings of their own, or returns "" if there are none.
func carsOwn(s *diag.Snapshot) string {
	const most = 3
	var names []string
	for i := range s.Findings {
		if code := view.Code(&s.Findings[i]); vocab.CarsOwn.Matches(code) {
			names = append(names, shortName(code))
		}
	}
	if len(names) > most {
		names = append(names[:most], prose.Count(len(names)-most, "other"))
	}
	if len(names) == 0 {
		return ""
	}
	return "its own codes to look at: " + prose.List(names)
}
