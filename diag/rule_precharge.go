package diag

import (
	"math"
	"slices"
	"time"

	"hvdiag/diag/internal/reading"
	"hvdiag/internal/vocab"
)

// stepped are the readings whose moves are drawn under a precharge's curve.
var stepped = [...]vocab.Reading{vocab.ContactorSet, vocab.ContactorNegative, vocab.ContactorPrecharge, vocab.ContactorPositive, vocab.PCSState}

var prechargeInputs = reading.MaskOf(append(stepped[:], vocab.LinkVoltage, vocab.PackMode)...)

const (
	// How long before the first flag a ramp can have begun, and how long after the last one the
	// contactors can still be reported closed. A boost is longer, and its flags come once a second.
	resistorSlack = 300 * time.Millisecond
	boostLead     = 3 * time.Second
	boostSlack    = 1500 * time.Millisecond
	// hungTime is five times what the slowest healthy precharge takes.
	hungTime = 15 * time.Second
	// settleTime is how long after closing the link is given to arrive.
	settleTime = 1500 * time.Millisecond
	// The latest attempts keep their curves; keptAttempts are listed at all.
	keptCurves   = 8
	keptAttempts = 40
	// stirring is the share of pack voltage that the link must gain to count as moving.
	stirring = 0.03
)

type prechargeState struct {
	// recent is the link's last seconds, whether or not an attempt is under way.
	recent curve
	// words are the stepped readings as they stand, and moves their latest changes.
	words [len(stepped)]string
	moves [24]Step
	moved int
	// armed is set while the contactors are open: only then can an attempt begin. A shut-down can look like one.
	armed bool
	// raisedUntil is when the link was last raised by an earlier attempt or by FEIM.
	raisedUntil time.Duration

	attempt  attempt
	attempts digest[Precharge]
	starts   [32]time.Duration
	started  int
}

// attempt is the precharge that is under way.
type attempt struct {
	on    bool
	start time.Duration
	link  curve
	// flags counts the samples that said it was on, of which the last came at flagged.
	// wanted is set if the contactors themselves were said to be closing.
	flags   int
	flagged time.Duration
	wanted  bool
	// fromOpen is set if the contactors were seen open before it.
	fromOpen bool
	// reopened is set once they have been seen open after it, so that the next flag is another attempt's.
	reopened bool
	// closed is set once they are: at closedAt, and not yet at openAt.
	closed           bool
	openAt, closedAt time.Duration
}

func (d *diagnosis) boosted() bool { return d.circuit.Precharge == "boost" }

func (d *diagnosis) followPrecharge() {
	p := &d.precharge
	if d.untimed {
		return
	}
	if d.New(vocab.LinkVoltage) && d.Samples[vocab.LinkVoltage].At == d.Now { // a fallback's older sample is no point of the curve
		s := Sample{d.Now, d.Number(vocab.LinkVoltage)}
		p.recent.slide(s)
		if p.attempt.on {
			p.attempt.link.squeeze(s)
		} else if d.Fresh == reading.MaskOf(vocab.LinkVoltage) {
			return // the link alone begins no attempt
		}
	}
	d.followMoves()
	d.followAttempt()
	if p.started > 0 {
		d.judgeRepeats()
	}
}

func (d *diagnosis) followMoves() {
	p := &d.precharge
	for i, id := range stepped {
		if now := d.Word(id); now != p.words[i] && now != "" {
			p.words[i], p.moves[p.moved%len(p.moves)] = now, Step{d.Now, id.Spec().Name, now}
			p.moved++
		}
	}
}

// followAttempt begins, continues and ends attempts.
func (d *diagnosis) followAttempt() {
	p := &d.precharge
	flagged := d.precharging() && !d.power.closed()
	justJoined := d.power.was == "" && p.started == 0 && d.Now-d.power.since < time.Second // the source may begin within one
	switch {
	case d.inFEIM():
		p.attempt.on, p.armed, p.raisedUntil = false, false, d.Now
	case p.attempt.on && p.attempt.reopened && flagged:
		d.endAttempt(true)
		p.armed = true
		d.beginAttempt()
		d.continueAttempt(true)
	case p.attempt.on:
		d.continueAttempt(flagged)
	case d.power.closed() && p.armed:
		d.beginAttempt() // its flag fell between two frames
		d.continueAttempt(false)
	case flagged && (p.armed || justJoined):
		d.beginAttempt()
		d.continueAttempt(true)
	case d.power.open() && !flagged:
		p.armed = true
	case d.power.set == "":
		p.armed = false
	}
}

func (d *diagnosis) beginAttempt() {
	p := &d.precharge
	p.attempt = attempt{on: true, start: d.Now, flagged: d.Now, fromOpen: p.armed}
	p.armed = false
	lead := resistorSlack
	if d.boosted() {
		lead = boostLead
	}
	if d.power.closed() {
		lead += d.Now - d.power.seenAt
	}

	// If the link is already on its way, the attempt began where it left its floor.
	before := p.recent.since(max(d.Now-lead, p.raisedUntil))
	if len(before) == 0 {
		return
	}
	from := len(before) - 1
	floor := before[from].Value
	for i := 1; i < len(before); i++ {
		floor = min(floor, max(before[i-1].Value, before[i].Value)) // one stray sample is no floor
	}
	for from > 0 && before[from].Value > floor+stirring*d.power.pack {
		from--
	}
	if from < len(before)-1 {
		p.attempt.start = before[from].At
	}
	for _, s := range before[from:] {
		p.attempt.link.squeeze(s)
	}
}

func (d *diagnosis) continueAttempt(flagged bool) {
	a, power := &d.precharge.attempt, &d.power
	slack := resistorSlack
	if d.boosted() {
		slack = boostSlack
	}
	if power.closed() && !a.closed {
		a.closed, a.openAt, a.closedAt = true, power.seenAt, d.Now
	}
	switch link := &d.Samples[vocab.LinkVoltage]; {
	case a.closed:
		arrived := link.At > a.closedAt && d.Number(vocab.LinkVoltage) >= d.limits.PrechargeDone*power.pack
		if arrived || !power.closed() || !d.Valid(vocab.LinkVoltage) || d.Now-a.closedAt >= settleTime {
			d.endAttempt(true)
		}
	case power.set == "" && d.Now-a.flagged > slack:
		d.endAttempt(false) // the bus went quiet, so how it ended is not known
	case flagged && d.hung():
		d.endAttempt(true)
	case flagged:
		a.wanted = a.wanted || power.set == "closing" || d.Word(vocab.ContactorPrecharge) == "closed"
		if a.flagged = d.Now; d.says(vocab.ContactorSet, "closing") || d.says(vocab.PCSState, "precharge") || d.says(vocab.ContactorPrecharge, "closed") {
			a.flags++
		}
	case power.set == "blocked", power.set == "welded", d.Now-a.flagged > slack && power.lastSample > a.flagged:
		d.endAttempt(true)
	case power.set == "open" && a.wanted && d.Now-a.flagged > resistorSlack:
		a.reopened = true
	}
}

// hung reports an attempt that the car neither finishes nor gives up, with the link short of the pack and no longer rising.
func (d *diagnosis) hung() bool {
	a := &d.precharge.attempt
	if !a.wanted || d.Now-a.start < hungTime {
		return false
	}
	link, lately := d.Number(vocab.LinkVoltage), a.link.since(d.Now-hungTime/3)
	return link < d.limits.PrechargeDone*d.power.pack && len(lately) > 0 && link-lately[0].Value < stirring*d.power.pack
}

// says reports whether the present frame gave a reading that word.
func (d *diagnosis) says(id vocab.Reading, word string) bool { return d.New(id) && d.Word(id) == word }

func (d *diagnosis) endAttempt(seen bool) {
	p := &d.precharge
	p.attempt.on, p.raisedUntil = false, p.attempt.flagged
	result, genuine := d.judgeAttempt(seen)
	if !genuine {
		return
	}
	p.attempts.add(result, keptAttempts)
	if old := len(p.attempts.items) - 1 - keptCurves; old >= keptCurves/2 {
		a := &p.attempts.items[old]
		a.Curve, a.Fast, a.Slow, a.Steps = nil, nil, nil, nil
	}
	p.starts[p.started%len(p.starts)] = result.Start
	p.started++
	d.story.add(d.Now, nil, "precharge: ", result.Outcome)
	d.noteAttempt(&result)
}

func (d *diagnosis) judgeRepeats() {
	p := &d.precharge
	if !d.active(prechargeRepeated) && d.Now-p.starts[(p.started-1)%len(p.starts)] > time.Minute {
		return
	}
	count := 0
	for _, start := range p.starts[:min(p.started, len(p.starts))] {
		if d.Now-start <= time.Minute {
			count++
		}
	}
	d.note(prechargeRepeated, testimony(false, float64(count) > d.limits.PrechargeAttempts), facts{}, func() account {
		return account{
			detail:   map[string]Value{"attempts": number(float64(count))},
			evidence: []Evidence{d.figure("precharge.attempts", "attempts in a minute", float64(count), "", "at most "+number(math.Floor(d.limits.PrechargeAttempts)).format(""))},
		}
	})
}

// precharges lists the attempts, with one that is under way as incomplete.
func (d *diagnosis) precharges() []Precharge {
	list := slices.Clone(d.precharge.attempts.items)
	if a := &d.precharge.attempt; a.on {
		if result, genuine := d.judgeAttempt(a.closed && d.Number(vocab.LinkVoltage) >= d.limits.PrechargeDone*d.power.pack); genuine {
			list = append(list, result)
		}
	}
	return list
}
