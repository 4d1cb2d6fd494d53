package routines

import (
	"cmp"
	"fmt"
	"math"
	"sync"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

// lookout notices that the adapter has been moved to another car. It is shown snapshots from any goroutine.
type lookout struct {
	mutex           sync.Mutex
	at              time.Duration
	charge, voltage steady
	excused         bool // a routine is running that may change the pack
	seen            identity
}

// identity is what a lookout has seen.
type identity struct {
	firstVIN string
	jump     string // how the pack differed when it came back from a silence, if it ever did
}

// steady follows a reading that hardly changes while a car is silent.
type steady struct {
	last        diag.Reading
	known, away bool
}

// jump describes a change by more than the drift across a silence.
func (k *steady) jump(r diag.Reading, drift float64) (text string) {
	switch r.State {
	case diag.Stale:
		k.away = k.known
	case diag.Valid:
		if k.away && math.Abs(r.Number-k.last.Number) > drift {
			text = fmt.Sprintf("the %s was %s before a silence, and %s after it", r.Label, k.last, r)
		}
		*k = steady{last: r, known: true}
	}
	return text
}

// look takes a snapshot, and returns all that has been seen.
func (l *lookout) look(s view.Snapshot) identity {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.seen.firstVIN = cmp.Or(l.seen.firstVIN, s.VIN)
	if s.At < l.at || l.excused {
		return l.seen
	}
	l.at = s.At
	l.seen.jump = cmp.Or(l.seen.jump, l.charge.jump(s.Reading(vocab.PackSOC), chargeDrift))
	if s.VIN == "" { // a load moves the voltage too, so it is used only for want of better
		volts := s.Reading(vocab.PackVoltage)
		l.seen.jump = cmp.Or(l.seen.jump, l.voltage.jump(volts, voltageDrift*math.Abs(volts.Number)))
	}
	return l.seen
}

// excuse lets the pack change until the function that it returns is called.
func (l *lookout) excuse() (end func()) {
	set := func(excused bool) {
		l.mutex.Lock()
		defer l.mutex.Unlock()
		l.excused, l.charge, l.voltage = excused, steady{}, steady{}
	}
	set(true)
	return func() { set(false) }
}

// oneCar refuses once the adapter has been moved to another car, since the engine still holds what the first showed.
var oneCar = guard{name: "the same vehicle", judge: func(v *situation) Guard {
	const restart = "what hvdiag has seen may be of another car, so start it again"
	switch {
	case v.VIN != "" && v.VIN != v.firstVIN:
		return fail("the VIN was "+v.firstVIN+", and is now "+v.VIN, restart)
	case v.jump != "":
		return fail(v.jump, restart)
	case v.firstVIN == "":
		return pass("it sends no VIN")
	case v.VIN == "":
		return doubt("the VIN is changing from "+v.firstVIN, restart)
	}
	return pass("VIN %s", v.VIN)
}}
