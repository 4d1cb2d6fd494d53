package panels

import (
	"math"
	"strconv"
	"strings"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/si"
	"hvdiag/internal/vocab"
)

// measure is what a heat map shows of each brick.
type measure struct {
	title  string
	values []diag.Reading
	// whyNone explains an empty list.
	whyNone string
	// least is the smallest spread that is worth the strongest colours.
	least float64
	// full writes a value with its unit. Differences are in smallUnit, of which smallPerUnit make one.
	full         func(float64) string
	smallUnit    string
	smallPerUnit float64
	// wrong tells whether a brick is out of bounds, and note sums up the lowest and the highest.
	wrong func(i int) bool
	note  func(low, high diag.Reading) []span
}

func (m measure) bare(v float64) string {
	number, _, _ := strings.Cut(m.full(v), " ")
	return number
}

func (m measure) small(v float64) string { return whole(v * m.smallPerUnit) }

func whole(v float64) string { return strconv.Itoa(int(math.Round(v))) }

// firstBrick is the name under which a profile gives the lowest brick's voltage.
const firstBrick = "brick.1"

func whyNoBricks(car vehicle) string {
	reported := car.Profile.Reports(firstBrick)
	return either(reported, "not seen: only some buses carry them", "this car does not report it")
}

func byVoltage(car vehicle) measure {
	m := measure{
		title: "Bricks", values: car.Bricks, whyNone: whyNoBricks(car),
		least: 0.01, full: si.Brick, smallUnit: "mV", smallPerUnit: 1000,
		wrong: func(i int) bool {
			return car.Bricks[i].Number > car.Limits.BrickMax || car.Bricks[i].Number < car.Limits.BrickMin
		},
	}
	// What an ordinary brick moved by while they were read is no difference between them.
	moved := car.Sag.Moved
	m.least = max(m.least, 3*moved)
	m.note = func(low, high diag.Reading) []span {
		if moved > 0 {
			return []span{muted("load moved them "), strong(m.small(moved) + " mV")}
		}
		note := []span{muted("spread "), strong(m.small(high.Number-low.Number) + " mV")}
		if apart := (high.At - low.At).Abs(); apart >= time.Second {
			note = append(note, muted(", read "+age(apart)+" apart"))
		}
		return note
	}
	return m
}

func byResistance(car vehicle) measure {
	weak := car.Finding(vocab.BatteryWeakBrick)
	return measure{
		title: "Brick resistance", values: car.Sag.Bricks,
		whyNone: either(len(car.Bricks) > 0, "not read under enough load", whyNoBricks(car)),
		least:   50, full: func(v float64) string { return whole(v) + " %" }, smallUnit: "%", smallPerUnit: 1,
		wrong: func(i int) bool { return weak != nil && weak.Detail["brick"].Number == float64(i+1) },
		note: func(_, _ diag.Reading) []span {
			return []span{muted("of neighbours")}
		},
	}
}
