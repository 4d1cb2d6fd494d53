package bus

import (
	"strings"
	"time"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

func (a *Area) judgeSilence(c rules.Context) {
	name, silence := silentController(c)
	if name != "" && name != a.silent {
		a.silent = name
		c.Outdate(ecuSilent)
	}
	c.Note(ecuSilent, ledger.Measured.If(name != ""), func() ledger.Account {
		figure := rules.Figure{Name: "ecu.silence", Label: "silence of the " + name, Unit: "s"}
		return ledger.Account{
			Summary:  "It is the " + name + ".",
			Detail:   ledger.Detail{"ecu": ledger.Word(vocab.Word(name))},
			Part:     partOf(c, name),
			Evidence: figure.Evidence(c.Now(), rules.Round3(silence.Seconds()), "a frame at least every second"),
		}
	})
}

// silentController returns one that has stopped while the rest went on, with the contactors last known closed.
func silentController(c rules.Context) (name string, silence time.Duration) {
	traffic := c.Traffic()
	if c.Sample(vocab.ContactorSet).Word != vocab.Closed || c.Now()-traffic.Heard > rules.Pause {
		return "", 0
	}
	expectedFrom := max(traffic.Resumed, traffic.WholeFrom, c.Contactors().ClosedAt)
	for controller := range c.Controllers() {
		missedFor := traffic.Heard - max(controller.At, expectedFrom)
		// After a sleep of the whole bus, the contactors' last word no longer counts.
		stillClosed := c.Valid(vocab.ContactorSet) || controller.At >= traffic.Resumed
		if controller.Heard && stillClosed && missedFor > controller.Life+rules.Pause {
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
