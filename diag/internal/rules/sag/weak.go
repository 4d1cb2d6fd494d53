package sag

import (
	"fmt"
	"math"
	"slices"
	"time"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

var weakBrick = ledger.Define(ledger.Kind{
	Code: vocab.BatteryWeakBrick, Severity: ledger.Warning, Effect: vocab.EffectLessPower,
	Check: vocab.CheckBattery, Part: vocab.PartBattery, Causes: vocab.AnyOf{vocab.BatterySenseHarness},
	Title: "One brick sags under load far more than the rest, and recovers at rest.",
	Steps: []string{
		"Record another drive with the pack warm and over half full, and see that it is the same brick.",
		"Avoid full power and fast charging until it is repaired: that brick heats, and reaches its limits first.",
		"The pack cannot be switched off inside: only someone trained for live work may open it.",
		"Check that brick's busbar joints and cell bonds. If they are sound, the module must be replaced.",
	},
})

const (
	// sagsNeeded is how many readings under load must show it.
	sagsNeeded = 2
	// restShare is the part of the load under which a brick is taken to be at rest again.
	restShare = 1.0 / 3
	// recoveryTime is how long a sag waits for that.
	recoveryTime = 2 * time.Minute
	// chargedVolts stands in where the bus has no state of charge: a nickel brick rests above it from about 20 %.
	chargedVolts = 3.5
)

// sags follows the times that one brick sagged. Each counts only once the brick has been seen to recover.
type sags struct {
	seen tally
	// waiting is how many have not recovered yet, and deepest the worst of them.
	waiting int
	deepest sample
	// proven is the count of those that did. proof is the last such, and restShort the brick's state after it.
	proven    int
	proof     sample
	restShort float64
	// sum and squares are of the resistances, in times the rest's, that so many recoveries gave.
	sum, squares, recoveries float64
}

// sample is what is kept of a look under load.
type sample struct {
	at                          time.Duration
	peers, short, blur, amperes float64
	// packVolts is the most that the pack had meanwhile.
	packVolts float64
	flatter   float64
}

// fitToJudge reports whether the pack is neither cold nor nearly empty, when sound bricks differ widely.
func fitToJudge(c rules.Context) bool {
	under := func(id vocab.Reading, limit float64) bool {
		return c.Sample(id).State == reading.Valid && c.Sample(id).Number < limit
	}
	return !under(vocab.PackSOC, c.Limits().WeakCharge) && !under(vocab.PackTemperatureMin, c.Limits().WeakCold)
}

func (b *bricks) judge(c rules.Context, i int, l *look) {
	s, limits := &b.each[i].sags, c.Limits()
	if s.waiting > 0 && l.at-s.deepest.at > recoveryTime {
		s.waiting = 0
	}
	switch {
	case s.waiting > 0 && l.amperes.size() <= restShare*s.deepest.amperes:
		if s.recovers(c, l) && s.proven >= sagsNeeded && (b.weakest == 0 || s.times() >= b.named().times()) {
			b.weakest = i + 1
		}
	case l.short < limits.WeakSag || l.short-l.blur() < limits.WeakSag/2:
	case l.amperes.low < -limits.RestCurrent: // in braking a weak brick is the highest, and all others seem low
	case s.seen.count(l.at, l.amperes.high >= limits.LoadStep && fitToJudge(c)):
		if s.waiting++; s.waiting == 1 || l.short-l.blur() > s.deepest.short-s.deepest.blur {
			s.deepest = sample{l.at, l.peers, l.short, l.blur(), l.amperes.high, l.volts.high, l.flatter}
		}
	}
}

func (b *bricks) named() *sags { return &b.each[b.weakest-1].sags }

// recovers takes a look at rest, and reports whether it proves the sags that were waiting. A brick that is just as
// low at rest is out of balance. One that sags by little more than its peers do is sound, under a very great load.
func (s *sags) recovers(c rules.Context, rest *look) bool {
	back := s.deepest.short - rest.short
	if back < c.Limits().WeakSag/2 {
		return false
	}
	peersBack := max(rest.peers-s.deepest.peers, rest.share(rest.volts.low-s.deepest.packVolts))
	times := 1 + back/peersBack
	charged := c.Sample(vocab.PackSOC).State == reading.Valid || rest.peers >= chargedVolts
	least := c.Limits().WeakFactor * (1 + max(rest.flatter, s.deepest.flatter))
	if peersBack < leastMove || times < least || !charged || !fitToJudge(c) {
		// In braking a weak brick is the highest, and no measure for the rest. So that clears none.
		if rest.amperes.low >= -c.Limits().RestCurrent {
			s.waiting = 0
		}
		return false
	}
	s.proven, s.waiting, s.proof, s.restShort = s.proven+s.waiting, 0, s.deepest, rest.short
	s.sum, s.squares, s.recoveries = s.sum+times, s.squares+times*times, s.recoveries+1
	return true
}

func (s *sags) times() float64 { return s.sum / s.recoveries }

// These are the shares by which a brick's neighbours, and the highest brick, can differ from the mean.
const peersSpread, highestSpread = 0.07, 0.15

// resistance returns a weak brick's in times the rest's, with its error. Its own readings are the better source.
func (b *brick) resistance(c rules.Context) (times, doubt float64) {
	if times, doubt, ok := b.ratio.value(); ok && times >= c.Limits().WeakFactor {
		return times, math.Hypot(doubt, peersSpread*times)
	}
	s := &b.sags
	scatter := math.Sqrt(max(s.squares/s.recoveries-s.times()*s.times(), 0) / s.recoveries)
	return s.times(), math.Hypot(2*scatter, highestSpread*s.times())
}

// note keeps the finding for the rest of the source, as a brick does not mend.
func (b *bricks) note(c rules.Context) {
	if b.weakest == 0 {
		return
	}
	if c.ForSnapshot() { // the figures get better with each acceleration
		c.Outdate(weakBrick)
	}
	c.Note(weakBrick, ledger.Measured, func() ledger.Account { return b.describe(c) })
}

var (
	loadedSag  = rules.Figure{Name: "brick.sag", Label: "under the rest, loaded", Unit: "V"}
	restingSag = rules.Figure{Name: "brick.sag_at_rest", Label: "under the rest, unloaded", Unit: "V"}
	timesRest  = rules.Figure{Name: "brick.resistance", Label: "resistance against the rest", Unit: "%"}
)

func (b *bricks) describe(c rules.Context) ledger.Account {
	s := b.named()
	times, doubt := b.each[b.weakest-1].resistance(c)
	account := ledger.Account{
		Summary: fmt.Sprintf("Brick %d has %.1f ± %.1f times their resistance: it was %.0f mV lower at %.0f A.",
			b.weakest, times, doubt, 1000*s.proof.short, s.proof.amperes),
		Detail: ledger.Detail{
			"brick":                  ledger.Number(float64(b.weakest)),
			"resistance_ratio":       ledger.Number(rules.Round3(times)),
			"resistance_ratio_error": ledger.Number(rules.Round3(doubt)),
			"sag_v":                  ledger.Number(rules.Round3(s.proof.short)),
			"sags":                   ledger.Number(float64(s.proven)),
		},
	}
	if pack := c.Sample(vocab.PackResistance); pack.State == reading.Valid {
		mean := pack.Number * s.proof.peers / s.proof.packVolts
		account.Detail["mean_resistance_ohm"] = ledger.Number(rules.Round3(mean))
		account.Detail["resistance_ohm"] = ledger.Number(rules.Round3(mean * times))
	}
	if others := b.others(); len(others) > 0 {
		account.Summary += fmt.Sprintf(" %d more did so too, the first being brick %d.", len(others), others[0])
	}
	return account.With(
		loadedSag.Evidence(s.proof.at, rules.Round3(s.proof.short), "under "+si.Brick(c.Limits().WeakSag)),
		restingSag.Evidence(s.proof.at, rules.Round3(s.restShort), "near 0"),
		timesRest.Evidence(s.proof.at, math.Round(100*times), fmt.Sprintf("under %.0f %%", 100*c.Limits().WeakFactor)))
}

// others lists the weak bricks but for the one that is named.
func (b *bricks) others() (numbers []int) {
	for i := range b.each {
		if b.each[i].sags.proven >= sagsNeeded {
			numbers = append(numbers, i+1)
		}
	}
	return slices.DeleteFunc(numbers, func(n int) bool { return n == b.weakest })
}
