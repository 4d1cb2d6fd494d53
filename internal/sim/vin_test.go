package sim

import (
	"regexp"
	"strings"
	"testing"
)

// vin is the one that the car has broadcast.
func (r *rig) vin() string {
	var pages [3]string
	for _, f := range r.frames {
		if f.ID == 0x405 {
			pages[f.Data[0]-0x10] = string(f.Payload()[1:])
		}
	}
	return strings.TrimPrefix(strings.Join(pages[:], ""), "\x00\x00\x00\x00")
}

func TestVINIsBroadcastAndAnswered(t *testing.T) {
	const vin = "1M8GDM9AXKP042788"
	r := newRig(t, "car: {vin: "+vin+"}").run(1)
	if answered := string(r.tester(t, 0x6F0, 0x6F8).read(0xF190)); r.vin() != vin || answered != vin {
		t.Errorf("broadcast %q and answered %q", r.vin(), answered)
	}
	if got := checkDigit(vin); got != 'X' {
		t.Errorf("the check digit is %c", got)
	}
}

func TestEachScenarioIsAnotherCar(t *testing.T) {
	seen, wellFormed := map[string]string{}, regexp.MustCompile(`^[A-HJ-NPR-Z0-9]{17}$`)
	all := append(Scenarios(), scenario(t, "car: {leak_ohm: 40k}"), scenario(t, "car: {leak_ohm: 41k}"))
	for _, s := range all {
		vin := s.start().VIN
		if seen[vin] != "" || !wellFormed.MatchString(vin) {
			t.Errorf("%s has the VIN %s, as has %q", s.Name, vin, seen[vin])
		}
		seen[vin] = s.Name
	}
	if vin := scenario(t, "car:\n  leak_ohm: 40000 # the same").start().VIN; seen[vin] == "" {
		t.Error("another spelling made another car")
	}
	if vin := scenario(t, "healthy", "lv_v: 12").start().VIN; seen[vin] != "healthy" {
		t.Errorf("a change of a setting made healthy another car, %s", vin)
	}
}
