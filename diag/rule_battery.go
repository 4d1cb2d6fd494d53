package diag

import (
	"fmt"
	"math"
	"time"

	"hvdiag/diag/internal/reading"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

var batteryInputs = reading.MaskOf(vocab.BrickMin, vocab.BrickMax, vocab.PackTemperatureMax, vocab.BrickBleedDrop)

const (
	// relaxTime is how long after a load the bricks' spread is still the load's doing.
	relaxTime = 10 * time.Second
	// A limit is broken when exceeded by overShare and, for a current, overAmperes, for overTime.
	overShare   = 0.02
	overAmperes = 5
	overTime    = 2 * time.Second
	// The car balances in standby, above balanceFrom volts, with a spread over balanceSpread (Tesla).
	balanceFrom   = 4.0
	balanceSpread = 0.005
	// An iron-phosphate brick stays under kneeTop volts, and above kneeCharge % its voltage runs away from its neighbours'.
	kneeTop    = 3.9
	kneeCharge = 95
	// supplyTime outlasts the dip that a load makes in the low voltage.
	supplyTime = time.Second
)

type batteryState struct {
	// scan is the last whole round of the bricks' own voltages.
	scan scan
	// loadedUntil is when the last load will have relaxed.
	loadedUntil time.Duration

	high, low, spread, hot, over, supply streak
}

type scan struct {
	frame           uint64
	lowest, highest extreme
	began, expires  time.Duration
}

type extreme struct {
	volts  float64
	number int
}

// followBricks sums the bricks up each time that all have been sent again. Where the car sends no
// lowest and highest of its own, these stand in.
func (d *diagnosis) followBricks() {
	b := &d.battery
	next := scan{frame: d.Frame, began: d.Now, lowest: extreme{volts: math.Inf(1)}, expires: reading.Forever}
	count := 0
	for i := range d.Bricks[:d.BrickCount] {
		brick := &d.Bricks[i]
		if brick.State != reading.Valid || d.Now > brick.Expires {
			continue
		}
		if brick.Frame <= b.scan.frame || !brick.Again {
			return // a first round may be a part of the pack, or a controller's values at boot
		}
		if brick.Volts < next.lowest.volts {
			next.lowest = extreme{brick.Volts, i + 1}
		}
		if brick.Volts > next.highest.volts {
			next.highest = extreme{brick.Volts, i + 1}
		}
		next.began, next.expires, count = min(next.began, brick.At), min(next.expires, brick.Expires), count+1
	}
	if count == 0 {
		if d.BrickCount > 0 && d.Samples[vocab.BrickMin].Derived {
			for _, id := range [...]vocab.Reading{vocab.BrickMin, vocab.BrickMax, vocab.BrickMinNumber, vocab.BrickMaxNumber} {
				d.withdraw(id)
			}
		}
		return
	}
	b.scan = next
	for _, side := range [...]struct {
		volts, number vocab.Reading
		extreme
	}{{vocab.BrickMin, vocab.BrickMinNumber, next.lowest}, {vocab.BrickMax, vocab.BrickMaxNumber, next.highest}} {
		if !d.Valid(side.volts) || d.Samples[side.volts].Derived {
			d.derive(side.volts, reading.Sample{Number: side.extreme.volts}, next.expires-d.Now)
			d.derive(side.number, reading.Sample{Number: float64(side.extreme.number)}, next.expires-d.Now)
		}
	}
}

// extremes returns the lowest and highest brick by either witness, or NaN.
func (d *diagnosis) extremes() (lowest, highest extreme) {
	whole := func(id vocab.Reading) int {
		if !d.Valid(id) {
			return 0
		}
		return int(d.Number(id))
	}
	lowest, highest = extreme{d.Number(vocab.BrickMin), whole(vocab.BrickMinNumber)}, extreme{d.Number(vocab.BrickMax), whole(vocab.BrickMaxNumber)}
	if s := &d.battery.scan; s.frame > 0 && d.Now <= s.expires {
		if s.lowest.volts < lowest.volts || lowest.number == 0 && s.lowest.volts <= lowest.volts+d.Samples[vocab.BrickMin].Step {
			lowest = s.lowest
		}
		if s.highest.volts > highest.volts || highest.number == 0 && s.highest.volts >= highest.volts-d.Samples[vocab.BrickMax].Step {
			highest = s.highest
		}
	}
	return lowest, highest
}

func (d *diagnosis) judgeBattery() {
	b, limits := &d.battery, &d.limits
	lowest, highest := d.extremes()
	if d.Valid(vocab.BrickMin) && d.Valid(vocab.BrickMax) {
		d.judged[batteryCheck] = true
	}
	d.noteBrick(brickOvervoltage, b.high.held(&d.Set, highest.volts > limits.BrickMax, 0, vocab.BrickMax), vocab.BrickMax, highest, "at most ", limits.BrickMax)
	d.noteBrick(brickUndervoltage, b.low.held(&d.Set, lowest.volts < limits.BrickMin, 0, vocab.BrickMin), vocab.BrickMin, lowest, "at least ", limits.BrickMin)
	d.judgeImbalance(lowest, highest)

	hot := b.hot.held(&d.Set, d.Number(vocab.PackTemperatureMax) > limits.Temperature, 0, vocab.PackTemperatureMax)
	d.note(batteryTemperature, testimony(d.alerted(batteryTemperature), hot), facts{}, func() account {
		return account{}.with(d.evidence(vocab.PackTemperatureMax, "at most "+si.Format(limits.Temperature, "degC")),
			d.evidence(vocab.PackTemperatureMin, "near the highest"), d.alertEvidence(batteryTemperature))
	})

	// The drop is the result of a test that the BMS has run, and is seldom sent.
	drops := d.Number(vocab.BrickBleedDrop) > limits.BleedDrop
	d.note(senseHarness, testimony(d.alerted(senseHarness), drops), facts{}, func() account {
		var a account
		if brick := d.Number(vocab.BrickBleedNumber); drops && brick > 0 {
			a.summary, a.detail = fmt.Sprintf("It is brick %.0f.", brick), map[string]Value{"brick": number(brick)}
		}
		return a.with(d.evidence(vocab.BrickBleedDrop, "at most "+si.Brick(limits.BleedDrop)), d.alertEvidence(senseHarness))
	})
	d.judgeAdvertised()
	d.deriveCapacity(lowest, highest)
}

func (d *diagnosis) noteBrick(k *kind, beyond bool, id vocab.Reading, brick extreme, side string, limit float64) {
	d.note(k, testimony(d.alerted(k), beyond), facts{}, func() account {
		a := account{}.with(d.brickEvidence(id, brick, side+si.Brick(limit)), d.alertEvidence(k))
		if beyond && brick.number > 0 {
			a.summary, a.detail = fmt.Sprintf("Brick %d is at %s.", brick.number, si.Brick(brick.volts)), map[string]Value{"brick": number(float64(brick.number))}
		}
		return a
	})
}

func (d *diagnosis) brickEvidence(id vocab.Reading, brick extreme, expected string) []Evidence {
	evidence := d.evidence(id, expected)
	for i := range evidence {
		evidence[i].Number = brick.volts
	}
	return evidence
}

// followRest sees every sample of the current: bricks that are read in turn can catch even a brief load.
func (d *diagnosis) followRest() {
	if math.Abs(d.Number(vocab.PackCurrent)) > d.limits.RestCurrent {
		d.battery.loadedUntil = d.Now + relaxTime
	}
}

func (d *diagnosis) judgeImbalance(lowest, highest extreme) {
	b := &d.battery
	amperes := math.Abs(d.Number(vocab.PackCurrent))
	resting := (amperes <= d.limits.RestCurrent || d.power.open()) && d.Now >= b.loadedUntil
	if d.Now <= b.scan.expires && b.scan.began <= b.loadedUntil-relaxTime {
		resting = false // a round of the bricks can span a sleep, and have begun under load
	}
	atKnee := d.Number(vocab.PackSOC) > kneeCharge && highest.volts < kneeTop
	spread := highest.volts - lowest.volts
	apart := resting && !atKnee && spread > d.limits.Imbalance+d.Samples[vocab.BrickMax].Step
	held := b.spread.held(&d.Set, apart, 0, vocab.BrickMin, vocab.BrickMax)
	d.note(batteryImbalance, testimony(d.alerted(batteryImbalance), held), facts{}, func() account {
		var a account
		if held {
			a.summary, a.detail = fmt.Sprintf("They span %.0f mV.", 1000*spread), map[string]Value{"spread_v": number(round3(spread))}
		}
		if held && lowest.number > 0 {
			a.summary += fmt.Sprintf(" The lowest is brick %d.", lowest.number)
			a.detail["brick"] = number(float64(lowest.number))
		}
		return a.with(d.brickEvidence(vocab.BrickMin, lowest, fmt.Sprintf("within %.0f mV of the highest", 1000*d.limits.Imbalance)),
			d.brickEvidence(vocab.BrickMax, highest, "near the lowest"), d.alertEvidence(batteryImbalance))
	})
}

// judgeAdvertised holds current and voltage against the limits that the BMS sends.
func (d *diagnosis) judgeAdvertised() {
	amperes, volts := d.Number(vocab.PackCurrent), d.Number(vocab.PackVoltage)
	allowed := func(id vocab.Reading) float64 {
		if !d.Valid(id) {
			return d.limits.MaxCurrent
		}
		return min(d.Number(id), d.limits.MaxCurrent)
	}
	var used, limit vocab.Reading
	var expected float64
	switch discharge, charge := allowed(vocab.LimitDischargeCurrent), allowed(vocab.LimitChargeCurrent); {
	case amperes > discharge*(1+overShare)+overAmperes:
		used, limit, expected = vocab.PackCurrent, vocab.LimitDischargeCurrent, discharge
	case -amperes > charge*(1+overShare)+overAmperes:
		used, limit, expected = vocab.PackCurrent, vocab.LimitChargeCurrent, charge
	case volts > d.Number(vocab.LimitVoltageMax)*(1+overShare/2):
		used, limit, expected = vocab.PackVoltage, vocab.LimitVoltageMax, d.Number(vocab.LimitVoltageMax)
	case volts < d.Number(vocab.LimitVoltageMin)*(1-overShare/2) && volts > deadPack:
		used, limit, expected = vocab.PackVoltage, vocab.LimitVoltageMin, d.Number(vocab.LimitVoltageMin)
	}
	beyond := limit != 0 && !d.power.open() && (used == vocab.PackCurrent || d.power.closed())
	over := d.battery.over.held(&d.Set, beyond, overTime, vocab.PackCurrent, vocab.PackVoltage)
	d.note(batteryOverLimit, testimony(false, over), facts{}, func() account {
		return account{detail: map[string]Value{"limit": word(limit.Spec().Name)}}.with(
			d.evidence(used, fmt.Sprintf("within the %s, %s", limit.Spec().Label, si.Format(expected, used.Spec().Unit))))
	})
}

// deriveCapacity works out balancing, energy and range. The weakest brick sets the capacity.
func (d *diagnosis) deriveCapacity(lowest, highest extreme) {
	if !d.Valid(vocab.BrickMin) || !d.Valid(vocab.BrickMax) {
		return
	}
	if mode := d.Word(vocab.PackMode); mode != "" {
		balancing := "possible"
		switch {
		case highest.volts-lowest.volts <= balanceSpread:
			balancing = "not_needed"
		case lowest.volts <= balanceFrom:
			balancing = "charge_too_low"
		case mode != "standby":
			balancing = "not_in_standby"
		}
		d.derive(vocab.PackBalancing, reading.Sample{Word: vocab.Word(balancing)}, time.Second)
	}
	// Mean brick voltage times the count of bricks is the pack's voltage.
	if energy := d.Number(vocab.CACMin) * d.Number(vocab.PackVoltage); energy > 0 && d.Number(vocab.PackVoltage) > deadPack {
		d.derive(vocab.PackEnergy, reading.Sample{Number: math.Round(energy/100) * 100}, time.Second)
		if km := energy * d.Number(vocab.PackSOC) / 100 / d.circuit.Consumption; km >= 0 && d.circuit.Consumption > 0 {
			d.derive(vocab.PackRange, reading.Sample{Number: math.Round(km)}, time.Second)
		}
	}
}

func (d *diagnosis) lowVoltageEvidence() []Evidence {
	return d.evidence(vocab.LVVoltage, "at least "+si.Format(d.limits.LVMin, "V"))
}

// judgeSupply looks at the pyro fuse and the low-voltage battery.
func (d *diagnosis) judgeSupply() {
	for i, k := range [...]*kind{pyroBlown, pyroMissing} {
		said := d.Word(vocab.PyroStatus) == [...]string{"blown", "missing"}[i]
		d.note(k, testimony(said || d.alerted(k), false), facts{}, func() account {
			return account{}.with(d.evidence(vocab.PyroStatus, "ok"), d.alertEvidence(k))
		})
	}
	weak := d.battery.supply.held(&d.Set, d.Number(vocab.LVVoltage) < d.limits.LVMin, supplyTime, vocab.LVVoltage)
	d.note(lowVoltageLow, testimony(d.alerted(lowVoltageLow), weak), facts{}, func() account {
		return account{}.with(d.lowVoltageEvidence(), d.alertEvidence(lowVoltageLow))
	})
}
