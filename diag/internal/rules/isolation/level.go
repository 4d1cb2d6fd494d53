package isolation

import (
	"cmp"
	"math"

	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

// nominalDoubt is the share by which a pack can be from its nominal voltage.
const nominalDoubt = 0.3

// level ranks isolation. A higher one is worse.
type level int

const (
	levelUnknown level = iota
	levelOK
	levelDegraded
	levelLow
)

func (l level) word() vocab.Word {
	return [...]vocab.Word{vocab.Unknown, vocab.OK, vocab.Degraded, vocab.Low}[l]
}

// limitsOf returns the resistances under which isolation is low and degraded, or NaN if no voltage is known.
func limitsOf(c rules.Context) (low, degraded float64) {
	volts := cmp.Or(c.PackVoltage(), c.Circuit().NominalVoltage, math.NaN())
	return volts * c.Limits().IsolationLow, volts * c.Limits().IsolationDegraded
}

// levelOf ranks a resistance. With only the nominal voltage, it ranks only what holds for any state of charge.
func levelOf(c rules.Context, ohms float64) level {
	low, degraded := limitsOf(c)
	doubt := 0.0
	if c.PackVoltage() == 0 {
		doubt = nominalDoubt
	}
	switch {
	case ohms < low*(1-doubt):
		return levelLow
	case ohms >= low*(1+doubt) && ohms < degraded*(1-doubt):
		return levelDegraded
	case ohms >= degraded*(1+doubt):
		return levelOK
	}
	return levelUnknown
}

// reportedLevel is the worse of the car's number and its flag.
func reportedLevel(c rules.Context) level {
	var byFlag level
	switch c.Word(vocab.IsolationStatus) {
	case vocab.OK:
		byFlag = levelOK
	case vocab.Degraded:
		byFlag = levelDegraded
	case vocab.Low:
		byFlag = levelLow
	}
	byNumber := levelOf(c, c.Number(vocab.IsolationResistance))
	if c.Sample(vocab.IsolationResistance).AtLeast && byNumber > levelOK {
		byNumber = levelUnknown // the top of the monitor's range says nothing against it
	}
	return max(byFlag, byNumber)
}
