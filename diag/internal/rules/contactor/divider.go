package contactor

import (
	"hvdiag/diag/circuit"
	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

// dividerShows returns which contactors the last divider test found Welded, or StuckOpen, or "" for neither.
// The test's contactor 1, which closes alone, is the negative, as in a precharge.
func dividerShows(c rules.Context, fault vocab.Word) vocab.Word {
	if c.Circuit().DividerTop == 0 || c.PackVoltage() == 0 {
		return ""
	}
	var volts [len(vocab.Divider)]float64
	for i, id := range vocab.Divider {
		if volts[i] = c.Number(id); !c.Valid(id) {
			return ""
		}
	}
	negative, positive := circuit.DividerTest(liveDivider(c), volts)
	return whichOf(vocab.Word(positive) == fault, vocab.Word(negative) == fault)
}

// liveDivider returns what the divider reads with the pack across it.
func liveDivider(c rules.Context) float64 {
	return circuit.Divided(c.PackVoltage(), c.Circuit().DividerTop, c.Circuit().DividerBottom)
}

func dividerEvidence(c rules.Context) (evidence []ledger.Evidence) {
	live := "about " + si.Format(liveDivider(c), "V")
	for i, expected := range [...]string{"0 V", live, live, "0 V"} {
		evidence = append(evidence, c.Evidence(vocab.Divider[i], expected)...)
	}
	return evidence
}
