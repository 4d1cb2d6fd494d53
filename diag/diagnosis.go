package diag

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/can/dbc"
	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/vehicle"
	"hvdiag/diag/profile"
	"hvdiag/internal/vocab"
)

// tick is how often every rule runs, whatever arrives, so that it sees readings go stale.
const tick = 100 * time.Millisecond

// diagnosis is the readings of one vehicle, and what the rules have made of them. Each rule keeps
// its state in a plain value here, so that a clone needs to copy only a few slices.
type diagnosis struct {
	reading.Set
	seats [seatCount]seat
	// These come from the profiles and the options.
	limits  profile.Limits
	relaxed []string
	circuit profile.Circuit
	nodes   int

	untimed  bool
	nextTick time.Duration
	judged   [len(checkNames)]bool
	ledger   ledger
	alerts   []raisedAlert

	power     powerState
	hvil      hvilState
	isolation isolationState
	poles     poleState
	precharge prechargeState
	contactor contactorState
	battery   batteryState
	bus       busState
	story     story

	layouts []*dbc.Message // scratch for Engine.Layouts
}

type seat struct {
	profile *profile.Profile
	bus     uint16
	decoder *vehicle.Decoder
}

// A rule runs on every tick, when an alert changes, and when one of its inputs has a new sample.
type rule struct {
	run    func(*diagnosis)
	inputs reading.Mask
}

// rules are in the order in which they build on each other.
var rules = []rule{
	{(*diagnosis).followPower, powerInputs},
	{(*diagnosis).tell, storyInputs},
	{(*diagnosis).judgeLoop, loopInputs},
	{(*diagnosis).judgeDischarge, reading.Mask{}},
	{(*diagnosis).estimatePoles, poleInputs},
	{(*diagnosis).judgeIsolation, isolationInputs},
	{(*diagnosis).followPrecharge, prechargeInputs},
	{(*diagnosis).judgeReportedContactors, reportedContactorInputs},
	{(*diagnosis).judgeOpening, openingInputs},
	{(*diagnosis).judgeLink, reading.Mask{}},
	{(*diagnosis).followRest, reading.MaskOf(vocab.PackCurrent)},
	{(*diagnosis).followBricks, reading.Mask{}},
	{(*diagnosis).judgeBattery, batteryInputs},
	{(*diagnosis).judgeSupply, reading.MaskOf(vocab.PyroStatus)},
	{(*diagnosis).judgeBus, reading.Mask{}},
	{(*diagnosis).judgeAlerts, reading.Mask{}},
	{(*diagnosis).trace, reading.Mask{}},
}

// anyInput has the inputs of all the rules.
var anyInput = func() (all reading.Mask) {
	for _, r := range rules {
		all.Merge(r.inputs)
	}
	return all
}()

func newDiagnosis() *diagnosis { return &diagnosis{ledger: newLedger()} }

// attach seats the profiles. Those that are already seated on the same bus stay as they are.
func (d *diagnosis) attach(attachments [seatCount]attachment, options *Options) {
	for i, a := range attachments {
		if s := &d.seats[i]; a.profile != nil && (s.profile != a.profile || s.bus != a.bus) {
			*s = seat{a.profile, a.bus, a.profile.Model().NewDecoder()}
		}
	}
	d.alerts = d.alerts[:0]
	d.limits, d.circuit, d.nodes, d.relaxed = d.profile().Limits, d.profile().Circuit, options.HVILNodes, nil
	if monitor := d.seats[monitorSeat].profile; monitor != nil {
		d.circuit.IsolationCycle = max(d.circuit.IsolationCycle, monitor.Circuit.IsolationCycle)
		d.circuit.NominalVoltage = cmp.Or(d.circuit.NominalVoltage, monitor.Circuit.NominalVoltage)
	}
	for _, name := range slices.Sorted(maps.Keys(options.Limits)) {
		_, _ = d.limits.Set(name, options.Limits[name]) // New has checked them
	}
	defaults := profile.DefaultLimits()
	for name, value := range d.limits.All() {
		if relaxed, _ := defaults.Set(name, value); relaxed {
			d.relaxed = append(d.relaxed, name)
		}
	}
}

// keepLayouts starts with the firmware layouts that an earlier diagnosis has told.
func (d *diagnosis) keepLayouts(earlier *diagnosis) {
	for i, was := range earlier.seats {
		if s := &d.seats[i]; was.profile != nil && s.profile == was.profile && s.bus == was.bus {
			s.decoder = was.decoder.Restarted()
		}
	}
}

func (d *diagnosis) profile() *profile.Profile {
	return cmp.Or(d.seats[vehicleSeat].profile, d.seats[monitorSeat].profile)
}

// reports tells whether either profile has a signal for one of the readings.
func (d *diagnosis) reports(ids ...vocab.Reading) bool {
	return slices.ContainsFunc(d.seats[:], func(s seat) bool {
		return s.profile != nil && slices.ContainsFunc(ids, s.decoder.Reports)
	})
}

// advance lets time pass.
func (d *diagnosis) advance(now time.Duration) {
	if now >= d.nextTick {
		d.Now, d.nextTick, d.Fresh = now, now+tick, reading.Mask{}
		d.runRules(true)
	}
}

// feed takes a frame, and reports whether it told a firmware layout.
func (d *diagnosis) feed(f *can.Frame, now time.Duration) (chose bool) {
	d.advance(now)
	d.Now, d.Fresh, d.untimed = now, reading.Mask{}, f.Is(can.Untimed)
	d.Frame++
	d.bus.countLoss(f.Lost, now)
	// With no clock there are no ticks, so frames are counted in their place.
	everything := d.untimed && d.Frame%untimedTick == 0
	for i := range d.seats {
		switch s := &d.seats[i]; {
		case s.profile == nil || s.bus != f.Bus || f.Is(can.Remote):
		case f.Is(can.Error):
			d.bus.countError(d.Frame)
		case s.decoder.Feed(f, &d.Set):
			if i == vehicleSeat {
				d.bus.hear(now)
			}
			chose, everything = chose || s.decoder.Chose, everything || s.decoder.AlertsChanged
			s.decoder.Chose, s.decoder.AlertsChanged = false, false
		}
	}
	if everything || anyInput.Meets(d.Fresh) {
		d.runRules(everything)
	}
	return chose
}

// untimedTick is about how many frames a vehicle sends in a tick.
const untimedTick = 32

func (d *diagnosis) runRules(everything bool) {
	if everything {
		d.gatherAlerts()
	}
	for i := range rules {
		if everything || rules[i].inputs.Meets(d.Fresh) {
			rules[i].run(d)
		}
	}
}

// interrupt makes everything stale.
func (d *diagnosis) interrupt() {
	d.Expire()
	for _, s := range d.seats {
		if s.profile != nil {
			s.decoder.Expire()
		}
	}
	d.Fresh = reading.Mask{}
	d.runRules(true)
}

// derive stores a reading that a rule worked out.
func (d *diagnosis) derive(id vocab.Reading, sample reading.Sample, life time.Duration) {
	sample.State, sample.Derived = reading.Valid, true
	sample.At, sample.Expires, sample.Frame = d.Now, d.Now+life, d.Frame
	d.Put(id, &sample)
	d.Samples[id].At, d.Samples[id].Expires = sample.At, sample.Expires // even if no frame has come since
}

// withdraw takes back a derived reading that no longer holds.
func (d *diagnosis) withdraw(id vocab.Reading) {
	if s := &d.Samples[id]; s.State == reading.Valid {
		s.Expires = min(s.Expires, d.Now-1)
	}
}

func (d *diagnosis) appendLayouts(dst []*dbc.Message, f *can.Frame) []*dbc.Message {
	for _, s := range d.seats {
		if s.profile != nil && s.bus == f.Bus && !f.Is(can.Error|can.Remote) {
			dst = s.decoder.Layouts(dst, f)
		}
	}
	return dst
}

func (d *diagnosis) clone() *diagnosis {
	c := d.copyRules()
	for i, s := range d.seats {
		if s.profile != nil {
			c.seats[i].decoder = s.decoder.Clone()
		}
	}
	return c
}

// copyRules copies all but the decoders.
func (d *diagnosis) copyRules() *diagnosis {
	c := *d
	c.ledger, c.alerts, c.layouts = slices.Clone(d.ledger), slices.Clone(d.alerts), nil
	c.story.events, c.precharge.attempts = d.story.events.clone(), d.precharge.attempts.clone()
	return &c
}

func seconds(s float64) time.Duration {
	return time.Duration(min(s, maxStep.Seconds()) * float64(time.Second))
}

// Word returns a reading's current word, or "".
func (d *diagnosis) Word(id vocab.Reading) string { return string(d.Set.Word(id)) }
