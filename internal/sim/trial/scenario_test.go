package trial

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/internal/sim"
)

// follows has the true cause of each code that cannot come by itself.
var follows = map[string]string{
	"hvil.slow_discharge": "hvil.lid_open",
	"contactor.blocked":   "isolation.low",
}

// diagnose runs a scenario through an engine that starts listening at some time.
func diagnose(s *sim.Scenario, from time.Duration) (*diag.Snapshot, error) {
	car, err := sim.New(s, sim.Options{})
	if err != nil {
		return nil, err
	}
	engine, err := diag.New(diag.Options{})
	if err != nil {
		return nil, err
	}
	for f := new(can.Frame); ; {
		switch err := car.ReadFrame(f); {
		case errors.Is(err, io.EOF):
			return engine.Snapshot(), nil
		case f.Time < from:
		case err == nil:
			engine.Feed(f)
		default:
			engine.Advance(f.Time)
		}
	}
}

// judge returns what is wrong with a diagnosis, given the code of the fault, or "" for a healthy car.
// The code must be found, and every other fault and warning must hang under the true cause.
func judge(s *diag.Snapshot, code string) error {
	cause := code
	if follows[code] != "" {
		cause = follows[code]
	}
	var roots []string
	for _, f := range s.Findings {
		if f.CausedBy == "" && (f.Severity != diag.Info || f.Code == code) {
			roots = append(roots, f.Code)
		}
	}
	switch {
	case code == "" && len(roots) == 0 && s.Verdict == diag.Pass:
		return nil
	case code != "" && slices.Equal(roots, []string{cause}) && s.Finding(code) != nil:
		return nil
	}
	var found []string
	for _, f := range s.Findings {
		found = append(found, strings.TrimSuffix(fmt.Sprintf("%s at %.1f s < %s", f.Code, f.First.Seconds(), f.CausedBy), " < "))
	}
	return fmt.Errorf("got %s: %s", s.Verdict, strings.Join(found, "; "))
}

func TestEveryCodeHasAScenario(t *testing.T) {
	var names []string
	for _, s := range sim.Scenarios()[1:] {
		if !strings.HasPrefix(s.Name, "alert.") {
			names = append(names, s.Name)
		}
	}
	if slices.Sort(names); !slices.Equal(names, diag.Codes()) {
		t.Errorf("the scenarios are\n%v, the codes\n%v", names, diag.Codes())
	}
}

func TestEveryScenarioGivesItsOwnCode(t *testing.T) {
	for _, s := range append(sim.Scenarios(), sim.Extras()...) {
		code := s.Name
		switch {
		case s.Name == "flapping":
			code = "hvil.vehicle_open"
		case s.Name == "blocked-tesla-sx":
			continue // its block has no cause on the bus; TestFaultsOfAModelS has it
		case !strings.Contains(code, "."):
			code = ""
		}
		snapshot, err := diagnose(s, 0)
		if err == nil {
			err = judge(snapshot, code)
		}
		if err != nil {
			t.Errorf("%s: %v", s.Name, err)
		}
	}
}
