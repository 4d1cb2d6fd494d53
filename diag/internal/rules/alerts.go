package rules

import (
	"slices"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/vehicle"
	"hvdiag/internal/vocab"
)

func (s *State) gatherAlerts() {
	s.ForgetAlerts()
	for _, d := range s.Devices {
		if d.Profile == nil {
			continue
		}
		for alert := range d.Decoder.Raised(s.Readings.Now) {
			s.alerts = append(s.alerts, alert)
		}
	}
}

// ForgetAlerts empties the list of alerts until the next tick. It is for when the devices change.
func (s *State) ForgetAlerts() { s.alerts = s.alerts[:0] }

// Alerts returns those that the car is raising now. They are only to be read.
func (c Context) Alerts() []*vehicle.Alert { return c.s.alerts }

// joins reports whether the profile gives an alert a kind's code, which makes it a part of that finding.
func joins(a *vehicle.Alert, k *ledger.Kind) bool { return vocab.Code(a.Code) == k.Code }

// Alerted reports whether the car is raising an alert that joins a finding.
func (c Context) Alerted(k *ledger.Kind) bool {
	return slices.ContainsFunc(c.s.alerts, func(a *vehicle.Alert) bool { return joins(a, k) })
}

// AlertDetail returns what the profile says of those alerts under a key, or "".
func (c Context) AlertDetail(k *ledger.Kind, key string) vocab.Word {
	for _, a := range c.s.alerts {
		if joins(a, k) && a.Detail[key] != "" {
			return vocab.Word(a.Detail[key])
		}
	}
	return ""
}

// AlertEvidence returns those alerts as evidence.
func (c Context) AlertEvidence(k *ledger.Kind) []ledger.Evidence {
	var evidence []ledger.Evidence
	for _, a := range c.s.alerts {
		if joins(a, k) {
			evidence = append(evidence, RaisedAlert(c, a)...)
		}
	}
	return evidence
}

// RaisedAlert returns one alert as evidence. Its name is in vocab.AreaAlert.
func RaisedAlert(c Context, a *vehicle.Alert) []ledger.Evidence {
	shown := reading.Shown{
		Name: string(vocab.AreaAlert.Code(vocab.Word(a.Name))), Label: "alert " + a.Name,
		State: reading.Valid, At: c.Now(), Word: vocab.Set,
	}
	return []ledger.Evidence{{Shown: shown, Expected: vocab.Clear.Plain()}}
}
