package diag

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"hvdiag/diag/circuit"
	"hvdiag/diag/internal/reading"
	"hvdiag/internal/si"
)

// contactorSet is a pair of contactors, with the readings that tell of it.
type contactorSet struct {
	name, words             string
	set, positive, negative reading.ID
}

var contactorSets = [...]contactorSet{
	{"pack", "pack", reading.ContactorSet, reading.ContactorPositive, reading.ContactorNegative},
	{"fastcharge", "fast-charge", reading.FastChargeSet, reading.FastChargePositive, reading.FastChargeNegative},
}

var reportedContactorInputs = reading.MaskOf(append(reading.Divider[:], reading.ContactorSet, reading.ContactorPositive, reading.ContactorNegative,
	reading.ContactorWeld, reading.BlockReason, reading.FastChargeSet, reading.FastChargePositive, reading.FastChargeNegative)...)

const (
	// decayShare is the fall, as a share of pack voltage, that tells a slow decay from a weld.
	decayShare = 0.006
	// stuckTime outlasts an inverter's restart, during which its voltage reads 0.
	stuckTime = 500 * time.Millisecond
	// conducting is in amperes: with that much flowing the contactors are closed, whatever the link reads.
	conducting = 50
)

type contactorState struct {
	// weld and stuck are what the link shows: the contactor's name, or "".
	weld, stuck           string
	weldStreak, lowStreak streak
	// highest is the link's greatest share of pack voltage during the weld's streak.
	highest float64

	opening openingState
}

// judgeLink holds the link's voltage against what the contactors are said to be doing.
func (d *diagnosis) judgeLink() {
	share := math.NaN()
	if pack := d.Number(reading.PackVoltage); pack > deadPack && !d.untimed {
		share = d.Number(reading.LinkVoltage) / pack
	}
	d.followHeldLink(share)
	d.followLowLink(share)
	d.judgeReportedContactors()
}

// weldSuspect names the contactors that must be welded if the link is at pack voltage now, or "".
func (d *diagnosis) weldSuspect() (suspect string) {
	positive, negative := d.Word(reading.ContactorPositive), d.Word(reading.ContactorNegative)
	switch {
	case d.power.closed() || d.Word(reading.ContactorPrecharge) == "closed":
		return ""
	case positive == "closed" && isOpen(negative):
		suspect = "negative"
	case negative == "closed" && isOpen(positive):
		suspect = "positive"
	case (d.power.open() || d.power.set == "welded") && positive != "closed" && negative != "closed":
		suspect = "both"
	}
	fed := d.linkFed()
	if suspect != "both" && (!d.boosted() || d.Valid(reading.PCSState)) {
		fed = d.Word(reading.PCSState) == "precharge" || d.inFEIM() || d.fastCharging() // one alone closed counts as closing
	}
	if fed {
		return ""
	}
	return suspect
}

// followHeldLink looks for a link that stays up, and is not just falling slowly.
func (d *diagnosis) followHeldLink(share float64) {
	c, suspect, pack := &d.contactor, d.weldSuspect(), d.Number(reading.PackVoltage)
	held := suspect != "" && math.Abs(share-1) <= d.limits.WeldRatio
	if c.highest = max(c.highest, share); !held || !c.weldStreak.on {
		c.highest = share
	} else if c.highest-share > decayShare+d.Samples[reading.LinkVoltage].Step/pack {
		held = false
	}
	if c.weld = ""; c.weldStreak.held(&d.Set, held, seconds(d.limits.WeldTime), reading.LinkVoltage, reading.PackVoltage, reading.ContactorSet) {
		c.weld = suspect
	}
}

// followLowLink looks for a link that is down behind closed contactors.
func (d *diagnosis) followLowLink(share float64) {
	c := &d.contactor
	closed := d.power.closed() && !isOpen(d.Word(reading.ContactorPositive)) && !isOpen(d.Word(reading.ContactorNegative))
	low := closed && share < 1-d.limits.StuckRatio && !(math.Abs(d.Number(reading.PackCurrent)) > conducting)
	if c.stuck = ""; c.lowStreak.held(&d.Set, low, stuckTime, reading.LinkVoltage, reading.PackVoltage, reading.ContactorSet) {
		c.stuck = "unknown"
	}
}

// dividerTest returns the contactors that the last divider test found in a state, or "".
// Contactor 1, which closes alone, is the negative, as in a precharge.
func (d *diagnosis) dividerTest(state string) string {
	if d.circuit.DividerTop == 0 || d.power.pack == 0 || slices.ContainsFunc(reading.Divider[:], func(id reading.ID) bool { return !d.Valid(id) }) {
		return ""
	}
	var volts [4]float64
	for i, id := range reading.Divider {
		volts[i] = d.Number(id)
	}
	first, second := circuit.DividerTest(circuit.Divided(d.power.pack, d.circuit.DividerTop, d.circuit.DividerBottom), volts)
	return whichContactor(second == state, first == state)
}

func (d *diagnosis) dividerEvidence() []Evidence {
	live := "about " + si.Format(circuit.Divided(d.power.pack, d.circuit.DividerTop, d.circuit.DividerBottom), "V")
	var evidence []Evidence
	for i, expected := range [...]string{"0 V", live, live, "0 V"} {
		evidence = append(evidence, d.evidence(reading.Divider[i], expected)...)
	}
	return evidence
}

func whichContactor(positive, negative bool) string {
	switch {
	case positive && negative:
		return "both"
	case positive:
		return "positive"
	case negative:
		return "negative"
	}
	return ""
}

// reported returns the first set in which the car reports a state, and which of its contactors.
func (d *diagnosis) reported(state string) (set *contactorSet, contactor string) {
	for i := range contactorSets {
		set = &contactorSets[i]
		if contactor = whichContactor(d.Word(set.positive) == state, d.Word(set.negative) == state); contactor != "" {
			return set, contactor
		}
		if d.Word(set.set) == state {
			return set, "unknown"
		}
	}
	return nil, ""
}

// alertedSet returns the set that the alerts behind a finding name.
func (d *diagnosis) alertedSet(k *kind) *contactorSet {
	if d.alertDetail(k, "set") == contactorSets[1].name {
		return &contactorSets[1]
	}
	return &contactorSets[0]
}

func (d *diagnosis) judgeReportedContactors() {
	d.judgeWeld()
	d.judgeBlocked()

	c, divider := &d.contactor, d.dividerTest("stuck_open")
	stuck := cmp.Or(divider, c.stuck)
	d.note(contactorStuckOpen, testimony(false, stuck != ""), facts{cmp.Or(divider, d.ledger[contactorStuckOpen.index].facts[0])}, func() account {
		a := account{detail: map[string]Value{"contactor": word(stuck)}}
		if divider != "" {
			a.summary = "The divider test shows it of " + contactorSets[0].named(divider) + "."
			return a.with(d.dividerEvidence())
		}
		a.summary = "They are reported closed, but the link stays well under pack voltage."
		return a.with(d.evidence(reading.LinkVoltage, "about "+si.Format(d.power.pack, "V")), d.evidence(reading.ContactorSet, ""))
	})
}

func (d *diagnosis) judgeWeld() {
	set, said := d.reported("welded")
	if flag := d.Word(reading.ContactorWeld); flag != "" && flag != "none" && (set != &contactorSets[0] || said == "unknown" || flag == "both") {
		set, said = &contactorSets[0], flag
	}
	if d.alerted(contactorWelded) && (set == nil || said == "unknown" && set == d.alertedSet(contactorWelded)) {
		set, said = d.alertedSet(contactorWelded), cmp.Or(d.alertDetail(contactorWelded, "contactor"), "unknown")
	}
	divider := d.dividerTest("welded")
	shown := cmp.Or(divider, d.contactor.weld)
	if said == "" && shown == "" {
		d.clear(contactorWelded)
		return
	}
	set = cmp.Or(set, &contactorSets[0])
	contactor := said
	if was := d.ledger[contactorWelded.index].facts; said == "" || said == "unknown" {
		if contactor = cmp.Or(shown, "unknown"); contactor == "unknown" && was[0] == set.name {
			contactor = was[1] // what was known of it stays known
		}
	}
	d.note(contactorWelded, testimony(said != "", shown != ""), facts{set.name, contactor}, func() account {
		a := account{detail: map[string]Value{"contactor": word(contactor), "set": word(set.name)}}
		if a.summary = sentence(set.named(contactor)) + " is welded shut."; contactor == "both" {
			a.summary = sentence(set.named(contactor)) + " are welded shut."
		}
		switch {
		case said == "":
			a.summary += " The car has not flagged it."
		case shown != "" && said != "unknown" && shown != said:
			a.summary += fmt.Sprintf(" That is the car's word; the voltages point to %s.", contactorSets[0].named(shown))
		}
		a = a.with(d.contactorEvidence(set, "welded"), d.alertEvidence(contactorWelded))
		if said != "" && len(a.evidence) == 0 {
			a = a.with(d.evidence(reading.ContactorWeld, "none"))
		}
		if divider != "" {
			a = a.with(d.dividerEvidence())
		}
		if d.contactor.weld != "" {
			a.summary += fmt.Sprintf(" The link stayed at pack voltage for %s with nothing feeding it.", si.Format(d.limits.WeldTime, "s"))
			a = a.with(d.evidence(reading.LinkVoltage, "falling towards 0 V"), d.evidence(reading.PackVoltage, ""))
		}
		return a
	})
}

func (d *diagnosis) judgeBlocked() {
	set, _ := d.reported("blocked")
	if set == nil && d.alerted(contactorBlocked) {
		set = d.alertedSet(contactorBlocked)
	}
	if set == nil {
		d.clear(contactorBlocked)
		return
	}
	reason := cmp.Or(d.Word(reading.BlockReason), d.alertDetail(contactorBlocked, "reason"), d.ledger[contactorBlocked.index].facts[1])
	d.note(contactorBlocked, byCar, facts{set.name, reason}, func() account {
		a := account{summary: "The controller refuses to close the " + set.words + " contactors.", detail: map[string]Value{"set": word(set.name)}}
		if reason != "" {
			a.summary += " Its reason: " + word(reason).format("") + "."
			a.detail["reason"] = word(reason)
		}
		return a.with(d.contactorEvidence(set, "blocked"), d.alertEvidence(contactorBlocked))
	})
}

// contactorEvidence lists those of a set's readings that say a state.
func (d *diagnosis) contactorEvidence(set *contactorSet, state string) []Evidence {
	var evidence []Evidence
	for _, id := range [...]reading.ID{set.set, set.positive, set.negative} {
		if d.Word(id) == state {
			evidence = append(evidence, d.evidence(id, "open or closed")...)
		}
	}
	return evidence
}

func (s *contactorSet) named(contactor string) string {
	switch contactor {
	case "both":
		return "both " + s.words + " contactors"
	case "unknown":
		return "a " + s.words + " contactor"
	}
	return "the " + contactor + " " + s.words + " contactor"
}

// sentence gives a phrase its capital.
func sentence(phrase string) string { return string(phrase[0]-'a'+'A') + phrase[1:] }
