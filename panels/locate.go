package panels

import (
	"slices"

	"hvdiag/diag"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

// Locate tells which tab, and which row of it, best shows a finding.
func Locate(s *diag.Snapshot, code string) Target {
	car, f := vehicleOf(s), s.Finding(code)
	switch area := vocab.Code(code).Area(); {
	case f == nil || s.Profile == nil:
	case area == vocab.AreaHVIL:
		return Target{Tab: HVIL}
	case area == vocab.AreaIsolation:
		return Target{Tab: Isolation}
	case area == vocab.AreaPrecharge:
		for i, try := range slices.Backward(s.Precharges) {
			if view.Outcome(&try) == view.Code(f).Name() {
				return Target{Tab: Precharge, Row: len(s.Precharges) - 1 - i}
			}
		}
		return Target{Tab: Precharge}
	case area == vocab.AreaContactor && !aboutFastCharge(f):
		return Target{Tab: HighVoltage}
	case area != vocab.AreaAlert:
		if i := slices.IndexFunc(car.parts(), func(d *part) bool { return d.concerns(f) }); i >= 0 {
			return Target{Tab: Devices, Row: i}
		}
	}
	return car.findingTarget(code)
}

// findingTarget is a finding's row on the Findings tab.
func (car vehicle) findingTarget(code string) Target {
	row := slices.IndexFunc(car.Findings, func(f diag.Finding) bool { return f.Code == code })
	return Target{Tab: Findings, Row: max(row, 0)}
}
