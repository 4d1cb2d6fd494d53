// Package diag is the engine: frames go in, and a Snapshot of the high-voltage system comes out,
// with readings, findings and a verdict. Time comes from the frames, so a log gives the same
// result at any speed.
package diag

import (
	"time"

	"hvdiag/can"
	"hvdiag/can/dbc"
	"hvdiag/diag/profile"
)

// Snapshot is all that is known at one moment. The screen, the reports and the routines' guards
// all read it. It shares nothing changeable with the engine. Its times count from the first frame.
type Snapshot struct {
	At time.Duration
	// Untimed is set for a log with no clock. Its times are then estimates, made by counting messages whose
	// periods are known. With no such message they stay 0, and nothing goes stale.
	Untimed bool
	// Frames counts all that were fed. Dropped counts those of the vehicle's that had the wrong
	// length or checksum, Errors the error frames, and Lost those that the source could not keep.
	Frames, Dropped, Errors, Lost int

	// Profile is the vehicle, or the insulation monitor if that is all there is; nil if neither
	// is known. Monitor is an insulation monitor beside a vehicle.
	Profile, Monitor *profile.Profile
	// Recognised is set if the traffic itself showed the vehicle, whether or not the user named it.
	Recognised bool
	// VIN is the vehicle's identification number, or "" until a whole and well-formed one has come.
	VIN string
	// Bus is the one that carries the vehicle.
	Bus uint16
	// Limits are the profile's, with the user's changes. Relaxed names those that would let a
	// guard pass more easily than the defaults do.
	Limits  profile.Limits
	Relaxed []string

	Verdict Verdict
	PowerUp PowerUp
	// Checks are hvil, isolation, contactors, precharge and battery, in that order.
	Checks []Check
	// Readings holds those that have been seen, in a fixed order. See also Reading.
	Readings []Reading
	// Bricks holds each brick's voltage, from the negative end of the stack.
	Bricks []Reading
	// Findings has root causes first, the worst first, each followed by its consequences.
	Findings []Finding
	// Alerts names the alerts that the car is raising now.
	Alerts []string
	// AlertsHeard names the controllers, such as BMS, whose numbered alerts have all been read.
	AlertsHeard []string
	// TroubleCodes are those that the ECUs last listed, the high-voltage system's first. ECUs says what each answered.
	TroubleCodes []TroubleCode
	ECUs         []ECU
	// Loop and Leak sum up the interlock and the isolation.
	Loop Loop
	Leak Leak
	// Sag is how the pack and its bricks gave way under load.
	Sag Sag
	// Precharges and Events hold the first and the latest of a long source; the counts say how
	// many were left out between.
	Precharges                       []Precharge
	Events                           []Event
	PrechargesOmitted, EventsOmitted int
	// Traces holds a recent history of pack.voltage, pack.current, link.voltage, hvil.out_voltage,
	// isolation.resistance, isolation.limit and isolation.{positive,negative}_voltage.
	Traces map[string][]Sample
	// Messages lists the traffic by bus and id.
	Messages []Message
}

// Verdict is the result of a check, or of them all.
type Verdict string

// A check that the source never let be judged is Unknown; it makes the whole Inconclusive if it is required.
const (
	Pass         Verdict = "pass"
	Warn         Verdict = "warning"
	Fail         Verdict = "fault"
	Unknown      Verdict = "unknown"
	Inconclusive Verdict = "inconclusive"
)

// Check is one area's result over the whole source.
type Check struct {
	Name     string
	Result   Verdict
	Required bool
	// Possible is set if the profile has signals for it.
	Possible bool
	// Why says, of an Unknown, what is missing.
	Why string
}

// Loop sums up the high-voltage interlock.
type Loop struct {
	// Class is "ok", "unknown" or the class of the present fault: the sharper of what the car
	// reports and what the voltages show.
	Class string
	// SeenOK is set once the loop has been OK with no fault since; OKAt is the last time that it was.
	SeenOK bool
	OKAt   time.Duration
	// Dropouts counts the times that a fault began, and Spans holds the latest of them.
	Dropouts int
	Spans    []Span
}

// Leak sums up the isolation.
type Leak struct {
	// Level is "ok", "degraded", "low" or "unknown", at present.
	Level string
	// Location (internal, external) and Pole (positive, negative) are "unknown" until shown.
	Location, Pole string
	// Placed is set where StackPosition tells how far up the stack, from 0 to 1, a single leak
	// sits. Brick is then its number, or 0 if the count of bricks is not known.
	Placed        bool
	StackPosition float64
	Brick         int
	// Cycle is how long a reading can lag. Covers says what the present reading has been measuring
	// for at least that long: "pack" (contactors open, link dead), "system" (closed, or FEIM) or "".
	Cycle  time.Duration
	Covers string
	// SystemOK is set if a reading over the whole system has been above the limit since the last low one.
	SystemOK bool
}

// Span is a stretch of time.
type Span struct{ From, To time.Duration }

// Sample is a point of a curve. A NaN value marks a break, where the reading was not valid.
type Sample struct {
	At    time.Duration
	Value float64
}

// Event is a change worth a line in the story.
type Event struct {
	At   time.Duration
	Text string
}

// Precharge is one attempt to raise the link and close the contactors.
type Precharge struct {
	Start, Duration time.Duration
	// Outcome is "ok", "incomplete", or a finding's code without "precharge.".
	Outcome string
	// Measured is set if link and pack voltage were known. Ratio is PeakVoltage over PackVoltage,
	// or for an attempt that closed early the ratio at closing.
	Measured                        bool
	PackVoltage, PeakVoltage, Ratio float64
	// Tau is the fitted time constant in seconds, or 0 where there is no fit.
	Tau float64
	// Curve is the link voltage, and Fast and Slow bound a healthy one. Steps are the contactors'
	// moves. Only the latest attempts keep these.
	Curve, Fast, Slow []Sample
	Steps             []Step
}

// Step is a reading taking a new word, such as contactor.negative becoming closed.
type Step struct {
	At            time.Duration
	Reading, Word string
}

// Message is the traffic of one id on one bus.
type Message struct {
	// Last is the latest frame, with its Time counted from the first frame.
	Last   can.Frame
	Count  int
	Period time.Duration
	// Layouts are the definitions that apply to it, if the profile has any.
	Layouts []*dbc.Message
	// History holds recent payloads, oldest first, if Options.History is set.
	History []Payload
}

// Kind is "remote" or "FD" for a last frame that is one, else "".
func (m *Message) Kind() string {
	switch {
	case m.Last.Is(can.Remote):
		return "remote"
	case m.Last.Is(can.FD):
		return "FD"
	}
	return ""
}

// Payload is the first eight bytes of a past frame.
type Payload struct {
	At   time.Duration
	Len  uint8
	Data [8]byte
}
