package hvil

import (
	"slices"
	"time"

	"hvdiag/diag/circuit"
	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

// probes are the loop's voltages, in the order in which its current passes them.
var probes = [4]vocab.Reading{vocab.HVILOut, vocab.HVILInternal, vocab.HVILLid, vocab.HVILIn}

// voltages follows what the probes show, and for how long they have shown it.
type voltages struct {
	state   vocab.Word
	settled rules.Streak
	dark    rules.Streak
	// broken is set if they last showed a fault, after which a controller may switch the source off.
	broken bool
}

// darkTime outlasts a status that lags behind the source being switched off.
const darkTime = 3 * time.Second

// darkThoughOK reports a wired loop that the car calls OK, though no current can be flowing in it.
func darkThoughOK(c rules.Context) bool {
	dead := c.Limits().HVILCurrent * c.Limits().HVILNode / 2
	return c.Word(vocab.HVILStatus) == vocab.OK && c.Number(vocab.HVILNodes) > 0 &&
		c.Number(vocab.HVILOut) < dead && c.Number(vocab.HVILIn) < dead && c.Number(vocab.HVILInternal) < dead
}

// follow returns OK, Unknown or a class once the voltages have shown it for long enough, and until then "".
// One sample is enough to place a fault that the car reports.
func (v *voltages) follow(c rules.Context, faultReported bool) vocab.Word {
	probe := func(i int) circuit.Probe {
		return circuit.Probe{Volts: c.Number(probes[i]), Step: c.Sample(probes[i]).Step}
	}
	state := vocab.Word(loopOf(c).Classify(probe(0), probe(1), probe(2), probe(3)))
	if out, internal := probe(0), probe(1); state == vocab.HighResistance && vouches(c, internal, out) {
		out.Volts -= out.Step
		if vocab.Word(loopOf(c).Classify(out, internal, probe(2), probe(3))) == vocab.OK {
			state = vocab.OK
		}
	}
	v.broken = classOf(state) != "" || (v.broken && state == vocab.Unknown)
	unexplained := state == vocab.Unknown && !v.broken && darkThoughOK(c)
	if v.dark.Held(c, unexplained, darkTime, vocab.HVILStatus, vocab.HVILOut) {
		state = vocab.CurrentSource
	}
	if state != v.state {
		v.state, v.settled = state, rules.Streak{}
	}
	samples := v.settled.Samples(c, true, probes[:]...)
	switch {
	case samples >= rules.SamplesToHold, faultReported && samples > 0:
		c.Derive(vocab.HVILMeasured, reading.Sample{Word: state}, time.Second)
		return state
	case !slices.ContainsFunc(probes[:], c.Valid):
		c.Withdraw(vocab.HVILMeasured)
	case c.Word(vocab.HVILMeasured) != state: // they are fresh, but on the move
		c.Derive(vocab.HVILMeasured, reading.Sample{Word: vocab.Unknown}, time.Second)
	}
	return ""
}

// vouches reports whether a fine probe is in range, so that a coarse one beside it may be one more step out.
func vouches(c rules.Context, fine, coarse circuit.Probe) bool {
	loop := loopOf(c)
	low, high := loop.Expected(loop.NodesFor(fine.Volts), fine.Step)
	return fine.Step < coarse.Step && low <= fine.Volts && fine.Volts <= high
}

// loopOf returns the loop as it should be.
func loopOf(c rules.Context) circuit.Loop {
	loop := c.Limits().Loop()
	loop.Nodes = c.HVILNodes()
	// The car's count holds even when it is stale. With HVIL over CAN it says 0, and one node remains.
	if nodes := c.Sample(vocab.HVILNodes); loop.Nodes == 0 && nodes.State == reading.Valid {
		loop.Nodes = max(int(nodes.Number), 1)
	}
	return loop
}

// topVoltage returns the voltage across the whole loop, from the probe nearest to the source.
func topVoltage(c rules.Context) float64 {
	if c.Valid(vocab.HVILOut) {
		return c.Number(vocab.HVILOut)
	}
	return c.Number(vocab.HVILInternal)
}

// HealthyRange returns what one of the loop's voltages should be. For any other reading both are 0.
func HealthyRange(c rules.Context, id vocab.Reading) (low, high float64) {
	if !slices.Contains(probes[:], id) {
		return 0, 0
	}
	loop := loopOf(c)
	switch top := topVoltage(c); {
	case id == vocab.HVILLid || id == vocab.HVILIn:
		return loop.Expected(1, 0)
	case loop.Nodes > 0 || (top > loop.Current*loop.Node/2 && top <= loop.Open):
		return loop.Expected(loop.NodesFor(top), 0)
	}
	low, _ = loop.Expected(1, 0)
	return low, loop.Open
}
