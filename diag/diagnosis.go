package diag

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/can/dbc"
	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/rules"
	"hvdiag/diag/internal/trouble"
	"hvdiag/diag/internal/vehicle"
	"hvdiag/diag/profile"
)

// untimedTick is about how many frames a vehicle sends in a tick. It stands in for one in a log with no clock.
const untimedTick = 32

// diagnosis decodes the frames of one vehicle into readings, and runs the rules on them.
type diagnosis struct {
	rules.State
	areas    areas
	nextTick time.Duration
	// relaxed names the limits that would let a guard pass more easily than the defaults do.
	relaxed []string

	layouts []*dbc.Message // scratch for Engine.Layouts
}

func newDiagnosis() *diagnosis { return &diagnosis{State: rules.State{Ledger: ledger.New()}} }

// attach takes the devices that have been recognised. One that is already there, on the same bus, stays as it is.
func (d *diagnosis) attach(matches [rules.DeviceCount]bestMatch, options *Options) {
	for i, m := range matches {
		if device := &d.Devices[i]; m.profile != nil && (device.Profile != m.profile || device.Bus != m.bus) {
			*device = rules.Device{Profile: m.profile, Bus: m.bus, Decoder: m.profile.Model().NewDecoder()}
		}
	}
	d.ForgetAlerts()
	d.Recognised = matches[rules.Vehicle].match >= vehicle.PartialBus
	d.Limits, d.Circuit, d.HVILNodes, d.relaxed = d.Profile().Limits, d.Profile().Circuit, options.HVILNodes, nil
	if monitor := d.Devices[rules.Monitor].Profile; monitor != nil {
		d.Circuit.IsolationCycle = max(d.Circuit.IsolationCycle, monitor.Circuit.IsolationCycle)
		d.Circuit.NominalVoltage = cmp.Or(d.Circuit.NominalVoltage, monitor.Circuit.NominalVoltage)
	}
	for _, name := range slices.Sorted(maps.Keys(options.Limits)) {
		_, _ = d.Limits.Set(name, options.Limits[name]) // New has checked them
	}
	defaults := profile.DefaultLimits()
	if d.Limits == defaults {
		return
	}
	for name, value := range d.Limits.All() {
		if relaxed, _ := defaults.Set(name, value); relaxed {
			d.relaxed = append(d.relaxed, name)
		}
	}
}

// restart forgets all but the devices, and the firmware layouts that they have told.
func (d *diagnosis) restart() {
	devices := d.Devices
	*d = diagnosis{}
	d.Devices, d.Ledger = devices, ledger.New()
	for _, device := range devices {
		if device.Profile != nil {
			device.Decoder.Restart()
		}
	}
}

// moveTo begins a moment at which no reading is fresh yet.
func (d *diagnosis) moveTo(now time.Duration) { d.Readings.Now, d.Readings.Fresh = now, reading.Mask{} }

func (d *diagnosis) run(occasion rules.Occasion) { d.areas.run(d.Begin(occasion)) }

// advance lets time pass.
func (d *diagnosis) advance(now time.Duration) {
	if now >= d.nextTick {
		d.tick(now)
	}
}

func (d *diagnosis) tick(now time.Duration) {
	d.nextTick = now + rules.Tick
	d.moveTo(now)
	d.run(rules.OnTick)
}

// feed takes a frame, and reports whether it told a firmware layout.
func (d *diagnosis) feed(f *can.Frame, now time.Duration) (chose bool) {
	d.advance(now)
	d.moveTo(now)
	d.Untimed = f.Is(can.Untimed)
	d.Readings.Frame++
	d.Traffic.CountLoss(f.Lost, now)
	everything := d.Untimed && d.Readings.Frame%untimedTick == 0
	for i := range d.Devices {
		switch device := &d.Devices[i]; {
		case device.Profile == nil || device.Bus != f.Bus || f.Is(can.Remote):
		case f.Is(can.Error):
			d.Traffic.CountError(d.Readings.Frame)
		case device.Decoder.Feed(f, &d.Readings):
			if i == rules.Vehicle {
				d.Traffic.Hear(now)
			}
			decoder := device.Decoder
			chose, everything = chose || decoder.Chose, everything || decoder.AlertsChanged
			decoder.Chose, decoder.AlertsChanged = false, false
		}
	}
	if everything {
		d.run(rules.OnTick)
	} else if d.Awaited() {
		d.run(rules.OnSample)
	}
	return chose
}

// takeCodes gives the rules the trouble codes as they now stand.
func (d *diagnosis) takeCodes(codes []trouble.Code) {
	if len(codes) > 0 {
		d.TroubleCodes = codes
		d.moveTo(d.Readings.Now)
		d.run(rules.OnTick)
	}
}

// interrupt makes everything stale.
func (d *diagnosis) interrupt() {
	d.Readings.Expire()
	for _, device := range d.Devices {
		if device.Profile != nil {
			device.Decoder.Expire()
		}
	}
	d.moveTo(d.Readings.Now)
	d.run(rules.OnTick)
}

func (d *diagnosis) appendLayouts(dst []*dbc.Message, f *can.Frame) []*dbc.Message {
	for _, device := range d.Devices {
		if device.Profile != nil && device.Bus == f.Bus && !f.Is(can.Error|can.Remote) {
			dst = device.Decoder.Layouts(dst, f)
		}
	}
	return dst
}

func (d *diagnosis) clone() *diagnosis {
	c := d.copyRules()
	for i, device := range d.Devices {
		if device.Profile != nil {
			c.Devices[i].Decoder = device.Decoder.Clone()
		}
	}
	return c
}

// upToDate returns a copy on which every rule has just run, so that what came since the last tick counts, and
// taking a snapshot changes nothing.
func (d *diagnosis) upToDate(now time.Duration) *diagnosis {
	c := d.copyRules()
	c.moveTo(now)
	c.run(rules.OnSnapshot)
	return c
}

// copyRules copies all but the decoders, which rules only read.
func (d *diagnosis) copyRules() *diagnosis {
	c := *d
	c.Detach()
	c.areas.detach()
	c.layouts = nil
	return &c
}
