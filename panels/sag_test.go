package panels_test

import (
	"testing"

	"hvdiag/diag"
	"hvdiag/panels"
)

// underLoad draws the battery's other view at every size in every theme, and wants some texts at each size.
func underLoad(t *testing.T, s *diag.Snapshot, texts ...string) {
	t.Helper()
	for _, z := range sizes {
		v := z.of(panels.Devices)
		v.Resistance = true
		read(s, v).shows(t, texts...).lacks(t, "↓ more")
		for _, v.Theme = range themes {
			if flaw := flaw(panels.Draw(s, v).Text, v); flaw != "" {
				t.Errorf("%+v: %s", v, flaw)
			}
		}
	}
}

func TestAWeakBrickIsShownUnderLoad(t *testing.T) {
	underLoad(t, simulated(t, "battery.weak_brick"), "mΩ ±", "Brick 37 is weak", "Sag against current", "↑ 37: ")
}

func TestAParkedCarSaysWhatToRecord(t *testing.T) {
	underLoad(t, captured(t, "tesla/vehicle-bus.csv"), "not judged", "acceleration", "the load has not changed")
}

func TestBricksReadUnderAChangingLoadAreNoSpread(t *testing.T) {
	const accelerating = 10e9
	s := engine(t, car("battery.weak_brick", "odd_brick_resistance_factor: 1"), accelerating).Snapshot()
	read(s, medium.of(panels.Devices)).shows(t, "load moved them").lacks(t, "spread")
}
