package panels

import (
	"strings"

	"hvdiag/diag"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

// interlock tells how the high-voltage interlock loop stands.
type interlock struct{ car vehicle }

// loopVolts is the top of the loop's gauges: an open source rises to about 9 V.
const loopVolts = 10

// probes are the loop's voltages, in the direction of its current.
var probes = [...]vital{
	{"out", vocab.HVILOut},
	{"internal", vocab.HVILInternal},
	{"lid", vocab.HVILLid},
	{"in", vocab.HVILIn},
}

// probed reports whether the vehicle gives the loop's voltages, and not only a flag.
func (l interlock) probed() bool {
	return l.car.reports(probes[0].reading, probes[1].reading, probes[2].reading, probes[3].reading)
}

// sourceOff reports whether the controller is driving no current round the loop, on a make that does so when idle.
func (l interlock) sourceOff() bool {
	out, ok := l.car.Number(vocab.HVILOut)
	untested := l.car.LoopRestsWhenIdle() && l.car.LoopClass() == vocab.Unknown
	return ok && untested && out < l.car.Limits.HVILCurrent*l.car.Limits.HVILNode/2
}

// state gives the loop's health, and its state in ever fewer words.
func (l interlock) state() (health, []string) {
	switch class, status := l.car.LoopClass(), l.car.Reading(vocab.HVILStatus); {
	case class == vocab.OK:
		return good, []string{"closed"}
	case class != vocab.Unknown && class != "":
		h := wordHealth(diag.Reading{Name: status.Name, Value: diag.Value{Word: l.car.Loop.Class}, State: diag.Valid})
		name := class.Plain()
		return h, []string{name, name[strings.LastIndexByte(name, ' ')+1:]}
	case status.State == diag.Valid:
		return unknown, []string{"unknown"}
	default:
		return unknown, forms(status)
	}
}

// window gives the range that a healthy reading lies in.
func window(r diag.Reading) string {
	return strings.TrimSuffix(si.Format(r.Low, r.Unit), " "+r.Unit) + " to " + si.Format(r.High, r.Unit)
}

// probeHealth judges one voltage. It finds fault only where the rules have: one sample proves nothing.
func (l interlock) probeHealth(r diag.Reading) health {
	switch h, _ := l.state(); {
	case r.State != diag.Valid || r.High <= r.Low:
		return unknown
	case r.Number >= r.Low && r.Number <= r.High:
		return good
	case h > good:
		return h
	}
	return unknown
}

// probeValue gives a voltage after its mark, if it has one.
func (l interlock) probeValue(a area, r diag.Reading) []span {
	if h := l.probeHealth(r); h != unknown {
		return []span{h.marked(""), strong(r.String())}
	}
	return []span{value(a, r)}
}

// expectation says what a voltage should be.
func (l interlock) expectation(r diag.Reading, lead string) []span {
	switch {
	case r.State != diag.Valid:
		return nil
	case l.sourceOff():
		return []span{muted("the source is off")}
	case r.High > r.Low:
		return []span{muted(lead), plain(window(r))}
	}
	return nil
}

// account is what one source says of the loop.
type account struct{ label, value span }

// accounts sets what the car reports beside what the voltages show, each after its label.
func (l interlock) accounts(room area) []account {
	measured, nodes := l.car.Reading(vocab.HVILMeasured), l.car.Reading(vocab.HVILNodes)
	if measured.State == diag.Unreported { // it is the rules' own
		measured.State = diag.Unseen
	}
	overCAN := nodes.State == diag.Valid && nodes.Number == 0
	return []account{
		{muted("car says"), value(room, l.car.Reading(vocab.HVILStatus))},
		{muted("voltages"), value(room, measured)},
		{muted("nodes"), either(overCAN, strong("HVIL over CAN"), value(room, nodes))},
	}
}
