package hvil

import (
	"fmt"
	"math"
	"strings"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

// coarseStep is in volts: a probe with larger steps cannot give the loop's current.
const coarseStep = 0.02

// describe writes the account of a fault of the loop.
func describe(c rules.Context, class vocab.Word, seen observation) ledger.Account {
	account := ledger.Account{Detail: ledger.Detail{}, Evidence: c.Evidence(vocab.HVILStatus, "ok")}
	var sentences []string
	if text := howKnown(class, seen); text != "" {
		sentences = append(sentences, text)
	}
	if classOf(seen.status) != "" {
		account.Detail["reported"] = ledger.Word(seen.status)
	}
	if seen.measured != "" && seen.measured != vocab.Unknown {
		account.Detail["measured"] = ledger.Word(seen.measured)
		account = account.With(probeEvidence(c))
	}
	if seen.measured == class {
		sentences = append(sentences, explainVoltages(c, class, account.Detail))
	}
	if id := seen.inverter.reading; seen.inverter.class == class {
		if place := inverterPlaces[id]; place != "" {
			account.Detail["inverter"] = ledger.Word(place)
			sentences = append(sentences, "It is the "+place.Plain()+" one.")
		}
		evenIfStale := reading.Show(id, c.Sample(id), c.Now())
		account.Evidence = append(account.Evidence, ledger.Evidence{Shown: evenIfStale, Expected: "closed"})
	}
	if class == vocab.InverterMissing || class == vocab.NoSupply {
		account = account.With(rules.LowVoltageEvidence(c))
	}
	account.Summary = strings.Join(sentences, " ")
	return account.With(c.AlertEvidence(openSomewhere))
}

// howKnown says how far the car's word and the voltages agree, or nothing if there is nothing to remark.
func howKnown(class vocab.Word, seen observation) string {
	switch class {
	case vocab.UnknownCode, vocab.InverterOpen, vocab.InverterMissing, vocab.NoSupply:
		return "" // the voltages cannot show these
	}
	switch reported, measured := classOf(seen.status), seen.measured; {
	case reported == "" && measured == class && seen.status == vocab.OK:
		return "The car still reports the loop as OK: this comes from its voltages."
	case reported == "" && measured == class:
		return "This comes from the loop's voltages."
	case reported != "" && refines(measured, reported):
		return fmt.Sprintf("The car says only %q; its voltages show where.", reported.Plain())
	case measured == vocab.OK:
		return "The car says so, but the loop's voltages disagree: they look normal."
	case reported != "" && classOf(measured) != "" && measured != reported && !refines(reported, measured):
		return fmt.Sprintf("The witnesses disagree: the car says %q, its voltages say %q. Check both.",
			reported.Plain(), measured.Plain())
	}
	return ""
}

func probeEvidence(c rules.Context) (evidence []ledger.Evidence) {
	for _, id := range probes {
		low, high := HealthyRange(c, id)
		for _, e := range c.Evidence(id, fmt.Sprintf("%.2f to %.2f V", low, high)) {
			e.Low, e.High = low, high
			evidence = append(evidence, e)
		}
	}
	return evidence
}

// explainVoltages says how the voltages show a class, and adds its figures to the detail.
func explainVoltages(c rules.Context, class vocab.Word, detail ledger.Detail) string {
	loop, top := loopOf(c), topVoltage(c)
	perNode := loop.Current * loop.Node
	switch class {
	case vocab.InternalOpen:
		return "The source's voltage does not get past the bay's connectors."
	case vocab.VehicleOpen:
		return "The source's voltage leaves the bay, but does not come back to the lid."
	case vocab.LidOpen:
		return "The source's voltage gets as far as the lid, and no current flows beyond it."
	case vocab.VehicleOrLidOpen:
		return "The source's voltage leaves the bay, and there is no reading at the lid to tell the two apart."
	case vocab.NodeCount:
		nodes := top / perNode
		detail["nodes_measured"] = ledger.Number(math.Round(nodes*10) / 10)
		if loop.Nodes == 0 {
			return fmt.Sprintf("It measures %.1f nodes, which is no whole number.", nodes)
		}
		return fmt.Sprintf("It measures %.1f nodes, and should have %d.", nodes, loop.Nodes)
	case vocab.HighResistance:
		in := c.Number(vocab.HVILIn)
		if !c.Valid(vocab.HVILIn) || c.Sample(vocab.HVILIn).Step > coarseStep {
			in = perNode
		}
		extra := math.Round(loop.Excess(top, in))
		detail["extra_ohm"] = ledger.Number(extra)
		return fmt.Sprintf("It has about %.0f Ω too many.", extra)
	}
	return ""
}
