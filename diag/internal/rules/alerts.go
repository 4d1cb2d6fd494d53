package rules

import (
	"hvdiag/diag/internal/catalogue"
	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/trouble"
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
			s.alerts = append(s.alerts, *alert)
		}
	}
}

// ForgetAlerts empties the list of alerts until the next tick. It is for when the devices change.
func (s *State) ForgetAlerts() { s.alerts = s.alerts[:0] }

// Alerts returns those that the car is raising now. They are only to be read.
func (c Context) Alerts() []vehicle.Raised { return c.s.alerts }

// TroubleCodes returns all that the car has listed. They are only to be read.
func (c Context) TroubleCodes() []trouble.Code { return c.s.TroubleCodes }

// joining returns the entry of an alert or an active trouble code that means the same as a kind of finding, which
// makes it a part of that finding. With a key, the entry must have that detail.
func (c Context) joining(k *ledger.Kind, key string) *catalogue.Entry {
	fits := func(e *catalogue.Entry) bool {
		return e != nil && e.Joins == k.Code && (key == "" || e.Detail[key] != "")
	}
	for i := range c.s.alerts {
		if e := c.s.alerts[i].Entry; fits(e) {
			return e
		}
	}
	for i := range c.s.TroubleCodes {
		if code := &c.s.TroubleCodes[i]; code.Present() && !code.Outside && fits(code.Entry) {
			return code.Entry
		}
	}
	return nil
}

// Alerted reports whether the car has an alert or an active trouble code that joins a finding.
func (c Context) Alerted(k *ledger.Kind) bool { return c.joining(k, "") != nil }

// AlertDetail returns what the catalogue says of those under a key, or "".
func (c Context) AlertDetail(k *ledger.Kind, key string) vocab.Word {
	if e := c.joining(k, key); e != nil {
		return vocab.Word(e.Detail[key])
	}
	return ""
}

// AlertEvidence returns the alerts that join a finding as evidence. The ledger adds their values, and trouble codes.
func (c Context) AlertEvidence(k *ledger.Kind) []ledger.Evidence {
	var evidence []ledger.Evidence
	for _, a := range c.s.alerts {
		if a.Entry != nil && a.Entry.Joins == k.Code {
			evidence = append(evidence, RaisedAlert(c, a.Alert)...)
		}
	}
	return evidence
}

// HeldCode returns one trouble code as evidence. Its name is in vocab.AreaCode.
func HeldCode(c Context, code trouble.Code) []ledger.Evidence {
	shown := reading.Shown{
		Name: string(vocab.AreaCode.Code(vocab.Word(code.Name))), Label: "trouble code " + code.Name,
		State: reading.Valid, At: c.Now(), Word: vocab.Word(code.Status),
	}
	return []ledger.Evidence{{Shown: shown, Expected: vocab.None.Plain()}}
}

// RaisedAlert returns one alert as evidence. Its name is in vocab.AreaAlert.
func RaisedAlert(c Context, a *vehicle.Alert) []ledger.Evidence {
	shown := reading.Shown{
		Name: string(vocab.AreaAlert.Code(vocab.Word(a.Name))), Label: "alert " + a.Name,
		State: reading.Valid, At: c.Now(), Word: vocab.Set,
	}
	return []ledger.Evidence{{Shown: shown, Expected: vocab.Clear.Plain()}}
}
