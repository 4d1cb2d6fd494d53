package panels

import (
	"slices"

	"hvdiag/diag"
	"hvdiag/internal/prose"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

// part is a device of the high-voltage system.
type part struct {
	name vocab.Part
	// title and short are for boxes wide and narrow.
	title, short string
	// check must have been judged before the part can be shown as good.
	check vocab.Check
	// job says what it does.
	job string
	// vitals are its readings, the most telling first.
	vitals []vital
	// related are the readings of other parts that its page shows too.
	related []vocab.Reading
	// trend is the chart that goes with it.
	trend *history
	// load is set for a part that hangs on the link. Optional is set for one that only some cars of a make have.
	load, optional bool
}

// vital is a reading with a label that is short enough for a box.
type vital struct {
	label   string
	reading vocab.Reading
}

// parts are in the order of the Devices tab, which follows the current from the battery outwards.
var parts = []*part{
	{name: vocab.PartBattery, title: "HV battery", short: "battery", trend: voltages, check: vocab.CheckBattery,
		job: "The battery is a stack of bricks in series, and is always live.",
		vitals: []vital{
			{"voltage", vocab.PackVoltage},
			{"current", vocab.PackCurrent},
			{"charge", vocab.PackSOC},
			{"lowest", vocab.BrickMin},
		}},
	{name: vocab.PartHVC, title: "HV controller", short: "HVC", trend: loopOutput,
		related: []vocab.Reading{vocab.LVVoltage},
		job:     "The HVC drives the contactors, the interlock loop and the pyro fuse, and measures isolation.",
		vitals:  []vital{{"coils", vocab.HVCCoilSupply}, {"reserve", vocab.HVCReserve}, {"loop", vocab.HVILOut}}},
	{name: vocab.PartPyro, title: "pyro fuse", short: "pyro", trend: currents,
		job:    "The pyro fuse cuts the pack in two after a crash or a short circuit. It works once.",
		vitals: []vital{{"state", vocab.PyroStatus}, {"squib", vocab.PyroResistance}}},
	{name: vocab.PartShunt, title: "shunt", short: "shunt", trend: currents,
		job:    "The shunt measures all the current that enters or leaves the pack.",
		vitals: []vital{{"current", vocab.ShuntCurrent}, {"temp.", vocab.ShuntTemperature}}},
	{name: vocab.PartContactors, title: "pack contactors", short: "contactors", trend: voltages,
		check: vocab.CheckContactors, related: []vocab.Reading{vocab.LinkVoltage, vocab.PackVoltage},
		job: "The pack contactors join the battery to the link, one for each pole.",
		vitals: []vital{
			{"state", vocab.ContactorSet},
			{"positive", vocab.ContactorPositive},
			{"negative", vocab.ContactorNegative},
			{"request", vocab.ContactorRequest},
			{"weld", vocab.ContactorWeld},
			{"blocked by", vocab.BlockReason},
		}},
	{name: vocab.PartPrechargeRelay, title: "precharge relay", short: "precharge", trend: voltages,
		job:    "The precharge relay fills the link's capacitors through a resistor before the last contactor closes.",
		vitals: []vital{{"state", vocab.ContactorPrecharge}}},
	{name: vocab.PartPCS, title: "PCS", short: "PCS", trend: voltages, load: true,
		related: []vocab.Reading{vocab.LVVoltage},
		job:     "The power conversion system feeds the low-voltage battery from the link.",
		vitals: []vital{
			{"link", vocab.PCSVoltage},
			{"state", vocab.PCSState},
			{"output", vocab.PCSCurrent},
			{"temp.", vocab.PCSTemperature},
		}},
	drive(vocab.PartRearDrive, 0),
	drive(vocab.PartFrontDrive, 1),
	drive(vocab.PartThirdDrive, 2),
	{name: vocab.PartCompressor, title: "compressor", short: "A/C", trend: voltages, load: true,
		job:    "The compressor of the air conditioning runs from the link.",
		vitals: []vital{{"link", vocab.CompressorVoltage}, {"state", vocab.CompressorState}}},
	{name: vocab.PartFastCharge, title: "fast-charge contactors", short: "fast charge", trend: voltages, load: true,
		job: "The fast-charge contactors join the link to the charge port's DC pins. " +
			"If they weld, those pins can be live.",
		vitals: []vital{
			{"state", vocab.FastChargeSet},
			{"positive", vocab.FastChargePositive},
			{"negative", vocab.FastChargeNegative},
			{"port", vocab.FastChargeVoltage},
		}},
	{name: vocab.PartChargePort, title: "charge port", short: "charge port", trend: currents,
		job:    "The charge port has an interlock loop of its own. Open, it stops charging but not driving.",
		vitals: []vital{{"loop", vocab.HVILChargePort}}},
}

// drive describes a drive unit, by its place in vocab's lists. Only the first is on every car.
func drive(name vocab.Part, i int) *part {
	title := prose.Spaced(string(name))
	return &part{name: name, title: title, short: title, trend: voltages,
		load: true, optional: i > 0,
		job:    "The drive unit's inverter runs the motor from the link. Its capacitors are what a precharge fills.",
		vitals: []vital{{"link", vocab.DriveVoltage[i]}, {"HVIL", vocab.HVILInverter[i]}}}
}

// parts returns those that the vehicle has.
func (car vehicle) parts() (has []*part) {
	for _, d := range parts {
		if car.has(d) {
			has = append(has, d)
		}
	}
	return has
}

func (car vehicle) has(d *part) bool {
	switch {
	case car.Profile == nil:
		return false
	case d.name == vocab.PartBattery:
		return true
	case d.name == vocab.PartContactors:
		return !car.Profile.Monitor
	case !d.optional:
		return car.Has(d.name)
	}
	// A profile covers every build of a model. A part that only some have must show itself, if it can.
	can := false
	for _, v := range d.vitals {
		r := car.Reading(v.reading)
		if (r.State == diag.Valid || r.State == diag.Stale) && vocab.Word(r.Word) != vocab.Disabled {
			return true
		}
		can = can || r.State != diag.Unreported
	}
	return car.worst(d.concerns) != nil || (car.Has(d.name) && !can)
}

// part returns the vehicle's part of that name, or nil.
func (car vehicle) part(name vocab.Part) *part {
	if d := parts[slices.IndexFunc(parts, func(d *part) bool { return d.name == name })]; car.has(d) {
		return d
	}
	return nil
}

// target is the part's place on the Devices tab.
func (car vehicle) target(d *part) Target {
	return Target{Tab: Devices, Row: max(slices.Index(car.parts(), d), 0)}
}

// concerns reports whether a finding is about the part. A leak is drawn on a tab of its own.
func (d *part) concerns(f *diag.Finding) bool {
	if f.Detail["inverter"].Word != "" {
		return string(d.name) == f.Detail["inverter"].Word+"_drive"
	}
	return view.Part(f) == d.name && view.Area(f) != vocab.AreaIsolation
}

// noPackVolts is less than any battery gives: the controller is alone, or cut off from it. Ours.
const noPackVolts = 5

// health is good only if the part is reporting, its own check has been judged, and nothing is held against it.
func (car vehicle) health(d *part) health {
	h := car.present(d.concerns)
	for _, v := range d.vitals {
		h = max(h, wordHealth(car.Reading(v.reading)))
	}
	if d.check != "" && h == good && car.Check(d.check).Result == diag.Unknown {
		return unknown
	}
	battery := d.name == vocab.PartBattery
	if volts, ok := car.Number(vocab.PackVoltage); ok && volts < noPackVolts && battery && h == good {
		return unknown
	}
	return h
}
