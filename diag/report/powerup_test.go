package report

import "testing"

func TestReportsLeadWithThePowerUp(t *testing.T) {
	lid := simulate(t, "hvil.lid_open")
	inOrder(t, write(t, "text", lid), "Power-up: stopped at interlock",
		"✓ 12 V ─ ✓ controllers ─ ✓ battery ─ ✗ INTERLOCK ┄ isolation ┄ contactors ┄", "support", "Checks")
	inOrder(t, write(t, "html", lid), "Power-up: stopped at interlock", "INTERLOCK", "not reached", "Findings")
	inOrder(t, write(t, "json", lid),
		`"power_up":{"outcome":"stopped","stopped_at":"interlock","steps":[{"step":"supply","result":"pass"}`)
	inOrder(t, write(t, "json", simulate(t, "healthy")), `"outcome":"up","stopped_at":null`)
}
