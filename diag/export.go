package diag

import (
	"strings"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/rules"
	"hvdiag/diag/internal/rules/hvil"
	"hvdiag/diag/internal/rules/isolation"
	"hvdiag/diag/internal/rules/precharge"
	"hvdiag/diag/internal/series"
)

// This file turns the rules' own types into the exported ones, which hold plain strings and share no memory with them.

// exportAll converts each item of a list. A nil list stays nil.
func exportAll[From, To any](list []From, export func(From) To) []To {
	if list == nil {
		return nil
	}
	exported := make([]To, len(list))
	for i, item := range list {
		exported[i] = export(item)
	}
	return exported
}

var (
	states = [...]State{
		reading.Unseen: Unseen, reading.Valid: Valid,
		reading.NotAvailable: NotAvailable, reading.Implausible: Implausible,
	}
	bases = [...]Basis{ledger.Reported: Reported, ledger.Measured: Measured, ledger.Reported | ledger.Measured: Both}
)

func exportReading(r reading.Shown) Reading {
	state := states[r.State]
	if r.Stale {
		state = Stale
	}
	return Reading{
		Name: r.Name, Label: r.Label, Value: Value{r.Number, string(r.Word)}, Unit: r.Unit, State: state, At: r.At,
		Error: r.Error, AtLeast: r.AtLeast, AtMost: r.AtMost, Low: r.Low, High: r.High,
	}
}

func exportFinding(c rules.Context, found ledger.Finding) Finding {
	kind, account := found.Kind, found.Account
	f := Finding{
		Code: string(kind.Code), Severity: Severity(kind.Severity), Basis: bases[found.Basis],
		Check: string(found.Check()), Part: string(found.Part()), Effect: string(kind.Effect),
		Active: found.Active, Count: found.Count, First: found.First, Last: found.Last, CausedBy: string(found.Cause),
		Summary:  strings.TrimSpace(kind.Title + " " + account.Summary),
		Evidence: exportAll(account.Evidence, exportEvidence),
	}
	f.NextSteps, f.Routines = rules.NextSteps(c, found.Entry)
	if account.Detail != nil {
		f.Detail = make(map[string]Value, len(account.Detail))
	}
	for key, value := range account.Detail {
		f.Detail[key] = Value{value.Number, string(value.Word)}
	}
	return f
}

func exportEvidence(e ledger.Evidence) Evidence { return Evidence{exportReading(e.Shown), e.Expected} }

func exportEvent(e ledger.Event) Event { return Event(e) }

func exportCurve(points []series.Point) []Sample {
	return exportAll(points, func(p series.Point) Sample { return Sample(p) })
}

func exportLoop(s hvil.Summary) Loop {
	spans := exportAll(s.Spans, func(span hvil.Span) Span { return Span(span) })
	return Loop{Class: string(s.Class), SeenOK: s.SeenOK, OKAt: s.OKAt, Dropouts: s.Dropouts, Spans: spans}
}

func exportLeak(s isolation.Summary) Leak {
	return Leak{
		Level: string(s.Level), Location: string(s.Location), Pole: string(s.Pole),
		Placed: s.Placed, StackPosition: s.StackPosition, Brick: s.Brick,
		Cycle: s.Cycle, Covers: string(s.Covers), SystemOK: s.SystemOK,
	}
}

func exportPrecharge(r precharge.Result) Precharge {
	return Precharge{
		Start: r.Start, Duration: r.Duration, Outcome: string(r.Outcome), Measured: r.Measured,
		PackVoltage: r.PackVoltage, PeakVoltage: r.PeakVoltage, Ratio: r.Ratio, Tau: r.Tau,
		Curve: exportCurve(r.Curve), Fast: exportCurve(r.Fast), Slow: exportCurve(r.Slow),
		Steps: exportAll(r.Steps, exportStep),
	}
}

func exportStep(s precharge.Step) Step { return Step{s.At, s.Reading.String(), string(s.Word)} }
