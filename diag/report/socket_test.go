package report

import (
	"strings"
	"testing"

	"hvdiag/diag"
	"hvdiag/diag/profile"
)

func TestAPassAtTheSocketSaysWhatItDoesNotShow(t *testing.T) {
	meb, err := profile.Load("vw-meb")
	if err != nil {
		t.Fatal(err)
	}
	cellsOnly := func() *diag.Snapshot {
		return &diag.Snapshot{
			Frames: 9, Profile: meb, Limits: meb.Limits, Verdict: diag.Pass, PowerUp: diag.PowerUp{Outcome: "unknown"},
			Checks: []diag.Check{{Name: "contactors", Result: diag.Unknown}, {Name: "battery", Result: diag.Pass}},
		}
	}
	dead, refusing := cellsOnly(), cellsOnly()
	dead.Readings = []diag.Reading{{Name: "link.voltage", State: diag.Valid, Value: diag.Value{Number: 2}}}
	refusing.ECUs = []diag.ECU{{Name: "battery", Answer: "refused"}}
	for want, s := range map[string]*diag.Snapshot{
		"does not show whether high voltage comes up. Only battery could be judged": cellsOnly(),
		"High voltage is not up: the link reads 2.00 V":                             dead,
		"The battery did not give its trouble codes":                                refusing,
	} {
		if got := headline(s); !strings.Contains(got, want) || strings.Contains(got, "Nothing wrong") {
			t.Errorf("the first line is %q, want %q in it", got, want)
		}
	}
}
