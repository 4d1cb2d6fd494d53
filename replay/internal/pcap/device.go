package pcap

import (
	"bytes"
	"fmt"
	"math"
	"math/bits"
	"time"

	"hvdiag/replay/internal/format"
)

// maxInterfaces is how many interfaces one section may describe.
const maxInterfaces = 1 << 16

// device is an interface that packets were captured on.
type device struct {
	link      uint16
	bus       uint16
	perSecond uint64 // ticks of its clock; 0 if too many to count
	offset    int64  // seconds to add
}

// addInterface reads: u16 link type, 2 reserved, u32 most bytes captured, options.
func (r *ngReader) addInterface(body []byte) error {
	const fixed, nameOption, resolutionOption, offsetOption = 8, 2, 9, 14
	if len(body) < fixed {
		body = make([]byte, fixed) // it still has its place in the list, as one that carries no CAN
	}
	if len(r.interfaces) == maxInterfaces {
		return fmt.Errorf("this capture is past the limit of %d interfaces: save only the CAN ones", maxInterfaces)
	}
	d := device{link: r.order.Uint16(body), perSecond: 1e6}
	var name []byte
	for code, value := range r.options(body, fixed) {
		switch {
		case code == nameOption:
			name = bytes.TrimRight(value, "\x00")
		case code == resolutionOption && len(value) == 1:
			d.perSecond = ticksPerSecond(value[0])
		case code == offsetOption && len(value) == 8:
			d.offset = int64(r.order.Uint64(value))
		}
	}
	if carriesCAN(d.link) {
		d.bus, r.anyCAN = r.bus(name), true
	}
	r.interfaces = append(r.interfaces, d)
	return nil
}

// bus numbers a new interface by its name, as in can1, or else by its place.
func (r *ngReader) bus(name []byte) uint16 {
	place := len(r.interfaces)
	taken := func(bus uint16) bool {
		for _, d := range r.interfaces[:min(place, format.MaxBuses)] {
			if carriesCAN(d.link) && d.bus == bus {
				return true
			}
		}
		return false
	}
	// Captures that were merged can each have their own can0.
	if bus, ok := r.notes.Buses.Number(name); ok && !taken(bus) {
		return bus
	}
	if bus, ok := r.notes.Buses.Number(fmt.Appendf(nil, "if%d", place)); ok {
		return bus
	}
	return uint16(place)
}

// ticksPerSecond reads an exponent of ten or, with the top bit set, of two.
func ticksPerSecond(resolution byte) uint64 {
	const largest = 19 // power of ten in 64 bits
	switch {
	case resolution&0x80 != 0:
		return 1 << (resolution &^ 0x80)
	case resolution > largest:
		return 0
	}
	return uint64(math.Pow10(int(resolution)))
}

func (d *device) time(ticks uint64) (t time.Duration, ok bool) {
	const limit = int64(format.MaxTime/time.Second) - 1
	if d.perSecond == 0 || ticks/d.perSecond > uint64(limit) || d.offset < -limit || d.offset > limit {
		return 0, false
	}
	high, low := bits.Mul64(ticks%d.perSecond, uint64(time.Second))
	fraction, _ := bits.Div64(high, low, d.perSecond)
	seconds := int64(ticks/d.perSecond) + d.offset
	return time.Duration(seconds)*time.Second + time.Duration(fraction), seconds <= limit
}
