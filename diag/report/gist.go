package report

import (
	"strings"

	"hvdiag/diag"
)

// gist says why a check is unknown, or names its findings, or gives the readings behind its pass.
func gist(s *diag.Snapshot, c diag.Check) string {
	if c.Result == diag.Unknown {
		return c.Why
	}
	var found []string
	for _, f := range s.Findings {
		// An alert's name is long, and adds nothing to a finding of our own.
		if f.Check == c.Name && f.Severity != diag.Info && (len(found) == 0 || !strings.HasPrefix(f.Code, "alert.")) {
			found = append(found, inWords(f.Code, c.Name))
		}
	}
	if len(found) > 0 {
		return strings.Join(found, ", ")
	}
	return passed(s, c)
}

// inWords turns hvil.lid_open into "lid open", and pyro.blown, under another check, into "pyro blown".
func inWords(code, check string) string {
	area, name, _ := strings.Cut(code, ".")
	name = strings.NewReplacer("vehicle_open", "open outside the pack", "internal_open", "open inside the bay").Replace(name)
	if strings.HasPrefix(check, area) {
		return spaced(name)
	}
	return area + " " + spaced(name)
}

// passed gives the readings behind a pass.
func passed(s *diag.Snapshot, c diag.Check) string {
	now := func(name string) (string, bool) { r := s.Reading(name); return r.String(), r.State == diag.Valid }
	switch c.Name {
	case "hvil":
		if s.Loop.Class == "ok" {
			return "loop closed"
		} else if s.Loop.SeenOK && !s.Untimed {
			return "loop last seen closed at " + moment(s.Loop.OKAt)
		}
	case "isolation":
		resistance, measured := now("isolation.resistance")
		if limit, ok := now("isolation.limit"); ok && measured {
			return resistance + ", limit " + limit
		} else if measured {
			return resistance
		} else if estimate, ok := now("isolation.measured"); ok {
			return estimate + ", from the pole voltages"
		} else if s.Reading("isolation.status").Is("ok") {
			return "the car says so, and gives no figure"
		}
	case "contactors":
		if state, ok := now("contactor.set"); ok {
			return state + " at the end"
		} else if r := s.Reading("contactor.set"); hasValue(r) {
			return "last seen " + r.Word + " at " + moment(r.At)
		}
	case "precharge":
		if n := len(s.Precharges) + s.PrechargesOmitted; n > 0 {
			return count(n, "attempt")
		}
	case "battery":
		low, haveLow := now("brick.voltage_min")
		if high, ok := now("brick.voltage_max"); ok && haveLow {
			return "bricks " + strings.TrimSuffix(low, " V") + " to " + high
		}
	}
	return ""
}
