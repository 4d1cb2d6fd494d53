// Package world holds what every part of a simulated car shares: its settings, its clock and its luck.
package world

import (
	"math"
	"time"
)

const (
	// Tick is the controllers' task period, and the circuit's step.
	Tick = 10 * time.Millisecond
	// TickSeconds is the same in seconds.
	TickSeconds = 0.01
	// Never is a time that does not come.
	Never = time.Duration(math.MaxInt64)
)

// NotAvailable is a value that a sensor does not have. It is sent as its signal's "SNA".
var NotAvailable = math.NaN()

// World is one car's settings as they are now, on its own clock.
type World struct {
	Settings
	Random  Random
	Now     time.Duration // the start of this tick
	Present time.Duration // within it, the time of the last frame
}

// Node is a controller on the bus.
type Node int

// The nodes. OtherNode stands for all that no scenario can single out.
const (
	BMS Node = iota
	HVC
	PCS
	RearDrive
	FrontDrive
	Gateway
	OtherNode
	NodeCount
)

// Name is the node's word in a scenario, or "".
func (n Node) Name() string { return [NodeCount]string{BMS: "bms", HVC: "hvc", PCS: "pcs"}[n] }

// Choose returns yes if the condition holds, and else no.
func Choose[T string | float64 | int](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

// Seconds returns that many seconds.
func Seconds(s float64) time.Duration { return time.Duration(s * float64(time.Second)) }
