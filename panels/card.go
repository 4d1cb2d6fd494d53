package panels

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"hvdiag/diag"
	"hvdiag/panels/internal/chart"
	"hvdiag/panels/internal/ink"
	"hvdiag/panels/internal/widget"
)

// card closes a tab with what it all means and what to do next: the chief finding of a topic, or
// else the result of the named check, or with no name of them all. The buttons sit on its top edge.
func (p *page) card(box area, about topic, checkName string) {
	f := p.chief(func(f *diag.Finding) bool { return about(f) && f.Severity != diag.Info })
	h, word := p.result(checkName)
	if f != nil {
		h, word = severities[f.Severity], looks[severities[f.Severity]].word
	}
	title, frame := []span{h.shout(word)}, ink.Faint
	if f != nil {
		title, frame = append(title, muted(" "+p.timing(f))), h.ink()
	}
	a := widget.Rule(box, frame)
	if box.H >= 7 {
		a = widget.Box(box, frame)
	}
	widget.Label(box.Sub(1, 0, box.W-2, 1), 0, title...)
	if f != nil {
		p.link(box, p.findingTarget(f.Code))
		p.advice(a, f)
	} else {
		p.allClear(a, checkName)
	}
	p.buttons(box.Sub(box.Width(title[0])+3, 0, box.W-box.Width(title[0])-5, 1))
}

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

// advice gives a finding's summary, and as many of its next steps as there is room for.
func (p *page) advice(a area, f *diag.Finding) {
	const indent = 6
	steps := f.NextSteps
	y := a.Sub(0, 0, a.W, max(a.H-min(len(steps), max(a.H/3, 1)), 1)).Paragraph(0, strong(f.Summary))
	y = min(y, max(a.H-1, 1))
	if f.CausedBy != "" && y < a.H-1 {
		a.Text(0, y, muted("It follows from "), plain(f.CausedBy), muted(": mend that first."))
		y++
	}
	text := a.From(indent, 0)
	for n, step := range steps {
		if n > 0 && y+len(text.Wrap(step)) > a.H {
			return
		}
		a.Text(0, y, accent(map[bool]string{true: "Next", false: "then"}[n == 0]))
		y = text.Paragraph(y, plain(step))
	}
	if others := len(p.Findings) - 1; others > 0 && y < a.H {
		a.Text(0, a.H-1, muted("The Findings tab has the evidence, and "+count(others, "other finding")+"."))
	}
}

var checkTitles = map[string]string{"hvil": "HVIL", "isolation": "Isolation", "contactors": "Contactors", "precharge": "Precharge", "battery": "Battery"}

// allClear says why there is no finding to show: all is well, or too little is known.
func (p *page) allClear(a area, checkName string) {
	s := widget.NewSheet(a)
	switch c := p.check(checkName); {
	case checkName == "":
		s.Paragraph(plain(p.overall()))
		p.checks(s, a.H-s.Len() >= len(p.Checks))
	case c.Result == diag.Unknown:
		s.Paragraph(plain(sentence("Not judged: " + c.Why)))
	default:
		s.Paragraph(plain(checkTitles[checkName] + ": nothing wrong was found" + p.soFar() + "."))
	}
	if primer := primers[checkName]; s.Len()+len(a.Wrap(primer)) <= a.H {
		s.Paragraph(muted(primer))
	}
	s.Draw(a, 0)
}

// primers say how to read a tab.
var primers = map[string]string{
	"hvil":      "To find a loose connector, move each in turn and watch the strip: a dropout of one frame stays on it.",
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
	text := "No fault was found" + p.soFar() + "."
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

func (p *page) soFar() string {
	if p.Untimed {
		return " in " + count(p.Frames, "frame")
	}
	return " up to " + chart.Clock(p.At)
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

// when gives a time, where the log has any.
func (p *page) when(t time.Duration) string {
	if p.Untimed {
		return "no time"
	}
	return chart.Clock(t)
}

// timing says when a finding began, how often, and whether it lasts.
func (p *page) timing(f *diag.Finding) string {
	text := "since " + chart.Clock(f.First)
	switch {
	case p.Untimed && f.Active:
		text = "present"
	case p.Untimed:
		text = "gone now"
	case !f.Active:
		text = "gone at " + chart.Clock(f.Last)
	}
	if f.Count > 1 {
		text += ", " + strconv.Itoa(f.Count) + " times"
	}
	return text
}

func sentence(text string) string { return strings.TrimRight(text, ".: ") + "." }
