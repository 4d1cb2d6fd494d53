package diag

import (
	"cmp"

	"hvdiag/diag/internal/rules/powerup"
	"hvdiag/internal/vocab"
)

// PowerUp is how far the latest request for high voltage got. With no request, it is the present state.
type PowerUp struct {
	// Outcome is "up", "stopped", "not_asked" or "unknown".
	Outcome string
	// StoppedAt names the first step with a fault, or else the first that was not completed. It is "" unless stopped.
	StoppedAt string
	// Steps are supply, controllers, battery, interlock, isolation, contactors, request, precharge, closed and support.
	Steps []PowerUpStep
	// Suspects has the codes of the alerts that stand and are only info, if it stopped.
	Suspects []string
}

// PowerUpStep is one step of a power-up.
type PowerUpStep struct {
	Name string
	// Result is "pass", "warning", "fault", "unknown" (the bus does not show it) or "not_reached".
	Result string
}

// exportPowerUp takes what a summary does not give as unknown.
func exportPowerUp(s powerup.Summary) PowerUp {
	p := PowerUp{Outcome: string(cmp.Or(s.Outcome, vocab.Unknown)), StoppedAt: string(s.StoppedAt)}
	for _, step := range vocab.Steps {
		p.Steps = append(p.Steps, PowerUpStep{string(step), string(cmp.Or(s.Results[step], vocab.Unknown))})
	}
	if s.Suspects != nil {
		p.Suspects = vocab.Strings(s.Suspects)
	}
	return p
}
