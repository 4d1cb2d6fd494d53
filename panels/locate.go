package panels

import (
	"slices"
	"strings"

	"hvdiag/diag"
)

// Locate tells which tab, and which row of it, best shows a finding.
func Locate(s *diag.Snapshot, code string) Target {
	p, f := &page{Snapshot: s}, s.Finding(code)
	switch family, name, _ := strings.Cut(code, "."); {
	case f == nil || s.Profile == nil:
	case family == "hvil":
		return Target{Tab: HVIL}
	case family == "isolation":
		return Target{Tab: Isolation}
	case family == "precharge":
		for i, try := range slices.Backward(s.Precharges) {
			if try.Outcome == name {
				return Target{Tab: Precharge, Row: len(s.Precharges) - 1 - i}
			}
		}
		return Target{Tab: Precharge}
	case family == "contactor" && f.Detail["set"].Word != "fastcharge":
		return Target{Tab: HighVoltage}
	case family != "alert":
		if i := slices.IndexFunc(p.parts(), func(d *part) bool { return d.concerns(f) }); i >= 0 {
			return Target{Tab: Devices, Row: i}
		}
	}
	return p.findingTarget(code)
}

// findingTarget is a finding's row on the Findings tab.
func (p *page) findingTarget(code string) Target {
	return Target{Tab: Findings, Row: max(slices.IndexFunc(p.Findings, func(f diag.Finding) bool { return f.Code == code }), 0)}
}
