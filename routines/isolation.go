package routines

import (
	"fmt"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

// outsideMemory is how long a good reading of the outside counts. Ours.
const outsideMemory = 10 * time.Minute

var isolationGood = guard{name: "isolation above the limit", judge: func(v *situation) Guard {
	resistance, limit := v.Reading(vocab.IsolationResistance), v.Reading(vocab.IsolationLimit)
	measured := v.Reading(vocab.IsolationMeasured)
	const mend = "find the leak and mend it first"
	switch {
	case resistance.State != diag.Valid:
		return missing(resistance)
	// There has been no pack voltage to work the limit out from.
	case limit.State == diag.Unreported && v.LeakLevel() == vocab.OK && !resistance.AtMost:
		return pass("%s, above the limit at any state of charge", resistance)
	case limit.State != diag.Valid:
		return doubt(fmt.Sprintf("%s, but its limit is not known (%s)", resistance,
			labelled(v.Reading(vocab.PackVoltage))), wakeCar)
	case resistance.Number <= limit.Number || resistance.AtMost:
		return fail(fmt.Sprintf("%s, limit %s", resistance, limit), mend)
	case measured.State == diag.Valid && !measured.AtLeast && measured.Number+measured.Error < limit.Number:
		return fail(fmt.Sprintf("the car says %s, but the pole voltages give %s; limit %s",
			resistance, measured, limit), mend)
	}
	return pass("%s, limit %s", resistance, limit)
}}

// outsideMeasured is needed because a good reading with the contactors open is of the pack alone.
var outsideMeasured = guard{name: "no leak outside the pack", judge: func(v *situation) Guard {
	flag, low := v.Reading(isolationFlag(v.Snapshot)), v.Finding(vocab.IsolationLow)
	leaked := low != nil || isolationAlert(v.Snapshot)
	switch at, measured := v.outsideOK(); {
	case v.Leak.SystemOK:
		return pass("measured good with the link live")
	case measured && v.At-at <= outsideMemory:
		return pass("measured good with the link live, %s", ago(v.At-at))
	case low != nil && v.LeakLocation() == vocab.Internal:
		return pass("the leak was inside the pack")
	case leaked && v.Is(vocab.ContactorSet, vocab.Closed) && v.LeakLevel() != vocab.Low:
		g := doubt("there has been a leak, and the reading may be from before the contactors closed",
			"keep them closed until the car has measured again")
		g.patience = v.Leak.Cycle + requestGrace
		return g
	case leaked && view.Lacks(v.Profile, "feim"):
		return fail("there has been a leak, and no good reading with the link live since",
			"with the contactors open the car measures the pack alone: test the rest with an insulation tester, "+
				"mend it, then start hvdiag again")
	case leaked:
		return fail("there has been a leak, and no good reading with the link live since",
			"run feim: with the contactors open the car measures the pack alone").offering("feim")
	case flag.State != diag.Valid && flag.State != diag.Unreported:
		return missing(flag)
	}
	return pass("none reported")
}}

// outsideUnlessPlaced is outsideMeasured for clearing the alert itself, which raises no voltage. An
// alert that neither the car nor a reading places outside needs no FEIM: a pack on a bench can have none.
var outsideUnlessPlaced = guard{name: outsideMeasured.name, judge: func(v *situation) Guard {
	g := outsideMeasured.judge(v)
	unplaced := v.Is(vocab.IsolationLocation, vocab.None) && v.LeakLocation() == vocab.Unknown
	if g.Result == diag.Fail && unplaced && !lowSince(v.Snapshot, -1) {
		return pass("the car places the leak on neither side; this reading is of the pack alone")
	}
	return g
}}

// isolationAlert reports whether the car holds an isolation fault against itself.
func isolationAlert(s view.Snapshot) bool {
	return s.Is(isolationFlag(s), vocab.Set, vocab.Low)
}

// isolationFlag returns the reading by which it would: an alert, or else a flag.
func isolationFlag(s view.Snapshot) vocab.Reading {
	if s.Reading(vocab.IsolationAlert).State != diag.Unreported {
		return vocab.IsolationAlert
	}
	return vocab.IsolationStatus
}
