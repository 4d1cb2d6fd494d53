package routines_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/sim"
	"hvdiag/routines"
)

// wantClear runs clear-codes, and wants an outcome, some words, and that many requests that are no reads.
func (s *socket) wantClear(want routines.Outcome, words string, changes int) {
	s.t.Helper()
	options := routines.Options{Writer: s, Journal: filepath.Join(s.t.TempDir(), "journal.jsonl")}
	result := routines.NewRunner(s.monitor, options).Run(s.t.Context(), request(s.t, "clear-codes"), nil)
	if result.Outcome != want || !strings.Contains(result.Summary, words) || len(s.changes()) != changes {
		s.t.Errorf("%s, %q, after %q", result.Outcome, result.Summary, s.changes())
	}
}

// swapAt puts another car behind the socket a second after the first request that ends so.
func (s *socket) swapAt(end string, other *sim.Scenario) {
	s.instead = func(request string) ([]string, bool) {
		if due := s.now + time.Second; strings.HasSuffix(request, end) {
			s.instead, s.each = nil, func() {
				if s.now >= due {
					s.each = nil
					must(s.t, s.car.(*sim.Car).Switch(other))
				}
			}
		}
		return nil, false
	}
}

func TestClearCodesNoticesAnotherCarOfTheSameModel(t *testing.T) {
	const twin = "car: {profile: hyundai-egmp, running: true, vin: KMH0000000000000X}\n"
	t.Run("before the clear", func(t *testing.T) {
		s := plug(t, "hyundai-egmp", "stored_code: P1B77", "want: standby")
		s.swapAt("7E4 1902AF", scenario(t, twin, "stored_code: P1B77"))
		s.wantClear(routines.Refused, "the VIN was", 0)
	})
	t.Run("in the proof", func(t *testing.T) {
		s := plug(t, "hyundai-egmp", "stored_code: P1B77", "want: standby")
		s.swapAt("14FFFFFF", scenario(t, twin))
		s.wantClear(routines.Unproved, "another car", 1)
	})
}

func TestAUsersListCannotMakeAWeldCodeClearable(t *testing.T) {
	const list = "files:\n  mine.yaml: |\n    version: 1\n    title: Mine\n    known: maker\n" +
		"    codes: [{code: P0AA1, rank: info, means: Nothing much}]\n"
	for code, want := range map[string]struct {
		outcome routines.Outcome
		words   string
		changes int
	}{"P0AA1": {routines.Refused, "the built-in profile agrees", 0}, "P1B77": {routines.Proved, "", 1}} {
		t.Run(code, func(t *testing.T) {
			s := plug(t, "hyundai-egmp", "stored_code: "+code, "want: standby")
			engine, err := diag.New(ownProfile(t, "hyundai-egmp", "[generic, hyundai]", "[generic, hyundai, mine.yaml]", "files:\n", list))
			must(t, err)
			s.monitor = diag.NewMonitor(s, engine)
			s.wantClear(want.outcome, want.words, want.changes)
		})
	}
}

// bolt is a standing Bolt whose battery lists a stored code by OBD alone, and whose second ECU lists one too.
func bolt(t *testing.T, current string, changes ...string) *socket {
	s := plugInto(t, &silence{})
	engine, err := diag.New(ownProfile(t, "chevrolet-bolt", changes...))
	must(t, err)
	s.monitor = diag.NewMonitor(s, engine)
	replies := map[string][]string{
		"7E4 2243AF": {"7EC#056243AFBC00"}, "7E4 22432D": {"7EC#0562432D02BC"}, "7E4 2243A6": {"7EC#046243A6C8"},
		"7DF 010D": {"7E8#03410D00"}, "7DF 0142": {"7E8#04414232C8"},
		"7E4 1902AF": {"7EC#037F1911"}, "7E4 03": {"7EC#0443010AA6"}, "7E7 1902AF": {"7EF#075902FFC1000028"},
	}
	if current != "" {
		replies["7DF 019A"] = framed("7E8", "419A06005B00"+current)
	}
	s.instead = func(request string) ([]string, bool) {
		switch request {
		case "7E4 04":
			replies["7E4 03"] = []string{"7EC#024300"}
			return []string{"7EC#0144"}, true
		case "7E7 14FFFFFF":
			replies["7E7 1902AF"] = []string{"7EF#035902FF"}
			return []string{"7EF#0154"}, true
		}
		return replies[request], true
	}
	return s
}

func TestClearCodesOnACarThatShowsLittle(t *testing.T) {
	const idle = "neither in drive nor charging"
	for name, c := range map[string]struct {
		current string
		changes []string
		outcome routines.Outcome
		words   string
		clears  []string
	}{
		"each in its own form": {"0005", nil, routines.Proved, "", []string{"7E4 04", "7E7 14FFFFFF"}},
		"an airbag unit":       {"0005", []string{"cell monitor", "Airbag unit"}, routines.Proved, "", []string{"7E4 04"}},
		"charging":             {"FF00", nil, routines.Refused, idle, nil},
		"no current":           {"", nil, routines.Refused, idle, nil},
		"no read of a current": {"0005", []string{"  pack.current:", "  # "}, routines.Refused, idle, nil},
	} {
		t.Run(name, func(t *testing.T) {
			s := bolt(t, c.current, c.changes...)
			if s.wantClear(c.outcome, c.words, len(c.clears)); !slices.Equal(s.changes(), c.clears) {
				t.Errorf("it sent %q", s.changes())
			}
		})
	}
}
