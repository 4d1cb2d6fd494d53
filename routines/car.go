package routines

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

// How far a car at rest may drift between two commands. Ours: a few steps of each signal, and the sag under a heater.
const (
	voltageDrift = 0.02 // of pack voltage
	chargeDrift  = 2    // points of the state of charge
)

// car is what the bus shows of which car this is. In a workshop every car has the same source, so evidence passes from
// one command to the next only together with this.
type car struct {
	Profile     string   `json:"profile"`
	VIN         string   `json:"vin,omitempty"`
	Firmware    firmware `json:"firmware,omitempty"`
	PackVoltage *float64 `json:"pack_voltage,omitempty"`
	Charge      *float64 `json:"state_of_charge,omitempty"`
}

// firmware has, by CAN id, the form in which a car sends it: the length, then the names of the layouts in use.
type firmware map[string]string

// carOf describes the car in a snapshot; nil if there is none.
func carOf(s view.Snapshot) *car {
	if s.Profile == nil {
		return nil
	}
	c := &car{Profile: s.Profile.Name, VIN: s.VIN, Firmware: firmware{}}
	for i := range s.Messages {
		if m := &s.Messages[i]; len(m.Layouts) > 0 {
			form := fmt.Sprint(m.Last.Len)
			for _, message := range m.Layouts {
				form += " " + message.Name
			}
			c.Firmware[string(m.Last.AppendID(nil))] = form
		}
	}
	if volts, ok := s.Number(vocab.PackVoltage); ok {
		c.PackVoltage = &volts
	}
	if charge, ok := s.Number(vocab.PackSOC); ok {
		c.Charge = &charge
	}
	return c
}

// is reports whether two descriptions are shown to be of one car: the VIN is the same, and all that both know of the
// firmware and the pack still fits. Where neither has a VIN, they must know something of the pack.
func (c *car) is(other *car) bool {
	if c == nil || other == nil || c.Profile != other.Profile || c.VIN != other.VIN {
		return false
	}
	voltages, charges := c.PackVoltage != nil && other.PackVoltage != nil, c.Charge != nil && other.Charge != nil
	switch {
	case !c.Firmware.fits(other.Firmware):
		return false
	case voltages && math.Abs(*c.PackVoltage-*other.PackVoltage) > voltageDrift*math.Abs(*c.PackVoltage):
		return false
	case charges && math.Abs(*c.Charge-*other.Charge) > chargeDrift:
		return false
	}
	return c.VIN != "" || voltages || charges
}

// fits compares the ids that both have heard. It allows for one having had the time to tell more of an id's layouts.
func (f firmware) fits(other firmware) bool {
	for id, form := range f {
		fewer, more := strings.Fields(form), strings.Fields(other[id])
		if len(fewer) > len(more) {
			fewer, more = more, fewer
		}
		if slices.ContainsFunc(fewer, func(word string) bool { return !slices.Contains(more, word) }) {
			return false
		}
	}
	return true
}
