package report_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/diag/report"
	"hvdiag/internal/testkit/reference"
	"hvdiag/replay"
)

// change edits a frame, and reports whether to keep it.
type change func(f *can.Frame) bool

// reportOn returns the JSON report of the real Model 3 capture, after some changes.
func reportOn(t *testing.T, changes ...change) []byte {
	t.Helper()
	log, err := replay.Open(reference.Path(t, "captures/tesla/vehicle-bus.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	engine, _ := diag.New(diag.Options{})
	for {
		var f can.Frame
		if err := log.ReadFrame(&f); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if !slices.ContainsFunc(changes, func(c change) bool { return !c(&f) }) {
			engine.Feed(&f)
		}
	}
	var line bytes.Buffer
	if err := report.JSON(&line, report.Report{Snapshot: engine.Snapshot()}); err != nil {
		t.Fatal(err)
	}
	return line.Bytes()
}

func alertOfBMS(number int) change {
	return func(f *can.Frame) bool {
		if bit := 4 + (number-1)%60; f.ID == 0x320 && int(f.Data[0]&0x0F) == (number-1)/60 {
			f.Data[bit/8] |= 1 << (bit % 8)
		}
		return true
	}
}

func withoutIDs(ids ...uint32) change {
	return func(f *can.Frame) bool { return !slices.Contains(ids, f.ID) }
}

type fates struct {
	Fixed, Remaining, New, Untested []string
	Car                             string
}

func fatesOf(t *testing.T, before, after []byte) (fates, report.Comparison) {
	t.Helper()
	c, err := report.Compare(before, after)
	if err != nil {
		t.Fatal(err)
	}
	var line bytes.Buffer
	var f fates
	if err := errors.Join(c.JSON(&line), json.Unmarshal(line.Bytes(), &f)); err != nil {
		t.Fatal(err)
	}
	return f, c
}

func (f fates) of(code string) string {
	for fate, codes := range map[string][]string{"fixed": f.Fixed, "remaining": f.Remaining, "new": f.New, "untested": f.Untested} {
		if slices.Contains(codes, code) {
			return fate
		}
	}
	return "absent"
}

func TestAFaultIsFixedOnlyIfItCouldHaveShown(t *testing.T) {
	const weak = "alert.BMS_a079_Max_Charge_Level_Exceeded"
	healthy, alerted, leaking := reportOn(t), reportOn(t, alertOfBMS(79)), reportOn(t, alertOfBMS(151))
	idle := strings.NewReplacer(`"value":"closed"`, `"value":"open"`, "contactors closed", "contactors open", `"up"`, `"not_asked"`)
	open := []byte(idle.Replace(string(healthy)))
	withVIN := func(line []byte, vin string) []byte { return slices.Concat([]byte(`{"vin":"`+vin+`",`), line[1:]) }
	for name, c := range map[string]struct {
		before, after []byte
		code, want    string
	}{
		"an alert that has gone":           {alerted, healthy, weak, "fixed"},
		"an alert that stays":              {alerted, alerted, weak, "remaining"},
		"an alert that has come":           {healthy, alerted, weak, "new"},
		"its matrix is filtered out":       {alerted, reportOn(t, withoutIDs(0x320)), weak, "untested"},
		"a leak, measured again":           {leaking, healthy, "isolation.low", "fixed"},
		"a leak outside, contactors open":  {leaking, open, "isolation.low", "untested"},
		"a leak inside, contactors open":   {reportOn(t, alertOfBMS(123)), open, "isolation.low", "fixed"},
		"a leak, and no isolation reading": {leaking, reportOn(t, withoutIDs(0x212)), "isolation.low", "untested"},
		"a weld, contactors never open":    {reportOn(t, alertOfBMS(165)), healthy, "contactor.welded", "untested"},
		"a weld, contactors open":          {reportOn(t, alertOfBMS(165)), open, "contactor.welded", "fixed"},
		"a block, never closed since":      {reportOn(t, alertOfBMS(81)), open, "contactor.blocked", "untested"},
		"the loop is not tested":           {reportOn(t, alertOfBMS(36)), reportOn(t, withoutIDs(0x20A, 0x232, 0x7AA)), "hvil.open", "untested"},
		"the same VIN":                     {withVIN(alerted, "A"), withVIN(healthy, "A"), weak, "fixed"},
		"another VIN":                      {withVIN(alerted, "A"), withVIN(healthy, "B"), weak, "untested"},
	} {
		if f, _ := fatesOf(t, c.before, c.after); f.of(c.code) != c.want {
			t.Errorf("%s: %s is %s, want %s", name, c.code, f.of(c.code), c.want)
		}
	}
}

func TestAWeakPartIsFixedOnlyIfItWasProvoked(t *testing.T) {
	const head = `{"schema":1,"profile":"tesla-3y","verdict":"pass","checks":{"battery":"pass","isolation":"pass"},
		"source":{"duration_s":90},"events":[{"text":"contactors closed"}],`
	before := []byte(head + `"findings":[{"code":"battery.weak_brick","severity":"warning"},
		{"code":"isolation.falling","severity":"warning","detail":{"to_ohm":6e5,"switched_on":"compressor"}}]}`)
	const loaded, running = `"readings":{"pack.resistance":{"value":0.07}}`, `"compressor.state":{"value":"running"}`
	for _, c := range []struct{ after, code, want string }{
		{loaded, "battery.weak_brick", "fixed"},
		{loaded + `,"unjudged_under_load":"Record more."`, "battery.weak_brick", "untested"},
		{`"readings":{}`, "battery.weak_brick", "untested"},
		{`"readings":{"isolation.resistance":{"value":4e6},` + running + `}`, "isolation.falling", "fixed"},
		{`"readings":{"isolation.resistance":{"value":7e5},` + running + `}`, "isolation.falling", "untested"},
		{`"readings":{"isolation.resistance":{"value":4e6}}`, "isolation.falling", "untested"},
	} {
		if f, _ := fatesOf(t, before, []byte(head+`"findings":[],`+c.after+"}")); f.of(c.code) != c.want {
			t.Errorf("%s: %s is %s, want %s", c.after, c.code, f.of(c.code), c.want)
		}
	}
}

func TestATroubleCodeIsFixedOnlyIfItsECUAnswersAgain(t *testing.T) {
	const head = `{"schema":1,"profile":"hyundai-kona","verdict":"inconclusive",`
	before := []byte(head + `"trouble_codes":[{"code":"P0A80","ecu":"battery"}],
		"findings":[{"code":"code.P0A80","severity":"fault","evidence":[{"reading":"code.P0A80"}]}]}`)
	for answer, want := range map[string]string{"none": "fixed", "refused": "untested", "silent": "untested"} {
		after := []byte(head + `"findings":[],"ecus":[{"name":"motor","answer":"none"},{"name":"battery","answer":"` + answer + `"}]}`)
		if f, _ := fatesOf(t, before, after); f.of("code.P0A80") != want {
			t.Errorf("%s: got %+v", answer, f)
		}
	}
}

func TestAReportOfTheReleaseIsCompared(t *testing.T) {
	released, err := os.ReadFile(reference.Fixture(t, "report-1.json"))
	if err != nil {
		t.Fatal(err)
	}
	if f, _ := fatesOf(t, released, reportOn(t)); !slices.Equal(f.Fixed, []string{"hvil.lid_open", "contactor.blocked"}) {
		t.Errorf("got %+v", f)
	}
}

func TestAStoredReportStaysText(t *testing.T) {
	const nasty = `<script>\u001b[2J`
	stored := []byte(strings.ReplaceAll(`{"schema":1,"verdict":"fault","source":{"name":"@"},"vin":"@","profile":"@",
		"power_up":{"outcome":"stopped","stopped_at":"@","steps":[{"step":"supply","result":"fault"}]},
		"findings":[{"code":"@","severity":"@","summary":"@"}],"readings":{"pack.mode":{"value":"@"}}}`, "@", nasty))
	other := []byte(`{"schema":1,"verdict":"pass","vin":"B","findings":[],"readings":{"pack.mode":{"value":"drive"}}}`)
	for _, pair := range [][2][]byte{{stored, other}, {other, stored}} {
		_, c := fatesOf(t, pair[0], pair[1])
		var text, marked bytes.Buffer
		if err := errors.Join(c.Text(&text, report.Style{}), c.HTML(&marked), c.JUnit(&marked, diag.Fault)); err != nil {
			t.Fatal(err)
		}
		if strings.Contains(text.String()+marked.String(), "\x1b") || strings.Contains(marked.String(), "<script") {
			t.Errorf("%s\n%s", &text, &marked)
		}
	}
}

func TestWhatIsNoReportIsRefusedWithItsCause(t *testing.T) {
	const good = `{"schema":1,"verdict":"pass","findings":[]}`
	for text, want := range map[string]string{
		`{"name":"x"}`: "not a report", good[:20]: "cut short", good + "\n" + good: "more than one", `{"schema":2}`: "upgrade",
		`{"schema":1,"error":"no such file"}`: "could not be read", `{"schema":1,"findings":7}`: "not a report",
	} {
		if _, err := report.Compare([]byte(good), []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func FuzzCompare(f *testing.F) {
	released, err := os.ReadFile(reference.Fixture(f, "report-1.json"))
	if err != nil {
		f.Fatal(err)
	}
	f.Add(released, []byte(`{"schema":1,"verdict":"pass","profile":"tesla-3y","findings":[]}`))
	f.Fuzz(func(t *testing.T, before, after []byte) {
		if c, err := report.Compare(before, after); err == nil {
			w := io.Discard
			if err := errors.Join(c.Text(w, report.Style{}), c.HTML(w), c.JSON(w), c.JUnit(w, diag.Fault)); err != nil {
				t.Error(err)
			}
		}
	})
}

func TestAControllersFaultGoesWithItsCause(t *testing.T) {
	const head = `{"schema":1,"profile":"tesla-3y","verdict":"fault","findings":[`
	const lid, state = `{"code":"hvil.lid_open","severity":"fault"}`, `{"code":"controller.fault","severity":"fault","caused_by":"hvil.lid_open"}`
	old, now := []byte(head+lid+"]}"), []byte(head+lid+","+state+`],"power_up":{"outcome":"stopped"}}`)
	if f, _ := fatesOf(t, old, now); f.of("controller.fault") != "remaining" {
		t.Errorf("after a report that could not have had it: %+v", f)
	}
	for outcome, want := range map[string]string{"not_asked": "untested", "up": "fixed"} {
		later := []byte(head + `],"power_up":{"outcome":"` + outcome + `"}}`)
		if f, _ := fatesOf(t, now, later); f.of("controller.fault") != want {
			t.Errorf("%s: %+v", outcome, f)
		}
	}
}

func TestNoSimulationProvesARealRepair(t *testing.T) {
	const weak = "alert.BMS_a079_Max_Charge_Level_Exceeded"
	marked := func(line []byte) []byte {
		return bytes.Replace(line, []byte(`"simulated":false`), []byte(`"simulated":true`), 1)
	}
	alerted, healthy := reportOn(t, alertOfBMS(79)), reportOn(t)
	if f, _ := fatesOf(t, alerted, marked(healthy)); f.of(weak) != "untested" {
		t.Errorf("a real fault, then a simulation: %+v", f)
	}
	if f, _ := fatesOf(t, marked(alerted), healthy); f.of(weak) != "fixed" || f.Car != "different" {
		t.Errorf("a simulated fault, then a log with no mark: %+v", f)
	}
}
