package report

import "testing"

func TestThePackUnderLoadIsInEachReport(t *testing.T) {
	weak := simulate(t, "battery.weak_brick")
	inOrder(t, write(t, "html", weak), "Battery under load", "Sag against current", "Resistance of each brick", "brick 37: ")
	inOrder(t, write(t, "json", weak), `"pack.resistance"`, `"brick_resistances_percent"`, `"brick":37`)

	parked := simulate(t, "parked")
	for _, format := range []string{"text", "html", "json"} {
		inOrder(t, write(t, format, parked), "one firm acceleration")
	}
}
