package report

import (
	"strings"
	"testing"

	"hvdiag/diag"
	"hvdiag/diag/profile"
)

func TestWhatATesterWasTold(t *testing.T) {
	zoe, err := profile.Load("renault-zoe1")
	if err != nil {
		t.Fatal(err)
	}
	r := example()
	s := r.Snapshot
	s.Profile, s.VIN = zoe, "VF1AGVYA000000001"
	s.ECUs = []diag.ECU{{Name: "battery", Answer: "codes"}, {Name: "<b>\x1b[2J", Answer: "silent"}}
	s.TroubleCodes = []diag.TroubleCode{{Code: "P0AA6", ECU: "battery", Status: "active", Raw: "0AA6002F", Meaning: "It leaks."}}

	line := write(t, "json", r)
	if err := strictSchema(t).Validate(decode(t, line)); err != nil {
		t.Error(err)
	}
	inOrder(t, line, "documents only", `"vin":"VF1AGVYA000000001"`,
		`"trouble_codes":[{"code":"P0AA6","ecu":"battery","status":"active","raw":"0AA6002F"}]`,
		`"ecus":[{"name":"battery","answer":"codes"}`)
	for _, format := range []string{"text", "html"} {
		text := write(t, format, r)
		inOrder(t, text, s.VIN, "documents only", "Trouble codes", "P0AA6", "active", "It leaks.", "Silent, so codes are unknown")
		if strings.Contains(text, "\x1b") || format == "html" && strings.Contains(text, "unknown: <b>") {
			t.Errorf("an ECU's name does not stay text in %s", format)
		}
	}

	s.TroubleCodes = nil
	inOrder(t, write(t, "json", r), `"trouble_codes":[]`)
	if s.ECUs = nil; strings.Contains(write(t, "json", r), "trouble_codes") {
		t.Error("there is a list of codes, though nobody asked for them")
	}
}
