package diag_test

import (
	"slices"
	"strings"
	"testing"

	"hvdiag/diag"
)

func codesOf(list []diag.Explanation) (codes []string) {
	for _, e := range list {
		codes = append(codes, e.Code)
	}
	return codes
}

func TestEveryFindingIsExplained(t *testing.T) {
	for _, code := range diag.Codes() {
		found, _ := diag.Explain(strings.ToUpper(code))
		if len(found) != 1 || found[0].Meaning == "" || len(found[0].Causes) == 0 || len(found[0].NextSteps) == 0 {
			t.Errorf("%s needs a meaning, usual causes and a step, in its rule or in profile/codes/findings.yaml: %+v", code, found)
		}
	}
}

func TestACodeIsFoundHoweverItIsTyped(t *testing.T) {
	isolation := []string{"BMS_a035_SW_Isolation", "BMS_w035_SW_Isolation"}
	for typed, want := range map[string][]string{
		"BMS_a035": isolation, "bms_f035": isolation, "BMS a035": isolation, "alert.BMS_a035_SW_Isolation": isolation,
		"HVP_a026": {"HVP_w026_HvilFault"}, "dif_a012": {"DIF_a012_hvilNotClosed"}, "BMS_a163": {"BMS_a163", "BMS_a163_GridFormAborted"},
		"P0AA6": {"P0AA6"}, "p0aa6-00": {"P0AA6"}, "code.P1B77": {"P1B77"}, "p330a": {"P330A"}, "21f235": {"21F235"},
		"P3302-P3331": {"P3302"}, "21F231-21F240": {"21F231"},
		"42333": {"00A55D"}, "P1CAC": {"00A64C"}, "cp_a012": {"CP_a012_ledDriver"}, "stop_request": {"stop_request"}, "FellOpen": {"FellOpen"},
	} {
		found, _ := diag.Explain(typed)
		if !slices.Equal(codesOf(found), want) {
			t.Errorf("%s gives %v, want %v", typed, codesOf(found), want)
		}
		for _, e := range found {
			if e.Meaning == "" || len(e.NextSteps) == 0 || (e.Severity != "" && len(e.Causes) == 0) {
				t.Errorf("%s: %+v", typed, e)
			}
		}
	}
}

func TestAProfileNarrowsALookUp(t *testing.T) {
	found, _ := diag.Explain("bms_f035", named(t, "tesla-3y").Profiles...)
	if len(found) != 1 || found[0].Finding != "isolation.low" || !slices.Contains(found[0].Routines, "clear-isolation") {
		t.Errorf("got %+v", found)
	}
	leaf := named(t, "nissan-leaf").Profiles
	if found, _ := diag.Explain("P1B77", leaf...); found != nil {
		t.Errorf("one maker's code is explained for another: %+v", found)
	}
	if found, _ := diag.Explain("isolation.low", leaf...); slices.Contains(found[0].Routines, "clear-isolation") {
		t.Errorf("a Leaf is offered %v", found[0].Routines)
	}
}

func TestAnUnknownCodeGetsTheNearest(t *testing.T) {
	for typed, want := range map[string]string{
		"hvil.lid_opne": "hvil.lid_open", "BSM_a079": "BMS_a079_Max_Charge_Level_Exceeded", "a079": "BMS_a079_Max_Charge_Level_Exceeded",
		"P0AAC": "P0AAB", "BMS_a125": "BMS_a124_Battery_Coolant_Flood", "coolant pack": "BMS_a124_Battery_Coolant_Flood",
	} {
		if found, nearest := diag.Explain(typed); found != nil || !slices.Contains(codesOf(nearest), want) {
			t.Errorf("%s gives %v and %v, want %s", typed, codesOf(found), codesOf(nearest), want)
		}
	}
	for _, typed := range []string{"", " ", "\x1b[2J", "alert.", strings.Repeat("x", 5000)} {
		if found, nearest := diag.Explain(typed); len(found)+len(nearest) > 0 && typed != "alert." {
			t.Errorf("%q gives %v and %v", typed, codesOf(found), codesOf(nearest))
		}
	}
}
