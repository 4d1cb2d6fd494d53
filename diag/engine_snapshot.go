package diag

import (
	"slices"
	"strconv"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/rules"
	"hvdiag/diag/internal/rules/bus"
	"hvdiag/diag/internal/rules/hvil"
	"hvdiag/diag/internal/rules/powerup"
	"hvdiag/diag/internal/vehicle"
	"hvdiag/diag/profile"
	"hvdiag/internal/vocab"
)

// Snapshot returns all that is known at present. It does not change the engine.
func (e *Engine) Snapshot() *Snapshot {
	const unknown = string(vocab.Unknown)
	s := &Snapshot{
		At: e.clock.now, Untimed: e.clock.untimed, Frames: e.frames, Errors: e.errors, Lost: e.lost,
		Limits: profile.DefaultLimits(), Messages: e.traffic.messages(),
		Loop: Loop{Class: unknown}, Leak: Leak{Level: unknown, Location: unknown, Pole: unknown},
	}
	var coverage map[vocab.Check]rules.Coverage
	var powerUp powerup.Summary
	if e.diagnosis != nil {
		d := e.diagnosis.upToDate(e.clock.now)
		findings := d.Ledger.Findings()
		coverage = d.areas.coverage(d.Context())
		powerUp = d.areas.powerup.Summary(d.Context(), findings, coverage)
		d.fillSource(s)
		d.fillReadings(s)
		d.fillResults(s, findings)
		best := e.recogniser.bestFor(s.Profile)
		s.Bus, s.Recognised = best.bus, best.match >= vehicle.PartialBus
		if best.lacks != "" {
			s.Findings = append(s.Findings, exportFinding(d.Context(), bus.Partial(s.At, best.lacks)))
		}
	}
	e.fillReplies(s)
	s.Checks = checks(coverage, s.Findings, e.options.Require)
	if battery, asked := e.batteryAsked(s); asked && e.options.Require == nil {
		requireCodes(s.Checks, battery)
	}
	s.PowerUp, s.Verdict = exportPowerUp(powerUp), verdict(s.Findings, s.Checks, powerUp.Unfinished)
	return s
}

// fillSource says what is on the bus, and how it is read.
func (d *diagnosis) fillSource(s *Snapshot) {
	s.Profile, s.Limits, s.Relaxed = d.Profile(), d.Limits, slices.Clone(d.relaxed)
	if d.Devices[rules.Vehicle].Profile != nil {
		s.Monitor, s.VIN = d.Devices[rules.Monitor].Profile, d.Devices[rules.Vehicle].Decoder.VIN()
	}
	for _, device := range d.Devices {
		if device.Profile != nil {
			s.Dropped += device.Decoder.Dropped + device.Decoder.Overdue(s.At)
			s.AlertsHeard = append(s.AlertsHeard, device.Decoder.AlertsHeard()...)
		}
	}
	for i := range s.Messages {
		s.Messages[i].Layouts = d.appendLayouts(nil, &s.Messages[i].Last)
	}
}

// fillReadings gives the readings, their histories, the bricks and the alerts.
func (d *diagnosis) fillReadings(s *Snapshot) {
	c := d.Context()
	s.Readings = make([]Reading, 0, len(vocab.Readings()))
	for id := range vocab.Reading(len(vocab.Readings())) {
		if c.Seen(id) {
			r := exportReading(reading.Show(id, c.Sample(id), c.Now()))
			r.Low, r.High = hvil.HealthyRange(c, id)
			s.Readings = append(s.Readings, r)
		}
	}
	s.Bricks = make([]Reading, len(c.Bricks()))
	for i, b := range c.Bricks() {
		sample := reading.Sample{State: b.State, Number: b.Volts, At: b.At, Expires: b.Expires}
		s.Bricks[i] = exportReading(reading.Show(vocab.BrickMin, &sample, c.Now()))
		s.Bricks[i].Name, s.Bricks[i].Label = brickNames[i].name, brickNames[i].label
	}
	s.Traces = map[string][]Sample{}
	for id, points := range d.areas.trace.Histories() {
		s.Traces[id.String()] = exportCurve(points)
	}
	for _, alert := range c.Alerts() {
		s.Alerts = append(s.Alerts, alert.Name)
	}
}

// fillResults gives what the rules have made of the readings.
func (d *diagnosis) fillResults(s *Snapshot, findings []ledger.Finding) {
	c := d.Context()
	for _, f := range findings {
		s.Findings = append(s.Findings, exportFinding(c, f))
	}
	s.Loop, s.Leak = exportLoop(d.areas.hvil.Summary(c)), exportLeak(d.areas.isolation.Summary(c))
	s.Sag = exportSag(d.areas.sag.Summary(c))
	attempts, omitted := d.areas.precharge.Results(c)
	s.Precharges, s.PrechargesOmitted = exportAll(attempts, exportPrecharge), omitted
	events, omitted := d.Ledger.Events()
	s.Events, s.EventsOmitted = exportAll(events, exportEvent), omitted
}

var brickNames = func() (names [reading.MaxBricks]struct{ name, label string }) {
	for i := range names {
		names[i].name, names[i].label = "brick."+strconv.Itoa(i+1), "brick "+strconv.Itoa(i+1)
	}
	return names
}()
