package rules

import (
	"iter"
	"slices"
	"time"

	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/vehicle"
	"hvdiag/diag/profile"
	"hvdiag/internal/vocab"
)

// Context is all that an area can reach. This file has what it can read; findings.go has what it can write.
type Context struct{ s *State }

// Now is the time since the first frame.
func (c Context) Now() time.Duration { return c.s.Readings.Now }

// Untimed reports a log with no times. Now is then an estimate, good enough for holds and time-outs, that hides gaps.
func (c Context) Untimed() bool { return c.s.Untimed }

// Clockless reports such a log in which not even that can be had, so that Now stays 0.
func (c Context) Clockless() bool { return c.s.Untimed && c.Now() == 0 }

// Recognised reports whether the traffic has shown that the vehicle's profile fits.
func (c Context) Recognised() bool { return c.s.Recognised }

// Frame is the serial number of the present frame.
func (c Context) Frame() uint64 { return c.s.Readings.Frame }

// Ticking reports whether every rule is to run.
func (c Context) Ticking() bool { return c.s.occasion != OnSample }

// Due reports whether a rule with these Inputs is to run: on a tick, or because one of them is fresh.
func (c Context) Due(inputs reading.Mask) bool {
	return c.Ticking() || inputs.Meets(c.s.Readings.Fresh)
}

// ForSnapshot reports whether this run is for a snapshot. Such a run may allocate.
func (c Context) ForSnapshot() bool { return c.s.occasion == OnSnapshot }

// Fresh returns the readings that the present frame changed.
func (c Context) Fresh() reading.Mask { return c.s.Readings.Fresh }

// Valid reports whether a reading has a current value.
func (c Context) Valid(id vocab.Reading) bool { return c.s.Readings.Valid(id) }

// New reports whether the present frame brought a valid sample of a reading.
func (c Context) New(id vocab.Reading) bool { return c.s.Readings.New(id) }

// Number returns a reading's current value, or NaN, with which every comparison but != is false. So !(x > limit)
// is not x <= limit: it also holds where x is not known.
func (c Context) Number(id vocab.Reading) float64 { return c.s.Readings.Number(id) }

// Word returns a reading's current word, or "".
func (c Context) Word(id vocab.Reading) vocab.Word { return c.s.Readings.Word(id) }

// Sample returns a reading's latest sample, however old. It is only to be read.
func (c Context) Sample(id vocab.Reading) *reading.Sample { return &c.s.Readings.Samples[id] }

// Seen reports whether a reading has ever come, with or without a value.
func (c Context) Seen(id vocab.Reading) bool { return c.Sample(id).State != reading.Unseen }

// Bricks returns each brick's latest voltage, from the negative end of the stack. They are only to be read.
func (c Context) Bricks() []reading.Brick { return c.s.Readings.Bricks[:c.s.Readings.BrickCount] }

// Profile returns the vehicle's profile, or the insulation monitor's if that is all there is.
func (c Context) Profile() *profile.Profile { return c.s.Profile() }

// Limits returns the thresholds, with the user's changes. They are only to be read.
func (c Context) Limits() *profile.Limits { return &c.s.Limits }

// Circuit returns what the profiles say of the hardware. It is only to be read.
func (c Context) Circuit() *profile.Circuit { return &c.s.Circuit }

// HVILNodes returns the count of interlock nodes that the user gave, or 0.
func (c Context) HVILNodes() int { return c.s.HVILNodes }

// Traffic returns how the bus itself is doing.
func (c Context) Traffic() Traffic { return c.s.Traffic }

// Reports tells whether either profile has a signal for one of the readings.
func (c Context) Reports(ids ...vocab.Reading) bool {
	return slices.ContainsFunc(c.s.Devices[:], func(d Device) bool {
		return d.Profile != nil && slices.ContainsFunc(ids, d.Decoder.Reports)
	})
}

// Controller is one that the vehicle's profile expects to talk.
type Controller struct {
	Name string
	// Heard is set if it ever spoke. It last did so At, and may then be silent for Life.
	Heard    bool
	At, Life time.Duration

	model vehicle.Controller
}

// Missed counts the frames of a controller's that have failed to come from a time on, while the bus was heard.
func (c Context) Missed(of Controller, from time.Duration) int {
	return c.s.Devices[Vehicle].Decoder.Missed(of.model, from, c.s.Traffic.Heard)
}

// Controllers yields the vehicle's controllers.
func (c Context) Controllers() iter.Seq[Controller] {
	return func(yield func(Controller) bool) {
		decoder := c.s.Devices[Vehicle].Decoder
		if decoder == nil {
			return
		}
		for _, controller := range decoder.Controllers {
			at, life, heard := decoder.Heard(controller)
			if !yield(Controller{controller.Name, heard, at, life, controller}) {
				return
			}
		}
	}
}
