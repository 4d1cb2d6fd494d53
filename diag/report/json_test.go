package report

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"hvdiag/diag"
	"hvdiag/diag/profile"
	"hvdiag/internal/testkit/reference"
	"hvdiag/replay"
)

func decode(t *testing.T, text string) any {
	t.Helper()
	value, err := jsonschema.UnmarshalJSON(strings.NewReader(text))
	if err != nil {
		t.Fatalf("%v in %s", err, text)
	}
	return value
}

// strictSchema is the published one, but refuses a key that it does not describe.
func strictSchema(t *testing.T) *jsonschema.Schema {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(reference.Root(t), "docs", "report.schema.json"))
	if err != nil {
		t.Fatal(err)
	}
	document := decode(t, string(text)).(map[string]any)
	defs, source := document["$defs"].(map[string]any), document["properties"].(map[string]any)["source"]
	for _, object := range []any{document, source, defs["reading"], defs["evidence"], defs["finding"], defs["precharge"]} {
		object.(map[string]any)["unevaluatedProperties"] = false
	}
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("report.json", document); err != nil {
		t.Fatal(err)
	}
	return compiler.MustCompile("report.json")
}

func TestSimulatedReportsMeetTheSchema(t *testing.T) {
	schema := strictSchema(t)
	for _, r := range append(everyKind(t), example()) {
		line := write(t, "json", r)
		if err := schema.Validate(decode(t, line)); err != nil || strings.Count(line, "\n") != 1 {
			t.Errorf("%s: %v\n%s", r.Source.Name, err, line)
		}
	}
	for old, spoilt := range map[string]string{`"verdict":"fault"`: `"verdict":"bad"`, `"value":null`: `"value":0`, `"events":`: `"story":`} {
		if schema.Validate(decode(t, strings.Replace(write(t, "json", example()), old, spoilt, 1))) == nil {
			t.Errorf("the schema allows %s", spoilt)
		}
	}
}

func TestReportsOfRealCapturesMeetTheSchema(t *testing.T) {
	schema := strictSchema(t)
	paths, _ := filepath.Glob(reference.Path(t, "captures/*/*"))
	if len(paths) == 0 {
		t.Fatal("no captures")
	}
	for _, path := range paths {
		log, err := replay.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		r := diagnose(t, path, log, 0)
		log.Close()
		if err := schema.Validate(decode(t, write(t, "json", r))); err != nil {
			t.Errorf("%s: %v", path, err)
		}
		if page := write(t, "html", r); strings.Contains(page, "NaN") {
			t.Errorf("%s: the page draws what is no number", path)
		}
	}
}

// example has one of everything that the JSON can hold.
func example() Report {
	const ms = time.Millisecond
	volts := func(name string, v float64, state diag.State, at time.Duration) diag.Reading {
		return diag.Reading{Name: name, Value: diag.Value{Number: v}, Unit: "V", State: state, At: at}
	}
	return Report{Source: Source{Name: "drive.csv", Format: "gvret-csv", Skipped: 2, From: 100 * ms, Notes: []string{"a note"}}, Snapshot: &diag.Snapshot{
		At: 7000 * ms, Frames: 14801, Dropped: 1, Errors: 2, Lost: 3, Verdict: diag.Fail,
		Profile: &profile.Profile{Name: "tesla-3y"}, Monitor: &profile.Profile{Name: "bender-iso175"},
		Checks: []diag.Check{{Name: "hvil", Result: diag.Fail, Required: true}, {Name: "isolation", Result: diag.Pass}, {Name: "contactors", Result: diag.Pass},
			{Name: "precharge", Result: diag.Unknown, Why: "none was seen"}, {Name: "battery", Result: diag.Warn}},
		Readings: []diag.Reading{
			volts("pack.voltage", 370.40000000000003, diag.Valid, 6800*ms), volts("link.voltage", 655.35, diag.NotAvailable, 6800*ms),
			{Name: "contactor.positive", Value: diag.Value{Word: "closed"}, State: diag.Stale, At: 1000*ms + 1},
			{Name: "isolation.y_capacitance", Value: diag.Value{Number: 1.76e-6}, Unit: "F", State: diag.Valid, Error: 1e-7},
			{Name: "isolation.resistance", Value: diag.Value{Number: 10230000}, Unit: "ohm", State: diag.Valid, AtLeast: true},
		},
		Bricks: []diag.Reading{volts("", 3.858, diag.Valid, 0), volts("", 0, diag.Unseen, 0)},
		Findings: []diag.Finding{
			{Code: "hvil.lid_open", Severity: diag.Fault, Basis: diag.Both, Count: 2, First: 3100 * ms, Last: 4200 * ms, Summary: "The lid is open.",
				Effect: "power_off", Detail: map[string]diag.Value{"reported": {Word: "lid_open"}, "nodes": {Number: 3}}, Routines: []string{"force-hvil"},
				Evidence: []diag.Evidence{{Reading: volts("hvil.out_voltage", 9, diag.Valid, 3100*ms), Expected: "3.24 to 3.96 V"}}, NextSteps: []string{"Close it."}},
			{Code: "contactor.blocked", Severity: diag.Fault, Basis: diag.Reported, Active: true, Count: 1, Summary: "Blocked.", CausedBy: "hvil.lid_open"},
		},
		Precharges: []diag.Precharge{
			{Start: 1000 * ms, Duration: 310 * ms, Outcome: "ok", Measured: true, PeakVoltage: 354, Ratio: 0.997, Tau: 0.039},
			{Start: 6000 * ms, Duration: 1000 * ms, Outcome: "incomplete"},
		},
		Events: []diag.Event{{At: 1300 * ms, Text: "contactors closed"}}, PrechargesOmitted: 4, EventsOmitted: 5,
	}}
}

// The fixture is never changed: whatever schema 1 held, later reports must hold too.
func TestNothingOfSchema1IsLost(t *testing.T) {
	fixture, err := os.ReadFile(reference.Fixture(t, "report-1.json"))
	if err != nil {
		t.Fatal(err)
	}
	if got := write(t, "json", example()); !holds(decode(t, got), decode(t, string(fixture))) {
		t.Errorf("the report no longer holds all of the fixture:\n%s", got)
	}
}

func holds(got, want any) bool {
	switch want := want.(type) {
	case map[string]any:
		object, ok := got.(map[string]any)
		for key, value := range want {
			member, present := object[key]
			ok = ok && present && holds(member, value)
		}
		return ok
	case []any:
		list, ok := got.([]any)
		for i := range want {
			ok = ok && len(list) == len(want) && holds(list[i], want[i])
		}
		return ok
	}
	return reflect.DeepEqual(got, want)
}

func TestNumbersPrintCleanly(t *testing.T) {
	for x, want := range map[float64]string{
		0.30000000000000004: "0.3", float64(float32(3.858)): "3.858", 4330000.000000001: "4330000", 123456789: "123456789",
		math.Copysign(0, -1): "0", -5.7e-14: "0", 7.9e-7: "7.9e-7", math.Inf(1): "null", math.NaN(): "null",
	} {
		if got, err := json.Marshal(number(x)); string(got) != want || err != nil {
			t.Errorf("%v is written as %s, %v; want %s", x, got, err, want)
		}
	}
}
