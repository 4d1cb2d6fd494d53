package control

import (
	"time"

	"hvdiag/internal/sim/circuit"
	"hvdiag/internal/sim/world"
)

// Isolation is the controller's isolation monitor. It averages the conductance to chassis over a
// window as long as one phase, and starts afresh when the link joins or leaves the pack.
type Isolation struct {
	Degraded           bool
	Internal, External bool // the latched alerts

	w       *world.World
	pack    *circuit.Pack
	chassis *circuit.Chassis
	watch   *Watch

	joined          bool
	ticks           int
	inside, outside float64 // summed over the window

	reading float64 // Ω, both poles in parallel, without the monitor's own resistors
	readAt  time.Duration
	sent    int // times that the reading has been broadcast
	// Whether the last reading of the pack alone, and of pack and link together, was low.
	packLow, systemLow bool
}

// LowIsolation is the least that is allowed, in ohms per volt; ISO 6469-3.
const LowIsolation = 500.0

const (
	weakIsolation    = 800.0 // Ω per volt, where the controller warns; our own figure
	isolationNoise   = 0.01
	longestFEIMPhase = 4.0 // s
)

// Recall gives the controller the reading of the pack that it took before it woke.
func (i *Isolation) Recall() {
	*i = Isolation{w: i.w, pack: i.pack, chassis: i.chassis, watch: i.watch}
	i.takeReading(i.chassis.PackConductance(), 0)
}

// Latched tells whether an alert is set.
func (i *Isolation) Latched() bool { return i.Internal || i.External }

// Clear drops the alerts, and forgets what only a close can measure again.
func (i *Isolation) Clear() { i.Internal, i.External, i.systemLow = false, false, false }

// Low tells whether the last reading was under the limit.
func (i *Isolation) Low() bool { return i.Latched() && i.reading < LowIsolation*i.pack.Voltage }

func (i *Isolation) low() bool { return i.packLow || i.systemLow }

// reportedSince tells whether a reading taken after that time has been on the bus for long enough.
func (i *Isolation) reportedSince(t time.Duration) bool {
	return i.readAt > t && i.w.Now-i.readAt >= feimLinger && i.sent >= 2
}

func (i *Isolation) step(resting, feim bool) {
	c := i.chassis
	if c.Joined != i.joined || resting {
		i.joined, i.ticks, i.inside, i.outside = c.Joined, 0, 0, 0
		return
	}
	i.ticks++
	i.inside += c.Inside
	if c.Joined {
		i.outside += c.Outside
	}
	window := i.w.Phase
	if feim {
		window = min(window, longestFEIMPhase)
	}
	if n := float64(i.ticks); n*world.TickSeconds >= window {
		i.takeReading(i.inside/n, i.outside/n)
		i.ticks, i.inside, i.outside = 0, 0, 0
	}
}

// takeReading turns the conductances of the two sides into a reading, and acts on it.
func (i *Isolation) takeReading(inside, outside float64) {
	w := i.w
	i.reading = (1 + w.Noise*isolationNoise*w.Random.Bell()) / (inside + outside)
	i.readAt, i.sent = w.Now, 0
	low := w.Notices && i.reading < LowIsolation*i.pack.Voltage
	i.Degraded = w.Notices && !low && i.reading < weakIsolation*i.pack.Voltage
	if i.joined {
		i.systemLow = low
	} else {
		i.packLow = low
	}
	if low {
		i.Internal, i.External = i.Internal || inside >= outside, i.External || inside < outside
	} else if i.joined {
		i.packLow = false
	}
	if low && i.watch.Latch == NoCause {
		i.watch.Latch = IsolationCause
	}
}

// Report is the reading for a frame, in ohms. With the stack split there is none.
func (i *Isolation) Report() float64 {
	i.sent++
	if i.pack.Source == 0 || i.w.LostSensor == "isolation" {
		return world.NotAvailable
	}
	return i.reading
}
