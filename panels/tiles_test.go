package panels_test

import (
	"testing"

	"hvdiag/panels"
)

func TestATileShowsAFaultThatOnlyTheCarReports(t *testing.T) {
	everySize(t, simulated(t, "healthy", "alert: BMS_a035_SW_Isolation"), panels.HighVoltage, "✗ see Findings")
}
