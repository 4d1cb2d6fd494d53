package tui

import "testing"

func TestLookingUpACode(t *testing.T) {
	r := driving(t, "hvil.lid_open")
	r.await("FAULT")
	r.keys("6 /")
	r.want("Look up a code", "hvil.lid_open", "not bolted down")
	r.keys("b m s _ f 0 7 9")
	r.want("BMS_a079_Max_Charge_Level_Exceeded", "refuses to charge")
	r.keys("9 q")
	r.want("is not in the catalogue")
	r.keys("esc")
	r.wantNo("Look up a code")
}
