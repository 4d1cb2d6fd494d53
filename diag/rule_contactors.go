package diag

import (
	"cmp"
	"math"
	"slices"
	"time"

	"hvdiag/diag/circuit"
	"hvdiag/diag/internal/reading"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

// contactorSet is a pair of contactors, with the readings that tell of it.
type contactorSet struct {
	name, words             string
	set, positive, negative vocab.Reading
}

var contactorSets = [...]contactorSet{
	{"pack", "pack", vocab.ContactorSet, vocab.ContactorPositive, vocab.ContactorNegative},
	{"fastcharge", "fast-charge", vocab.FastChargeSet, vocab.FastChargePositive, vocab.FastChargeNegative},
}

var packSet, fastChargeSet = &contactorSets[0], &contactorSets[1]

var reportedContactorInputs = reading.MaskOf(append(vocab.Divider[:], vocab.ContactorSet, vocab.ContactorPositive, vocab.ContactorNegative,
	vocab.ContactorWeld, vocab.BlockReason, vocab.FastChargeSet, vocab.FastChargePositive, vocab.FastChargeNegative)...)

const (
	// stuckTime outlasts an inverter's restart, during which its voltage reads 0.
	stuckTime = 500 * time.Millisecond
	// conducting is in amperes: with that much flowing the contactors are closed, whatever the link reads.
	conducting = 50
)

type contactorState struct {
	weld weldState
	// stuck is set while the link is down behind closed contactors.
	stuck     bool
	lowStreak streak

	opening openingState
}

// judgeLink holds the link's voltage against what the contactors are said to be doing.
func (d *diagnosis) judgeLink() {
	share := math.NaN()
	if pack := d.Number(vocab.PackVoltage); pack > deadPack && !d.untimed {
		share = d.Number(vocab.LinkVoltage) / pack
	}
	d.followHeldLink(share)
	d.followLowLink(share)
	d.judgeReportedContactors()
}

// followLowLink looks for a link that is down behind closed contactors.
func (d *diagnosis) followLowLink(share float64) {
	c := &d.contactor
	closed := d.power.closed() && !isOpen(d.Word(vocab.ContactorPositive)) && !isOpen(d.Word(vocab.ContactorNegative))
	low := closed && share < 1-d.limits.StuckRatio && !(math.Abs(d.Number(vocab.PackCurrent)) > conducting)
	c.stuck = c.lowStreak.held(&d.Set, low, stuckTime, vocab.LinkVoltage, vocab.PackVoltage, vocab.ContactorSet)
}

// dividerTest returns the contactors that the last divider test found in a state, or "".
// Contactor 1, which closes alone, is the negative, as in a precharge.
func (d *diagnosis) dividerTest(state string) string {
	if d.circuit.DividerTop == 0 || d.power.pack == 0 || slices.ContainsFunc(vocab.Divider[:], func(id vocab.Reading) bool { return !d.Valid(id) }) {
		return ""
	}
	var volts [4]float64
	for i, id := range vocab.Divider {
		volts[i] = d.Number(id)
	}
	first, second := circuit.DividerTest(circuit.Divided(d.power.pack, d.circuit.DividerTop, d.circuit.DividerBottom), volts)
	return whichContactor(second == state, first == state)
}

func (d *diagnosis) dividerEvidence() []Evidence {
	live := "about " + si.Format(circuit.Divided(d.power.pack, d.circuit.DividerTop, d.circuit.DividerBottom), "V")
	var evidence []Evidence
	for i, expected := range [...]string{"0 V", live, live, "0 V"} {
		evidence = append(evidence, d.evidence(vocab.Divider[i], expected)...)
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
		if contactor = d.reportedIn(set, state); contactor != "" {
			return set, contactor
		}
	}
	return nil, ""
}

// reportedIn returns which of a set's contactors the car reports in a state, or "".
func (d *diagnosis) reportedIn(set *contactorSet, state string) string {
	contactor := whichContactor(d.Word(set.positive) == state, d.Word(set.negative) == state)
	if contactor == "" && d.Word(set.set) == state {
		return "unknown"
	}
	return contactor
}

// alertedSet returns the set that the alerts behind a finding name.
func (d *diagnosis) alertedSet(k *kind) *contactorSet {
	if d.alertDetail(k, "set") == fastChargeSet.name {
		return fastChargeSet
	}
	return packSet
}

func (d *diagnosis) judgeReportedContactors() {
	d.judgeWeld()
	d.judgeBlocked()
	d.judgeStuck()
}

func (d *diagnosis) judgeStuck() {
	divider := d.dividerTest("stuck_open")
	known := facts{cmp.Or(divider, d.ledger[contactorStuckOpen.index].facts[0])}
	d.note(contactorStuckOpen, testimony(false, divider != "" || d.contactor.stuck), known, func() account {
		a := account{detail: map[string]Value{"contactor": word(cmp.Or(divider, "unknown"))}}
		if divider != "" {
			a.summary = "The divider test shows it of " + packSet.named(divider) + "."
			return a.with(d.dividerEvidence())
		}
		a.summary = "They are reported closed, but the link stays well under pack voltage."
		return a.with(d.evidence(vocab.LinkVoltage, "about "+si.Format(d.power.pack, "V")), d.evidence(vocab.ContactorSet, "open, with the link so low"))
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
	reason := cmp.Or(d.Word(vocab.BlockReason), d.alertDetail(contactorBlocked, "reason"), d.ledger[contactorBlocked.index].facts[1])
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
	for _, id := range [...]vocab.Reading{set.set, set.positive, set.negative} {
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
