package slcan

import (
	"slices"
	"strings"
)

// silence is how a firmware is made listen-only.
type silence int

const (
	byOpening silence = iota // L in place of O, as Lawicel has it
	byMode                   // M1 before O. On any other firmware M sets a filter, and O then acknowledges
	never                    // it takes M1, but O sets the normal mode again
)

// firmware is what sets one kind of adapter apart, as its source shows.
type firmware struct {
	signs   []string // in its reply to V, in lower case
	rates   []int    // in bit/s, that S0, S1... choose
	silence silence
	fd      bool
	reports bool // it reports errors and losses after ME
	rings   bool // it sends the bell for an error on the bus
	drops   bool // it is known to lose frames on a busy bus, and does not say so
}

var (
	lawicelRates  = []int{10e3, 20e3, 50e3, 100e3, 125e3, 250e3, 500e3, 800e3, 1000e3}
	canableRates  = []int{10e3, 20e3, 50e3, 100e3, 125e3, 250e3, 500e3, 750e3, 1000e3}
	canable2Rates = append(slices.Clone(canableRates), 83333)
)

// firmwares is in the order of matching.
var firmwares = []firmware{
	{signs: []string{"+board:"}, rates: lawicelRates, silence: byMode, reports: true}, // Elmue's CANable 2.5
	{signs: []string{"weact studio"}, rates: lawicelRates, silence: byMode, fd: true, rings: true},
	{signs: []string{"canable2", "canable-2"}, rates: canable2Rates, silence: never, fd: true},
	{signs: []string{"canable", "cantact"}, rates: canableRates, silence: never, drops: true},
}

// firmwareOf knows a firmware by its reply to V. Any other is taken to follow Lawicel.
func firmwareOf(version string) firmware {
	for _, each := range firmwares {
		if slices.ContainsFunc(each.signs, func(sign string) bool { return strings.Contains(version, sign) }) {
			return each
		}
	}
	return firmware{rates: lawicelRates}
}

// mayHoldFrames reports whether a reply to V could be a CAN232's. From the factory that keeps frames until
// it is asked for each, and after X1, which it stores, it sends them as they come.
func mayHoldFrames(version string) bool {
	return len(version) == len("v1324") && strings.TrimRight(version, "0123456789") == "v"
}
