package panels

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"hvdiag/diag"
	"hvdiag/panels/internal/canvas"
	"hvdiag/panels/internal/chart"
	"hvdiag/panels/internal/ink"
	"hvdiag/panels/internal/widget"
)

// card closes a tab with what it all means and what to do next: the chief finding of a topic, or
// else the result of the named check, or with no name of them all. It takes the rows that it needs
// from the foot of the area, up to most, and returns those above. The buttons sit on its top edge.
func (p *page) card(a area, most int, about topic, checkName string) area {
	f := p.chief(func(f *diag.Finding) bool { return about(f) && f.Severity != diag.Info })
	edges, frame := 1, widget.Rule
	if most >= 7 {
		edges, frame = 2, widget.Box
	}
	s := widget.NewSheet(a.Inset(edges, 0))
	h, word := p.result(checkName)
	title, line := []span{h.shout(word)}, ink.Faint
	if f != nil {
		h = severities[f.Severity]
		title, line = []span{h.shout(looks[h].word), muted(" " + p.timing(f))}, h.ink()
		advice(s, most-edges, f)
	} else {
		p.allClear(s, most-edges, about, checkName)
	}
	rest, box := a.SplitY(a.H - min(s.Len()+edges, most))
	s.Draw(frame(box, line, title...), 0)
	if f != nil {
		p.link(box, p.findingTarget(f.Code))
	}
	p.buttons(box.Inset(2, 0).From(box.Width(title[0])+1, 0).Row(0))
	return rest
}

// cardRows is the most that a card may take of a tab.
func cardRows(a area) int { return between(5, 24, a.H, 12) }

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

// advice adds a finding's summary and next steps, in at most so many rows. Short of room, it leaves
// out the later steps, and then the summary's later sentences.
func advice(s *widget.Sheet, rows int, f *diag.Finding) {
	const indent = 6
	height := func(indent int, text string) int { return len(s.Measure.From(indent, 0).Wrap(text)) }
	steps, wanted, needed := slices.Clone(f.NextSteps), height(0, f.Summary), 0
	for _, step := range steps {
		wanted += height(indent, step)
	}
	for n, step := range steps {
		caution := strings.HasPrefix(step, "Before you touch")
		if caution && wanted > rows {
			steps[n] = "Power down, and prove a part dead with a meter before you touch it."
		}
		if needed += height(indent, steps[n]); !caution {
			break
		}
	}
	summary := f.Summary
	for height(0, summary)+needed > rows && strings.Contains(summary, ". ") {
		summary = summary[:strings.LastIndex(summary, ". ")+1]
	}
	s.Paragraph(strong(summary))
	if f.CausedBy != "" && s.Len()+needed < rows {
		s.Line(follows(f))
	}
	for n, step := range steps {
		label := accent(either(n == 0, "Next", "then"))
		if s.Len()+height(indent, step) > rows { // half a step could mislead
			s.Line(label, muted(either(n == 0, "  see the Findings tab", "  more on the Findings tab")))
			return
		}
		s.Item(indent, label, plain(step))
	}
}

func follows(f *diag.Finding) span {
	return canvas.In(ink.Warn, "It follows from "+f.CausedBy+": mend that first.")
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
