// Package control is the simulated car's firmware. It works the contactors, watches the circuit for
// faults, and says what it knows in words that each make's frames spell their own way.
package control

import (
	"time"

	"hvdiag/internal/sim/circuit"
	"hvdiag/internal/sim/world"
)

// Controller is the firmware that works the contactors.
type Controller struct {
	Interlock Interlock
	Isolation Isolation
	Watch     Watch
	Tester    Tester

	Phase Phase
	Job   Job
	// Divider is the divider test's measurements, once Tested.
	Divider [4]float64
	Tested  bool

	w       *world.World
	pack    *circuit.Pack
	power   *circuit.Power
	load    *circuit.Load
	since   time.Duration // when the phase began
	wokeAt  time.Duration
	lastJob Job                            // what the scenario last asked for, so that it is done once
	backAt  [world.NodeCount]time.Duration // when each node is back from a restart
}

// Tester is what a tester's routines hold for as long as they run.
type Tester struct {
	ForceLoop bool // the interlock's source is on
	HoldOpen  bool // the contactors are open
	Waste     bool // the pack is discharged into heat
	PowerDown bool // the car is off, for a part to be replaced
}

// Phase is a state of the controller.
type Phase int

// A close runs through the phases in this order.
const (
	Asleep      Phase = iota
	Idle              // open
	Leading           // the negative contactor alone
	Precharging       // by the resistor or by the PCS
	Measuring         // FEIM: the link is up and the contactors are open
	Joining           // the contactors that are still open close in turn
	Closed
	Shedding // the loads are told to stop
	Opening  // the contactors open in turn, and the link is discharged
)

// Job is something other than an ordinary close that the controller is doing.
type Job int

// The jobs.
const (
	NoJob Job = iota
	FEIM
	WeldTest
)

// restartTime is how long a node is off the bus after a reset; our own figure.
const restartTime = 1500 * time.Millisecond

// New returns the sleeping controller of a circuit.
func New(w *world.World, hardware *circuit.Circuit) *Controller {
	c := &Controller{w: w, pack: hardware.Pack, power: hardware.Power, load: hardware.Load}
	c.Interlock = Interlock{w: w, loop: hardware.Loop, power: hardware.Power}
	c.Watch = Watch{w: w, pack: hardware.Pack, power: hardware.Power}
	c.Isolation = Isolation{w: w, pack: hardware.Pack, chassis: hardware.Chassis, watch: &c.Watch}
	c.Isolation.Recall()
	return c
}

// Step acts on what was measured in the last tick, and returns the orders for this one.
func (c *Controller) Step() circuit.Orders {
	loopNeeded := c.Job != NoJob || c.Phase > Idle || (c.Phase == Idle && c.Asked())
	c.Interlock.step(loopNeeded, c.Tester.ForceLoop, c.Phase == Idle)
	c.Isolation.step(c.Phase == Asleep || c.Charging() == "dc_charge", c.Phase == Measuring)
	c.Watch.step(c.Asked(), c.Phase == Closed, c.Isolation.low())
	c.takeJob()
	c.sequence()
	c.driveContactors()
	c.driveConverter()
	return circuit.Orders{
		Run:    c.Phase == Closed && c.Job == NoJob && c.Elapsed() >= SettleTime,
		Charge: c.chargeAllowed(), Waste: c.Wasting(), Measure: c.Phase == Measuring,
	}
}

// Elapsed is how long the phase has lasted.
func (c *Controller) Elapsed() time.Duration { return c.w.Now - c.since }

func (c *Controller) enter(p Phase) { c.Phase, c.since = p, c.w.Now }

// Sleep switches the controller off.
func (c *Controller) Sleep() { c.enter(Asleep) }

// Asked tells whether the rest of the car wants high voltage.
func (c *Controller) Asked() bool {
	switch c.w.Want {
	case "support", "drive", "ac_charge", "dc_charge":
		return !c.Tester.PowerDown
	}
	return false
}

// wanted tells whether the BMS wants the contactors closed. It never opens on a rolling car by choice.
func (c *Controller) wanted() bool {
	rolling := c.Phase == Closed && c.load.Speed > 0
	return (c.Asked() && !c.Tester.HoldOpen) || rolling || c.Job == WeldTest
}

// chargeAllowed returns the kind of charge that is asked for and allowed, or "".
func (c *Controller) chargeAllowed() string {
	asked := c.w.Want == "ac_charge" || c.w.Want == "dc_charge"
	if asked && c.Phase == Closed && !c.Watch.ChargePortOpen() {
		return c.w.Want
	}
	return ""
}

// takeJob starts the test that a scenario asks for, once, when the contactors are open.
func (c *Controller) takeJob() {
	asked := NoJob
	switch c.w.Want {
	case "feim":
		asked = FEIM
	case "weld_test":
		asked = WeldTest
	}
	if asked == NoJob || (asked != c.lastJob && c.StartJob(asked)) {
		c.lastJob = asked
	}
}

// StartJob starts a job if the contactors are open and free, and tells whether it did.
func (c *Controller) StartJob(j Job) bool {
	if (c.Phase != Idle && c.Phase != Opening) || c.Job != NoJob || c.Watch.Welded() {
		return false
	}
	if c.Job = j; j == WeldTest {
		c.Tested = false
	}
	return true
}

// Restart takes a node off the bus for a while. Its latches are kept.
func (c *Controller) Restart(n world.Node) { c.backAt[n] = c.w.Now + restartTime }

// Talks tells whether a node is on the bus.
func (c *Controller) Talks(n world.Node) bool {
	if c.Phase == Asleep || c.w.Now < c.backAt[n] {
		return false
	}
	if n == world.RearDrive || n == world.FrontDrive {
		return c.power.Inverter(int(n-world.RearDrive)) != "unpowered"
	}
	return c.w.Silent != n.Name() && c.w.Dead != n.Name()
}
