package tui

import "testing"

func TestAKeyShowsTheBatteryUnderLoad(t *testing.T) {
	r := driving(t, "healthy")
	r.await("PASS")
	r.keys("v")
	r.want("HV battery under load", "Sag against current", "v voltages")
	r.keys("v")
	r.want("v resistance")
	r.wantNo("HV battery under load")
}
