package bus

import (
	"strings"
	"time"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

// unlikelyLoss is a run of frames that a logger does not lose by chance: at a loss of 30 %, once in two million.
const unlikelyLoss = 12

func (a *Area) judgeSilence(c rules.Context) {
	name, silence := silentController(c)
	missing := c.Word(vocab.MissingController)
	if name == "" && missing != vocab.None {
		name = string(missing)
	}
	if name != "" && name != a.silent {
		a.silent = name
		c.Outdate(ecuSilent)
	}
	c.Note(ecuSilent, ledger.Measured.If(name != ""), func() ledger.Account {
		figure := rules.Figure{Name: "ecu.silence", Label: "silence of the " + name, Unit: "s"}
		account := ledger.Account{
			Summary: "It is the " + name + ".",
			Detail:  ledger.Detail{"ecu": ledger.Word(vocab.Word(name))},
			Part:    partOf(c, name),
		}
		if silence == 0 {
			account.Steps = []string{"Make sure that the adapter or the logger does not filter its frames out."}
			return account.With(c.Evidence(vocab.MissingController, "none"))
		}
		return account.With(figure.Evidence(c.Now(), rules.Round3(silence.Seconds()), "a frame at least every second"))
	})
}

// silentController returns one that stopped with the contactors closed, while the rest went on.
func silentController(c rules.Context) (name string, silence time.Duration) {
	traffic, contactors := c.Traffic(), c.Contactors()
	if c.Sample(vocab.ContactorSet).Word != vocab.Closed || c.Now()-traffic.Heard > rules.Pause {
		return "", 0
	}
	expectedFrom := max(traffic.Resumed, traffic.WholeFrom, contactors.ClosedAt)
	for controller := range c.Controllers() {
		missedFor := traffic.Heard - max(controller.At, expectedFrom)
		// After a sleep of the whole bus, the contactors' last word no longer counts.
		stillClosed := c.Valid(vocab.ContactorSet) || controller.At >= traffic.Resumed
		overdue := controller.Heard && stillClosed && missedFor > controller.Life+rules.Pause
		if overdue && c.Missed(controller, expectedFrom) >= unlikelyLoss {
			return controller.Name, c.Now() - controller.At
		}
	}
	return "", 0
}

// partOf returns the part that a controller is named after, or "".
func partOf(c rules.Context, controller string) vocab.Part {
	switch name := strings.ToLower(controller); {
	case name == "bms", name == "battery controller":
		return vocab.PartBattery
	case name == "hv controller":
		return vocab.PartHVC
	case c.Profile().Has(name):
		return vocab.Part(name)
	}
	return ""
}
