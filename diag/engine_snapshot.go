package diag

import (
	"math"
	"slices"
	"strconv"
	"time"

	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/vehicle"
	"hvdiag/diag/profile"
	"hvdiag/internal/vocab"
)

// Snapshot returns all that is known at present. It does not change the engine.
func (e *Engine) Snapshot() *Snapshot {
	s := &Snapshot{
		At: e.clock.now, Untimed: e.clock.untimed, Frames: e.frames, Errors: e.errors, Lost: e.lost, Limits: profile.DefaultLimits(),
		Loop: Loop{Class: "unknown"}, Leak: Leak{Level: "unknown", Location: "unknown", Pole: "unknown"}, Messages: e.traffic.messages(),
	}
	var d *diagnosis
	if e.diagnosis != nil {
		// The rules run on a copy, so that what came since the last tick counts, and looking changes nothing.
		d = e.diagnosis.glimpse(e.clock.now)
		d.fill(s)
		main := e.recogniser.seat(s.Profile)
		s.Bus, s.Recognised = main.bus, main.match >= vehicle.PartialBus
		if main.match == vehicle.PartialBus {
			partial := entry{kind: busPartial, active: true, count: 1, last: s.At, witnesses: byPhysics, account: &account{summary: main.lacks}}
			s.Findings = append(s.Findings, d.finding(&partial, nil))
		}
	}
	s.Checks = d.checks(s.Findings, e.options.Require)
	s.Verdict = verdict(s.Findings, s.Checks)
	return s
}

// glimpse returns a copy on which every rule has just run. It shares the decoders, which rules only read.
func (d *diagnosis) glimpse(now time.Duration) *diagnosis {
	c := d.copyRules()
	c.Now, c.Fresh = now, reading.Mask{}
	c.runRules(true)
	return c
}

func (d *diagnosis) fill(s *Snapshot) {
	s.Profile, s.Limits, s.Relaxed = d.profile(), d.limits, slices.Clone(d.relaxed)
	if d.seats[vehicleSeat].profile != nil {
		s.Monitor, s.VIN = d.seats[monitorSeat].profile, d.seats[vehicleSeat].decoder.VIN()
	}
	for _, seat := range d.seats {
		if seat.profile != nil {
			s.Dropped += seat.decoder.Dropped
		}
	}
	for _, a := range d.alerts {
		s.Alerts = append(s.Alerts, a.Name)
	}
	s.Readings = make([]Reading, 0, len(vocab.Readings()))
	for id := range vocab.Reading(len(vocab.Readings())) {
		if d.Samples[id].State != reading.Unseen {
			s.Readings = append(s.Readings, d.reading(id))
		}
	}
	s.Bricks = make([]Reading, d.BrickCount)
	for i, b := range d.Bricks[:d.BrickCount] {
		s.Bricks[i] = readingOf(vocab.BrickMin, &reading.Sample{State: b.State, Number: b.Volts, At: b.At, Expires: b.Expires}, d.Now)
		s.Bricks[i].Name, s.Bricks[i].Label = brickNames[i][0], brickNames[i][1]
	}
	s.Findings, s.Loop, s.Leak = d.findings(), d.loopSummary(), d.leakSummary()
	s.Precharges, s.PrechargesOmitted = d.precharges(), d.precharge.attempts.omitted
	s.Events, s.EventsOmitted = d.story.list(), d.story.events.omitted
	s.Traces = map[string][]Sample{}
	for i, t := range traced {
		if samples := d.story.traces[i].all(); len(samples) > 0 {
			s.Traces[t.id.Spec().Name] = samples
		}
	}
	for i := range s.Messages {
		s.Messages[i].Layouts = d.appendLayouts(nil, &s.Messages[i].Last)
	}
}

// brickNames has each brick's name and label.
var brickNames = func() (names [reading.MaxBricks][2]string) {
	for i := range names {
		names[i] = [2]string{"brick." + strconv.Itoa(i+1), "brick " + strconv.Itoa(i+1)}
	}
	return names
}()

// reading returns a reading as it stands, with its healthy range.
func (d *diagnosis) reading(id vocab.Reading) Reading {
	r := readingOf(id, &d.Samples[id], d.Now)
	if slices.Contains(loopProbes[:], id) {
		r.Low, r.High = d.loopRange(id)
	}
	return r
}

func readingOf(id vocab.Reading, s *reading.Sample, now time.Duration) Reading {
	spec := id.Spec()
	r := Reading{Name: spec.Name, Label: spec.Label, Unit: spec.Unit, At: s.At}
	r.State = [...]State{reading.Unseen: Unseen, reading.Valid: Valid, reading.NotAvailable: NotAvailable, reading.Implausible: Implausible}[s.State]
	if r.State == Valid {
		r.Value, r.Error, r.AtLeast, r.AtMost = Value{tidy(s.Number), string(s.Word)}, s.Error, s.AtLeast, s.AtMost
		if now > s.Expires {
			r.State = Stale
		}
	}
	return r
}

// figure makes evidence of a number that is no reading.
func (d *diagnosis) figure(name, label string, value float64, unit, expected string) Evidence {
	return Evidence{Reading{Name: name, Label: label, Value: number(value), Unit: unit, State: Valid, At: d.Now}, expected}
}

// tidy drops what arithmetic adds beyond the ninth decimal, so that 49.69 × 1000 is 49690.
func tidy(v float64) float64 {
	if size := math.Abs(v); size < 1e-3 || size > 1e6 {
		return v
	}
	return math.Round(v*1e9) / 1e9
}
