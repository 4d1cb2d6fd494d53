package panels

import (
	"slices"
	"strings"

	"hvdiag/diag"
	"hvdiag/panels/internal/canvas"
)

// part is a device of the high-voltage system.
type part struct {
	// name is the profile's; title and short are for boxes wide and narrow.
	name, title, short string
	// job says what it does.
	job string
	// vitals are its readings, the most telling first.
	vitals []vital
	// trend is the chart that goes with it.
	trend history
	// load is set for a part that hangs on the link. Optional is set for one that only some cars of a make have.
	load, optional bool
}

// vital is a reading with a label that is short enough for a box.
type vital struct{ label, reading string }

// parts are in the order of the Devices tab, which follows the current from the battery outwards.
var parts = []*part{
	{name: "battery", title: "HV battery", short: "battery", trend: voltages,
		job:    "The battery is a stack of bricks in series, and is always live.",
		vitals: []vital{{"voltage", "pack.voltage"}, {"current", "pack.current"}, {"charge", "pack.soc"}, {"lowest", "brick.voltage_min"}}},
	{name: "hvc", title: "HV controller", short: "HVC", trend: loopOutput,
		job:    "The HVC drives the contactors, the interlock loop and the pyro fuse, and measures isolation.",
		vitals: []vital{{"coils", "hvc.coil_voltage"}, {"reserve", "hvc.reserve_voltage"}, {"loop", "hvil.out_voltage"}}},
	{name: "pyro", title: "pyro fuse", short: "pyro", trend: currents,
		job:    "The pyro fuse cuts the pack in two after a crash or a short circuit. It works once.",
		vitals: []vital{{"state", "pyro.status"}, {"squib", "pyro.resistance"}}},
	{name: "shunt", title: "shunt", short: "shunt", trend: currents,
		job:    "The shunt measures all the current that enters or leaves the pack.",
		vitals: []vital{{"current", "shunt.current"}, {"temp.", "shunt.temperature"}}},
	{name: "contactors", title: "pack contactors", short: "contactors", trend: voltages,
		job: "The pack contactors join the battery to the link, one for each pole.",
		vitals: []vital{{"state", "contactor.set"}, {"positive", "contactor.positive"}, {"negative", "contactor.negative"},
			{"request", "contactor.request"}, {"weld", "contactor.weld"}, {"blocked by", "contactor.block_reason"}}},
	{name: "precharge_relay", title: "precharge relay", short: "precharge", trend: voltages,
		job:    "The precharge relay fills the link's capacitors through a resistor before the last contactor closes.",
		vitals: []vital{{"state", "contactor.precharge"}}},
	{name: "pcs", title: "PCS", short: "PCS", trend: voltages, load: true,
		job:    "The power conversion system feeds the low-voltage battery from the link.",
		vitals: []vital{{"link", "pcs.voltage"}, {"state", "pcs.state"}, {"output", "pcs.lv_current"}, {"temp.", "pcs.temperature"}}},
	drive("rear", false), drive("front", true), drive("third", true),
	{name: "compressor", title: "compressor", short: "A/C", trend: voltages, load: true,
		job:    "The compressor of the air conditioning runs from the link.",
		vitals: []vital{{"link", "compressor.voltage"}, {"state", "compressor.state"}}},
	{name: "fastcharge", title: "fast-charge contactors", short: "fast charge", trend: voltages, load: true,
		job: "The fast-charge contactors join the link to the charge port's DC pins. If they weld, those pins can be live.",
		vitals: []vital{{"state", "fastcharge.set"}, {"positive", "fastcharge.positive"}, {"negative", "fastcharge.negative"},
			{"port", "fastcharge.voltage"}}},
	{name: "charge_port", title: "charge port", short: "charge port", trend: currents,
		job:    "The charge port has an interlock loop of its own. Open, it stops charging but not driving.",
		vitals: []vital{{"loop", "hvil.charge_port"}}},
}

func drive(place string, optional bool) *part {
	return &part{name: place + "_drive", title: place + " drive", short: place + " drive", trend: voltages,
		load: true, optional: optional,
		job:    "The drive unit's inverter runs the motor from the link. Its capacitors are what a precharge fills.",
		vitals: []vital{{"link", "drive." + place + "_voltage"}, {"HVIL", "hvil.inverter_" + place}}}
}

// parts returns those that the vehicle has.
func (p *page) parts() (has []*part) {
	for _, d := range parts {
		if p.has(d) {
			has = append(has, d)
		}
	}
	return has
}

func (p *page) has(d *part) bool {
	switch {
	case p.Profile == nil:
		return false
	case d.name == "battery":
		return true
	case d.name == "contactors":
		return !p.Profile.Monitor
	case !d.optional:
		return p.Profile.Has(d.name)
	}
	// A profile covers every build of a model. A part that only some have must show itself, if it can.
	can := false
	for _, v := range d.vitals {
		r := p.Reading(v.reading)
		if (r.State == diag.Valid || r.State == diag.Stale) && r.Word != "disabled" {
			return true
		}
		can = can || r.State != diag.Unreported
	}
	return p.chief(d.concerns) != nil || (p.Profile.Has(d.name) && !can)
}

// part returns the vehicle's part of that name, or nil.
func (p *page) part(name string) *part {
	if d := parts[slices.IndexFunc(parts, func(d *part) bool { return d.name == name })]; p.has(d) {
		return d
	}
	return nil
}

// target is the part's place on the Devices tab.
func (p *page) target(d *part) Target {
	return Target{Tab: Devices, Row: max(slices.Index(p.parts(), d), 0)}
}

// concerns reports whether a finding is about the part. A leak is drawn on a tab of its own.
func (d *part) concerns(f *diag.Finding) bool {
	if f.Detail["inverter"].Word != "" {
		return d.name == f.Detail["inverter"].Word+"_drive"
	}
	return f.Part == d.name && !strings.HasPrefix(f.Code, "isolation.")
}

// noPackVolts is less than any battery gives: the controller is alone, or cut off from it. Ours.
const noPackVolts = 5

// health is good only if the part is reporting, its own check has been judged, and nothing is held against it.
func (p *page) health(d *part) health {
	h := p.present(d.concerns)
	for _, v := range d.vitals {
		h = max(h, wordHealth(p.Reading(v.reading)))
	}
	if _, checked := checkTitles[d.name]; checked && h == good && p.check(d.name).Result == diag.Unknown {
		return unknown
	}
	if volts, ok := p.number("pack.voltage"); ok && volts < noPackVolts && d.name == "battery" && h == good {
		return unknown
	}
	return h
}

// headline is the reading that best stands for a part: one in trouble, else the first with the most to say.
func (p *page) headline(d *part) diag.Reading {
	ranks := []diag.State{diag.Unreported, diag.Unseen, diag.NotAvailable, diag.Implausible, diag.Stale, diag.Valid}
	rank := func(v vital) int {
		r := p.Reading(v.reading)
		return slices.Index(ranks, r.State) + int(wordHealth(r))
	}
	return p.Reading(slices.MaxFunc(d.vitals, func(a, b vital) int { return rank(a) - rank(b) }).reading)
}

// remark names what is held against a part, if that is worse than what is shown of it, or else says that something was.
func (p *page) remark(room area, d *part, shown health) (span, bool) {
	switch h := p.present(d.concerns); {
	case h > shown:
		name := findingName(p.chief(func(f *diag.Finding) bool { return f.Active && d.concerns(f) }))
		return canvas.In(h.ink(), fitting(room, h.say(name).Text, name)), true // the box has the mark too
	case h > good:
		return span{}, false
	}
	return p.past(room, d.concerns)
}

// summary fills a part's box with as many of its vitals as fit, and returns the row after them.
// A narrow box has them without labels, and a low one only the headline.
func (p *page) summary(a area, d *part) (y int) {
	headline := p.headline(d)
	if note, ok := p.remark(a, d, wordHealth(headline)); ok {
		y = a.Paragraph(0, note)
	}
	if a.H-y < 2 || !seen(headline) {
		a.Center(y, value(a, headline))
		return y + 1
	}
	labelled := a.W >= 15
	if !labelled {
		a.Center(y, value(a, headline))
		y++
	}
	for _, v := range d.vitals {
		switch r := p.Reading(v.reading); {
		case !seen(r) || r.Word == "none" || r.Word == "disabled":
			continue
		case labelled:
			pair(a.Row(y), v.label, r)
		case r.State == diag.Valid && r.Name != headline.Name && v.label == "state" && len(r.Word) <= a.W:
			a.Center(y, muted(r.String()))
		default:
			continue
		}
		y++
	}
	return y
}

// findingName is a finding in a word or two.
func findingName(f *diag.Finding) string {
	family, name, _ := strings.Cut(f.Code, ".")
	return words(map[string]string{"lv": "supply ", "precharge": "precharge "}[family] + either(family == "alert", family, name))
}
