package diag

import (
	"cmp"
	"fmt"
	"math"

	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

// decayShare is the fall, as a share of pack voltage from the first half of the weld's time to the
// second, that tells a slow decay from a weld.
const decayShare = 0.003

type weldState struct {
	// shown names the contactors that the link shows to be welded, or is "".
	shown string
	held  streak
	// halves average the link over each half of the weld's time, so that noise is not taken for a fall.
	halves [2]mean
}

type mean struct{ sum, count float64 }

func (m *mean) add(x float64) { m.sum, m.count = m.sum+x, m.count+1 }

func (m *mean) value() float64 { return m.sum / m.count }

// weldSuspect names the contactors that must be welded if the link is at pack voltage now, or "".
func (d *diagnosis) weldSuspect() string {
	if d.power.closed() || d.Word(vocab.ContactorPrecharge) == "closed" {
		return ""
	}
	positive, negative := d.Word(vocab.ContactorPositive), d.Word(vocab.ContactorNegative)
	if positive != "closed" && negative != "closed" {
		if (d.power.open() || d.power.set == "welded") && !d.linkFed() {
			return "both"
		}
		return ""
	}

	// One alone closed counts as closing, so that word says nothing of what feeds the link, unless it is all there is.
	fed := d.Word(vocab.PCSState) == "precharge" || d.inFEIM() || d.fastCharging()
	if d.boosted() && !d.Valid(vocab.PCSState) {
		fed = d.linkFed()
	}
	if fed {
		return ""
	}
	return whichContactor(isOpen(positive), isOpen(negative))
}

// followHeldLink looks for a link that stays up, and is not just falling slowly. share is of pack voltage.
func (d *diagnosis) followHeldLink(share float64) {
	w, suspect, least := &d.contactor.weld, d.weldSuspect(), seconds(d.limits.WeldTime)
	if suspect == "" || !(math.Abs(share-1) <= d.limits.WeldRatio) {
		*w = weldState{}
		return
	}
	long := w.held.held(&d.Set, true, least, vocab.LinkVoltage, vocab.PackVoltage, vocab.ContactorSet)
	if d.Now-w.held.since < least/2 {
		w.halves[0].add(share)
	} else {
		w.halves[1].add(share)
	}
	if !long {
		return
	}
	halfStep := d.Samples[vocab.LinkVoltage].Step / d.power.pack / 2
	if w.shown == "" && w.halves[0].value()-w.halves[1].value() > decayShare+halfStep {
		*w = weldState{}
		return
	}
	w.shown = suspect
}

// reportedWeld returns the set and the contactor that the car's states, its flag or its alerts call welded.
func (d *diagnosis) reportedWeld() (set *contactorSet, contactor string) {
	set, contactor = d.reported("welded")
	flag := d.Word(vocab.ContactorWeld)
	if named := set == packSet && contactor != "unknown"; flag == "both" || (flag != "" && flag != "none" && !named) {
		set, contactor = packSet, flag
	}
	if !d.alerted(contactorWelded) {
		return set, contactor
	}
	if alerted := d.alertedSet(contactorWelded); set == nil || (set == alerted && contactor == "unknown") {
		return alerted, cmp.Or(d.alertDetail(contactorWelded, "contactor"), "unknown")
	}
	return set, contactor
}

func (d *diagnosis) judgeWeld() {
	set, said := d.reportedWeld()
	shown := cmp.Or(d.dividerTest("welded"), d.contactor.weld.shown)
	if said == "" && shown == "" {
		d.clear(contactorWelded)
		return
	}
	set = cmp.Or(set, packSet)
	contactor := cmp.Or(said, "unknown")
	if contactor == "unknown" {
		contactor = cmp.Or(shown, "unknown")
	}
	if was := d.ledger[contactorWelded.index].facts; contactor == "unknown" && was[0] == set.name {
		contactor = was[1] // what was known of it stays known
	}
	d.note(contactorWelded, testimony(said != "", shown != ""), facts{set.name, contactor, d.reportedIn(fastChargeSet, "welded")}, func() account {
		return d.weldAccount(set, contactor, said, shown)
	})
}

// weldAccount tells of a set's weld, given the contactors that the car and the voltages name.
func (d *diagnosis) weldAccount(set *contactorSet, contactor, said, shown string) account {
	a := account{summary: set.welded(contactor), detail: map[string]Value{"contactor": word(contactor), "set": word(set.name)}}
	switch {
	case said == "":
		a.summary += " The car has not flagged it."
	case shown != "" && said != "unknown" && shown != said:
		a.summary += fmt.Sprintf(" That is the car's word; the voltages point to %s.", packSet.named(shown))
	}
	a = a.with(d.contactorEvidence(set, "welded"), d.alertEvidence(contactorWelded))
	if said != "" && len(a.evidence) == 0 {
		a = a.with(d.evidence(vocab.ContactorWeld, "none"))
	}
	if d.dividerTest("welded") != "" {
		a = a.with(d.dividerEvidence())
	}
	if d.contactor.weld.shown != "" {
		a.summary += fmt.Sprintf(" The link stayed at pack voltage for %s with nothing feeding it.", si.Format(d.limits.WeldTime, "s"))
		a = a.with(d.evidence(vocab.LinkVoltage, "falling towards 0 V"), d.evidence(vocab.PackVoltage, "well above the link"))
	}
	if other := d.reportedIn(fastChargeSet, "welded"); other != "" && set != fastChargeSet {
		a.summary += " " + fastChargeSet.welded(other)
		a = a.with(d.contactorEvidence(fastChargeSet, "welded"))
	}
	return a
}

func (s *contactorSet) welded(contactor string) string {
	if contactor == "both" {
		return sentence(s.named(contactor)) + " are welded shut."
	}
	return sentence(s.named(contactor)) + " is welded shut."
}
