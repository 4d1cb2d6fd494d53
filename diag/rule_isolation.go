package diag

import (
	"cmp"
	"math"
	"time"

	"hvdiag/diag/internal/reading"
	"hvdiag/internal/vocab"
)

var isolationInputs = reading.MaskOf(vocab.IsolationResistance, vocab.IsolationStatus, vocab.IsolationLocation,
	vocab.IsolationMeasured, vocab.NegativeVoltage)

// level ranks isolation.
type level int

const (
	levelUnknown level = iota
	levelOK
	levelDegraded
	levelLow
)

func (l level) String() string { return [...]string{"unknown", "ok", "degraded", "low"}[l] }

// What an isolation monitor on the pack's side of the contactors can see.
const (
	coversPack   = "pack"
	coversSystem = "system"
)

const (
	// nominalDoubt is the share by which a pack can be from its nominal voltage.
	nominalDoubt = 0.3
	// shortestFEIM is the least that a FEIM must have lasted for its result to count.
	shortestFEIM = 4 * time.Second
	// A leak is placed once steadySamples of the poles lie within steadyShare of pack voltage.
	steadySamples = 3
	steadyShare   = 0.02
)

type isolationState struct {
	// level is that of the present numbers and flags, alerts apart, and worst the worst that it has been.
	level, worst level
	// covers is what the monitor has been connected to since a time; everLive is set once that was the whole system.
	covers   string
	since    time.Duration
	everLive bool
	// answered is set once the level has changed under this cover, which shows that the reading has caught up.
	answered bool
	inFEIM   bool

	// The evidence for where the leak is.
	goodOpen, badLive, recoveredLive bool
	location, reportedLocation       string
	systemOK                         bool

	position, lastPosition float64
	steady                 int
	placed                 bool
}

// isolationLimits returns the resistances under which isolation is low and degraded, or NaN if no voltage is known.
func (d *diagnosis) isolationLimits() (low, degraded float64) {
	volts := cmp.Or(d.power.pack, d.circuit.NominalVoltage, math.NaN())
	return volts * d.limits.IsolationLow, volts * d.limits.IsolationDegraded
}

// levelOf ranks a resistance. With only the nominal voltage it ranks what holds for any state of charge.
func (d *diagnosis) levelOf(ohms float64) level {
	low, degraded := d.isolationLimits()
	doubt := 0.0
	if d.power.pack == 0 {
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
func (d *diagnosis) reportedLevel() level {
	var flag level
	switch d.Word(vocab.IsolationStatus) {
	case "ok":
		flag = levelOK
	case "degraded":
		flag = levelDegraded
	case "low":
		flag = levelLow
	}
	byNumber := d.levelOf(d.Number(vocab.IsolationResistance))
	if d.Samples[vocab.IsolationResistance].AtLeast && byNumber > levelOK {
		byNumber = levelUnknown // the top of the monitor's range says nothing against it
	}
	return max(flag, byNumber)
}

func (d *diagnosis) judgeIsolation() {
	s := &d.isolation
	if low, _ := d.isolationLimits(); d.Valid(vocab.PackVoltage) && d.power.pack > 0 {
		d.derive(vocab.IsolationLimit, reading.Sample{Number: low}, time.Second)
	}
	reported, measured := d.reportedLevel(), d.poles.level(d)
	d.followCover()
	d.locateLeak(max(reported, measured))
	d.placeLeak()
	d.judged[isolationCheck] = d.judged[isolationCheck] || s.level == levelOK

	lowAlert := d.alerted(isolationLow)
	low := testimony(reported == levelLow || lowAlert, measured == levelLow)
	degraded := testimony(reported == levelDegraded || d.alerted(isolationDegraded), measured == levelDegraded)
	if low != 0 {
		degraded = 0
	}
	if flag := d.Word(vocab.IsolationLocation); flag == "internal" || flag == "external" {
		s.reportedLocation = flag
	}
	s.reportedLocation = cmp.Or(d.alertDetail(isolationLow, "location"), s.reportedLocation)

	d.noteLeak(isolationLow, low, reported, measured)
	d.noteLeak(isolationDegraded, degraded, reported, measured)
}

func (d *diagnosis) noteLeak(k *kind, w witnesses, reported, measured level) {
	e := &d.ledger[k.index]
	if w == 0 && e.account == nil {
		return
	}
	f := d.leakFacts()
	d.note(k, w, f, func() account { return d.leakAccount(k, d.leakEvidence(k, reported, measured)) })
	// Where a leak is may be learnt only after its reading has recovered.
	if e.facts != f && d.isolation.location != "" {
		e.facts, e.account = f, new(d.leakAccount(k, account{evidence: e.account.evidence, detail: e.account.detail}))
	}
}

// leakFacts is all that has been learnt of a leak. Its limit is known only once the pack's voltage is.
func (d *diagnosis) leakFacts() facts {
	s := &d.isolation
	f := facts{s.location, s.reportedLocation, d.leakPole()}
	switch {
	case s.placed && d.bricksCounted():
		f[3] = "numbered"
	case s.placed:
		f[3] = "placed"
	case d.power.pack > 0:
		f[3] = "limited"
	}
	return f
}

func (d *diagnosis) isolationCycle() time.Duration {
	return max(seconds(d.circuit.IsolationCycle), d.poles.cycle, 2*d.Samples[vocab.IsolationResistance].Period)
}

func (d *diagnosis) followCover() {
	s := &d.isolation
	link, feim := d.Number(vocab.LinkVoltage), d.inFEIM()
	covers := ""
	switch {
	case d.power.closed() || (feim && !(link < d.power.pack/2)):
		covers = coversSystem
	case d.power.open() && !d.linkFed() && !(link > d.limits.DischargedVoltage):
		covers = coversPack
	}
	if covers == s.covers {
		s.inFEIM = s.inFEIM || feim
		return
	}
	if s.covers == coversSystem && s.inFEIM && d.Now-s.since >= shortestFEIM && s.level != levelUnknown && s.level != levelLow {
		s.systemOK = true
	}
	s.covers, s.since, s.answered, s.inFEIM = covers, d.Now, false, feim
	s.everLive = s.everLive || covers != coversPack && d.power.set != ""
}

// caughtUp reports whether the reading is of what the monitor is now connected to.
func (d *diagnosis) caughtUp() bool {
	s := &d.isolation
	return s.covers != "" && (s.answered || (s.covers == coversPack && !s.everLive) || d.Now-s.since >= d.isolationCycle())
}

// locateLeak weighs the level against the contactors. Low with the pack alone is inside;
// good with the pack alone and low with the whole system is outside.
func (d *diagnosis) locateLeak(now level) {
	s := &d.isolation
	was := s.level
	if s.level = now; now == levelUnknown {
		return
	}
	// A reading that gets worse with the pack alone, or better with more connected, may still be of the state before.
	improved := was > now
	if was != levelUnknown && was != now && improved == (s.covers == coversPack) {
		s.answered = true
	}
	if was == levelOK && now > levelOK {
		s.placed, s.steady = false, 0
	}
	s.worst = max(s.worst, now)
	bad := now == s.worst && now > levelOK
	s.systemOK = s.systemOK && now != levelLow

	switch {
	case s.covers == coversSystem && bad:
		s.badLive, s.recoveredLive = true, false
	case s.covers == coversSystem && (improved || d.caughtUp()):
		// Whatever was good with the contactors open was so before, or after, this leak.
		s.goodOpen, s.recoveredLive, s.systemOK = false, s.badLive, now != levelLow
	case s.covers == coversPack && !bad && !s.recoveredLive:
		s.goodOpen = true
	case s.covers == coversPack && bad && d.caughtUp():
		s.location, s.goodOpen = "internal", false
	}
	if s.goodOpen && s.badLive && !s.recoveredLive && s.location == "" {
		s.location = "external"
	}
}

// placeLeak reads the leak's place from the poles: a single leak pulls the chassis to its own potential.
func (d *diagnosis) placeLeak() {
	s := &d.isolation
	if s.placed || !d.New(vocab.NegativeVoltage) {
		return
	}
	position, _ := d.chassisPosition()
	connected := s.covers == coversSystem || s.location == "internal" || d.power.set == ""
	if s.level <= levelOK || !connected || d.fastCharging() || !(math.Abs(position-s.lastPosition) <= steadyShare) {
		s.steady, s.lastPosition = 0, position
	}
	if s.steady++; s.steady >= steadySamples {
		s.position, s.placed = position, true
	}
}

func (d *diagnosis) leakPole() string {
	switch s := &d.isolation; {
	case s.placed && s.position >= 1-d.limits.PoleRatio:
		return "positive"
	case s.placed && s.position <= d.limits.PoleRatio:
		return "negative"
	}
	return "unknown"
}

// bricksCounted reports whether the bricks' pages have all come round, so that their count is the pack's.
func (d *diagnosis) bricksCounted() bool {
	return d.BrickCount > 0 && d.Bricks[0].Again && d.Bricks[d.BrickCount-1].Again
}

func (d *diagnosis) leakSummary() Leak {
	s := &d.isolation
	l := Leak{
		Level: s.level.String(), Location: cmp.Or(s.reportedLocation, s.location, "unknown"), Pole: d.leakPole(),
		Cycle: d.isolationCycle(), SystemOK: s.systemOK,
	}
	if d.caughtUp() {
		l.Covers = s.covers
	}
	if s.placed {
		l.Placed, l.StackPosition = true, math.Round(s.position*1000)/1000
		if l.Location != "external" && d.bricksCounted() {
			l.Brick = min(int(s.position*float64(d.BrickCount))+1, d.BrickCount)
		}
	}
	return l
}
