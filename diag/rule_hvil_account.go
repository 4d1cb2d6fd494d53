package diag

import (
	"fmt"
	"math"
	"strings"
	"time"

	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

func (d *diagnosis) loopAccount(class, status, measured string) account {
	a := account{detail: map[string]Value{}}.with(d.evidence(vocab.HVILStatus, "ok"))
	said := func(class string) string { return strings.ReplaceAll(class, "_", " ") }
	var sentences []string
	switch reported := faultOnly(status); {
	case class == "unknown_code" || strings.HasPrefix(class, "inverter_") || class == "no_supply":
	case reported == "" && measured == class && status == "ok":
		sentences = append(sentences, "The car still reports the loop as OK: this comes from its voltages.")
	case reported == "" && measured == class:
		sentences = append(sentences, "This comes from the loop's voltages.")
	case reported != "" && sharpens(measured, reported):
		sentences = append(sentences, fmt.Sprintf("The car says only \"%s\"; its voltages show where.", said(reported)))
	case measured == "ok":
		sentences = append(sentences, "The car says so, but the loop's voltages disagree: they look normal.")
	case reported != "" && faultOnly(measured) != "" && measured != reported && !sharpens(reported, measured):
		sentences = append(sentences, fmt.Sprintf("The witnesses disagree: the car says \"%s\", its voltages say \"%s\". Check both.", said(reported), said(measured)))
	}
	if faultOnly(status) != "" {
		a.detail["reported"] = word(status)
	}

	if measured != "" && measured != "unknown" {
		a.detail["measured"] = word(measured)
		for _, id := range loopProbes {
			low, high := d.loopRange(id)
			a = a.with(d.evidence(id, fmt.Sprintf("%.2f to %.2f V", low, high)))
		}
	}
	if measured == class {
		sentences = append(sentences, d.explainVoltages(class, a.detail))
	}
	if inverter, which := d.inverterClass(); inverter == class {
		name := strings.TrimPrefix(which.Spec().Name, "hvil.inverter_")
		a.detail["inverter"] = word(name)
		sentences = append(sentences, "It is the "+name+" one.")
		a.evidence = append(a.evidence, Evidence{d.reading(which), "closed"})
	}
	if class == "inverter_missing" || class == "no_supply" {
		a = a.with(d.lowVoltageEvidence())
	}
	a.summary = strings.Join(sentences, " ")
	return a.with(d.alertEvidence(hvilOpen))
}

// explainVoltages says how the voltages show a class.
func (d *diagnosis) explainVoltages(class string, detail map[string]Value) string {
	l, top := d.loop(), d.loopTop()
	switch class {
	case "internal_open":
		return "The source's voltage does not get past the bay's connectors."
	case "vehicle_open":
		return "The source's voltage leaves the bay, but does not come back to the lid."
	case "lid_open":
		return "The source's voltage gets as far as the lid, and no current flows beyond it."
	case "vehicle_or_lid_open":
		return "The source's voltage leaves the bay, and there is no reading at the lid to tell the two apart."
	case "node_count":
		nodes := top / (l.Current * l.Node)
		detail["nodes_measured"] = number(math.Round(nodes*10) / 10)
		if l.Nodes == 0 {
			return fmt.Sprintf("It measures %.1f nodes, which is no whole number.", nodes)
		}
		return fmt.Sprintf("It measures %.1f nodes, and should have %d.", nodes, l.Nodes)
	case "high_resistance":
		in := d.Number(vocab.HVILIn)
		if !d.Valid(vocab.HVILIn) || d.Samples[vocab.HVILIn].Step > 0.02 { // too coarse to give the current
			in = l.Current * l.Node
		}
		extra := math.Round(l.Excess(top, in))
		detail["extra_ohm"] = number(extra)
		return fmt.Sprintf("It has about %.0f Ω too many.", extra)
	}
	return ""
}

func (d *diagnosis) loopTop() float64 {
	if d.Valid(vocab.HVILOut) {
		return d.Number(vocab.HVILOut)
	}
	return d.Number(vocab.HVILInternal)
}

// loopRange returns what one of the loop's voltages should be.
func (d *diagnosis) loopRange(id vocab.Reading) (low, high float64) {
	l := d.loop()
	switch top := d.loopTop(); {
	case id == vocab.HVILLid || id == vocab.HVILIn:
		return l.Expected(1, 0)
	case l.Nodes > 0 || (top > l.Current*l.Node/2 && top <= l.Open):
		return l.Expected(l.NodesFor(top), 0)
	}
	low, _ = l.Expected(1, 0)
	return low, l.Open
}

// faultLag is how much later than the contactors an interlock fault can show in a status sent once a second.
const faultLag = 1500 * time.Millisecond

// judgeDischarge checks that the link falls once an interlock fault has opened the contactors.
func (d *diagnosis) judgeDischarge() {
	h, p := &d.hvil, &d.power
	justOpened := p.open() && (p.was == "closed" || p.was == "opening")
	if !h.mustDischarge && justOpened && isDropout(h.class) && h.since <= p.since+faultLag && d.Now <= p.since+2*faultLag {
		h.mustDischarge, h.opened = true, max(p.since, h.since)
	}
	link := d.Number(vocab.LinkVoltage)
	if !p.open() || d.linkFed() || link <= d.limits.DischargedVoltage {
		h.mustDischarge = false
	}
	late := h.mustDischarge && d.Samples[vocab.LinkVoltage].At > h.opened+seconds(d.limits.DischargeTime) && link > d.limits.DischargedVoltage
	d.note(hvilSlowDischarge, testimony(false, h.slow.held(&d.Set, late, 0, vocab.LinkVoltage)), facts{}, func() account {
		return account{}.with(d.evidence(vocab.LinkVoltage,
			fmt.Sprintf("under %s within %s", si.Format(d.limits.DischargedVoltage, "V"), si.Format(d.limits.DischargeTime, "s"))))
	})
}
