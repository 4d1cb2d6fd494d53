package rules

import (
	"math"
	"time"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/reading"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

// Evidence returns a reading as it stands beside what it should be, or nothing if it has no value.
func (c Context) Evidence(id vocab.Reading, expected string) []ledger.Evidence {
	if !c.Valid(id) {
		return nil
	}
	return []ledger.Evidence{{Shown: reading.Show(id, c.Sample(id), c.Now()), Expected: expected}}
}

// PastEvidence returns a sample that a rule has kept, as it stood when it came.
func PastEvidence(id vocab.Reading, sample reading.Sample, expected string) []ledger.Evidence {
	return []ledger.Evidence{{Shown: reading.Show(id, &sample, sample.At), Expected: expected}}
}

// LowVoltageEvidence returns the low-voltage battery's reading, which bears on the findings of many areas.
func LowVoltageEvidence(c Context) []ledger.Evidence {
	return c.Evidence(vocab.LVVoltage, "at least "+si.Format(c.Limits().LVMin, "V"))
}

// Figure describes a number that a rule works out and that is no reading, such as a count of attempts.
type Figure struct{ Name, Label, Unit string }

// Evidence returns the figure's value at a time, beside what it should be.
func (f Figure) Evidence(at time.Duration, value float64, expected string) []ledger.Evidence {
	shown := reading.Shown{Name: f.Name, Label: f.Label, Unit: f.Unit, State: reading.Valid, At: at, Number: value}
	return []ledger.Evidence{{Shown: shown, Expected: expected}}
}

// Round3 keeps three significant digits, which is all that an estimate has.
func Round3(v float64) float64 {
	if v == 0 || math.IsInf(v, 0) || math.IsNaN(v) {
		return v
	}
	digits := 2 - int(math.Floor(math.Log10(math.Abs(v))))
	if digits < 0 {
		return math.Round(v/math.Pow10(-digits)) * math.Pow10(-digits)
	}
	return math.Round(v*math.Pow10(digits)) / math.Pow10(digits)
}
