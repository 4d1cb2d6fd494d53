package vocab

import "hvdiag/internal/prose"

// Word is the value of a reading that is not a number, such as Closed.
type Word string

// Plain returns the word as it is written in a sentence, with spaces for its underscores.
func (w Word) Plain() string { return prose.Spaced(string(w)) }

// Words that several readings share.
const (
	OK      Word = "ok"
	Unknown Word = "unknown"
	None    Word = "none"
	Missing Word = "missing"
	Idle    Word = "idle"
	Running Word = "running"
	Fault   Word = "fault"
	Clear   Word = "clear"
	Set     Word = "set"
)

// The states of a contactor, and what can be asked of it.
const (
	Open    Word = "open"
	Closing Word = "closing"
	Closed  Word = "closed"
	Opening Word = "opening"
	Blocked Word = "blocked"
	Welded  Word = "welded"
	Close   Word = "close"
)

// The poles, and the contactors on them.
const (
	Positive Word = "positive"
	Negative Word = "negative"
	Both     Word = "both"
)

// The modes of a pack and of its converter. In FEIM the link is raised with the contactors open, to measure its
// isolation.
const (
	Standby   Word = "standby"
	Drive     Word = "drive"
	Charge    Word = "charge"
	Support   Word = "support"
	FEIM      Word = "feim"
	Precharge Word = "precharge"
	Discharge Word = "discharge"
)

// Whether the bricks can be balanced.
const (
	Possible     Word = "possible"
	NotInStandby Word = "not_in_standby"
	ChargeTooLow Word = "charge_too_low"
	NotNeeded    Word = "not_needed"
)

// What can be wrong with the interlock loop, beside Open. Each is also the name of a finding's code.
const (
	InternalOpen     Word = "internal_open"
	VehicleOpen      Word = "vehicle_open"
	LidOpen          Word = "lid_open"
	VehicleOrLidOpen Word = "vehicle_or_lid_open"
	NodeCount        Word = "node_count"
	CurrentSource    Word = "current_source"
	HighResistance   Word = "high_resistance"
	NoSupply         Word = "no_supply"
	InverterOpen     Word = "inverter_open"
	InverterMissing  Word = "inverter_missing"
	UnknownCode      Word = "unknown_code"
)

// A drive unit whose interlock is switched off.
const (
	Disabled Word = "disabled"
)

// The levels of isolation beside OK, the sides of the contactors that a leak can be on, and what a reading
// covers.
const (
	Degraded Word = "degraded"
	Low      Word = "low"
	Internal Word = "internal"
	External Word = "external"
	Pack     Word = "pack"
	System   Word = "system"
)

// How a precharge can end, beside OK. Each but Incomplete is also the name of a finding's code.
const (
	Incomplete  Word = "incomplete"
	NoRise      Word = "no_rise"
	Stalled     Word = "stalled"
	TooSlow     Word = "too_slow"
	TooFast     Word = "too_fast"
	ClosedEarly Word = "closed_early"
)

// A pyro fuse that has fired.
const (
	Blown Word = "blown"
)

// The gears, beside Drive.
const (
	Park    Word = "park"
	Reverse Word = "reverse"
	Neutral Word = "neutral"
)
