package sim

import "time"

// isolation is the controller's isolation monitor. It averages the conductance to chassis over a
// window as long as one phase, and starts afresh when the link joins or leaves the pack.
type isolation struct {
	joined          bool
	ticks           int
	inside, outside float64 // summed over the window

	reading  float64 // Ω, both poles in parallel, without the monitor's own resistors
	readAt   time.Duration
	sent     int // times that the reading has been broadcast
	degraded bool
	// Whether the last reading of the pack alone, and of pack and link together, was low.
	packLow, systemLow bool
	// The latched alerts.
	internal, external bool
}

const (
	lowIsolation     = 500.0 // Ω per volt; ISO 6469-3
	weakIsolation    = 800.0 // Ω per volt, where the controller warns; our own figure
	isolationNoise   = 0.01
	longestFEIMPhase = 4.0 // s
)

// buildIsolation starts with a chassis that has long since settled.
func (v *vehicle) buildIsolation() {
	v.chassis.offset = 4 * v.Phase * v.random.uniform()
	all := v.leakage("internal", packShare, 0, v.pack.voltage)
	v.addMonitor(&all)
	v.chassis.pack = all.current/all.conductance - v.pack.voltage/2
	v.recallIsolation()
}

// recallIsolation gives the controller the reading of the pack that it took before it woke.
func (v *vehicle) recallIsolation() {
	v.isolation = isolation{}
	v.takeReading(v.leakage("internal", packShare, 0, v.pack.voltage).conductance, 0)
}

func (i *isolation) latched() bool { return i.internal || i.external }

func (v *vehicle) runIsolation() {
	i, c := &v.isolation, &v.chassis
	if c.joined != i.joined || v.control.phase == asleep || v.charging() == "dc_charge" {
		i.joined, i.ticks, i.inside, i.outside = c.joined, 0, 0, 0
		return
	}
	i.ticks++
	i.inside += c.inside
	if c.joined {
		i.outside += c.outside
	}
	window := v.Phase
	if v.control.phase == measuring {
		window = min(window, longestFEIMPhase)
	}
	if n := float64(i.ticks); n*dt >= window {
		v.takeReading(i.inside/n, i.outside/n)
		i.ticks, i.inside, i.outside = 0, 0, 0
	}
}

// takeReading turns the conductances of the two sides into a reading, and acts on it.
func (v *vehicle) takeReading(inside, outside float64) {
	i := &v.isolation
	i.reading = (1 + v.Noise*isolationNoise*v.random.bell()) / (inside + outside)
	i.readAt, i.sent = v.now, 0
	low := v.Notices && i.reading < lowIsolation*v.pack.voltage
	i.degraded = v.Notices && !low && i.reading < weakIsolation*v.pack.voltage
	if i.joined {
		i.systemLow = low
	} else {
		i.packLow = low
	}
	if low {
		i.internal, i.external = i.internal || inside >= outside, i.external || inside < outside
	} else if i.joined {
		i.packLow = false
	}
	if low && v.control.latch == noCause {
		v.control.latch = isolationCause
	}
}

// reportIsolation is the reading for a frame. With the stack split there is none.
func (v *vehicle) reportIsolation() float64 {
	v.isolation.sent++
	if v.pack.source == 0 {
		return notAvailable
	}
	return v.isolation.reading
}
