package routines

import (
	"encoding/binary"
	"fmt"
	"slices"
	"time"

	"hvdiag/diag"
	"hvdiag/diag/circuit"
	"hvdiag/internal/prose"
	"hvdiag/internal/si"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

// dividerName is the read that gives a weld test's result: five 16-bit numbers, high byte first,
// in mV. The first is what the divider gives from pack voltage, and the rest are the measurements.
const dividerName, dividerSize = "divider", 10

var packContactors = []vocab.Reading{vocab.ContactorSet, vocab.ContactorPositive, vocab.ContactorNegative}

// dividerRead is the weld test's proof. Its readings come from the binding's read, or else from
// the bus. Either way a new test must be seen to run, or they may be those of an earlier one. An ordinary close
// moves the contactors too, so readings on the bus must have changed.
func dividerRead(r *run) proof {
	old, _ := dividerOnBus(r.now)
	earlier := old
	ran, renewed, calm := false, false, time.Duration(0)
	return func(s view.Snapshot) verdict {
		readings, valid := dividerOnBus(s)
		moving := slices.ContainsFunc(packContactors, func(name vocab.Reading) bool {
			return s.Is(name, vocab.Closing, vocab.Closed)
		})
		if moving || readings != old {
			ran, renewed, old, calm = true, renewed || valid && readings != earlier, readings, s.At
		}
		if item := r.read.Item(dividerName); item != nil && ran {
			if len(item.Data) != dividerSize {
				return conclude(Unproved, "The test's result has %d bytes where %d are needed, so it cannot be judged.",
					len(item.Data), dividerSize)
			}
			var volts [5]float64
			for i := range volts {
				volts[i] = float64(binary.BigEndian.Uint16(item.Data[2*i:])) / 1000
			}
			return r.judgeDivider(volts[0], [4]float64(volts[1:]))
		}
		pack := s.Reading(vocab.PackVoltage)
		if !renewed || !valid || pack.State != diag.Valid || s.At-calm < time.Second || !r.sent {
			return waitFor("Waiting for the divider's readings", Unproved,
				"The bus shows no new divider test, so there is nothing to judge.")
		}
		c := s.Profile.Circuit
		return r.judgeDivider(circuit.Divided(pack.Number, c.DividerTop, c.DividerBottom), readings)
	}
}

func dividerOnBus(s view.Snapshot) (volts [4]float64, valid bool) {
	for i := range volts {
		reading := s.Reading(vocab.Divider[i])
		if reading.State != diag.Valid {
			return [4]float64{}, false
		}
		volts[i] = reading.Number
	}
	return volts, true
}

func (r *run) judgeDivider(expected float64, volts [4]float64) verdict {
	if !(expected > 0) {
		return conclude(Unproved, "What the divider should give is not known, so its readings cannot be judged.")
	}
	r.note("expected", si.Format(expected, "V"))
	for i, v := range volts {
		r.note(fmt.Sprintf("measurement %d", i+1), si.Format(v, "V"))
	}
	first, second := circuit.DividerTest(expected, volts)
	r.note("contactor 1", first)
	r.note("contactor 2", second)
	text := fmt.Sprintf("contactor 1 is %s and contactor 2 is %s", prose.Spaced(first), prose.Spaced(second))
	switch both := []vocab.Word{vocab.Word(first), vocab.Word(second)}; {
	case slices.Contains(both, vocab.Welded) || slices.Contains(both, vocab.StuckOpen):
		return conclude(Failed, "The test found a fault: %s. Replace the contactors.", text)
	case slices.Contains(both, "inconclusive"):
		return conclude(Unproved, "A reading is near neither value: %s. Check the divider's wiring.", text)
	}
	return conclude(Proved, "Done: %s.", text)
}
