package diag_test

import (
	"testing"

	"hvdiag/diag"
)

func TestAFullNiroIsNotOvercharged(t *testing.T) {
	for highest, want := range map[float64]diag.Verdict{4.28: diag.Pass, 4.36: diag.Fail} {
		reply := hyundai{egmpVariant, 0, -44, 410.7, 411, highest - 0.02, highest, 2.6e6}
		diagnose(t, new(talk).say("7EC", "%s", reply).frames).is("hyundai-egmp", want)
	}
}

func TestAFullMGIsNotOvercharged(t *testing.T) {
	for highest, want := range map[float64]diag.Verdict{4.24: diag.Pass, 4.32: diag.Fail} {
		k := new(talk).say("789", "62B042 %s", word16(456.25, 0.25))
		k.say("789", "62B058 %s", word16(highest, 0.001)).say("789", "62B059 %s", word16(highest-0.02, 0.001))
		diagnose(t, k.frames).is("mg-zs", want)
	}
}
