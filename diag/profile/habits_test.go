package profile_test

import (
	"strings"
	"testing"
)

func TestHabitsBelongToTheProfile(t *testing.T) {
	const readings = `readings:
  hvil.status: {value: M.a, states: {6: unknown}}
  pack.mode: {value: M.a, states: {6: standby}}
  brick.voltage_min: M.a * 0.6
  brick.voltage_max: M.a * 0.605
`
	const (
		loopVoltage = "  hvil.out_voltage: Absent.b\n"
		untested    = "the car did not test the loop"
	)
	for name, test := range map[string]struct{ more, balancing, why string }{
		"none": {"", "", untested},
		"its own": {
			"habits: {balance_from_v: 3.4, balance_spread_v: 0.01, hvil_untested: it is asleep}",
			"possible", untested + ": it is asleep",
		},
		"a copy of the released Tesla profile": {
			loopVoltage, "charge_too_low", untested + ": its source is off, as it is whenever the car is idle",
		},
		"declined": {loopVoltage + "habits: {}", "", untested},
	} {
		p, err := loadText(t, small+readings+test.more)
		if err != nil {
			t.Fatal(err)
		}
		s := run(t, p, "100#0600000000000000", "100#0600000000000000")
		if balancing, why := s.Reading("pack.balancing").Word, s.Checks[0].Why; balancing != test.balancing || why != test.why {
			t.Errorf("%s: balancing is %q, and the interlock is unknown because %q", name, balancing, why)
		}
	}
	_, err := loadText(t, small+readings+"habits: {balance_from_v: -4}")
	if err == nil || !strings.Contains(err.Error(), "under 0") {
		t.Errorf("a negative voltage gives %v", err)
	}
}
