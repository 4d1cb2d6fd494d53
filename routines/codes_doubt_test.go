package routines_test

import (
	"path/filepath"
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
