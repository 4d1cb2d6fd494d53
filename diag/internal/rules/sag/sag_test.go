package sag

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"hvdiag/diag/internal/ledger"
	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/rules"
	"hvdiag/diag/profile"
	"hvdiag/internal/vocab"
)

// These tests put samples straight into the readings, from a model that shares nothing with the simulator. Its
// time is in steps of 10 ms.

const (
	count     = 96
	brickOhms = 0.75e-3
	packOhms  = count * brickOhms
)

// signal says how a quantity is sent: every so many steps, so many late, and to what resolution.
type signal struct {
	every, phase, late int
	resolution         float64
}

func (s signal) due(step int) bool { return s.every > 0 && step%s.every == s.phase }

type rig struct {
	amperes, volts, pages, extremes signal
	// page is how many bricks come together. Within one, each is measured stagger steps after the last.
	page, stagger int
	polled        bool
	// Brick 37 has extra times the others' resistance on top, and rests low volts under them.
	extra, low   float64
	soc, degrees float64
	// cold multiplies every resistance, spread is the most by which a brick's is off, and gentle scales the load down.
	cold, spread, gentle float64
	// gaps loses two seconds in seven, and spikes corrupts a current now and then.
	gaps, spikes bool
}

func usual() rig {
	fast := signal{every: 1, resolution: 0.01}
	return rig{amperes: fast, volts: fast, page: 3, soc: 60, degrees: 20, cold: 1, spread: 0.05, gentle: 1}
}

// drive returns the current of 3 minutes of restless driving, and the polarisation that it leaves, as a current.
func drive(random *rand.Rand, scale float64) (amperes, polarised []float64) {
	var now, target, slow float64
	for step, next := 0, 500; step < 18000; step++ {
		if step == next {
			target = scale * []float64{0, 5, -80, 60, 250, 400}[random.IntN(6)] * (0.8 + 0.4*random.Float64())
			next += 100 + random.IntN(500)
		}
		now += (target - now) / 25
		slow += (0.3*now - slow) / 1500
		amperes, polarised = append(amperes, now), append(polarised, slow)
	}
	return amperes, polarised
}

func (r rig) run(seed uint64) (*Area, rules.Context) {
	random := rand.New(rand.NewPCG(seed, 1))
	amperes, polarised := drive(random, r.gentle)
	var factors [count]float64
	for i := range factors {
		factors[i] = 1 + r.spread*(2*random.Float64()-1)
	}
	factors[36] += r.extra
	ordinary := func(step int) float64 { return (amperes[max(step, 0)] + polarised[max(step, 0)]) * brickOhms * r.cold }
	brick := func(i, step int) float64 {
		if i == 36 {
			return 3.9 - r.low - factors[i]*ordinary(step)
		}
		return 3.9 - factors[i]*ordinary(step)
	}

	area, state := &Area{}, &rules.State{Ledger: ledger.New(), Limits: profile.DefaultLimits()}
	set := &state.Readings
	put := func(id vocab.Reading, value, resolution float64) {
		set.Put(id, &reading.Sample{
			State: reading.Valid, Number: math.Round(value/resolution) * resolution, Step: resolution,
			At: set.Now, Expires: set.Now + 5*time.Second, Frame: set.Frame, Polled: r.polled,
		})
	}
	for step, first := 0, 0; step < len(amperes); step++ {
		set.Now, set.Frame, set.Fresh = time.Duration(step)*10*time.Millisecond, set.Frame+1, reading.Mask{}
		if step%10 == 0 {
			area.Run(state.Begin(rules.OnTick))
		}
		if r.gaps && step%700 < 200 {
			continue
		}
		put(vocab.PackSOC, r.soc, 1)
		put(vocab.PackTemperatureMin, r.degrees, 1)
		if r.spikes && random.IntN(300) == 0 {
			put(vocab.PackCurrent, 2000, 1)
		} else if r.amperes.due(step) {
			put(vocab.PackCurrent, amperes[max(step-r.amperes.late, 0)], r.amperes.resolution)
		}
		if r.volts.due(step) {
			put(vocab.PackVoltage, count*(3.9-ordinary(step-r.volts.late)), r.volts.resolution)
		}
		if r.pages.due(step) {
			for i := first; i < first+r.page; i++ {
				volts := brick(i, step-r.pages.late-r.stagger*(first+r.page-i))
				set.Bricks[i] = reading.Brick{State: reading.Valid, Volts: volts, At: set.Now, Frame: set.Frame, Polled: r.polled}
			}
			set.BrickCount, first = max(set.BrickCount, first+r.page), (first+r.page)%count
		}
		if r.extremes.due(step) {
			lowest, low, high := 0, math.Inf(1), 0.0
			for i := range count {
				volts := brick(i, step-r.extremes.late)
				if high = max(high, volts); volts < low {
					lowest, low = i, volts
				}
			}
			put(vocab.BrickMin, low, 0.002)
			put(vocab.BrickMax, high, 0.002)
			put(vocab.BrickMinNumber, float64(lowest+1), 1)
		}
		area.Run(state.Begin(rules.OnSample))
	}
	area.Run(state.Begin(rules.OnSnapshot))
	return area, state.Context()
}

func TestResistanceSurvivesHowItIsSent(t *testing.T) {
	for name, change := range map[string]func(*rig){
		"together":          func(*rig) {},
		"voltage late":      func(r *rig) { r.volts.late = 35 },
		"current late":      func(r *rig) { r.amperes.late = 25 },
		"coarse":            func(r *rig) { r.amperes, r.volts = signal{10, 0, 0, 1}, signal{10, 3, 0, 1} },
		"slow voltage":      func(r *rig) { r.volts = signal{100, 0, 15, 0.1} },
		"gaps":              func(r *rig) { r.gaps = true },
		"corrupt current":   func(r *rig) { r.spikes = true },
		"one reply":         func(r *rig) { r.amperes, r.volts = signal{150, 0, 0, 0.1}, signal{150, 0, 0, 0.1} },
		"one reply to each": func(r *rig) { r.amperes, r.volts = signal{60, 0, 0, 0.1}, signal{60, 20, 0, 0.25} },
	} {
		for seed := range uint64(4) {
			r := usual()
			change(&r)
			_, c := r.run(seed)
			got := c.Sample(vocab.PackResistance)
			if !c.Valid(vocab.PackResistance) || math.Abs(got.Number-packOhms) > got.Error || got.Error > 0.2*packOhms {
				t.Errorf("%s, seed %d: %v ± %v, want %v", name, seed, got.Number, got.Error, packOhms)
			}
		}
	}
}

func TestNoResistanceFromLittleLoad(t *testing.T) {
	r := usual()
	r.gentle = 0.08
	if _, c := r.run(1); c.Seen(vocab.PackResistance) {
		t.Errorf("got %v", c.Sample(vocab.PackResistance).Number)
	}
}

// readers are the ways in which cars send their bricks.
var readers = map[string]func(*rig){
	"pages":           func(r *rig) { r.pages = signal{every: 11} },
	"late pages":      func(r *rig) { r.pages = signal{every: 11, late: 150} },
	"staggered pages": func(r *rig) { r.pages, r.page, r.stagger = signal{every: 10}, 4, 20 },
	"polled":          func(r *rig) { r.pages, r.page, r.stagger, r.polled = signal{every: 400, late: 30}, count, 1, true },
	"extremes":        func(r *rig) { r.extremes = signal{every: 200, late: 40} },
}

func TestAWeakBrickIsNamed(t *testing.T) {
	for name, read := range readers {
		r := usual()
		read(&r)
		r.extra = 1
		area, c := r.run(2)
		found := c.Entry(weakBrick)
		if !found.Active {
			t.Errorf("%s: not found", name)
			continue
		}
		detail := found.Account.Detail
		miss := math.Abs(detail["resistance_ratio"].Number - 2)
		if detail["brick"].Number != 37 || miss > detail["resistance_ratio_error"].Number || strings.Contains(found.Account.Summary, "more") {
			t.Errorf("%s: %s", name, found.Account.Summary)
		}
		for i, b := range area.Summary(c).Bricks {
			if want := map[bool]float64{true: 200, false: 100}[i == 36]; b.State == reading.Valid && math.Abs(b.Number-want) > 25 {
				t.Errorf("%s: brick %d has %.0f ± %.0f %%", name, i+1, b.Number, b.Error)
			}
		}
	}
}

func TestWhatIsNoWeakBrick(t *testing.T) {
	for what, change := range map[string]func(*rig){
		"a sound pack":             func(*rig) {},
		"a brick that is only low": func(r *rig) { r.low = 0.2 },
		"a chilly, uneven pack":    func(r *rig) { r.cold, r.spread, r.degrees = 3, 0.15, 2 },
		"a frozen pack":            func(r *rig) { r.extra, r.degrees = 1, -5 },
		"a nearly empty pack":      func(r *rig) { r.extra, r.soc = 1, 10 },
	} {
		for name, read := range readers {
			for seed := range uint64(2) {
				r := usual()
				read(&r)
				change(&r)
				if _, c := r.run(seed); c.Entry(weakBrick).Count > 0 {
					t.Errorf("%s, %s: %s", what, name, c.Entry(weakBrick).Account.Summary)
				}
			}
		}
	}
}
