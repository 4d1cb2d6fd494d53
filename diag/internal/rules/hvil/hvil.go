// Package hvil judges the high-voltage interlock loop, by what the car reports and by the loop's own voltages.
package hvil

import (
	"slices"
	"time"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

var loopInputs = rules.Inputs(slices.Concat(probes[:], vocab.HVILInverter[:],
	[]vocab.Reading{vocab.HVILStatus, vocab.HVILChargePort, vocab.HVILDriveUnits})...)

// Area is the state of the interlock's rules.
type Area struct {
	voltages  voltages
	inverters inverters
	discharge discharge
	dropouts  dropouts

	// class is that of the present fault, or "". It began at since.
	class vocab.Word
	since time.Duration
	// before is the record of that class as it was then. If the class is refined, this is put back, so that one
	// fault leaves one finding.
	before struct {
		entry  ledger.Entry
		learnt learnt
	}
	// second is a class that the voltages show while the car reports another.
	second vocab.Word
	learnt [classCount]learnt
	// alertExplained is set once the status has named the fault behind the alert that stands.
	alertExplained bool

	// everOK is set once the loop has been OK, and okSinceFault if no fault has begun since. It last was at okAt.
	everOK, okSinceFault bool
	okAt                 time.Duration
}

// learnt is what is known of a fault. It is kept when the voltages, or the alert, go away again.
type learnt struct {
	measured, reported vocab.Word
	inverter           vocab.Reading
}

// Run judges the loop, and the discharge of the link after a fault.
func (a *Area) Run(c rules.Context) {
	if c.Due(loopInputs) {
		a.judgeLoop(c)
		judgeChargePort(c)
	}
	if c.Ticking() {
		a.discharge.judge(c, a.class, a.since)
	}
}

// judgeLoop weighs the car's word against the voltages, and keeps one finding for each fault.
func (a *Area) judgeLoop(c rules.Context) {
	status := c.Word(vocab.HVILStatus)
	inverter := a.inverters.follow(c)
	reported := a.reportedClass(c, status, inverter.class)
	measured := a.voltages.follow(c, reported != "")
	class, second := reconcile(reported, classOf(measured), a.class)
	seen := observation{status, measured, inverter}

	if a.moveTo(c, class); class != "" {
		// A drive unit that has only gone silent is our own observation, and not the car's word.
		onlySilent := reported == vocab.InverterMissing && status != reported && !c.Valid(inverter.reading)
		shown := classOf(measured) != "" && second == ""
		basis := ledger.Reported.If(reported != "" && !onlySilent) | ledger.Measured.If(onlySilent || shown)
		a.note(c, class, basis, seen)
	}
	if a.second != "" && a.second != second && a.second != class {
		c.Clear(kindOf(a.second))
	}
	if a.second = second; second != "" {
		a.note(c, second, ledger.Measured, seen)
	}

	ok := status == vocab.OK || measured == vocab.OK
	a.everOK = a.everOK || ok
	if ok && class == "" {
		a.okSinceFault, a.okAt = true, c.Now()
	}
}

// reportedClass returns the fault that the car's status, its drive units or its alerts tell of, or "".
func (a *Area) reportedClass(c rules.Context, status, ofInverter vocab.Word) vocab.Word {
	class, alerted := classOf(status), c.Alerted(openSomewhere)
	if class == "" || refines(ofInverter, class) {
		class = ofInverter
	}
	a.alertExplained = alerted && (a.alertExplained || class != "")
	// An alert can outlast its fault. It counts until the status says that the fault is over.
	if class == "" && alerted && (!a.alertExplained || (a.class != "" && status != vocab.OK)) {
		return vocab.Open
	}
	return class
}

// moveTo ends the present fault, begins one, or gives the present one a more exact class.
func (a *Area) moveTo(c rules.Context, class vocab.Word) {
	was := a.class
	a.class = class
	a.dropouts.follow(c.Now(), isDropout(was), isDropout(class))
	switch {
	case class == was:
		return
	case class != "" && (was == vocab.Open || refines(class, was)):
		c.Retract(a.before.entry, a.since)
		a.learnt[indexOf(was)] = a.before.learnt
	case was != "":
		c.Clear(kindOf(was))
		a.since = c.Now()
	default:
		a.since = c.Now()
	}
	if class != "" {
		a.before.entry, a.before.learnt = c.Entry(kindOf(class)), a.learnt[indexOf(class)]
		a.before.entry.Active, a.okSinceFault = false, false
	}
}

func (a *Area) note(c rules.Context, class vocab.Word, basis ledger.Basis, seen observation) {
	kind, known := kindOf(class), &a.learnt[indexOf(class)]
	if now := known.with(seen); basis != 0 && now != *known {
		*known = now
		c.Outdate(kind)
	}
	c.Note(kind, basis, func() ledger.Account { return describe(c, class, seen) })
	if class == a.class {
		c.Backdate(kind, a.since)
	}
}

// observation is what the car's status, the voltages and the drive units say at one moment.
type observation struct {
	status, measured vocab.Word
	inverter         inverterFault
}

func (l learnt) with(seen observation) learnt {
	if classOf(seen.measured) != "" || (seen.measured == vocab.OK && l.measured == "") {
		l.measured = seen.measured
	}
	if classOf(seen.status) != "" {
		l.reported = seen.status
	}
	if seen.inverter.class != "" {
		l.inverter = seen.inverter.reading
	}
	return l
}

func judgeChargePort(c rules.Context) {
	open := c.Word(vocab.HVILChargePort) == vocab.Open || c.Alerted(chargePortOpen)
	c.Note(chargePortOpen, ledger.Reported.If(open), func() ledger.Account {
		return ledger.Account{}.With(c.Evidence(vocab.HVILChargePort, "closed"), c.AlertEvidence(chargePortOpen))
	})
}
