package diag

import (
	"cmp"
	"slices"
	"time"

	"hvdiag/diag/circuit"
	"hvdiag/diag/internal/reading"
	"hvdiag/internal/vocab"
)

var (
	loopProbes = [4]vocab.Reading{vocab.HVILOut, vocab.HVILInternal, vocab.HVILLid, vocab.HVILIn}
	loopInputs = reading.MaskOf(slices.Concat(loopProbes[:], vocab.HVILInverter[:], []vocab.Reading{vocab.HVILStatus, vocab.HVILChargePort})...)
)

// keptDropouts is how many the strip on the screen can show.
const keptDropouts = 64

type hvilState struct {
	// voltages is the class that the voltages show at this moment, and settled follows how long it has lasted.
	voltages string
	settled  streak
	// over marks the inverters that have been seen to sense their own connector, and missing those that then stopped.
	over    [3]bool
	missing [3]streak

	// class is that of the fault at present, or "". It began at since; before is its entry as it
	// was then, so that a class that sharpens leaves no trace of the vague one.
	class  string
	since  time.Duration
	before entry
	// second is a class that the voltages show while the car reports another.
	second string
	// located is set once the status has spoken for the alert that stands.
	located bool

	seenOK   bool
	okAt     time.Duration
	dropouts int
	spans    [keptDropouts]Span

	slow streak
	// mustDischarge is set from when a fault opened the contactors, at opened.
	mustDischarge bool
	opened        time.Duration
}

func (d *diagnosis) loop() circuit.Loop {
	l := d.limits.Loop()
	l.Nodes = d.nodes
	// The configuration does not change while it is not being sent. With HVIL over CAN it says 0, and one node remains.
	if nodes := &d.Samples[vocab.HVILNodes]; l.Nodes == 0 && nodes.State == reading.Valid {
		l.Nodes = max(int(nodes.Number), 1)
	}
	return l
}

func (d *diagnosis) probe(id vocab.Reading) circuit.Probe {
	return circuit.Probe{Volts: d.Number(id), Step: d.Samples[id].Step}
}

// judgeLoop hears both witnesses, and keeps one finding for each fault.
func (d *diagnosis) judgeLoop() {
	h := &d.hvil
	status := d.Word(vocab.HVILStatus)
	reported := d.reportedClass(status)
	measured := d.measuredClass(reported != "")
	class, second := reconcile(reported, faultOnly(measured), h.class)

	if d.moveTo(class); class != "" {
		ours := d.onlyMissing(reported, status)
		d.noteLoop(class, testimony(reported != "" && !ours, ours || (faultOnly(measured) != "" && second == "")), status, measured)
	}
	if h.second != "" && h.second != second && h.second != class {
		d.clear(loopKinds[h.second])
	}
	if h.second = second; second != "" {
		d.noteLoop(second, byPhysics, status, measured)
	}

	ok := status == "ok" || measured == "ok"
	d.judged[hvilCheck] = d.judged[hvilCheck] || ok
	if ok && class == "" {
		h.seenOK, h.okAt = true, d.Now
	}
	d.judgeChargePort()
}

// reconcile gives the sharper of two classes that agree. If they do not, the measured one is a second finding.
func reconcile(reported, measured, present string) (class, second string) {
	switch {
	case reported == "" || sharpens(measured, reported):
		class = measured
	case measured == "" || measured == reported || sharpens(reported, measured):
		class = reported
	default:
		class, second = reported, measured
	}
	if sharpens(present, class) && measured != class {
		class = present // the source is off, or the status has gone, but it is the same fault
	}
	return class, second
}

func (d *diagnosis) judgeChargePort() {
	open := d.Word(vocab.HVILChargePort) == "open" || d.alerted(hvilChargePortOpen)
	d.note(hvilChargePortOpen, testimony(open, false), facts{}, func() account {
		return account{}.with(d.evidence(vocab.HVILChargePort, "closed"), d.alertEvidence(hvilChargePortOpen))
	})
}

// reportedClass returns the fault that the car's status, its inverters or its alerts tell of, or "".
func (d *diagnosis) reportedClass(status string) string {
	h := &d.hvil
	class, alert := faultOnly(status), d.alerted(hvilOpen)
	if inverter, _ := d.inverterClass(); class == "" || sharpens(inverter, class) {
		class = inverter
	}
	h.located = alert && (h.located || class != "")
	// An alert can outlast its fault. It counts until the status says that the fault is over.
	if class == "" && alert && (!h.located || (h.class != "" && status != "ok")) {
		return "open"
	}
	return class
}

// inverterClass looks at the inverters that sense their own connector, and returns the first that is open or missing.
func (d *diagnosis) inverterClass() (class string, which vocab.Reading) {
	h := &d.hvil
	// Drive units sleep while the car stands, so silence counts only in drive, or if the controller misses one.
	missed := d.Word(vocab.HVILStatus) == "inverter_missing"
	needed := missed || d.Word(vocab.PackMode) == "drive"
	for i, id := range vocab.HVILInverter {
		state := d.Word(id)
		h.over[i] = state == "closed" || state == "open" || (h.over[i] && state == "")
		silent := needed && h.over[i] && state == "" && d.Samples[id].State == reading.Valid
		longSilent := h.missing[i].held(&d.Set, silent && d.Now >= d.bus.wholeFrom, time.Second, vocab.HVILStatus, vocab.PackMode)
		switch {
		case class != "":
		case state == "open":
			class, which = "inverter_open", id
		case state == "missing", longSilent, silent && missed:
			class, which = "inverter_missing", id
		}
	}
	return class, which
}

// onlyMissing reports whether a missing inverter is our own observation, and not the car's word.
func (d *diagnosis) onlyMissing(reported, status string) bool {
	if reported != "inverter_missing" || status == reported {
		return false
	}
	_, which := d.inverterClass()
	return !d.Valid(which)
}

// measuredClass returns the class that the voltages have shown for long enough, or "". One round
// is enough to sharpen a fault that the car reports.
func (d *diagnosis) measuredClass(reported bool) string {
	h := &d.hvil
	class := d.loop().Classify(d.probe(vocab.HVILOut), d.probe(vocab.HVILInternal), d.probe(vocab.HVILLid), d.probe(vocab.HVILIn))
	if class != h.voltages {
		h.voltages, h.settled = class, streak{}
	}
	rounds := h.settled.rounds(&d.Set, true, loopProbes[:]...)
	if rounds >= roundsToHold || (reported && rounds > 0) {
		d.derive(vocab.HVILMeasured, reading.Sample{Word: vocab.Word(class)}, time.Second)
		return class
	}
	switch {
	case !slices.ContainsFunc(loopProbes[:], d.Valid):
		d.withdraw(vocab.HVILMeasured)
	case d.Word(vocab.HVILMeasured) != class:
		d.derive(vocab.HVILMeasured, reading.Sample{Word: "unknown"}, time.Second) // they are fresh, but on the move
	}
	return ""
}

// moveTo ends the present fault, begins one, or gives the present one a sharper class.
func (d *diagnosis) moveTo(class string) {
	h := &d.hvil
	was := h.class
	if h.class = class; class == was {
		if isDropout(class) {
			h.spans[(h.dropouts-1)%keptDropouts].To = d.Now
		}
		return
	}
	sharper := was == "open" || sharpens(class, was)
	switch {
	case was != "" && class != "" && sharper:
		d.ledger[loopKinds[was].index] = h.before
		d.story.retract(loopKinds[was], h.since)
	case was != "":
		d.clear(loopKinds[was])
		h.since = d.Now
	default:
		h.since = d.Now
	}
	switch {
	case isDropout(class) && !isDropout(was):
		h.spans[h.dropouts%keptDropouts] = Span{d.Now, d.Now}
		h.dropouts++
	case isDropout(was):
		h.spans[(h.dropouts-1)%keptDropouts].To = d.Now
	}
	if class != "" {
		h.before, h.seenOK = d.ledger[loopKinds[class].index], false
		h.before.active = false
	}
}

func (d *diagnosis) noteLoop(class string, w witnesses, status, measured string) {
	k := loopKinds[class]
	e := &d.ledger[k.index]
	// What is learnt of a fault is kept when its voltages, or its alert, go away again.
	f := e.facts
	if measured != "" && measured != "unknown" && (f[0] == "" || measured != "ok") {
		f[0] = measured
	}
	if faultOnly(status) != "" {
		f[1] = status
	}
	if _, which := d.inverterClass(); which != 0 {
		f[2] = which.Spec().Name
	}
	d.note(k, w, f, func() account { return d.loopAccount(class, status, measured) })
	if class == d.hvil.class {
		e.first = min(e.first, d.hvil.since)
	}
}

// faultOnly returns a class if it is a fault or a warning, else "".
func faultOnly(class string) string {
	if class == "ok" || class == "unknown" {
		return ""
	}
	return class
}

func isDropout(class string) bool { return class != "" && loopKinds[class].severity == Fault }

// sharpens reports whether one class says the same as another, and more.
func sharpens(sharp, vague string) bool {
	switch sharp {
	case "vehicle_open", "lid_open":
		return vague == "open" || vague == "vehicle_or_lid_open"
	case "internal_open", "vehicle_or_lid_open", "inverter_open", "inverter_missing":
		return vague == "open"
	}
	return false
}

func (d *diagnosis) loopSummary() Loop {
	h := &d.hvil
	l := Loop{Class: cmp.Or(h.class, "unknown"), SeenOK: h.seenOK, OKAt: h.okAt, Dropouts: h.dropouts}
	if h.class == "" && (d.Word(vocab.HVILStatus) == "ok" || d.Word(vocab.HVILMeasured) == "ok") {
		l.Class = "ok"
	}
	for i := max(h.dropouts-keptDropouts, 0); i < h.dropouts; i++ {
		l.Spans = append(l.Spans, h.spans[i%keptDropouts])
	}
	return l
}
