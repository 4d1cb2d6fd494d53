package panels

import (
	"slices"
	"strings"

	"hvdiag/diag"
	"hvdiag/panels/internal/widget"
)

// result returns the named check's result, or with no name the verdict.
func (p *page) result(checkName string) (health, string) {
	verdict := p.Verdict
	if checkName != "" {
		verdict = p.check(checkName).Result
	}
	if verdict == diag.Inconclusive {
		return unknown, "INCONCLUSIVE"
	}
	return verdicts[verdict], looks[verdicts[verdict]].word
}

func (p *page) check(name string) diag.Check {
	if i := slices.IndexFunc(p.Checks, func(c diag.Check) bool { return c.Name == name }); i >= 0 {
		return p.Checks[i]
	}
	return diag.Check{Name: name, Result: diag.Unknown}
}

var checkTitles = map[string]string{"hvil": "HVIL", "isolation": "Isolation", "contactors": "Contactors", "precharge": "Precharge", "battery": "Battery"}

// allClear says why there is no finding to show: all is well, or too little is known.
func (p *page) allClear(s *widget.Sheet, rows int, about topic, checkName string) {
	switch c := p.check(checkName); {
	case checkName == "":
		s.Paragraph(plain(p.overall()))
		p.checks(s, p.Verdict != diag.Pass && rows-s.Len() >= len(p.Checks))
	case c.Result == diag.Unknown:
		s.Paragraph(plain(sentence("Not judged: " + c.Why)))
	default:
		s.Paragraph(plain(checkTitles[checkName] + ": nothing wrong was found" + p.soFar()))
	}
	if f := p.chief(about); f != nil {
		s.Line(noted.say(""), plain(f.Summary))
	} else if rows > 4 {
		s.Paragraph(muted(primers[checkName]))
	}
}

// primers say how to read a tab.
var primers = map[string]string{
	"hvil":      "To find a loose connector, move each in turn and watch the strip: every dropout stays on it.",
	"isolation": "With the contactors open the monitor sees only the pack; with them closed, the whole system.",
	"precharge": "The link must be near pack voltage before the last contactor closes, or the inrush can weld it.",
}

// overall is the verdict in a sentence, where there is no fault or warning to tell of.
func (p *page) overall() string {
	var missing []string
	for _, c := range p.Checks {
		if c.Required && c.Result == diag.Unknown {
			missing = append(missing, checkTitles[c.Name])
		}
	}
	text := "No fault was found" + p.soFar()
	if len(missing) > 0 {
		text = "No fault so far, but too little data to judge: " + strings.Join(missing, ", ") + "."
	} else if p.Verdict != diag.Pass {
		text = "No fault so far, but too little data for a verdict."
	}
	if !p.Recognised {
		text += " The traffic has not shown that this profile fits."
	}
	return text
}

// soFar ends a sentence that tells of the past, which says nothing of a car that has gone quiet.
func (p *page) soFar() string {
	current := slices.ContainsFunc(p.Readings, func(r diag.Reading) bool { return r.State == diag.Valid })
	return either(current, " so far.", " while frames came. No reading is current now.")
}

// checks adds each check's result: on a line of its own with the reason for an unknown, or all on one.
func (p *page) checks(s *widget.Sheet, fully bool) {
	var brief []span
	for _, c := range p.Checks {
		name := verdicts[c.Result].say(checkTitles[c.Name])
		switch {
		case !fully:
			brief = append(brief, name, plain("   "))
		case c.Why != "":
			s.Item(14, name, muted(c.Why))
		default:
			s.Item(14, name, plain(string(c.Result)))
		}
	}
	if !fully {
		s.Line(brief...)
	}
}
