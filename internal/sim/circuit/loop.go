package circuit

import (
	"math"

	"hvdiag/internal/sim/world"
)

// Loop is the high-voltage interlock: a current source, and resistances in a row.
//
//	source ─ out ─ bay ─ internal ─ vehicle, nodes ─ lid ─ lid switch ─ in ─ 60 Ω ─ ground
//	                        └─ leak ─ ground
type Loop struct {
	On                     bool
	Out, Internal, Lid, In float64 // volts
	Current                float64 // through the nodes

	w *world.World
}

const (
	loopCompliance = 9.0  // V, which an open source rises to; Tesla
	loopWiring     = 1.5  // Ω of wire and contacts in the vehicle loop; real cars read a little over N × 1.2 V
	loopBreak      = 1e12 // Ω that stand for an open circuit
	loopSense      = 1e6  // Ω to ground at each measuring point, which pulls a part that is cut off to 0 V
)

// Powered returns the loop as it would be with its source on.
func (l *Loop) Powered() *Loop {
	powered := &Loop{On: true, w: l.w}
	powered.step()
	return powered
}

func (l *Loop) step() {
	if !l.On || !l.w.LoopSupply {
		*l = Loop{On: l.On, w: l.w}
		return
	}
	bay, vehicle := min(l.bayResistance(), loopBreak), min(l.vehicleResistance(), loopBreak)
	lid := min(l.w.Lid, loopBreak)
	// What each point sees towards the end of the loop.
	fromLid := parallel(lid+world.NodeResistance, loopSense)
	fromInternal := parallel(vehicle+fromLid, min(l.w.LoopLeak, loopSense))

	l.Out = math.Min(l.w.LoopSource*(bay+fromInternal), loopCompliance)
	l.Internal = l.Out * fromInternal / (bay + fromInternal)
	l.Current = l.Internal / (vehicle + fromLid)
	l.Lid = l.Current * fromLid
	l.In = l.Lid * world.NodeResistance / (lid + world.NodeResistance)
}

// bayResistance includes the drive units' connectors, where the loop is wired through them.
func (l *Loop) bayResistance() float64 {
	if l.w.Nodes > 0 && (l.w.Rear == "unplugged" || l.w.Front == "unplugged" || l.w.Third == "unplugged") {
		return world.OpenCircuit
	}
	return l.w.Bay
}

// vehicleResistance includes every node but the controller's own. A scenario can change one.
func (l *Loop) vehicleResistance() float64 {
	ohms := loopWiring + l.w.Vehicle
	if l.w.Nodes > 1 {
		ohms += l.w.Node + world.NodeResistance*float64(l.w.Nodes-2)
	}
	return ohms
}

func parallel(a, b float64) float64 { return a * b / (a + b) }
