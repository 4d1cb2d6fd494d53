package report

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"hvdiag/diag"
	"hvdiag/diag/report/internal/compare"
	"hvdiag/internal/plain"
	"hvdiag/internal/prose"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

// Comparison says what became of one report's findings in a later one: which are fixed, which remain, which are new,
// and which the later source could not have shown.
type Comparison struct{ of *compare.Comparison }

// Compare takes two reports as JSON writes them, in this or any earlier release.
func Compare(before, after []byte) (Comparison, error) {
	first, err := compare.Parse(before)
	if err != nil {
		return Comparison{}, fmt.Errorf("BEFORE: %w", err)
	}
	second, err := compare.Parse(after)
	if err != nil {
		return Comparison{}, fmt.Errorf("AFTER: %w", err)
	}
	return Comparison{compare.Of(first, second, firstReadings)}, nil
}

// Doubt says why the two are not, or may not be, the same car. It is "" if nothing speaks against it.
func (c Comparison) Doubt() string { return c.of.Doubt }

// group is the findings that fared alike.
type group struct {
	Title   string
	Level   diag.Verdict
	Changes []compare.Change
	// Open is set for those that the later report has.
	Open bool
}

func (c Comparison) groups() []group {
	return slices.DeleteFunc([]group{
		{"Still there", diag.Fail, c.of.Remaining, true},
		{"New", diag.Fail, c.of.New, true},
		{"Not tested", diag.Unknown, c.of.Untested, false},
		{"Fixed", diag.Pass, c.of.Fixed, false},
	}, func(g group) bool { return len(g.Changes) == 0 })
}

// LevelOf marks a finding by its severity while it is there, and else by its group.
func (g group) LevelOf(change compare.Change) diag.Verdict {
	if _, known := looks[diag.Verdict(change.Severity)]; g.Open && known {
		return diag.Verdict(change.Severity)
	}
	return g.Level
}

// level is the later verdict, unless that would pass a car whose faults were not all put to the test.
func (c Comparison) level() diag.Verdict {
	if v := c.of.After.Verdict; v == diag.Fail || (len(c.of.Untested) == 0 && !c.of.Apart) {
		return v
	}
	return diag.Inconclusive
}

// headline counts the groups.
func (c Comparison) headline() string {
	counted := func(g group) string { return fmt.Sprint(len(g.Changes), " ", strings.ToLower(g.Title)) }
	counts := each(c.groups(), counted)
	if len(counts) == 0 {
		return "Neither source has a fault or a warning."
	}
	return "Faults and warnings: " + prose.List(counts) + "."
}

// Says gives a finding's first sentence, as a thing of the past unless it is there.
func (g group) Says(change compare.Change) string {
	title, _ := splitSummary(diag.Finding{Summary: change.Summary})
	switch {
	case g.Open:
		return title
	case change.Why != "":
		return "Before: " + title + " It may still be there: " + change.Why + "."
	}
	return "Before: " + title
}

// nameOf says what a source was.
func nameOf(r *compare.Report) string {
	if r.Source.Simulated {
		return r.Source.Name + " (simulated)"
	}
	return r.Source.Name
}

// powerUpOf returns a snapshot that holds only a report's power-up. An older report has none.
func powerUpOf(r *compare.Report) view.Snapshot {
	s := view.Of(&diag.Snapshot{})
	if r.PowerUp == nil {
		return s
	}
	if s.PowerUp.Outcome = string(r.PowerUp.Outcome); r.PowerUp.StoppedAt != nil {
		s.PowerUp.StoppedAt = plain.Text(*r.PowerUp.StoppedAt)
	}
	for _, step := range r.PowerUp.Steps {
		stored := diag.PowerUpStep{Name: string(step.Step), Result: string(step.Result)}
		s.PowerUp.Steps = append(s.PowerUp.Steps, stored)
	}
	return s
}

// shownMove is a reading that moved, in words.
type shownMove struct{ Label, Before, After string }

func (c Comparison) moves() []shownMove {
	return each(c.of.Moved, func(m compare.Move) shownMove {
		show := func(v compare.Value) string {
			unit := m.Reading.Spec().Unit
			return diag.Reading{Name: m.Reading.String(), Value: diag.Value(v), Unit: unit, State: diag.Valid}.String()
		}
		return shownMove{m.Reading.Spec().Label, show(m.Before), show(m.After)}
	})
}

type jsonComparison struct {
	Schema    int                   `json:"schema"`
	Before    jsonSide              `json:"before"`
	After     jsonSide              `json:"after"`
	Verdict   diag.Verdict          `json:"verdict"`
	Car       compare.Sameness      `json:"car"`
	Warnings  []string              `json:"warnings"`
	Fixed     []vocab.Code          `json:"fixed"`
	Remaining []vocab.Code          `json:"remaining"`
	New       []vocab.Code          `json:"new"`
	Untested  []vocab.Code          `json:"untested"`
	Why       map[vocab.Code]string `json:"why_untested"`
	Moved     []jsonMove            `json:"moved"`
}

type jsonSide struct {
	Name      string           `json:"name"`
	Simulated bool             `json:"simulated"`
	Profile   string           `json:"profile,omitempty"`
	VIN       string           `json:"vin,omitempty"`
	Verdict   diag.Verdict     `json:"verdict"`
	PowerUp   *compare.PowerUp `json:"power_up"`
}

type jsonMove struct {
	Reading string `json:"reading"`
	Unit    string `json:"unit,omitempty"`
	Before  value  `json:"before"`
	After   value  `json:"after"`
}

// JSON writes one line.
func (c Comparison) JSON(w io.Writer) error {
	codes := func(list []compare.Change) []vocab.Code {
		return each(list, func(change compare.Change) vocab.Code { return change.Code })
	}
	side := func(r *compare.Report) jsonSide {
		return jsonSide{r.Source.Name, r.Source.Simulated, r.Profile, r.VIN, r.Verdict, r.PowerUp}
	}
	of := c.of
	out := jsonComparison{
		Schema: schema, Before: side(of.Before), After: side(of.After), Verdict: of.After.Verdict, Car: of.Car,
		Fixed: codes(of.Fixed), Remaining: codes(of.Remaining), New: codes(of.New), Untested: codes(of.Untested),
		Warnings: []string{}, Why: map[vocab.Code]string{},
		Moved: each(of.Moved, func(m compare.Move) jsonMove {
			return jsonMove{m.Reading.String(), m.Reading.Spec().Unit, value(m.Before), value(m.After)}
		}),
	}
	if of.Doubt != "" {
		out.Warnings = append(out.Warnings, of.Doubt)
	}
	for _, change := range of.Untested {
		out.Why[change.Code] = change.Why
	}
	line, err := json.Marshal(out)
	if err == nil {
		_, err = w.Write(append(escapeHidden(line), '\n'))
	}
	return err
}
