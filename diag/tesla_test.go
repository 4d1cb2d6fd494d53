package diag_test

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
)

// moment is the state of a Tesla with late firmware and two nodes.
type moment struct {
	set                    string // open, closing, closed, blocked
	request, pcs, mode     float64
	pack, link, amperes    float64
	status                 float64
	out, internal, lid, in float64
	isolation, negative    float64
}

func running() moment {
	return moment{set: "closed", request: 1, pcs: 1, mode: 2, pack: 353.5, link: 353.5, amperes: 1, status: 1,
		out: 2.5, internal: 2.52, lid: 1.25, in: 1.2, isolation: 4e6, negative: 176}
}

func idle() moment {
	return moment{set: "open", request: 2, pack: 353.5, link: 5, isolation: 4e6, negative: 176}
}

// tesla gives the frames of a car that goes through some moments, at the real rates.
func tesla(seconds float64, at func(float64) moment) []can.Frame {
	message := func(period, phase float64, text string, fill func(*can.Frame, moment)) sender {
		return sender{period, phase, func(t float64) can.Frame {
			f := frame(text)
			fill(&f, at(t))
			return f
		}}
	}
	return traffic(seconds,
		message(0.01, 0.001, "132#000000000000", func(f *can.Frame, m moment) { put(f, 0, 16, m.link*100); put(f, 16, 16, -m.amperes*10) }),
		message(1, 0.7, "20A#C91109821000", func(f *can.Frame, m moment) {
			*f = frame(map[string]string{"open": "20A#C91109821000", "closing": "20A#D11209421801", "closed": "20A#F61509821801", "blocked": "20A#C91309821000"}[m.set])
			put(f, 40, 4, m.status)
		}),
		message(0.1, 0.03, "212#5904000081FF7731", func(f *can.Frame, m moment) {
			put(f, 8, 3, map[string]float64{"open": 1, "closing": 3, "closed": 4, "blocked": 6}[m.set])
			put(f, 32, 4, m.mode)
		}),
		message(0.1, 0.05, "22A#00000000", func(f *can.Frame, m moment) { put(f, 16, 2, m.pcs); put(f, 20, 11, m.link) }),
		message(1, 0.95, "232#0200000000000000", func(f *can.Frame, m moment) {
			put(f, 3, 3, m.request)
			put(f, 16, 16, m.internal*1000)
			put(f, 32, 16, m.lid*1000)
		}),
		message(5, 0.4, "32A#0000000000", func(f *can.Frame, m moment) { put(f, 6, 10, m.isolation/1e4) }),
		message(1, 0.15, "7AA#0100000000000000", func(f *can.Frame, m moment) { put(f, 8, 16, m.link*10); put(f, 24, 16, m.pack*10) }),
		message(1, 0.3, "7AA#0200000000000000", func(f *can.Frame, m moment) {
			put(f, 16, 16, -m.negative*10)
			put(f, 32, 16, (m.pack-m.negative)*10)
		}),
		message(1, 0.5, "7AA#0400000000000000", func(f *can.Frame, m moment) { put(f, 28, 12, m.in*10); put(f, 40, 12, m.out*10) }),
		steady(1, "7FF#0200000000000080"),
	)
}

// waking is a real wake-up that begins at a time: a second at 60 V, then a ramp of 0.3 s.
func waking(t float64) moment {
	m := running()
	switch {
	case t < 0:
		return idle()
	case t < 1:
		m.set, m.pcs, m.link, m.amperes, m.mode = "closing", 2, 60, 0, 0
	case t < 1.45:
		m.set, m.pcs, m.link, m.amperes, m.mode = "closing", 2, min(60+(t-1)/0.3*297, 357), 0, 0
	}
	return m
}

// opened is a car that powers down at time 0, with its link falling at a time constant.
func opened(t, tau float64) moment {
	if t < 0 {
		return running()
	}
	m := idle()
	m.link = max(m.pack*math.Exp(-t/tau), 5)
	return m
}

func TestTheFramesOf2026(t *testing.T) {
	frames := traffic(12, steady(0.01, "132#F987F5FF0000"), steady(1, "20A#F61509821801"), steady(0.1, "212#5904000081FF7731"),
		steady(0.1, "2B4#29059D0D0D01"), steady(0.1, "2D2#6E29A84EC409D514"), steady(0.1, "279#540F0D0174056202"), steady(1, "492#7D03FF0F280000"),
		sender{1, 0, func(t float64) can.Frame { return with("3AA#0000000000000000", 0, 4, math.Mod(t, 2)) }})
	r := diagnose(t, frames).is("tesla-3y", diag.Inconclusive).lacks("isolation.resistance").says("pack.mode", "drive").
		reads("lv.voltage", 13.21, 0).reads("pcs.voltage", 348.5, 0).reads("pcs.lv_current", 26.9, 0).reads("pack.soh", 89.3, 0).
		reads("limit.voltage_min", 212.12, 0).reads("limit.voltage_max", 402.72, 0).reads("limit.charge_current", 250, 0).reads("limit.discharge_current", 799.95, 0).
		says("hvil.inverter_rear", "disabled").reads("drive.rear_voltage", 349, 0).says("pyro.status", "ok")
	if len(r.Findings) != 0 {
		t.Errorf("findings %v", r.Findings)
	}

	// With nothing to tell the layout by, the field stays unread.
	diagnose(t, traffic(12, steady(1, "20A#F61509821801"), steady(0.1, "212#5904000081FF7731"))).finds().lacks("isolation.resistance")
}

func TestPagedAlerts(t *testing.T) {
	frames := merged(tesla(8, func(float64) moment { return running() }), traffic(8, sender{1, 0, func(t float64) can.Frame {
		if math.Mod(t, 2) == 1 {
			return frame("3AA#0100000000000000")
		}
		return with("3AA#0000000000000000", 29, 1, 1) // w026; on the flat layout this bit is a contactor arc
	}}))
	if r := diagnose(t, frames).finds("hvil.open"); len(r.Findings) != 1 {
		t.Errorf("findings %v", r.Findings)
	}
}

func TestAWakeAndASleepAtAnyPhase(t *testing.T) {
	for shift := 0.0; shift < 1; shift += 0.07 {
		p := diagnose(t, tesla(20, func(t float64) moment {
			if t < 10 {
				return waking(t - 3 - shift)
			}
			return opened(t-10-shift, 0.8)
		})).is("tesla-3y", diag.Pass).finds().precharged("ok")
		within(t, "start", p.Start.Seconds(), 3+shift, 0.11)
	}
}

func TestTheLoopsVoltagesAreASecondWitness(t *testing.T) {
	for _, c := range []struct {
		status, out, internal, lid, in float64
		basis                          diag.Basis
		codes                          string
	}{
		{1, 9, 0, 0, 0, diag.Measured, "hvil.internal_open"},
		{1, 2.0, 2.0, 1.2, 1.2, diag.Measured, "hvil.node_count"},
		{1, 3.2, 3.2, 1.2, 1.2, diag.Measured, "hvil.high_resistance"},
		{5, 9, 9, 9, 0, diag.Both, "hvil.lid_open"},
		{6, 9, 9, 0, 0, diag.Both, "hvil.vehicle_open"},
		{9, 9, 9, 9, 0, diag.Both, "hvil.lid_open"},
		{3, 9, 9, 9, 0, diag.Reported, "hvil.internal_open hvil.lid_open"},
	} {
		for shift := 0.0; shift < 1; shift += 0.23 {
			r := diagnose(t, tesla(14, func(t float64) moment {
				m := running()
				if t > 9+shift { // the controller turns the source off
					m.out, m.internal, m.lid, m.in, m.status = 0, 0, 0, 0, c.status
				} else if t > 3+shift {
					m.out, m.internal, m.lid, m.in, m.status = c.out, c.internal, c.lid, c.in, c.status
				}
				return m
			})).finds(strings.Fields(c.codes)...).details(c.basis)
			if f := r.Findings[0]; f.Count != 1 || strings.Contains(c.codes, " ") != strings.Contains(f.Summary, "disagree") {
				t.Errorf("%+v gives %+v", c, f)
			}
		}
	}
}

func TestTheNodeCountCanBeGiven(t *testing.T) {
	diagnose(t, tesla(8, func(float64) moment { return running() }), diag.Options{HVILNodes: 3}).finds("hvil.node_count")
}

func TestTheLinkMustFallAfterAnHVILFault(t *testing.T) {
	after := func(tau float64) result {
		return diagnose(t, tesla(10, func(t float64) moment {
			m := opened(t-4, tau)
			if t > 4 {
				m.status = 5
			}
			return m
		}))
	}
	after(0.3).finds("hvil.lid_open")
	if f := after(3).finds("hvil.lid_open", "hvil.slow_discharge").Findings[1]; f.CausedBy != "hvil.lid_open" {
		t.Errorf("%+v", f)
	}
}

func TestASlowDecayIsNoWeld(t *testing.T) {
	for _, tau := range []float64{31, 300} {
		diagnose(t, tesla(20, func(t float64) moment { return opened(t-4, tau) })).finds()
	}
	diagnose(t, tesla(20, func(t float64) moment { return opened(t-4, math.Inf(1)) })).finds("contactor.welded").details(diag.Measured, "contactor", "both")
}

func TestNoiseDoesNotHideAWeld(t *testing.T) {
	diagnose(t, tesla(11, func(t float64) moment {
		m := opened(t-4, math.Inf(1))
		m.link += 3 * math.Sin(1000*t)
		return m
	})).finds("contactor.welded")
}

func TestAWeldInEachSet(t *testing.T) {
	both := with(with("20A#F61509821801", 3, 3, 7).String(), 12, 3, 7)
	r := diagnose(t, traffic(3, steady(1, both.String()), steady(0.1, "212#5904000081FF7731"))).finds("contactor.welded")
	if s := r.Findings[0].Summary; !strings.Contains(s, "positive pack") || !strings.Contains(s, "negative fast-charge") {
		t.Error(s)
	}
	if routines := r.Findings[0].Routines; len(routines) > 0 {
		t.Errorf("%v cannot run on a car that reports a weld", routines)
	}
}

// Firmware with six bytes on 0x132 sends the link every 10 ms. Older firmware does so every 100 ms.
func TestAnEarlyCloseShowsAtTenSamplesASecond(t *testing.T) {
	slowly := func(at func(float64) moment) result {
		return diagnose(t, slices.DeleteFunc(tesla(9, at), func(f can.Frame) bool { return f.ID == 0x132 }))
	}
	for shift := 0.0; shift < 0.1; shift += 0.013 {
		for _, residual := range []float64{0, 150, 245} {
			slowly(func(t float64) moment {
				m := waking(t - 3 - shift)
				m.link = max(m.link, residual)
				return m
			}).finds().precharged("ok")
		}
		slowly(func(t float64) moment {
			m := waking(t - 3 - shift)
			if t > 3+shift && t < 5+shift {
				m = waking(0)
				m.link = 120 * (t - 3 - shift)
			}
			return m
		}).finds("precharge.closed_early")
	}
}

func TestTheNodeCountsLayoutIsToldWhileTheLoopIsWrong(t *testing.T) {
	loop := []sender{steady(1, "20A#F61509821801"), steady(0.1, "212#B9048B8D00001E6B"), steady(1, "7AA#040000C000180000")} // 2.4 V
	three := func(bit int) sender { return steady(1, with("7FF#0200000000000000", bit, 2, 3).String()) }
	diagnose(t, traffic(6, append(loop, three(51))...)).finds("hvil.node_count")
	diagnose(t, traffic(6, append(loop, three(62))...)).finds("hvil.node_count")
	diagnose(t, traffic(6, append(loop, steady(1, "7FF#02000000000008C0"), steady(0.1, "2B4#29059D0D0D01"))...)).finds("hvil.node_count")
}

func TestVoltagesOnTheMoveAreNotStale(t *testing.T) {
	r := diagnose(t, tesla(6, func(t float64) moment {
		m := running()
		if t > 5 {
			m.out = 9
		}
		return m
	})).says("hvil.measured", "unknown")
	if state := r.Reading("hvil.measured").State; state != diag.Valid {
		t.Errorf("it is %v", state)
	}
}

func TestALeaksLimitFollowsThePackVoltage(t *testing.T) {
	frames := merged(tesla(3, func(float64) moment { return running() }), traffic(3, steady(0.1, with("320#0000000000000000", 37, 1, 1).String())))
	frames = slices.DeleteFunc(frames, func(f can.Frame) bool { return f.ID == 0x132 })
	within(t, "the limit", diagnose(t, frames).finds("isolation.low").Findings[0].Detail["limit_ohm"].Number, 500*353.5, 0)
}

func TestFEIMIsNeitherAWeldNorAPrecharge(t *testing.T) {
	r := diagnose(t, tesla(25, func(t float64) moment {
		m := idle()
		if t > 15 {
			m = opened(t-15, 0.3)
		} else if t > 3 {
			m.mode, m.pcs, m.link = 4, 2, waking(t-3).link
		}
		return m
	})).finds()
	if len(r.Precharges) != 0 {
		t.Errorf("%d precharges", len(r.Precharges))
	}
}

func TestBoostsThatFail(t *testing.T) {
	attempt := func(link func(t float64) float64, closes bool) result {
		return diagnose(t, tesla(14, func(t float64) moment {
			m := idle()
			switch {
			case t > 8 && closes:
				m = running()
			case t > 3 && t <= 8:
				m = waking(0)
				m.link = link(t - 3)
			}
			return m
		}))
	}
	attempt(func(float64) float64 { return 6 }, false).finds("precharge.no_rise").precharged("no_rise")
	attempt(func(t float64) float64 { return min(5+200*t, 200) }, false).finds("precharge.stalled").precharged("stalled")
	attempt(func(t float64) float64 { return min(5+80*t, 353) }, true).finds("precharge.too_slow").precharged("too_slow")
	p := attempt(func(t float64) float64 { return min(5+200*t, 200) }, true).finds("precharge.closed_early").precharged("closed_early")
	within(t, "ratio", p.Ratio, 200/353.5, 0.01)

	diagnose(t, tesla(3.8, func(t float64) moment { return waking(t - 3) })).finds().precharged("incomplete")
	diagnose(t, tesla(40, func(t float64) moment { return waking(min(t-3, 0.5)) })).
		finds("precharge.stalled", "contactor.not_closing").precharged("stalled") // it never gives up
}

func TestABoostIsCalledOffOnlyIfItWasGoingWell(t *testing.T) {
	givenUp := func(after float64, link func(t float64) float64) result {
		return diagnose(t, tesla(10, func(t float64) moment {
			if t < 3 || t > 3+after {
				return idle()
			}
			m := waking(0)
			m.link = link(t - 3)
			return m
		}))
	}
	for _, after := range []float64{0.5, 1.05, 1.1, 1.2} {
		givenUp(after, func(t float64) float64 { return waking(t).link }).finds()
	}
	givenUp(2, func(t float64) float64 { return 5 + 100*t }).finds("precharge.stalled")
}

func TestOpenings(t *testing.T) {
	opening := func(amperes, request float64) result {
		return diagnose(t, tesla(10, func(t float64) moment {
			m := opened(t-4.2, 0.3)
			if t < 4.2 {
				m.amperes = amperes
			} else {
				m.request = request
			}
			return m
		}))
	}
	opening(15, 2).finds()
	opening(80, 2).finds("contactor.opened_under_load")
	opening(1, 1).finds("contactor.dropped_out")
	diagnose(t, tesla(8, func(float64) moment { m := running(); m.link = 5; return m })).finds("contactor.stuck_open")
}

func TestWhereALeakIs(t *testing.T) {
	leak := func(seconds, lowUntil, negative float64) result {
		return diagnose(t, tesla(seconds, func(t float64) moment {
			m := opened(t-20, 0.3)
			if t < lowUntil {
				m.isolation, m.negative = 100e3, negative
			}
			return m
		})).finds("isolation.low")
	}
	leak(30, 99, 106).details(diag.Reported, "location", "unknown") // the reading may still be of the whole car
	leak(60, 32, 106).details(diag.Reported, "location", "external")
	r := leak(60, 99, 106).details(diag.Reported, "location", "internal", "pole", "unknown")
	within(t, "stack position", r.Findings[0].Detail["stack_position"].Number, 0.3, 0.01)
	leak(19, 99, 350).details(diag.Both, "location", "unknown", "pole", "positive")
}

// The bridge of the service documentation, with 4 s phases, beside a leak that the car does not report.
func TestTheBridgeFindsALeakThatTheCarMisses(t *testing.T) {
	bridge := func(rp, rn float64) result {
		const pack, cy, step = 353.5, 1.76e-6, 0.01
		negative := []float64{pack * rn / (rp + rn)}
		for t := 0.0; t < 60; t += step {
			gp, gn := 1/rp, 1/rn
			switch int(t/4) % 4 {
			case 0:
				gp += 1 / 6e6
			case 2:
				gn += 1 / 6e6
			}
			final := pack * gp / (gp + gn)
			negative = append(negative, final+(negative[len(negative)-1]-final)*math.Exp(-step*(gp+gn)/cy))
		}
		return diagnose(t, tesla(60, func(t float64) moment { m := running(); m.negative = negative[int(t/step)]; return m }))
	}
	bridge(5e6, 5e6).finds()
	bridge(3e6, 6e6).finds()
	bridge(200e3, 300e3).finds("isolation.low").details(diag.Measured).reads("isolation.positive_resistance", 200e3, 40e3)
	bridge(100e3, 10e6).finds("isolation.low").details(diag.Measured, "pole", "positive")
	bridge(10e6, 5e3).finds("isolation.low").details(diag.Measured, "pole", "negative")
}

func TestRootCausesComeFirst(t *testing.T) {
	r := diagnose(t, tesla(14, func(t float64) moment {
		m := idle()
		if m.isolation = 50e3; t > 1 {
			m.set = "blocked"
		}
		return m
	})).finds("isolation.low", "contactor.blocked").details(diag.Reported, "location", "internal")
	if r.Findings[0].CausedBy != "" || r.Findings[1].CausedBy != "isolation.low" {
		t.Errorf("%+v", r.Findings)
	}
}

// Without 0x132 the link comes from 0x22A in whole volts, and again from 0x7AA in tenths.
func TestAMeasurementSentTwiceIsNoPause(t *testing.T) {
	frames := tesla(8, func(t float64) moment {
		m := waking(t - 1.9)
		if t < 3.35 {
			m.link = min(210.4+max(t-3.12, 0)*1000, m.pack)
		}
		return m
	})
	frames = slices.DeleteFunc(frames, func(f can.Frame) bool { return f.ID == 0x132 })
	diagnose(t, merged(edited(frames, 0x7AA, func(f *can.Frame) { f.Time += 5 * time.Millisecond }))).finds().precharged("ok")
}
