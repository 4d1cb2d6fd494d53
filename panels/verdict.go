package panels

import (
	"slices"
	"strings"

	"hvdiag/diag"
	"hvdiag/internal/vocab"
	"hvdiag/panels/internal/widget"
)

// verdict puts the results of the checks into words.
type verdict struct{ car vehicle }

// result returns the named check's result, or with no name the verdict.
func (v verdict) result(checkName vocab.Check) (health, string) {
	verdict := v.car.Verdict
	if checkName != "" {
		verdict = v.car.Check(checkName).Result
	}
	if verdict == diag.Inconclusive {
		return unknown, "INCONCLUSIVE"
	}
	return verdicts[verdict], styles[verdicts[verdict]].word
}

var checkTitles = map[vocab.Check]string{
	vocab.CheckHVIL:       "HVIL",
	vocab.CheckIsolation:  "Isolation",
	vocab.CheckContactors: "Contactors",
	vocab.CheckPrecharge:  "Precharge",
	vocab.CheckBattery:    "Battery",
}

// allClear says why there is no finding to show: all is well, or too little is known.
func (v verdict) allClear(s *widget.Sheet, rows int, about topic, checkName vocab.Check) {
	switch c := v.car.Check(checkName); {
	case checkName == "":
		s.Paragraph(plain(v.overall()))
		v.checks(s, v.car.Verdict != diag.Pass && rows-s.Len() >= len(v.car.Checks))
	case c.Result == diag.Unknown:
		s.Paragraph(plain(withFullStop("Not judged: " + c.Why)))
	default:
		s.Paragraph(plain(checkTitles[checkName] + ": nothing wrong was found" + v.soFar()))
	}
	if f := v.car.worst(about); f != nil {
		s.Line(noted.marked(""), plain(f.Summary))
	} else if rows > 4 {
		s.Paragraph(muted(readingTips[checkName]))
	}
}

// readingTips say how to read a tab.
var readingTips = map[vocab.Check]string{
	vocab.CheckHVIL: "To find a loose connector, move each in turn and watch the strip: " +
		"every dropout stays on it.",
	vocab.CheckIsolation: "With the contactors open the monitor sees only the pack; " +
		"with them closed, the whole system.",
	vocab.CheckPrecharge: "The link must be near pack voltage before the last contactor closes, " +
		"or the inrush can weld it.",
}

// overall is the verdict in a sentence, where there is no fault or warning to tell of.
func (v verdict) overall() string {
	var missing []string
	for _, c := range v.car.Checks {
		if c.Required && c.Result == diag.Unknown {
			missing = append(missing, checkTitles[vocab.Check(c.Name)])
		}
	}
	text := "No fault was found" + v.soFar()
	if len(missing) > 0 {
		text = "No fault so far, but too little data to judge: " + strings.Join(missing, ", ") + "."
	} else if v.car.Verdict != diag.Pass {
		text = "No fault so far, but too little data for a verdict."
	}
	if text = strings.TrimSpace(v.car.Reservations() + " " + text); !v.car.Recognised {
		text += " The traffic has not shown that this profile fits."
	}
	return text
}

// soFar ends a sentence that tells of the past, which says nothing of a car that has gone quiet.
func (v verdict) soFar() string {
	current := slices.ContainsFunc(v.car.Readings, func(r diag.Reading) bool { return r.State == diag.Valid })
	return either(current, " so far.", " while frames came. No reading is current now.")
}

// checks adds each check's result: on a line of its own with the reason for an unknown, or all on one.
func (v verdict) checks(s *widget.Sheet, fully bool) {
	var brief []span
	for _, c := range v.car.Checks {
		name := verdicts[c.Result].marked(checkTitles[vocab.Check(c.Name)])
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
