package routines_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/routines"
)

// clearCodes runs the routine, and returns the journal as it was when the first clear reached the car.
func (s *socket) clearCodes() (result routines.Result, journal string) {
	s.t.Helper()
	path, instead := filepath.Join(s.t.TempDir(), "journal.jsonl"), s.instead
	s.instead = func(request string) ([]string, bool) {
		if journal == "" && s.changes() != nil {
			text, _ := os.ReadFile(path)
			journal = string(text)
		}
		if instead == nil {
			return nil, false
		}
		return instead(request)
	}
	routine, err := routines.Named("clear-codes")
	must(s.t, err)
	runner := routines.NewRunner(routines.NewPoller(s.monitor, s), routines.Options{Writer: s, Journal: path})
	return runner.Run(s.t.Context(), routines.Request{Routine: routine}, nil), journal
}

const mendedLoop = "running: true, want: support}\ntimeline: [{at: 0s, for: 1s, lid_ohm: open}]\n"

func TestClearCodesOnAMendedCar(t *testing.T) {
	for _, c := range []struct {
		car, setting, saved string
		clears              []string
	}{
		{"obd-egmp-mended", "seed: 1", "59 02 FF 0A A6 00 28", []string{"7E4 14FFFFFF"}},
		{"hyundai-egmp", "stored_code: P1B77", "59 02 FF 1B 77 00 28", []string{"7E4 14FFFFFF"}},
		{"car: {profile: hyundai-kona, " + mendedLoop, "seed: 1", "58 01 0A 0A 20", []string{"7E4 14FFFFFF", "7E2 14FF00"}},
		{"nissan-leaf", "stored_code: P0AA6", "59 02 4E 0A A6 00 08", []string{"79B 14FFFFFF"}},
		{"car: {profile: bmw-i3, running: true}\n", "stored_code: 21F0DF", "59 02 FF 21 F0 DF 28", []string{"6F1 14FFFFFF"}},
		{"vw-meb", "stored_code: 00A55D", "59 02 FF 00 A5 5D 28", []string{"17FC007B 14FFFFFF"}},
	} {
		t.Run(c.car, func(t *testing.T) {
			t.Parallel()
			s := plug(t, c.car, c.setting)
			result, journal := s.clearCodes()
			if result.Outcome != routines.Proved || !slices.Equal(s.changes(), c.clears) {
				t.Fatalf("%s: %s It sent %q", result.Outcome, result.Summary, s.changes())
			}
			if !strings.Contains(journal, c.saved) {
				t.Errorf("before the first clear the journal had:\n%s", journal)
			}
		})
	}
}

func TestClearCodesRefuses(t *testing.T) {
	const stored, kept = "stored_code: P0AA6", "no weld, and no code that must stay"
	list := func(id, reply string) func(*socket) {
		return func(s *socket) { s.answer(map[string][]string{id: {reply}}) }
	}
	for name, c := range map[string]struct {
		car, guard string
		settings   []string
		arrange    func(*socket)
	}{
		"no codes":                {"hyundai-egmp", "trouble codes read", nil, nil},
		"a stored weld":           {"hyundai-egmp", kept, []string{"stored_code: P0AA1"}, nil},
		"a weld by VW's number":   {"vw-meb", kept, []string{"stored_code: 00A508"}, nil},
		"a welded relay":          {"hyundai-egmp", kept, []string{"stored_code: P0AE2"}, nil},
		"what may be a weld":      {"hyundai-egmp", kept, []string{"stored_code: P1B76"}, nil},
		"a slow discharge":        {"hyundai-egmp", kept, []string{"stored_code: P0C76"}, nil},
		"an unknown code":         {"hyundai-egmp", kept, []string{"stored_code: P1FFE"}, nil},
		"a crash":                 {"bmw-i3", "no other fault", []string{"stored_code: 21F0CA", "want: standby"}, nil},
		"a weld in another ECU":   {"hyundai-kona", kept, []string{stored}, list("7E3 1800FF00", "7EB#0558010AA420")},
		"a battery that refuses":  {"nissan-leaf", "trouble codes read", nil, func(s *socket) { s.answer(map[string][]string{"79B 1902AF": {"7BB#037F1911"}}) }},
		"a leak":                  {"obd-egmp-leak", "isolation above the limit", nil, nil},
		"a leak with no reading":  {"nissan-leaf", "isolation above the limit", []string{"leak_ohm: 50k", "leak_side: internal"}, nil},
		"an open loop":            {"obd-i3", "no HVIL fault", nil, nil},
		"a loop known by a code":  {"hyundai-egmp", "no HVIL fault", []string{"lid_ohm: open"}, nil},
		"a flat cell":             {"hyundai-egmp", "no other fault", []string{stored, "odd_brick_v: -2"}, nil},
		"moving":                  {"hyundai-egmp", "standing still", []string{stored, "want: drive"}, nil},
		"a moving Leaf":           {"nissan-leaf", "standing still", []string{stored, "want: drive"}, nil},
		"live, and with no speed": {"bmw-i3", "standing still", []string{"stored_code: 21F0DF"}, nil},
		"charging":                {"hyundai-egmp", "neither in drive nor charging", []string{stored, "want: ac_charge"}, nil},
		"an unknown make":         {"obd-unknown", "trouble codes read", nil, nil},
		"a flat 12 V battery":     {"hyundai-egmp", "the car can be asked", []string{stored, "want: standby", "lv_v: 9.8"}, nil},
		"another tester": {"hyundai-egmp", "no other tester", []string{stored},
			func(s *socket) { s.every(2*time.Second, func() { s.put("7E2#023E80") }) }},
		"a weld that comes just before the clear": {"hyundai-egmp", kept, []string{stored}, func(s *socket) {
			s.instead = func(request string) ([]string, bool) {
				saved := slices.ContainsFunc(s.requests, func(r string) bool { return strings.HasPrefix(r, "7E4 1904") })
				return framed("7EC", "5902FF0AA600280AA1002F"), saved && request == "7E4 1902AF"
			}
		}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := plug(t, c.car, c.settings...)
			if c.arrange != nil {
				c.arrange(s)
			}
			result, _ := s.clearCodes()
			if result.Outcome != routines.Refused || !strings.Contains(result.Summary, `"`+c.guard+`"`) || s.changes() != nil {
				t.Errorf("%s: %s It sent %q", result.Outcome, result.Summary, s.changes())
			}
		})
	}
}

func TestClearCodesIsProvedOnlyByASecondRead(t *testing.T) {
	for name, c := range map[string]struct {
		car, setting, says string
		want               routines.Outcome
	}{
		"a code that comes back":         {"obd-meb", "seed: 1", "holds 00A52F", routines.Failed},
		"an ECU that only says yes":      {"obd-egmp-mended", "diagnostics: idle", "holds P0AA6", routines.Failed},
		"an ECU that refuses":            {"obd-egmp-mended", "diagnostics: refusing", "7F 14 22", routines.Failed},
		"an ECU that is pending forever": {"obd-egmp-mended", "diagnostics: pending", "pending", routines.Failed},
		"no list afterwards":             {"obd-egmp-mended", "seed: 1", "did not give its codes", routines.Unproved},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := plug(t, c.car, c.setting)
			s.instead = func(request string) ([]string, bool) {
				return nil, c.want == routines.Unproved && s.changes() != nil && strings.HasPrefix(request, "7E4 19")
			}
			result, _ := s.clearCodes()
			if result.Outcome != c.want || !strings.Contains(result.Summary, c.says) || len(s.changes()) != 1 {
				t.Errorf("%s: %s It sent %q", result.Outcome, result.Summary, s.changes())
			}
		})
	}
}

func TestFindingsNameClearCodesWhereItMayRun(t *testing.T) {
	for code, want := range map[string]bool{"P0AA6": true, "P0A0A": true, "P1B77": true, "P0AA1": false, "P1B76": false} {
		_, found := plug(t, "hyundai-egmp", "stored_code: "+code).scan(t.Context())
		if got := slices.Contains(found.Findings[0].Routines, "clear-codes"); got != want {
			t.Errorf("%s: the next steps are %q", code, found.Findings[0].NextSteps)
		}
	}
	if _, found := plug(t, "obd-unknown").scan(t.Context()); len(found.Findings[0].Routines) > 0 {
		t.Errorf("an unknown make is offered %q", found.Findings[0].Routines)
	}
}
