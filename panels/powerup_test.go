package panels_test

import (
	"testing"

	"hvdiag/panels"
)

func TestTheStepsLeadTheHighVoltageTab(t *testing.T) {
	everySize(t, simulated(t, "hvil.lid_open"), panels.HighVoltage,
		"✓ 12 V ─ ✓ controllers ─ ✓ battery ─", "✗ INTERLOCK", "┄ isolation ┄", "request ┄ precharge ┄ closed ┄ support")
	everySize(t, captured(t, "bmw-i3/shut-down.csv"), panels.HighVoltage, "? 12 V ─ ✓ controllers", "✓ closed")
	everySize(t, captured(t, "kona/uds-relay-test.asc"), panels.HighVoltage, "never asked for", "switch the car on")
}
