package powerup

import (
	"slices"
	"strings"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

// Summary is how far the latest attempt got. diag.PowerUp describes its fields.
type Summary struct {
	Outcome   vocab.Word
	StoppedAt vocab.Step
	Results   map[vocab.Step]vocab.Word
	Suspects  []vocab.Code
	// Unfinished is set if the car has had the time to come up, and is not shown to be up. That is never a pass.
	Unfinished bool
}

// Summary works each step out from the final findings, and from how far each check could be judged. It adds what it
// has learnt to a contactor.not_closing among the findings that has no cause.
func (a *Area) Summary(c rules.Context, findings []ledger.Finding, coverage map[vocab.Check]rules.Coverage) Summary {
	try := &a.attempt
	charges := try.chargesOf(c, findings)
	s := Summary{Outcome: try.outcome(c, charges), Results: a.held(c, coverage), Unfinished: try.overdue()}
	if try.up && s.Outcome != vocab.Up {
		s.Unfinished = true
		s.Results[vocab.StepClosed], s.Results[vocab.StepSupport] = vocab.Unknown, vocab.Unknown
	}
	if try.blame(charges, s.Outcome == vocab.Stopped, s.Results); s.Outcome != vocab.Stopped {
		return s
	}

	s.StoppedAt = try.stuckAt()
	failed := func(step vocab.Step) bool { return s.Results[step] == vocab.Fault }
	if i := slices.IndexFunc(vocab.Steps, failed); i >= 0 {
		s.StoppedAt = vocab.Steps[i]
	}
	for _, step := range vocab.Steps[slices.Index(vocab.Steps, s.StoppedAt):] {
		if result := s.Results[step]; result != vocab.Fault && result != vocab.Warning {
			s.Results[step] = vocab.NotReached
		}
	}
	for _, f := range findings {
		if f.Active && f.Kind.Severity == ledger.Info && vocab.CarsOwn.Matches(f.Kind.Code) {
			s.Suspects = append(s.Suspects, f.Kind.Code)
		}
	}
	for _, f := range charges {
		if f.Kind == notClosing && f.Cause == "" {
			f.Account = s.explain(*f.Account)
		}
	}
	return s
}

func (try *attempt) outcome(c rules.Context, all charges) vocab.Word {
	// A car that closed in spite of a fault, and later opened, was not stopped by it.
	stopped := slices.ContainsFunc(all, func(f ledger.Finding) bool {
		return stops(f) && (!try.cameUp || try.waited > 0 || f.First > try.upAt || f.Count > 1)
	})
	// One that has fallen silent with such a fault standing has most likely acted on it.
	cut := try.blind && slices.ContainsFunc(all, func(f ledger.Finding) bool { return f.Active && stops(f) })
	switch {
	case try.up && !cut:
		return try.outcomeWhileClosed(c)
	case cut, stopped, try.overdue() && !try.asked:
		return vocab.Stopped
	case try.cameUp && !try.overdue():
		return vocab.Up
	case !try.seen && wouldShowRequest(c):
		return vocab.NotAsked
	}
	return vocab.Unknown
}

// wouldShowRequest reports whether a request, or the close that follows it, would have been seen. Replies are too
// far apart for that.
func wouldShowRequest(c rules.Context) bool {
	telling := []vocab.Reading{vocab.ContactorRequest, vocab.ContactorSet}
	return slices.ContainsFunc(telling, func(id vocab.Reading) bool {
		return c.Sample(id).Word != "" && !c.Sample(id).Polled
	})
}

// held gives each step's result, findings apart: a pass only where the bus has shown that it holds.
func (a *Area) held(c rules.Context, coverage map[vocab.Check]rules.Coverage) map[vocab.Step]vocab.Word {
	try := &a.attempt
	passed := map[vocab.Step]bool{
		vocab.StepSupply:      a.supplied,
		vocab.StepControllers: allTalk(c),
		vocab.StepBattery:     coverage[vocab.CheckBattery].Judged,
		vocab.StepInterlock:   coverage[vocab.CheckHVIL].Judged,
		vocab.StepIsolation:   coverage[vocab.CheckIsolation].Judged,
		vocab.StepContactors:  coverage[vocab.CheckContactors].Judged,
		vocab.StepRequest:     try.seen,
		vocab.StepPrecharge:   try.raised,
		vocab.StepClosed:      try.cameUp && !try.overdue(),
		vocab.StepSupport:     try.cameUp && a.support.lifted,
	}
	watched := wouldShowRequest(c) && !try.cameUp
	ahead := map[vocab.Step]bool{
		vocab.StepRequest:   watched && c.Sample(vocab.ContactorRequest).Word != "",
		vocab.StepPrecharge: watched && (!try.seen || c.Sample(vocab.LinkVoltage).State == reading.Valid),
		vocab.StepClosed:    watched && (!try.seen || c.Seen(vocab.ContactorSet)),
		vocab.StepSupport:   watched && (!try.seen || c.Seen(vocab.ContactorSet)),
	}
	results := map[vocab.Step]vocab.Word{}
	for _, step := range vocab.Steps {
		switch {
		case passed[step]:
			results[step] = vocab.Pass
		case ahead[step]:
			results[step] = vocab.NotReached
		default:
			results[step] = vocab.Unknown
		}
	}
	return results
}

// explain returns an account that also says which steps held, and which the bus cannot show.
func (s Summary) explain(account ledger.Account) *ledger.Account {
	steps := map[vocab.Word][]string{}
	for _, step := range vocab.Steps {
		steps[s.Results[step]] = append(steps[s.Results[step]], step.Label())
	}
	account.Summary = "No cause shows on this bus."
	if held := steps[vocab.Pass]; held != nil {
		account.Summary += " These steps held: " + strings.Join(held, ", ") + "."
	}
	if hidden := steps[vocab.Unknown]; hidden != nil {
		account.Summary += " The bus cannot show: " + strings.Join(hidden, ", ") + "."
	}
	if s.Suspects != nil {
		names := make([]string, len(s.Suspects))
		for i, code := range s.Suspects {
			names[i] = string(code.Name())
		}
		account.Summary += " Suspect the alerts that stand: " + strings.Join(names, ", ") + "."
	}
	account.Detail = ledger.Detail{"stopped_at": ledger.Word(vocab.Word(s.StoppedAt))}
	return &account
}
