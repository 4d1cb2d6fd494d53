package diag_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
)

var stepMarks = map[string]string{"pass": "+", "warning": "!", "fault": "X", "unknown": "?", "not_reached": "."}

// poweredUp checks the outcome, with the step that it stopped at, and a mark for each step's result.
func (r result) poweredUp(outcome, row string) result {
	r.t.Helper()
	var marks string
	for _, step := range r.PowerUp.Steps {
		marks += stepMarks[step.Result]
	}
	if got := strings.TrimSpace(r.PowerUp.Outcome + " " + r.PowerUp.StoppedAt); got != outcome || marks != row {
		r.t.Errorf("the power-up is %q, %s; want %q, %s", got, marks, outcome, row)
	}
	return r
}

// advises checks that a finding's next steps have each of some phrases.
func (r result) advises(code string, phrases ...string) result {
	r.t.Helper()
	f := r.Finding(code)
	if f == nil {
		r.t.Fatalf("no %s among %v", code, r.Findings)
	}
	for _, phrase := range phrases {
		if !strings.Contains(strings.Join(f.NextSteps, " "), phrase) {
			r.t.Errorf("the next steps of %s do not say %q: %q", code, phrase, f.NextSteps)
		}
	}
	return r
}

// looped plays a recording several times over, with its time running on.
func looped(frames []can.Frame, times int) (all []can.Frame) {
	for n := range times {
		for _, f := range frames {
			f.Time += time.Duration(n) * (frames[len(frames)-1].Time + time.Millisecond)
			all = append(all, f)
		}
	}
	return all
}

func without(frames []can.Frame, ids ...uint32) []can.Frame {
	return slices.DeleteFunc(slices.Clone(frames), func(f can.Frame) bool { return slices.Contains(ids, f.ID) })
}

func until(frames []can.Frame, end time.Duration) []can.Frame {
	return slices.DeleteFunc(slices.Clone(frames), func(f can.Frame) bool { return f.Time > end })
}

func TestThePowerUpOfRealCars(t *testing.T) {
	for _, c := range []struct{ name, outcome, row string }{
		{"tesla/vehicle-bus.csv", "up", "++++++++++"},
		{"bmw-i3/start-charging.csv", "up", "?+?++++++?"},
		{"bmw-i3/shut-down.csv", "up", "?+?++++++?"},
		{"kona/off-ready-off.csv", "up", "+++??+++++"},
		{"kona/obd-scan.csv", "unknown", "??????????"},
		{"leaf/start-up.log", "up", "?+?+?++++?"},
		{"leaf/lone-pack-loop-open.txt", "stopped interlock", "?+?X......"},
		{"bmw-phev/lone-pack.csv", "stopped interlock", "?+?X......"},
	} {
		t.Run(c.name, func(t *testing.T) { diagnose(t, capture(t, "captures/"+c.name)).poweredUp(c.outcome, c.row) })
	}
	ignitionOnly := until(capture(t, "captures/leaf/start-up.log"), 450*time.Millisecond)
	diagnose(t, ignitionOnly).is("nissan-leaf", diag.Pass).poweredUp("not_asked", "?+?+?+....")
	drive := capture(t, "captures/tesla/scanmytesla-drive.txt")
	if got := diagnose(t, drive, named(t, "tesla-3y")).PowerUp.Outcome; got != "up" {
		t.Errorf("a car that draws 148 A is %s", got)
	}
}

func TestRealCapturesWithAFault(t *testing.T) {
	leaf := diagnose(t, capture(t, "captures/leaf/lone-pack-loop-open.txt")).is("nissan-leaf", diag.Fail).finds("hvil.open")
	within(t, "the time of 458 frames of 10 ms", leaf.At.Seconds(), 4.58, 0.05)
	diagnose(t, capture(t, "captures/bmw-i3/isolation-warning.csv")).
		finds("isolation.degraded").details(diag.Reported, "location", "unknown")
	diagnose(t, capture(t, "captures/bmw-phev/lone-pack.csv")).
		finds("hvil.open", "contactor.blocked").says("vehicle.model", "BMW plug-in hybrid")
	diagnose(t, capture(t, "captures/bmw-i3/shut-down.csv")).lacks("vehicle.model")
}

func TestOwnersCasesLeadToTheirCauses(t *testing.T) {
	of := func(name string) result { return diagnose(t, capture(t, "cases/"+name+".log")) }
	of("41-tesla-lfp-overcharged").finds("battery.brick_overvoltage")
	of("40-tesla-a079").poweredUp("up", "++X+++++++")
	of("42-tesla-pack-1v").finds("battery.stack_open").advises("battery.stack_open", "pyro fuse").
		poweredUp("stopped battery", "++X.......")
	of("45-leaf-no-precharge").finds("precharge.too_fast")
	of("46-i3-no-rise").advises("precharge.no_rise", "main fuse").poweredUp("stopped precharge", "?+?++++X..")
	of("47-i3-opens-itself").advises("contactor.dropped_out", "BMS may have opened", "codes", "cell").
		poweredUp("stopped closed", "?+?+++++X.")
	if p := of("48-tesla-no-capacitor").PowerUp; p.StoppedAt != "closed" {
		t.Errorf("a link that came up, with contactors that did not close, gives %+v", p)
	}
	noVoltage := of("49-leaf-no-voltage").finds("sensor.implausible").advises("sensor.implausible", "12 V supply")
	if battery := noVoltage.Checks[4]; battery.Result != diag.Warn {
		t.Errorf("with no pack voltage the check is %+v", battery)
	}
}

// loneNiro is a pack that an emulator asks to close, after a published log of one that never did.
func loneNiro(seconds float64, asked bool) []can.Frame {
	request := "200#0080D8100038D000"
	if asked {
		request = "200#0080D810003BD000"
	}
	return traffic(seconds, steady(0.01, request), steady(0.01, "524#6B01000000000000"),
		steady(0.1, "595#0A00B9B90000350E"), steady(0.1, "596#2176000000000A0C"), steady(0.1, "5A3#0F00000000000000"),
		steady(0.1, "594#E236E236A26A0420"), steady(0.1, "5D8#A16E04005E01350E"))
}

func TestAPackThatIsAskedAndNeverCloses(t *testing.T) {
	for _, frames := range [][]can.Frame{loneNiro(32, true), untimed(loneNiro(32, true))} {
		r := diagnose(t, frames).is("hyundai-kona", diag.Fail).finds("contactor.not_closing").
			poweredUp("stopped precharge", "+++??++X..")
		f := r.Findings[0]
		within(t, "the time asked", f.Evidence[0].Number, 32, 0.5)
		if !strings.Contains(f.Summary, "cannot show: interlock, isolation") {
			t.Errorf("the summary is %q", f.Summary)
		}
	}
	diagnose(t, loneNiro(9, true)).finds().poweredUp("unknown", "+++??++?..")
	diagnose(t, loneNiro(32, false)).finds().poweredUp("not_asked", "+++??+....")
	// A log that lacks the contactors' state cannot say that they stayed open.
	diagnose(t, without(loneNiro(32, true), 0x5A3), named(t, "hyundai-kona")).finds()
}

func TestABMSThatCallsItsOwnStateAFault(t *testing.T) {
	const fault, weld = 6, 7
	recorded := capture(t, vehicleBus)
	for _, alsoRequested := range []bool{true, false} {
		in := func(state float64) result {
			return diagnose(t, edited(recorded, 0x212, func(f *can.Frame) {
				if put(f, 31, 4, state); alsoRequested {
					put(f, 52, 4, state)
				}
			}))
		}
		in(fault).is("tesla-3y", diag.Fail).finds("controller.fault").details(diag.Reported, "ecu", "BMS")
		in(weld).finds("contactor.welded", "controller.fault")
	}
}

func TestAControllerThatIsNeverHeard(t *testing.T) {
	recorded := capture(t, vehicleBus)
	noPCS := without(recorded, 0x204, 0x224, 0x264, 0x2A4, 0x2B4, 0x2C4, 0x3A4)
	diagnose(t, noPCS).finds("ecu.silent").details(diag.Measured, "ecu", "PCS")
	diagnose(t, without(recorded, 0x224)).finds()
	diagnose(t, without(noPCS, 0x2E8, 0x31E)).finds() // a filter, or a lone pack
}

func TestABrickNearZeroIsNeverDropped(t *testing.T) {
	extremes := edited(looped(capture(t, vehicleBus), 2), 0x332, func(f *can.Frame) {
		if f.Data[0]&3 == 1 {
			put(f, 16, 12, 0.02/0.002)
		}
	})
	diagnose(t, extremes).finds("battery.brick_undervoltage")

	second := edited(capture(t, "captures/tesla/hv-bus-parked.csv"), 0x401, func(f *can.Frame) {
		if f.Data[0] == 13 {
			put(f, 32, 16, 0.02/0.0001)
		}
	})
	if f := diagnose(t, second).finds("battery.brick_undervoltage").Findings[0]; f.Detail["brick"].Number != 41 {
		t.Errorf("brick 41 at 0.02 V gives %+v", f)
	}
}

func TestPackVoltageThatFollowsTheLinkIsNoOpenStack(t *testing.T) {
	frames := edited(capture(t, "captures/tesla/scanmytesla-drive.txt"), 0x132, func(f *can.Frame) {
		put(f, 0, 16, 500)
		put(f, 16, 16, 0)
	})
	diagnose(t, frames, named(t, "tesla-3y")).finds().reads("pack.voltage", 5, 0)
}

func TestALowVoltageBatteryThatIsNotLifted(t *testing.T) {
	closedWith := func(volts func(at float64) float64) result {
		supply := sender{0.1, 0, func(at float64) can.Frame { return with("596#0000000000000A0C", 8, 8, 10*volts(at)) }}
		closed := edited(without(loneNiro(60, true), 0x596), 0x5A3, func(f *can.Frame) { put(f, 6, 1, 1) })
		return diagnose(t, merged(closed, traffic(60, supply)))
	}
	flat := closedWith(func(at float64) float64 { return 11.8 - at/200 }).
		finds("lv.not_charging").poweredUp("up", "+++??++++!")
	within(t, "the time to tell", flat.Findings[0].First.Seconds(), 30, 0.5)
	closedWith(func(at float64) float64 { return 11 + at/80 }).finds()
	closedWith(func(float64) float64 { return 12.2 }).finds().poweredUp("up", "+++??++++?")
}

func TestTheDriveUnitsOwnWordOnTheInterlock(t *testing.T) {
	open := func(f *can.Frame) { put(f, 27, 2, 1) }
	late := without(capture(t, "cases/42-tesla-pack-1v.log"), 0x401, 0x332)
	diagnose(t, edited(late, 0x118, open)).finds("hvil.inverter_open")
	diagnose(t, merged(late, traffic(4, steady(0.01, "1E5#0000000000000100")))).finds("hvil.inverter_open")
	diagnose(t, edited(capture(t, vehicleBus), 0x118, open)).finds() // in 2020 those bits are another signal's
}

func TestAFineProbeVouchesForOneStepOfACoarseOne(t *testing.T) {
	loop := func(out, internal float64) result {
		frames := edited(capture(t, "captures/tesla/hv-bus-parked.csv"), 0x7AA, func(f *can.Frame) {
			if f.Data[0]&15 == 4 {
				put(f, 40, 12, out/0.1)
			}
		})
		return diagnose(t, edited(until(frames, 8*time.Second), 0x232, func(f *can.Frame) { put(f, 16, 16, internal/0.001) }))
	}
	loop(2.7, 2.52).finds()
	loop(2.8, 2.52).finds("hvil.high_resistance")
	loop(2.7, 2.69).finds("hvil.high_resistance")
}

func TestACarThatFallsSilentWhileClosedIsNoLongerAPass(t *testing.T) {
	engine := newEngine(t, diag.Options{})
	for _, f := range capture(t, vehicleBus) {
		engine.Feed(&f)
	}
	engine.Advance(20 * time.Second)
	result{engine.Snapshot(), t}.is("tesla-3y", diag.Pass)
	engine.Advance(2 * time.Minute)
	result{engine.Snapshot(), t}.is("tesla-3y", diag.Inconclusive).finds().poweredUp("unknown", "++++++++??")
}

// With the HV controller silent, the only pack voltage left follows the link, and the two always agree.
func TestACarThatCannotWatchItsLinkIsUpOnlyOnEvidence(t *testing.T) {
	silent := slices.DeleteFunc(looped(capture(t, vehicleBus), 3), func(f can.Frame) bool {
		return f.Time > 3*time.Second && slices.Contains([]uint32{0x20A, 0x22A, 0x3AA, 0x77A, 0x7AA}, f.ID)
	})
	diagnose(t, silent).is("tesla-3y", diag.Warn).finds("ecu.silent").poweredUp("up", "+!++++++++")
	diagnose(t, without(silent, 0x332)).is("tesla-3y", diag.Inconclusive).poweredUp("unknown", "+!?+++++??")

	sagging := edited(edited(silent, 0x132, func(f *can.Frame) {
		if f.Time > 10*time.Second {
			put(f, 0, 16, 250/0.01)
		}
	}), 0x2B4, func(f *can.Frame) {
		if f.Time > 10*time.Second {
			put(f, 10, 12, 250/0.146484)
		}
	})
	if s := diagnose(t, sagging); s.PowerUp.Outcome != "stopped" || s.Verdict == diag.Pass || s.Verdict == diag.Warn {
		t.Errorf("250 V behind bricks of 370 V is %s, %+v", s.Verdict, s.PowerUp)
	}
}

func TestAFewLostFramesOfASlowMessageAreNoSilence(t *testing.T) {
	lostUntil := func(end time.Duration) result {
		return diagnose(t, slices.DeleteFunc(looped(capture(t, vehicleBus), 3), func(f can.Frame) bool {
			return f.ID == 0x20A && f.Time > 2*time.Second && f.Time < end
		}))
	}
	lostUntil(8 * time.Second).finds()
	lostUntil(time.Minute).finds("ecu.silent")
}

func TestAPackAtOneVoltNeedsNoBricksToFail(t *testing.T) {
	i3 := without(capture(t, "captures/bmw-i3/start-charging.csv"), 0x100)
	flat := edited(i3, 0x112, func(f *can.Frame) {
		put(f, 16, 16, 1/0.1)
		put(f, 56, 8, 0)
	})
	diagnose(t, flat).is("bmw-i3", diag.Fail).finds("battery.stack_open").poweredUp("stopped battery", "?+X.......")
}

func TestContactorsThatAreClosedOnNothingAreNotUp(t *testing.T) {
	tesla := without(capture(t, vehicleBus), 0x7AA, 0x22A, 0x2B4)
	s := diagnose(t, edited(tesla, 0x132, func(f *can.Frame) { put(f, 0, 16, 1/0.01) }))
	if s.PowerUp.Outcome != "stopped" || s.Verdict == diag.Pass || s.Verdict == diag.Warn {
		t.Errorf("1 V behind closed contactors is %s, %+v", s.Verdict, s.PowerUp)
	}
}

func TestACarThatRepliesItIsDrivingNeedsALiveLink(t *testing.T) {
	const battery = "17FE007B"
	driving := func(link float64) result {
		var k talk
		k.say(battery, "621E36 %s", word16(360, 0.03125)).say(battery, "627448 01").
			say(battery, "621E38 %s", word16(link, 0.03125)).
			say(battery, "621E33 3C28 0005").say(battery, "621E34 3C00 0009")
		return diagnose(t, k.frames, named(t, "vw-meb"))
	}
	driving(360).is("vw-meb", diag.Pass)
	if r := driving(1).is("vw-meb", diag.Inconclusive).finds(); r.PowerUp.Outcome != "stopped" {
		t.Errorf("with a dead link it is %+v", r.PowerUp)
	}
}
