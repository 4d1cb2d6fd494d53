// Package compare sets two reports of one car side by side. It reads them in their JSON form, so that a log and a
// report that was stored from it give the same result.
package compare

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"hvdiag/diag"
	"hvdiag/internal/vocab"
)

// newestSchema is the latest version of the JSON report.
const newestSchema = 1

// Report is as much of a JSON report as a comparison needs. What an earlier release did not write stays empty.
type Report struct {
	Schema int    `json:"schema"`
	Error  string `json:"error"`
	Source struct {
		Name      string  `json:"name"`
		Duration  float64 `json:"duration_s"`
		Untimed   bool    `json:"untimed"`
		Simulated bool    `json:"simulated"`
	} `json:"source"`
	Profile     string                       `json:"profile"`
	VIN         string                       `json:"vin"`
	Verdict     diag.Verdict                 `json:"verdict"`
	Checks      map[vocab.Check]diag.Verdict `json:"checks"`
	Unjudged    map[vocab.Check]string       `json:"unjudged"`
	LacksLoad   string                       `json:"unjudged_under_load"`
	PowerUp     *PowerUp                     `json:"power_up"`
	Readings    map[string]Reading           `json:"readings"`
	Bricks      []*float64                   `json:"bricks"`
	Findings    []Finding                    `json:"findings"`
	AlertsHeard []string                     `json:"alerts_heard"`

	TroubleCodes []struct{ Code, ECU string }    `json:"trouble_codes"`
	ECUs         []struct{ Name, Answer string } `json:"ecus"`
	Precharges   []struct{ Outcome vocab.Word }  `json:"precharges"`
	Events       []struct{ Text string }         `json:"events"`
}

// PowerUp is how far a car got.
type PowerUp struct {
	Outcome   vocab.Word `json:"outcome"`
	StoppedAt *string    `json:"stopped_at"`
	Steps     []struct {
		Step   vocab.Step `json:"step"`
		Result vocab.Word `json:"result"`
	} `json:"steps"`
}

func (p *PowerUp) known() bool {
	results := []vocab.Word{vocab.Pass, vocab.Warning, vocab.Fault, vocab.Unknown, vocab.NotReached}
	for _, step := range p.Steps {
		if !slices.Contains(vocab.Steps, step.Step) || !slices.Contains(results, step.Result) {
			return false
		}
	}
	return true
}

// Reading is the last value of a quantity.
type Reading struct {
	Value *Value `json:"value"`
	Unit  string `json:"unit,omitempty"`
}

// Value is a number or a word.
type Value diag.Value

// UnmarshalJSON takes either.
func (v *Value) UnmarshalJSON(text []byte) error {
	if text[0] == '"' {
		return json.Unmarshal(text, &v.Word)
	}
	return json.Unmarshal(text, &v.Number)
}

// Finding is something that was wrong.
type Finding struct {
	Code     vocab.Code       `json:"code"`
	Severity diag.Severity    `json:"severity"`
	Summary  string           `json:"summary"`
	CausedBy vocab.Code       `json:"caused_by"`
	Count    int              `json:"count"`
	First    float64          `json:"first_s"`
	Last     float64          `json:"last_s"`
	Detail   map[string]Value `json:"detail"`
	Evidence []struct {
		Reading string `json:"reading"`
	} `json:"evidence"`
	NextSteps []string `json:"next_steps"`
}

// Parse reads one report.
func Parse(text []byte) (*Report, error) {
	const remake = "make one with hvdiag check SOURCE --output report.json"
	var r Report
	decoder := json.NewDecoder(bytes.NewReader(text))
	err := decoder.Decode(&r)
	verdicts := []diag.Verdict{diag.Pass, diag.Warn, diag.Fail, diag.Inconclusive}
	switch {
	case r.Schema > newestSchema:
		return nil, fmt.Errorf("its schema %d is newer than this hvdiag, which reads up to %d: upgrade hvdiag",
			r.Schema, newestSchema)
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, errors.New("the report is cut short: " + remake)
	case err != nil:
		return nil, fmt.Errorf("it is not a report of hvdiag's (%w): %s", err, remake)
	case r.Error != "":
		return nil, fmt.Errorf("the report only says that its source could not be read: %s", r.Error)
	case r.Schema < 1 || !slices.Contains(verdicts, r.Verdict) || r.Findings == nil:
		return nil, errors.New("it is JSON, but not a report of hvdiag's: " + remake)
	case r.PowerUp != nil && !r.PowerUp.known():
		return nil, errors.New("its power_up has steps that this hvdiag does not know: upgrade hvdiag")
	case decoder.More():
		return nil, errors.New("it holds more than one report: keep only the line of the one to compare")
	}
	return &r, nil
}

func (r *Report) finding(code vocab.Code) *Finding {
	if i := slices.IndexFunc(r.Findings, func(f Finding) bool { return f.Code == code }); i >= 0 {
		return &r.Findings[i]
	}
	return nil
}

// value returns a reading's last value, however old, or nil.
func (r *Report) value(id vocab.Reading) *Value { return r.Readings[id.String()].Value }

func (r *Report) ends(id vocab.Reading, word vocab.Word) bool {
	return r.value(id) != nil && vocab.Word(r.value(id).Word) == word
}

// contactorsWere reports whether the pack contactors were in a state at any time.
func (r *Report) contactorsWere(state vocab.Word) bool {
	told := func(e struct{ Text string }) bool { return e.Text == "contactors "+state.Plain() }
	precharged := func(p struct{ Outcome vocab.Word }) bool { return p.Outcome == vocab.OK }
	return r.ends(vocab.ContactorSet, state) || slices.ContainsFunc(r.Events, told) ||
		slices.ContainsFunc(r.Precharges, precharged)
}
