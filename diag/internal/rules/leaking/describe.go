package leaking

import (
	"fmt"
	"strings"
	"time"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

var falling = ledger.Define(ledger.Kind{
	Code: vocab.IsolationFalling, Severity: ledger.Warning, Effect: vocab.EffectNone,
	Check: vocab.CheckIsolation, Part: vocab.PartBattery,
	Causes: vocab.AnyOf{vocab.IsolationLow, vocab.IsolationDegraded}, Gradual: true,
	Title: "Isolation between the high-voltage system and the chassis has fallen sharply.",
	Steps: []string{
		"Watch the Isolation tab while you switch the heater, the air conditioning and the charger on, one at a time.",
		"Look for moisture, coolant and damaged insulation, and confirm the find with an insulation tester.",
	},
})

// consumers are the parts that the bus can show to switch on: a reading takes a word.
var consumers = [...]struct {
	name    vocab.Word
	plain   string
	reading vocab.Reading
	on      vocab.Word
}{
	{"compressor", "the compressor", vocab.CompressorState, vocab.Running},
	{"charger", "the charger", vocab.PackMode, vocab.Charge},
	{"drive", "the drive", vocab.PackMode, vocab.Drive},
	{"converter", "the DC-DC converter", vocab.PCSState, vocab.Support},
}

// switches has the state of each of the consumers.
type switches [len(consumers)]struct {
	// off is set while it is known to be off, and switched while it is on after that, which it has been since at.
	off, switched bool
	at            time.Duration
}

func (s *switches) follow(c rules.Context) {
	for i := range consumers {
		switch word, state := c.Word(consumers[i].reading), &s[i]; {
		case word == "":
		case word != consumers[i].on:
			state.off, state.switched = true, false
		case state.off:
			state.off, state.switched, state.at = false, true, c.Now()
		}
	}
}

func (a *Area) describe(c rules.Context) ledger.Account {
	from, to := rules.Round3(a.level.ohms), c.Number(vocab.IsolationResistance)
	before := si.Format(from, "ohm")
	if a.level.atLeast {
		before = "at least " + before
	}
	account := ledger.Account{
		Summary: fmt.Sprintf("It went from %s to %s.", before, si.Format(to, "ohm")),
		Detail:  ledger.Detail{"from_ohm": ledger.Number(from), "to_ohm": ledger.Number(to)},
	}
	a.blame(&account)
	if a.circuit.contactors == "" {
		account.Summary += " This source does not show the contactors: if they closed just then, that may be all."
	}
	best := reading.Sample{
		State: reading.Valid, Number: from, AtLeast: a.level.atLeast, At: a.level.at, Expires: reading.Forever,
	}
	least := min(from/c.Limits().FallFactor, c.Limits().FallenUnder)
	return account.With(
		rules.PastEvidence(vocab.IsolationResistance, best, "to stay near this"),
		c.Evidence(vocab.IsolationResistance, "over "+si.Format(least, "ohm")))
}

// blame adds what switched on so shortly before the fall that the reading could not have shown it sooner.
func (a *Area) blame(account *ledger.Account) {
	var told []string
	latest, at := vocab.Unknown, time.Duration(0)
	for i, s := range a.suspects {
		if !s.switched || !a.slipping || a.slipped-s.at > a.lag {
			continue
		}
		told = append(told, fmt.Sprintf("%s switched on %.0f s before", consumers[i].plain, (a.slipped-s.at).Seconds()))
		if s.at > at {
			latest, at = consumers[i].name, s.at
			account.Steps = []string{"Switch " + consumers[i].plain + " off and on again. " +
				"If the reading follows, the leak is in that part or its cable."}
		}
	}
	account.Detail["switched_on"] = ledger.Word(latest)
	if len(told) == 0 {
		account.Summary += " Nothing that this bus shows switched on as it fell."
		return
	}
	account.Summary += " As it fell, " + strings.Join(told, ", and ") + "."
}
