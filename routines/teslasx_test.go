package routines_test

import (
	"context"
	"strings"
	"testing"
	"time"

	"hvdiag/diag"
	"hvdiag/routines"
)

const (
	blockedModelS = "blocked-tesla-sx"
	clearBlock    = "clear-blocked-contactors"
	published     = "31010401"
)

// atAModelS returns a rig as on a real car: hvdiag joins it late, with the profile's bytes and the user's key.
func atAModelS(t *testing.T, name string, settings ...string) *rig {
	r := newRig(t, name, settings...)
	r.options.Bindings, r.options.Key = nil, r.options.SimulatorKey
	r.connect(diag.Options{})
	return r
}

func TestAModelSIsClearedWithThePublishedIdentifier(t *testing.T) {
	for _, rail := range []string{"auto", "on"} {
		t.Run("drive rail "+rail, func(t *testing.T) {
			r := atAModelS(t, blockedModelS, "drive_rail: "+rail)
			cautioned := false
			result := r.runner.Run(context.Background(), request(t, clearBlock), func(p routines.Progress) {
				cautioned = cautioned || strings.Contains(p.Text, "cannot see why") && r.count(published) == 0
			})
			if result.Outcome != routines.Proved || !cautioned {
				t.Errorf("%s, cautioned %v: %s", result.Outcome, cautioned, result.Summary)
			}
			r.wantSent(published, 1)
			r.wantContactors("closed")
		})
	}
}

func TestAModelSNeedsTheUsersKey(t *testing.T) {
	r := atAModelS(t, blockedModelS)
	r.configure(func(o *routines.Options) { o.Key = nil })
	r.run(clearBlock, routines.NotRun, "ships no key")
}

func TestAModelSHasNoOtherRoutine(t *testing.T) {
	r := newRig(t, blockedModelS)
	for _, routine := range routines.Catalogue() {
		if binds := r.runner.Binds(routine, r.monitor.Snapshot()); binds != (routine.Name == clearBlock) {
			t.Errorf("%s is bound: %v", routine.Name, binds)
		}
	}
}

func TestTheGuardsOfAModelSFailClosed(t *testing.T) {
	const car = "duration: 12s\ncar: {profile: tesla-sx, running: true, want: support, controller: fault}"
	for setting, words := range map[string]string{
		"controller: ok":                    "no block to clear",
		"controller: weld":                  "welded",
		"positive: welded":                  "welded",
		"lid_ohm: open":                     "no HVIL fault",
		"leak_ohm: 40k|leak_side: internal": "isolation above the limit",
		"lost_sensor: isolation":            "isolation above the limit",
		"lost_sensor: bricks":               "no other fault",
		"lost_sensor: temperature":          "no other fault",
		"odd_brick_v: -2":                   "battery.brick_undervoltage",
		"temperature_degc: 70":              "battery.temperature",
	} {
		t.Run(setting, func(t *testing.T) {
			r := atAModelS(t, car, strings.Split(setting, "|")...)
			r.run(clearBlock, routines.Refused, words)
		})
	}
}

func TestAModelSWhoseLinkStaysUpIsNotCleared(t *testing.T) {
	r := atAModelS(t, blockedModelS, "drive_rail: on")
	r.wait(time.Second)
	r.forge("DI_hvBusStatus", "DI_linkVoltage", 370)
	r.run(clearBlock, routines.Refused, "weld")
}

func TestAModelSThatFallsSilentIsNotCleared(t *testing.T) {
	r := atAModelS(t, blockedModelS)
	r.wait(4 * time.Second)
	r.mute(0x212)
	r.wait(2 * time.Second)
	r.run(clearBlock, routines.Refused, "")
}

func TestAModelSWhoseBricksAreUnheardIsNotCleared(t *testing.T) {
	r := atAModelS(t, blockedModelS)
	r.mute(0x332, 0x6F2)
	r.run(clearBlock, routines.Refused, "lowest brick")
}

func TestAModelSWhoseCauseIsStillThereBlocksAgain(t *testing.T) {
	r := atAModelS(t, "duration: 8s\ncar: {profile: tesla-sx, want: support, positive: coil_open}")
	r.run(clearBlock, routines.Failed, "")
	r.wantSent(published, 1)
}
