package report

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
	"time"
	"unicode"
	"unicode/utf16"

	"hvdiag/diag"
)

// schema is the version of docs/report.schema.json. Within one, keys are only ever added.
const schema = 1

type jsonReport struct {
	Schema            int                     `json:"schema"`
	Source            jsonSource              `json:"source"`
	Profile           *string                 `json:"profile"`
	Monitor           string                  `json:"monitor,omitempty"`
	Caveat            string                  `json:"caveat,omitempty"`
	VIN               string                  `json:"vin,omitempty"`
	Verdict           diag.Verdict            `json:"verdict"`
	PowerUp           jsonPowerUp             `json:"power_up"`
	Checks            map[string]diag.Verdict `json:"checks"`
	Required          []string                `json:"required"`
	Unjudged          map[string]string       `json:"unjudged"`
	Readings          map[string]jsonReading  `json:"readings"`
	Bricks            []number                `json:"bricks"`
	BrickResistances  []number                `json:"brick_resistances_percent,omitempty"`
	UnderLoad         string                  `json:"unjudged_under_load,omitempty"`
	Findings          []jsonFinding           `json:"findings"`
	AlertsHeard       []string                `json:"alerts_heard,omitempty"`
	TroubleCodes      []jsonTroubleCode       `json:"trouble_codes,omitzero"`
	ECUs              []jsonECU               `json:"ecus,omitzero"`
	Precharges        []jsonPrecharge         `json:"precharges"`
	PrechargesOmitted int                     `json:"precharges_omitted,omitempty"`
	Events            []jsonEvent             `json:"events"`
	EventsOmitted     int                     `json:"events_omitted,omitempty"`
}

type jsonSource struct {
	Name      string   `json:"name"`
	Format    string   `json:"format"`
	Frames    int      `json:"frames"`
	Skipped   int      `json:"skipped"`
	Duration  seconds  `json:"duration_s"`
	From      seconds  `json:"from_s,omitempty"`
	Dropped   int      `json:"dropped"`
	Errors    int      `json:"error_frames"`
	Lost      int      `json:"lost"`
	Untimed   bool     `json:"untimed"`
	Simulated bool     `json:"simulated"`
	Notes     []string `json:"notes"`
}

// jsonFailure stands for a source that could not be read. It has no verdict.
type jsonFailure struct {
	Schema int               `json:"schema"`
	Source map[string]string `json:"source"`
	Error  string            `json:"error"`
}

type jsonReading struct {
	Value       *value     `json:"value"`
	Unit        string     `json:"unit,omitempty"`
	State       diag.State `json:"state"`
	At          seconds    `json:"at_s"`
	Uncertainty number     `json:"uncertainty,omitempty"`
	Bound       string     `json:"bound,omitempty"`
}

type jsonFinding struct {
	Code      string           `json:"code"`
	Severity  diag.Severity    `json:"severity"`
	Basis     diag.Basis       `json:"basis"`
	Active    bool             `json:"active"`
	Count     int              `json:"count"`
	First     seconds          `json:"first_s"`
	Last      seconds          `json:"last_s"`
	Summary   string           `json:"summary"`
	Detail    map[string]value `json:"detail"`
	CausedBy  *string          `json:"caused_by"`
	Evidence  []jsonEvidence   `json:"evidence"`
	NextSteps []string         `json:"next_steps"`
	Effect    string           `json:"effect,omitempty"`
	Routines  []string         `json:"routines"`
}

type jsonEvidence struct {
	Reading string `json:"reading"`
	jsonReading
	Expected string `json:"expected"`
}

type jsonPrecharge struct {
	Start    seconds `json:"start_s"`
	Duration seconds `json:"duration_s"`
	Outcome  string  `json:"outcome"`
	Peak     number  `json:"peak_voltage"`
	Ratio    number  `json:"ratio"`
	Tau      number  `json:"tau_s"`
}

type jsonEvent struct {
	At   seconds `json:"at_s"`
	Text string  `json:"text"`
}

// JSON writes a line for each report.
func JSON(w io.Writer, reports ...Report) error {
	for _, r := range reports {
		line, err := r.marshal()
		if err != nil {
			return err
		}
		if _, err := w.Write(append(escapeHidden(line), '\n')); err != nil {
			return err
		}
	}
	return nil
}

func (r Report) marshal() ([]byte, error) {
	if r.Err != nil {
		return json.Marshal(jsonFailure{schema, map[string]string{"name": r.Source.Name}, r.Err.Error()})
	}
	s := r.Snapshot
	event := func(e diag.Event) jsonEvent { return jsonEvent{seconds(e.At), e.Text} }
	out := jsonReport{
		Schema: schema, Verdict: s.Verdict, AlertsHeard: s.AlertsHeard, PowerUp: powerUpJSON(s.PowerUp),
		Source: jsonSource{
			Name: r.Source.Name, Format: r.Source.Format, Frames: s.Frames, Skipped: r.Source.Skipped,
			Duration: seconds(r.duration()), From: seconds(r.Source.From),
			Dropped: s.Dropped, Errors: s.Errors, Lost: s.Lost,
			Untimed: s.Untimed, Simulated: r.Source.Simulated, Notes: append([]string{}, r.Source.Notes...),
		},
		Checks: map[string]diag.Verdict{}, Required: []string{},
		Unjudged: map[string]string{}, Readings: map[string]jsonReading{},
		Bricks:     each(s.Bricks, func(b diag.Reading) number { return known(b.Number, b.State == diag.Valid) }),
		Findings:   each(s.Findings, findingJSON),
		Precharges: each(s.Precharges, prechargeJSON), PrechargesOmitted: s.PrechargesOmitted,
		Events: each(s.Events, event), EventsOmitted: s.EventsOmitted,
	}
	if s.Untimed && s.At > 0 {
		out.Source.Notes = append(out.Source.Notes,
			"the log has no times, so they are estimated from the messages' periods")
	}
	if s.Profile != nil {
		out.Profile, out.Caveat = &s.Profile.Name, s.Profile.Caveat
	}
	out.addReplies(s)
	out.UnderLoad, out.BrickResistances = underLoad(s), each(s.Sag.Bricks, func(b diag.Reading) number {
		return known(math.Round(b.Number), b.State == diag.Valid)
	})
	if s.Monitor != nil {
		out.Monitor = s.Monitor.Name
	}
	for _, c := range s.Checks {
		if out.Checks[c.Name] = c.Result; c.Required {
			out.Required = append(out.Required, c.Name)
		}
		if c.Result == diag.Unknown {
			out.Unjudged[c.Name] = c.Why
		}
	}
	for _, reading := range s.Readings {
		out.Readings[reading.Name] = readingJSON(reading)
	}
	return json.Marshal(out)
}

func readingJSON(r diag.Reading) jsonReading {
	out := jsonReading{Unit: r.Unit, State: r.State, At: seconds(r.At)}
	if !hasValue(r) {
		return out
	}
	out.Value, out.Uncertainty = (*value)(&r.Value), number(r.Error)
	if r.AtLeast {
		out.Bound = "at_least"
	} else if r.AtMost {
		out.Bound = "at_most"
	}
	return out
}

func findingJSON(f diag.Finding) jsonFinding {
	evidence := func(e diag.Evidence) jsonEvidence { return jsonEvidence{e.Name, readingJSON(e.Reading), e.Expected} }
	out := jsonFinding{
		Code: f.Code, Severity: f.Severity, Basis: f.Basis, Active: f.Active, Count: f.Count,
		First: seconds(f.First), Last: seconds(f.Last), Summary: f.Summary,
		Detail: map[string]value{}, Effect: f.Effect,
		NextSteps: append([]string{}, f.NextSteps...), Routines: append([]string{}, f.Routines...),
		Evidence: each(f.Evidence, evidence),
	}
	if f.CausedBy != "" {
		out.CausedBy = &f.CausedBy
	}
	for key, v := range f.Detail {
		out.Detail[key] = value(v)
	}
	return out
}

func prechargeJSON(p diag.Precharge) jsonPrecharge {
	return jsonPrecharge{seconds(p.Start), seconds(p.Duration), p.Outcome,
		known(p.PeakVoltage, p.Measured), known(p.Ratio, p.Measured), known(p.Tau, p.Tau > 0)}
}

// each maps a list. The result is never nil, which JSON would write as null.
func each[T, U any](list []T, to func(T) U) []U {
	out := make([]U, len(list))
	for i, item := range list {
		out[i] = to(item)
	}
	return out
}

// number is written without the noise of binary arithmetic, and as null if it is not finite.
type number float64

// digits is more than any sensor on a car resolves, and no more than a float32 signal holds.
const digits = 7

func known(x float64, ok bool) number {
	if !ok {
		return number(math.NaN())
	}
	return number(x)
}

func (n number) MarshalJSON() ([]byte, error) {
	x := float64(n)
	switch {
	case math.IsNaN(x), math.IsInf(x, 0):
		return []byte("null"), nil
	case math.Abs(x) < 1e-12: // what is left of scale and offset that cancel; also -0
		return []byte("0"), nil
	case x != math.Trunc(x):
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	}
	return json.Marshal(x)
}

// seconds is written to the microsecond.
type seconds time.Duration

func (s seconds) MarshalJSON() ([]byte, error) {
	micros := time.Duration(s).Round(time.Microsecond).Microseconds()
	return strconv.AppendFloat(nil, float64(micros)/1e6, 'f', -1, 64), nil
}

// value is a word or a number.
type value diag.Value

func (v value) MarshalJSON() ([]byte, error) {
	if v.Word != "" {
		return json.Marshal(v.Word)
	}
	return number(v.Number).MarshalJSON()
}

// escapeHidden escapes the controls and direction marks that JSON allows bare, and a terminal would obey.
func escapeHidden(line []byte) []byte {
	out := make([]byte, 0, len(line)+1)
	for _, r := range string(line) {
		if unicode.IsGraphic(r) {
			out = append(out, string(r)...)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			out = fmt.Appendf(out, `\u%04x`, unit)
		}
	}
	return out
}
