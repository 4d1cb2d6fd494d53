package report

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
	"unicode"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/diag/profile"
	"hvdiag/internal/sim"
)

// diagnose reports on a source, or with a limit on that much of it.
func diagnose(t testing.TB, name string, r can.Reader, limit time.Duration) Report {
	t.Helper()
	engine, err := diag.New(diag.Options{})
	var f can.Frame
	for monitor := diag.NewMonitor(r, engine); (err == nil || errors.Is(err, can.ErrQuiet)) && (limit == 0 || f.Time < limit); {
		err = monitor.ReadFrame(&f)
	}
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, can.ErrQuiet) {
		t.Fatal(err)
	}
	return Report{Source: Source{Name: name, Format: "test"}, Snapshot: engine.Snapshot()}
}

var simulations sync.Map

// simulate reports on a scenario. Tests share the result, and must not change it.
func simulate(t testing.TB, name string) Report {
	t.Helper()
	if r, ok := simulations.Load(name); ok {
		return r.(Report)
	}
	r := simulateFor(t, name, 0)
	simulations.Store(name, r)
	return r
}

func simulateFor(t testing.TB, name string, limit time.Duration) Report {
	t.Helper()
	scenario, err := sim.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	car, err := sim.New(scenario, sim.Options{Endless: limit > 0})
	if err != nil {
		t.Fatal(err)
	}
	r := diagnose(t, "sim:"+name, car, limit)
	r.Source.Simulated = true
	return r
}

// everyKind returns a report of each scenario, of a silent bus and of a file that cannot be read.
func everyKind(t *testing.T) []Report {
	t.Helper()
	engine, err := diag.New(diag.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return append(each(sim.Scenarios(), func(s *sim.Scenario) Report { return simulate(t, s.Name) }),
		Report{Source: Source{Name: "silent"}, Snapshot: engine.Snapshot()}, broken)
}

var broken = Report{Source: Source{Name: "b.log"}, Err: errors.New("b.log: the log is empty")}

var writers = map[string]func(io.Writer, Report) error{
	"text":    func(w io.Writer, r Report) error { return Text(w, Style{}, r) },
	"ascii":   func(w io.Writer, r Report) error { return Text(w, Style{ASCII: true, Width: 80}, r) },
	"summary": func(w io.Writer, r Report) error { return Summary(w, Style{}, r) },
	"json":    func(w io.Writer, r Report) error { return JSON(w, r) },
	"junit":   func(w io.Writer, r Report) error { return JUnit(w, diag.Fault, r) },
	"html":    func(w io.Writer, r Report) error { return HTML(w, r) },
}

func write(t testing.TB, format string, r Report) string {
	t.Helper()
	var out strings.Builder
	if err := writers[format](&out, r); err != nil {
		t.Fatalf("%s as %s: %v", r.Source.Name, format, err)
	}
	return out.String()
}

// inOrder checks that the text has each of the phrases, one after the other, however it is wrapped.
func inOrder(t *testing.T, text string, phrases ...string) {
	t.Helper()
	rest := strings.Join(strings.Fields(text), " ")
	for _, phrase := range phrases {
		var found bool
		if _, rest, found = strings.Cut(rest, phrase); !found {
			t.Errorf("no %q in its place in\n%s", phrase, text)
			return
		}
	}
}

func TestEveryReportIsWhole(t *testing.T) {
	botched := regexp.MustCompile(`(?i:safe)|NaN|Inf\b|%!|<no value>|<nil>|ZgotmplZ`)
	for _, r := range everyKind(t) {
		for format := range writers {
			text := write(t, format, r)
			if found := botched.FindString(text); found != "" {
				t.Errorf("%s as %s has %q", r.Source.Name, format, found)
			}
			if r.Source.Simulated && !regexp.MustCompile(`\(simulated|Simulated:|"simulated":true|"simulated" value="true"`).MatchString(text) {
				t.Errorf("%s as %s is not labelled as simulated", r.Source.Name, format)
			}
			if format == "ascii" && strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
				t.Errorf("%s is not ASCII:\n%s", r.Source.Name, text)
			}
		}
	}
}

func TestTextTellsWhatHowAndWhatNext(t *testing.T) {
	inOrder(t, write(t, "text", simulate(t, "hvil.lid_open")), "✗ FAULT", "Interlock (HVIL) ✗ fault lid open", "Findings", "hvil.lid_open",
		"How it knows", "9.00 V expected", "What to do next: 1.", "contactor.blocked", "follows from hvil.lid_open", "pack voltage", "Precharges", meterCaveat)
}

func TestACheckIsSummedUpWithoutItsAlerts(t *testing.T) {
	inOrder(t, write(t, "text", simulate(t, "precharge.stalled")), "Contactors ✗ fault blocked, not closing Precharge ✗ fault stalled Battery")
}

func TestAFlappingFaultKeepsReportsShort(t *testing.T) {
	r := simulateFor(t, "flapping", 10*time.Minute)
	if r.Snapshot.EventsOmitted == 0 {
		t.Fatal("the run was too short to fill the engine's lists")
	}
	text := write(t, "text", r)
	if inOrder(t, text, "times between", "the first and the last of"); strings.Count(text, "\n") > 90 {
		t.Errorf("the text is long:\n%s", text)
	}
	if size := len(write(t, "html", r)); size > 150e3 {
		t.Errorf("the page has %d bytes", size)
	}
}

// hostile has markup and escape codes wherever text can come from a file or the bus.
func hostile(text string) Report {
	reading := diag.Reading{Name: "pack.mode", Label: text, Value: diag.Value{Word: text}, State: diag.Valid}
	finding := diag.Finding{Code: "alert." + text, Severity: diag.Fault, Basis: diag.Reported, Check: "hvil", Count: 1, Summary: text + ". " + text,
		NextSteps: []string{text}, Detail: map[string]diag.Value{text: {Word: text}}, Evidence: []diag.Evidence{{Reading: reading, Expected: text}}}
	consequence, note := finding, finding
	consequence.CausedBy, note.Severity = finding.Code, diag.Info
	return Report{Source: Source{Name: text, Format: text, Notes: []string{text}}, Snapshot: &diag.Snapshot{
		Frames: 1, Verdict: diag.Fail, Profile: &profile.Profile{Name: text, Title: text}, Monitor: &profile.Profile{Name: text},
		Checks:   []diag.Check{{Name: "hvil", Result: diag.Fail}, {Name: "precharge", Result: diag.Unknown, Why: text}},
		Readings: []diag.Reading{reading}, Findings: []diag.Finding{finding, consequence, note}, Events: []diag.Event{{Text: text}},
		Precharges: []diag.Precharge{{Outcome: "ok", Curve: []diag.Sample{{Value: math.NaN()}}, Steps: []diag.Step{{Reading: "pack.mode", Word: text}}}},
	}}
}

func FuzzTextStaysText(f *testing.F) {
	f.Add("<script>alert(1)</script>\"'&]]>\x1b[2J\x1b]0;title\a\u009b31m\u202e\r\x00\xff\uffff")
	var every []rune // of the blocks that hold controls, spaces and direction marks
	for r := range rune(0x100) {
		every = append(every, r, 0x2000+r)
	}
	f.Add(string(every))
	f.Fuzz(func(t *testing.T, text string) {
		text += "<blink>"
		for _, r := range []Report{hostile(text), {Source: Source{Name: text}, Err: errors.New(text)}} {
			for format := range writers {
				out := write(t, format, r)
				if i := strings.IndexFunc(out, func(r rune) bool { return r != '\n' && !unicode.IsGraphic(r) }); i >= 0 {
					t.Errorf("%s has a control character: %q", format, out[max(i-40, 0):i+1])
				}
				if slices.Contains([]string{"html", "junit"}, format) && (strings.Contains(out, "<blink>") || !strings.Contains(out, "&lt;blink&gt;")) {
					t.Errorf("%s does not show markup as text", format)
				}
			}
			if err := xml.Unmarshal([]byte(write(t, "junit", r)), new(struct{})); err != nil {
				t.Error(err)
			}
		}
	})
}

func TestColourChangesNothingElse(t *testing.T) {
	r := simulate(t, "hvil.lid_open")
	var coloured bytes.Buffer
	if err := Text(&coloured, Style{Color: true}, r); err != nil {
		t.Fatal(err)
	}
	if bare := regexp.MustCompile("\x1b\\[[0-9;]*m").ReplaceAllString(coloured.String(), ""); bare == coloured.String() || bare != write(t, "text", r) {
		t.Errorf("the coloured text is\n%s", coloured.String())
	}
}

func TestMoment(t *testing.T) {
	for d, want := range map[time.Duration]string{
		3100 * time.Millisecond: "3.10 s", 59999 * time.Millisecond: "1:00.0", 723400 * time.Millisecond: "12:03.4", 24*time.Hour + 15*time.Second: "24:00:15",
	} {
		if got := moment(d); got != want {
			t.Errorf("moment(%v) = %s, want %s", d, got, want)
		}
	}
}
