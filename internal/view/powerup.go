package view

import (
	"cmp"
	"strings"

	"hvdiag/diag"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

// Stage is one step of the power-up, as a row of them shows it.
type Stage struct {
	Step   vocab.Step
	Result vocab.Word
	// Label is in capitals where the power-up stopped.
	Label string
	// Onward is set if the power-up went on from it to the next.
	Onward bool
}

// PowerUpOutcome is Up, Stopped, NotAsked or Unknown.
func (s Snapshot) PowerUpOutcome() vocab.Word { return vocab.Word(s.PowerUp.Outcome) }

// Stages returns the steps of the power-up in order.
func (s Snapshot) Stages() []Stage {
	stages, going := make([]Stage, len(s.PowerUp.Steps)), true
	for i, step := range s.PowerUp.Steps {
		stage := Stage{Step: vocab.Step(step.Name), Result: vocab.Word(step.Result)}
		if stage.Label = stage.Step.Label(); step.Name == s.PowerUp.StoppedAt {
			stage.Label, going = strings.ToUpper(stage.Label), false
		}
		last := i == len(stages)-1
		going = going && !last && vocab.Word(s.PowerUp.Steps[i+1].Result) != vocab.NotReached
		stage.Onward = going
		stages[i] = stage
	}
	return stages
}

// PowerUpInBrief says in a few words how the power-up turned out.
func (s Snapshot) PowerUpInBrief() string {
	switch s.PowerUpOutcome() {
	case vocab.Up:
		return "came up"
	case vocab.Stopped:
		return "stopped at " + vocab.Step(s.PowerUp.StoppedAt).Label()
	case vocab.NotAsked:
		return "not asked for"
	}
	if s.Unfinished() {
		return "not seen to finish"
	}
	return "not shown"
}

// Unfinished reports whether high voltage was asked for, and was not seen to come up.
func (s Snapshot) Unfinished() bool {
	return s.stageResult(vocab.StepRequest) == vocab.Pass && s.PowerUpOutcome() != vocab.Up
}

// Reservations says in sentences why finding nothing does not show that this car comes up. With no reason it is "".
func (s Snapshot) Reservations() string {
	return strings.TrimSpace(s.notSeenUp() + " " + s.codesWithheld())
}

func (s Snapshot) notSeenUp() string {
	const switchOn = "switch the car on while hvdiag listens."
	link := s.Reading(vocab.LinkVoltage)
	linkKnown := link.State == diag.Valid || link.State == diag.Stale
	switch outcome := s.PowerUpOutcome(); {
	case outcome == vocab.NotAsked && s.stageResult(vocab.StepRequest) == vocab.Unknown:
		return "High voltage was never asked for, as far as this bus shows: " + switchOn
	case outcome == vocab.NotAsked:
		return "High voltage was never asked for: " + switchOn
	case outcome != vocab.Unknown || (s.Verdict != diag.Pass && s.Verdict != diag.Warn) ||
		s.Profile == nil || s.Profile.Monitor:
		return ""
	case linkKnown && link.Number < s.Limits.DischargedVoltage:
		return "High voltage is not up: the link reads " + si.Format(link.Number, "V") +
			". If the car was switched on, it has a fault that this source does not show."
	case s.Unfinished():
		return "High voltage was asked for, and was not seen to come up."
	}
	return "This source does not show whether high voltage comes up."
}

// codesWithheld tells of a battery that was asked for its trouble codes in vain.
func (s Snapshot) codesWithheld() string {
	for _, ecu := range s.ECUs {
		if ecu.Name == string(vocab.PartBattery) && (ecu.Answer == "refused" || ecu.Answer == "silent") {
			return "The battery did not give its trouble codes, so a fault may be hidden."
		}
	}
	return ""
}

func (s Snapshot) stageResult(step vocab.Step) vocab.Word {
	for _, stage := range s.PowerUp.Steps {
		if stage.Name == string(step) {
			return vocab.Word(stage.Result)
		}
	}
	return vocab.Unknown
}

// Suspects names, in a sentence, the alerts that stand with no rank on a car that stopped. With none it is "".
func (s Snapshot) Suspects() string {
	names := make([]string, len(s.PowerUp.Suspects))
	for i, code := range s.PowerUp.Suspects {
		names[i] = string(vocab.Code(code).Name())
	}
	if len(names) == 0 {
		return ""
	}
	return "Suspect also these, which stand but are not ranked as faults: " + strings.Join(names, ", ") + "."
}

// Title names the vehicle: by the model that its traffic shows, or else by its profile.
func (s Snapshot) Title() string {
	if s.Profile == nil {
		return ""
	}
	return cmp.Or(s.Reading(vocab.VehicleModel).Word, s.Profile.Title, s.Profile.Name)
}
