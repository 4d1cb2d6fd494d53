package isolation

import (
	"math"
	"time"

	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

const (
	// shortestFEIM is the least that a FEIM must have lasted for its result to count.
	shortestFEIM = 4 * time.Second
	// A leak is placed once steadySamples of the poles lie within steadyShare of pack voltage.
	steadySamples = 3
	steadyShare   = 0.02
)

// cover is what the monitor, which sits on the pack's side of the contactors, is connected to.
type cover struct {
	// extent is Pack, System, or "" between the two. It began at since.
	extent vocab.Word
	since  time.Duration
	// everBeyondPack is set once the monitor may have seen more than the pack.
	everBeyondPack bool
	// answered is set once the level has changed under this cover, which shows that the reading has caught up.
	answered bool
	// byFEIM is set if a FEIM ran under this cover.
	byFEIM bool
}

// side is the evidence for which side of the contactors a leak is on.
type side struct {
	goodWithPack, badWithSystem, recoveredWithSystem bool
	// found is Internal, External or "".
	found vocab.Word
}

// place is how far up the stack a leak is, from 0 at the negative pole to 1.
type place struct {
	found    bool
	position float64
	// steady counts the samples that lay near the candidate.
	candidate float64
	steady    int
}

// cycle is how long a reading can lag behind the truth.
func (a *Area) cycle(c rules.Context) time.Duration {
	return max(rules.Seconds(c.Circuit().IsolationCycle), a.poles.cycle, 2*c.Sample(vocab.IsolationResistance).Period)
}

func (a *Area) followCover(c rules.Context) {
	contactors, link, feim := c.Contactors(), c.Number(vocab.LinkVoltage), c.InFEIM()
	var extent vocab.Word
	switch {
	case contactors.Closed() || (feim && !(link < c.PackVoltage()/2)):
		extent = vocab.System
	case contactors.Open() && !c.LinkFed() && !(link > c.Limits().DischargedVoltage):
		extent = vocab.Pack
	}
	was := &a.cover
	if contactors.State == "" && was.extent == vocab.System && !feim {
		// A gap restarts no history, but a leak that shows after it may have begun at any time.
		a.side.goodWithPack = false
		return
	}
	if extent == was.extent {
		was.byFEIM = was.byFEIM || feim
		return
	}
	feimEnded := was.extent == vocab.System && was.byFEIM && c.Now()-was.since >= shortestFEIM
	if feimEnded && a.level != levelUnknown && a.level != levelLow {
		a.systemOK = true
	}
	beyondPack := extent != vocab.Pack && contactors.State != ""
	a.cover = cover{extent: extent, since: c.Now(), byFEIM: feim, everBeyondPack: was.everBeyondPack || beyondPack}
}

// caughtUp reports whether the reading is of what the monitor is now connected to.
func (a *Area) caughtUp(c rules.Context) bool {
	cover := &a.cover
	onlyEverPack := cover.extent == vocab.Pack && !cover.everBeyondPack
	return cover.extent != "" && (cover.answered || onlyEverPack || c.Now()-cover.since >= a.cycle(c))
}

// findSide weighs the level against the contactors. A leak that shows with the pack alone is inside it. One that
// shows only with the whole system is outside.
func (a *Area) findSide(c rules.Context, now level) {
	was := a.level
	if a.level = now; now == levelUnknown {
		return
	}
	packAlone, wholeSystem := a.cover.extent == vocab.Pack, a.cover.extent == vocab.System
	// A reading that gets worse with the pack alone, or better with more connected, may still be of the state before.
	improved := was > now
	if was != levelUnknown && was != now && improved == packAlone {
		a.cover.answered = true
	}
	if was == levelOK && now > levelOK {
		a.place.found, a.place.steady = false, 0
	}
	a.worst = max(a.worst, now)
	a.systemOK = a.systemOK && now != levelLow

	s, bad := &a.side, now == a.worst && now > levelOK
	switch {
	case wholeSystem && bad:
		s.badWithSystem, s.recoveredWithSystem = true, false
	case wholeSystem && (improved || a.caughtUp(c)):
		// A good reading with the pack alone was then from before this leak, or after it.
		s.goodWithPack, s.recoveredWithSystem, a.systemOK = false, s.badWithSystem, now != levelLow
	case !c.Valid(vocab.IsolationResistance) && !c.Valid(vocab.IsolationMeasured):
		// A flag may stand as it was while the contactors are open, when some cars do not measure.
	case packAlone && !bad && !s.recoveredWithSystem:
		s.goodWithPack = true
	case packAlone && bad && a.caughtUp(c):
		s.found, s.goodWithPack = vocab.Internal, false
	}
	if s.goodWithPack && s.badWithSystem && !s.recoveredWithSystem && s.found == "" {
		s.found = vocab.External
	}
}

// findPlace reads the leak's place from the poles: a single leak pulls the chassis to its own potential.
func (a *Area) findPlace(c rules.Context) {
	p := &a.place
	if p.found || !c.New(vocab.NegativeVoltage) {
		return
	}
	position, _ := chassisPosition(c)
	connected := a.cover.extent == vocab.System || a.side.found == vocab.Internal || c.Contactors().State == ""
	if a.level <= levelOK || !connected || c.FastCharging() || !(math.Abs(position-p.candidate) <= steadyShare) {
		p.steady, p.candidate = 0, position
	}
	if p.steady++; p.steady >= steadySamples {
		p.position, p.found = position, true
	}
}

// pole returns the one that the leak is near: Positive, Negative or Unknown.
func (p *place) pole(c rules.Context) vocab.Word {
	switch near := c.Limits().PoleRatio; {
	case p.found && p.position >= 1-near:
		return vocab.Positive
	case p.found && p.position <= near:
		return vocab.Negative
	}
	return vocab.Unknown
}

// bricksCounted reports whether every brick has been sent twice, so that their count is the pack's.
func bricksCounted(c rules.Context) bool {
	bricks := c.Bricks()
	return len(bricks) > 0 && bricks[0].Again && bricks[len(bricks)-1].Again
}
