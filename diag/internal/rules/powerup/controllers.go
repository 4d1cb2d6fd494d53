package powerup

import (
	"time"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

// converterTime outlasts the fault flag of a converter that is starting, or that tries a precharge again.
const converterTime = time.Second

var modeInputs = rules.Inputs(vocab.PackMode)

// judgeControllers looks for a controller that calls its own state a fault, or whose absence keeps the car down.
func (a *Area) judgeControllers(c rules.Context) {
	bms := c.Word(vocab.PackMode) == vocab.Fault
	converter := a.converterFault.Held(c, c.Word(vocab.PCSState) == vocab.Fault, converterTime, vocab.PCSState)
	missing := c.Word(vocab.MissingController)
	absent := missing != "" && missing != vocab.None && !c.Contactors().Closed()
	basis := ledger.Reported.If(bms || converter) | ledger.Measured.If(absent)
	c.Note(controllerFault, basis, func() ledger.Account {
		var account ledger.Account
		switch {
		case bms:
			account = ofController("BMS", "is in a fault state.", vocab.PartBattery).
				With(c.Evidence(vocab.PackMode, "standby, drive, charge or support"))
		case converter:
			account = ofController("converter", "is in a fault state.", vocab.PartPCS).
				With(c.Evidence(vocab.PCSState, "standby, precharge or support"))
		default:
			account = ofController(missing, "is out of action, and high voltage cannot come up without it.", "").
				With(c.Evidence(vocab.MissingController, "none"))
		}
		return account.With(rules.LowVoltageEvidence(c))
	})
}

func ofController(name vocab.Word, says string, part vocab.Part) ledger.Account {
	return ledger.Account{
		Summary: "The " + string(name) + " " + says, Part: part, Detail: ledger.Detail{"ecu": ledger.Word(name)},
	}
}

// allTalk reports whether every controller that belongs on this bus has been heard. Where the profile lists none,
// the one that works the contactors stands for them.
func allTalk(c rules.Context) bool {
	listed, heard := false, true
	for controller := range c.Controllers() {
		listed, heard = true, heard && controller.Heard
	}
	if !listed {
		return c.Seen(vocab.ContactorSet) && !c.Sample(vocab.ContactorSet).Polled
	}
	return heard || c.Sample(vocab.MissingController).Word == vocab.None
}
