// Package precharge follows each attempt to raise the link and close the contactors, and judges how it went.
package precharge

import (
	"slices"
	"time"

	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/rules"
	"hvdiag/diag/internal/series"
	"hvdiag/internal/vocab"
)

const (
	// keptResults are listed. Of them the first few, and the latest keptCurves, keep their curves.
	keptResults = 40
	keptCurves  = 8
)

var (
	inputs    = rules.Inputs(append(stepped[:], vocab.LinkVoltage, vocab.PackMode)...)
	linkAlone = reading.MaskOf(vocab.LinkVoltage)
)

// Area is the state of the precharge's rules.
type Area struct {
	// recent is the link's last seconds, whether or not an attempt is under way.
	recent series.Curve
	moves  moves
	// armed is set while the contactors are open: only then can an attempt begin, as a shut-down can look like one.
	armed bool
	// raisedUntil is when the link was last raised by an earlier attempt or by FEIM.
	raisedUntil time.Duration

	attempt attempt
	results series.Digest[Result]
	starts  starts
	// judged is set once an attempt has been measured to its end.
	judged bool
}

// Result is how an attempt went. diag.Precharge describes its fields.
type Result struct {
	Start, Duration                 time.Duration
	Outcome                         vocab.Word
	Measured                        bool
	PackVoltage, PeakVoltage, Ratio float64
	Tau                             float64
	Curve, Fast, Slow               []series.Point
	Steps                           []Step
}

// Detach makes a copy of an area independent of the original.
func (a *Area) Detach() { a.results = a.results.Clone() }

// Run follows the link and the contactors, and judges an attempt when it ends.
func (a *Area) Run(c rules.Context) {
	if !c.Due(inputs) || c.Clockless() {
		return
	}
	if polled(c) {
		a.attempt.on, a.armed = false, false
		return
	}
	// When one source of the reading stands in for another, its older sample is no point of the curve.
	if c.New(vocab.LinkVoltage) && c.Sample(vocab.LinkVoltage).At == c.Now() {
		point := series.Point{At: c.Now(), Value: c.Number(vocab.LinkVoltage)}
		a.recent.Slide(point)
		if a.attempt.on {
			a.attempt.link.Squeeze(point)
		} else if c.Fresh() == linkAlone {
			return // the link alone begins no attempt
		}
	}
	a.moves.follow(c)
	a.followAttempts(c)
	a.starts.judge(c)
}

// polled reports whether the contactors or the link are known only from replies, between which a whole precharge can
// pass.
func polled(c rules.Context) bool {
	return c.Sample(vocab.ContactorSet).Polled || c.Valid(vocab.LinkVoltage) && c.Sample(vocab.LinkVoltage).Polled
}

// endAttempt keeps and notes the result. endSeen is false if the bus went quiet before the end.
func (a *Area) endAttempt(c rules.Context, endSeen bool) {
	a.attempt.on, a.raisedUntil = false, a.attempt.lastFlag
	result, genuine := a.sumUp(c, endSeen)
	if !genuine {
		return
	}
	a.results.Add(result, keptResults)
	if old := len(a.results.Items) - 1 - keptCurves; old >= keptCurves/2 {
		r := &a.results.Items[old]
		r.Curve, r.Fast, r.Slow, r.Steps = nil, nil, nil, nil
	}
	a.starts.add(result.Start)
	c.Tell("precharge: ", result.Outcome)
	if result.Measured && result.Outcome != vocab.Incomplete {
		a.judged = !c.Untimed() // its pace cannot be judged by estimated times
		noteOutcome(c, &result, a.attempt.closed)
	}
}

// Results lists the attempts, with one that is still under way, and counts those that were left out.
func (a *Area) Results(c rules.Context) (results []Result, omitted int) {
	results = slices.Clone(a.results.Items)
	if a.attempt.on {
		if result, genuine := a.sumUp(c, a.attempt.closed && c.Number(vocab.LinkVoltage) >= doneVoltage(c)); genuine {
			results = append(results, result)
		}
	}
	return results, a.results.Omitted
}

// Coverage says how far the precharge could be checked.
func (a *Area) Coverage(c rules.Context) rules.Coverage {
	coverage := rules.Coverage{
		Possible: c.Reports(vocab.LinkVoltage) && c.Reports(vocab.PackVoltage) && c.Broadcasts(vocab.ContactorSet),
		Judged:   a.judged,
	}
	switch {
	case c.Untimed():
		coverage.Why = "the log has no times"
	case polled(c):
		coverage.Why = "replies to a tester come too seldom to show it"
	case a.starts.count > 0 || a.attempt.on:
		coverage.Why = "no precharge was seen to its end with both link and pack voltage"
	default:
		coverage.Why = "no precharge happened in this source"
	}
	return coverage
}
