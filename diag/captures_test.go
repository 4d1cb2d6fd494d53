package diag_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
)

const vehicleBus = "captures/tesla/vehicle-bus.csv"

func TestRealVehicleBus(t *testing.T) {
	frames := capture(t, vehicleBus)
	r := diagnose(t, frames).is("tesla-3y", diag.Pass).finds().
		reads("pack.voltage", 370.4, 0).reads("link.voltage", 370.9, 0).reads("pack.soc", 59.3, 0).reads("pack.current", 5, 1).
		says("contactor.positive", "closed").says("contactor.negative", "closed").says("pack.mode", "support").
		says("hvil.status", "ok").says("hvil.measured", "ok").reads("hvil.nodes", 3, 0).
		reads("hvil.out_voltage", 3.7, 0).reads("hvil.internal_voltage", 3.70, 0.005).reads("hvil.lid_voltage", 1.22, 0.005).reads("hvil.in_voltage", 1.2, 0).
		reads("isolation.resistance", 4.33e6, 0).reads("brick.voltage_min", 3.858, 0).reads("brick.voltage_max", 3.862, 0).
		lacks("isolation.positive_resistance")
	if r.Frames != 14801 || r.Dropped != 0 || len(r.Findings) != 0 {
		t.Errorf("%d frames, %d dropped, findings %v", r.Frames, r.Dropped, r.Findings)
	}
	within(t, "duration", r.At.Seconds(), 6.9, 0.01)
	// The highest brick reads 3.864 V in the middle of the capture, and one step less at its end.
	diagnose(t, frames[:len(frames)*3/4]).reads("brick.voltage_max", 3.864, 0)
}

func TestRealHVBus(t *testing.T) {
	r := diagnose(t, capture(t, "captures/tesla/hv-bus-parked.csv")).is("tesla-3y", diag.Pass).finds().
		reads("pack.voltage", 349, 0.5).says("contactor.set", "closed").says("hvil.status", "ok").reads("hvil.nodes", 2, 0).
		reads("isolation.positive_resistance", 5.1e6, 0.15e6).reads("isolation.negative_resistance", 5.1e6, 0.15e6).
		reads("isolation.y_capacitance", 1.76e-6, 0.05e-6).lacks("cac.min").lacks("pack.mode")
	if len(r.Bricks) != 96 || len(r.Precharges) != 0 || r.Finding("bus.partial") == nil {
		t.Errorf("%d bricks, precharges %v, findings %v", len(r.Bricks), r.Precharges, r.Findings)
	}
}

func TestRealControllerOnABench(t *testing.T) {
	r := diagnose(t, capture(t, "captures/tesla/controller-on-bench.csv")).
		finds("pyro.missing", "alert.HVP_w028_PackVoltMismatchFault", "alert.HVP_w025_VerSupplyFault", "alert.HVP_w016_PcsMiaFault",
			"alert.HVP_w020_ShuntHwMiaFault", "hvil.charge_port_open", "alert.HVP_w015_CpMiaFault").
		says("contactor.set", "open").says("hvil.status", "unknown").lacks("brick.voltage_min")
	var numbers []string
	for _, name := range r.Alerts {
		numbers = append(numbers, strings.Split(name, "_")[1])
	}
	if want := []string{"w015", "w016", "w020", "w021", "w025", "w028", "w038"}; !slices.Equal(numbers, want) {
		t.Errorf("alerts %v, want %v", r.Alerts, want)
	}
}

func TestRealLogWithNoTimes(t *testing.T) {
	r := diagnose(t, capture(t, "captures/tesla/scanmytesla-charging.txt"), named(t, "tesla-3y")).
		is("tesla-3y", diag.Inconclusive).finds().reads("pack.voltage", 394.9, 0.05).reads("limit.voltage_max", 403, 1)
	if !r.Untimed {
		t.Error("the log is taken to have times")
	}
}

func TestRealI3(t *testing.T) {
	p := diagnose(t, capture(t, "captures/bmw-i3/start-charging.csv")).is("bmw-i3", diag.Pass).finds().precharged("ok")
	within(t, "start", p.Start.Seconds(), 7.44, 0.01)
	within(t, "close", (p.Start + p.Duration).Seconds(), 7.69, 0.01)
	within(t, "τ", p.Tau, 0.021, 0.2*0.021)
	within(t, "peak", p.PeakVoltage, 371, 1)

	r := diagnose(t, capture(t, "captures/bmw-i3/shut-down.csv")).is("bmw-i3", diag.Pass).finds()
	opened := r.Events[len(r.Events)-1]
	if opened.Text != "contactors open" || len(r.Precharges) != 0 {
		t.Fatalf("events %v", r.Events)
	}
	within(t, "opening", opened.At.Seconds(), 27.9, 0.05)
	link := r.Traces["link.voltage"]
	within(t, "time to 60 V", (link[slices.IndexFunc(link, func(s diag.Sample) bool { return s.Value < 60 })].At - opened.At).Seconds(), 2.1, 0.15)
}

func TestRealKona(t *testing.T) {
	r := diagnose(t, capture(t, "captures/kona/off-ready-off.csv")).is("hyundai-kona", diag.Inconclusive).finds().reads("link.voltage", 335, 0)
	p := r.precharged("ok")
	within(t, "start", p.Curve[0].Value, 121, 10)
	within(t, "τ", p.Tau, 0.039, 0.2*0.039)
	within(t, "close", (p.Start + p.Duration).Seconds(), 2.79, 0.01)
	within(t, "opening", r.Events[len(r.Events)-1].At.Seconds(), 9.08, 0.01)
	for _, name := range []string{"uds-relay-test.asc", "uds-relay-test-stop-refused.asc"} {
		diagnose(t, capture(t, "captures/kona/"+name)).is("hyundai-kona", diag.Inconclusive).finds().reads("pack.voltage", 360.8, 0.1)
	}
}

var healthyCaptures = []string{vehicleBus, "captures/tesla/hv-bus-parked.csv", "captures/bmw-i3/start-charging.csv",
	"captures/bmw-i3/shut-down.csv", "captures/kona/off-ready-off.csv"}

// A user's log starts and ends anywhere, and can have holes.
func TestNoPartOfAHealthyCaptureIsFaulty(t *testing.T) {
	for _, name := range healthyCaptures {
		t.Run(name, func(t *testing.T) {
			frames := capture(t, name)
			const parts = 9
			for i := 1; i < parts; i++ {
				cut := len(frames) * i / parts
				diagnose(t, frames[:cut]).finds()
				diagnose(t, frames[cut:]).finds()
				diagnose(t, slices.Concat(frames[:cut], frames[min(cut+len(frames)/parts, len(frames)):])).finds()
			}
			diagnose(t, slices.Concat(frames, frames)).finds() // the logger's clock starts again
		})
	}
}

// edited returns a capture with each frame of an id changed.
func edited(frames []can.Frame, id uint32, edit func(*can.Frame)) []can.Frame {
	frames = slices.Clone(frames)
	for i := range frames {
		if frames[i].ID == id {
			edit(&frames[i])
		}
	}
	return frames
}

func TestEachReportedHVILClassOnARealCar(t *testing.T) {
	frames := capture(t, vehicleBus)
	for status, class := range map[float64]string{
		2: "current_source", 3: "internal_open", 4: "vehicle_open", 5: "lid_open", 6: "open", 7: "node_count", 8: "no_supply",
		9: "vehicle_or_lid_open", 10: "inverter_missing", 11: "inverter_missing", 12: "inverter_open", 13: "inverter_open", 15: "unknown_code",
	} {
		r := diagnose(t, edited(frames, 0x20A, func(f *can.Frame) {
			if f.Time.Truncate(time.Second) == 2*time.Second { // one frame
				put(f, 40, 4, status)
			}
		})).finds("hvil." + class).details(diag.Reported)
		if f := r.Findings[0]; f.Active || f.Count != 1 || f.First.Truncate(time.Second) != 2*time.Second {
			t.Errorf("status %v gives %+v", status, f)
		}
	}
}

func TestReportedFaultsOnARealCar(t *testing.T) {
	frames := capture(t, vehicleBus)
	field := func(id uint32, start, length int, raw float64) result {
		return diagnose(t, edited(frames, id, func(f *can.Frame) { put(f, start, length, raw) }))
	}
	field(0x20A, 3, 3, 7).is("tesla-3y", diag.Fail).finds("contactor.welded").details(diag.Reported, "contactor", "positive", "set", "pack")
	field(0x20A, 8, 4, 7).finds("contactor.welded").details(diag.Reported, "contactor", "both")
	field(0x20A, 12, 3, 7).finds("contactor.welded").details(diag.Reported, "contactor", "negative", "set", "fastcharge")
	field(0x212, 8, 3, 5).finds("contactor.welded").details(diag.Reported, "contactor", "unknown")
	field(0x20A, 8, 4, 3).finds("contactor.blocked").details(diag.Reported, "set", "pack")
	field(0x20A, 19, 4, 3).finds("contactor.blocked").details(diag.Reported, "set", "fastcharge")
	field(0x212, 19, 10, 18).finds("isolation.low").details(diag.Reported, "location", "unknown") // the limit is 185 kΩ
	field(0x212, 19, 10, 19).is("tesla-3y", diag.Warn).finds("isolation.degraded")
	field(0x212, 19, 10, 1023).is("tesla-3y", diag.Inconclusive).finds().lacks("isolation.resistance")
	field(0x3AA, 35, 1, 1).finds("pyro.blown")
	field(0x3AA, 25, 1, 1).finds("hvil.open")

	brick := func(start int, volts float64) result {
		return diagnose(t, edited(frames, 0x332, func(f *can.Frame) {
			if f.Data[0]&3 == 1 {
				put(f, start, 12, volts/0.002)
			}
		}))
	}
	brick(2, 4.5).finds("battery.brick_overvoltage", "battery.imbalance").reads("brick.voltage_max", 4.5, 0)
	brick(16, 2.4).finds("battery.brick_undervoltage", "battery.imbalance")
	brick(16, 3.8).finds("battery.imbalance")
}

// The layout of the isolation field takes 6 s to tell, and that of the alerts 4 s.
func TestAFaultBeforeTheLayoutIsToldIsNotLost(t *testing.T) {
	frames := edited(capture(t, vehicleBus), 0x212, func(f *can.Frame) {
		if f.Time < time.Second {
			put(f, 19, 10, 5)
		}
	})
	frames = edited(frames, 0x3AA, func(f *can.Frame) {
		if f.Time < time.Second {
			put(f, 19, 1, 1)
		}
	})
	diagnose(t, frames).finds("isolation.low", "alert.HVP_w020_ShuntHwMiaFault")
}

func TestTheCurrentOf2019IsNoChargeOf995A(t *testing.T) {
	frames := edited(capture(t, vehicleBus), 0x132, func(f *can.Frame) { put(f, 16, 16, 9955) })
	diagnose(t, frames).finds().reads("pack.current", 4.5, 0.01)
}

func TestBusesAreKeptApart(t *testing.T) {
	car, other := capture(t, vehicleBus), capture(t, "captures/tesla/controller-on-bench.csv")
	for i := range car {
		car[i].Bus = 1
	}
	other = other[:slices.IndexFunc(other, func(f can.Frame) bool { return f.Time > 6*time.Second })]
	if r := diagnose(t, merged(other, car)).is("tesla-3y", diag.Pass).finds(); r.Bus != 1 {
		t.Errorf("the vehicle is taken to be on bus %d", r.Bus)
	}
}
