package sim

import "math"

// loop is the high-voltage interlock: a current source, and resistances in a row.
//
//	source ─ out ─ bay ─ internal ─ vehicle, nodes ─ lid ─ lid switch ─ in ─ 60 Ω ─ ground
//	                        └─ leak ─ ground
type loop struct {
	on                     bool
	out, internal, lid, in float64 // volts
	current                float64 // through the nodes
}

// From Tesla's service documentation.
const (
	loopCurrent    = 0.02 // A
	loopCompliance = 9.0  // V, which an open source rises to
	nodeResistance = 60.0 // Ω
)

const (
	loopWiring = 1.5  // Ω of wire and contacts in the vehicle loop; real cars read a little over N × 1.2 V
	loopBreak  = 1e12 // Ω that stand for an open circuit
	loopSense  = 1e6  // Ω to ground at each measuring point, which pulls a part that is cut off to 0 V
)

func (v *vehicle) stepLoop() {
	l := &v.loop
	if !l.on || !v.LoopSupply {
		*l = loop{on: l.on}
		return
	}
	bay, vehicle, lid := min(v.bayResistance(), loopBreak), min(v.vehicleResistance(), loopBreak), min(v.Lid, loopBreak)
	// What each point sees towards the end of the loop.
	fromLid := parallel(lid+nodeResistance, loopSense)
	fromInternal := parallel(vehicle+fromLid, min(v.LoopLeak, loopSense))

	l.out = math.Min(v.LoopSource*(bay+fromInternal), loopCompliance)
	l.internal = l.out * fromInternal / (bay + fromInternal)
	l.current = l.internal / (vehicle + fromLid)
	l.lid = l.current * fromLid
	l.in = l.lid * nodeResistance / (lid + nodeResistance)
}

// bayResistance includes the drive units' connectors, where the loop is wired through them.
func (v *vehicle) bayResistance() float64 {
	if v.Nodes > 0 && (v.Rear == "unplugged" || v.Front == "unplugged" || v.Third == "unplugged") {
		return openCircuit
	}
	return v.Bay
}

// vehicleResistance includes every node but the controller's own. A scenario can change one.
func (v *vehicle) vehicleResistance() float64 {
	ohms := loopWiring + v.Vehicle
	if v.Nodes > 1 {
		ohms += v.Node + nodeResistance*float64(v.Nodes-2)
	}
	return ohms
}

func parallel(a, b float64) float64 { return a * b / (a + b) }
