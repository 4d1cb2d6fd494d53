// Package circuit holds the formulas of a high-voltage system, as pure functions. Units are volts,
// amperes, ohms, farads and seconds throughout.
package circuit

import (
	"math"

	"hvdiag/internal/vocab"
)

// Probe is one measured voltage of the interlock loop. Volts is NaN where it is not sensed,
// and Step is its resolution.
type Probe struct{ Volts, Step float64 }

func (p Probe) sensed() bool { return !math.IsNaN(p.Volts) }

// Loop is the interlock loop as it is built. A current source drives it:
//
//	source ─ out ─ bay connectors ─ internal ─ vehicle loop ─ lid ─ bay lid ─ in ─ one node
type Loop struct {
	// Current flows through nodes of Node ohms, each good to Tolerance (0.1 for 10 %).
	Current, Node, Tolerance float64
	// Open is the voltage above which the source counts as open.
	Open float64
	// Nodes includes the controller's own. With 0 it is not known, and any whole number passes.
	Nodes int
}

// Expected returns the healthy range of the voltage across some nodes, read at a resolution.
func (l Loop) Expected(nodes int, step float64) (low, high float64) {
	volts := float64(nodes) * l.Current * l.Node
	margin := volts*l.Tolerance + step/2 + 1e-9 // the last term keeps a value on the edge inside
	return volts - margin, volts + margin
}

// MostNodes is how many the source can drive without looking open.
func (l Loop) MostNodes() int { return int(l.Open / (l.Current * l.Node)) }

// NodesFor returns the count of nodes that a voltage at the top of the loop is judged against.
func (l Loop) NodesFor(volts float64) int {
	if l.Nodes > 0 {
		return l.Nodes
	}
	return max(int(math.Round(volts/(l.Current*l.Node))), 1)
}

// Excess returns the ohms that a loop with current flowing has beyond its nodes.
func (l Loop) Excess(top, in float64) float64 {
	return l.Node * (top/in - float64(l.NodesFor(top)))
}

// Classify names the loop's state from its four voltages: ok, unknown (the source is off, too little
// is sensed, or the probes contradict each other), internal_open, vehicle_open, lid_open,
// vehicle_or_lid_open, open, node_count, high_resistance or current_source.
func (l Loop) Classify(out, internal, lid, in Probe) string {
	return string(l.classify(out, internal, lid, in))
}

func (l Loop) classify(out, internal, lid, in Probe) vocab.Word {
	top, bottom := out, in
	if !top.sensed() {
		top = internal
	}
	if !bottom.sensed() {
		bottom = lid
	}
	switch {
	case top.Volts > l.Open:
		return l.locate(internal, lid, in)
	case !top.sensed() || !bottom.sensed():
		return vocab.Unknown
	case l.dead(top) && l.dead(bottom):
		return vocab.Unknown
	}
	if low, high := l.Expected(1, bottom.Step); bottom.Volts < low || bottom.Volts > high {
		if !in.sensed() && bottom.Volts > high {
			return vocab.HighResistance // in the lid's switch
		}
		return vocab.CurrentSource
	}
	switch low, high := l.Expected(l.NodesFor(top.Volts), top.Step); {
	case top.Volts < low:
		return vocab.NodeCount
	case top.Volts > high:
		return vocab.HighResistance
	case l.apart(top, internal), l.apart(bottom, lid) && !l.dead(lid): // a lid with no sense reads 0
		return vocab.Unknown
	}
	return vocab.OK
}

// locate finds the break in an open loop: all before it is at the source's voltage, all after it at none.
func (l Loop) locate(internal, lid, in Probe) vocab.Word {
	reached, _ := l.Expected(1, 0)
	switch {
	case math.Abs(internal.Volts) < l.Open/4: // a break that still passes a little leaves a volt or so
		return vocab.InternalOpen
	case !(internal.Volts > 0.8*l.Open):
		return vocab.Open
	case lid.Volts >= reached:
		return vocab.LidOpen
	case l.dead(lid):
		return vocab.VehicleOpen
	case in.sensed() && !l.dead(in):
		return vocab.Open
	}
	return vocab.VehicleOrLidOpen
}

// dead reports a voltage of about 0: under a quarter of one node's.
func (l Loop) dead(p Probe) bool { return math.Abs(p.Volts) < l.Current*l.Node/4 }

// apart reports two probes, with only wire between them, that differ by over half a node's voltage.
func (l Loop) apart(a, b Probe) bool { return math.Abs(a.Volts-b.Volts) > l.Current*l.Node/2 }
