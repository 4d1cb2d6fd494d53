package report

import (
	"strings"

	"hvdiag/diag"
	"hvdiag/internal/prose"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

// gist says why a check is unknown, or names its findings, or gives the readings behind its pass.
func gist(s *diag.Snapshot, c diag.Check) string {
	if c.Result == diag.Unknown {
		return c.Why
	}
	var found []string
	for _, f := range s.Findings {
		// An alert's name is long, and adds nothing to a finding of our own.
		adds := len(found) == 0 || !vocab.CarsOwn.Matches(view.Code(&f))
		if f.Check == c.Name && f.Severity != diag.Info && adds {
			found = append(found, inWords(view.Code(&f), c.Name))
		}
	}
	if len(found) > 0 {
		return strings.Join(found, ", ")
	}
	return passed(s, c)
}

// inWords turns hvil.lid_open into "lid open", and pyro.blown, under another check, into "pyro blown".
func inWords(code vocab.Code, check string) string {
	switch {
	case vocab.CarsOwn.Matches(code):
		return string(code.Area()) + " " + shortName(code)
	case code == vocab.HVILVehicleOpen:
		return "open outside the pack"
	case code == vocab.HVILInternalOpen:
		return "open inside the bay"
	case strings.TrimSuffix(check, "s") == string(code.Area()):
		return code.Name().Plain()
	}
	return string(code.Area()) + " " + code.Name().Plain()
}

// passed gives the readings behind a pass.
func passed(s *diag.Snapshot, c diag.Check) string {
	v := view.Of(s)
	now := func(id vocab.Reading) (string, bool) { r := v.Reading(id); return r.String(), r.State == diag.Valid }
	switch vocab.Check(c.Name) {
	case vocab.CheckHVIL:
		if v.LoopClass() == vocab.OK {
			return "loop closed"
		} else if s.Loop.SeenOK && !s.Untimed {
			return "loop last seen closed at " + moment(s.Loop.OKAt)
		}
	case vocab.CheckIsolation:
		resistance, measured := now(vocab.IsolationResistance)
		if limit, ok := now(vocab.IsolationLimit); ok && measured {
			return resistance + ", limit " + limit
		} else if measured {
			return resistance
		} else if estimate, ok := now(vocab.IsolationMeasured); ok {
			return estimate + ", from the pole voltages"
		} else if v.Is(vocab.IsolationStatus, vocab.OK) {
			return "the car says so, and gives no figure"
		}
	case vocab.CheckContactors:
		if state, ok := now(vocab.ContactorSet); ok {
			return state + " at the end"
		} else if r := v.Reading(vocab.ContactorSet); hasValue(r) {
			return "last seen " + r.Word + " at " + moment(r.At)
		}
	case vocab.CheckPrecharge:
		if n := len(s.Precharges) + s.PrechargesOmitted; n > 0 {
			return prose.Count(n, "attempt")
		}
	case vocab.CheckBattery:
		low, haveLow := now(vocab.BrickMin)
		if high, ok := now(vocab.BrickMax); ok && haveLow {
			return "bricks " + strings.TrimSuffix(low, " V") + " to " + high
		}
	}
	return ""
}
