package format

import (
	"bytes"
	"slices"
	"strconv"
)

const (
	// MaxBuses is how many named buses one file may hold.
	MaxBuses = 256
	// maxName is the longest name of a bus, in bytes. Linux allows 15.
	maxName = 32
)

// Buses numbers the buses of a file by their names, so that no two share a number.
type Buses struct {
	names   []string
	numbers []uint16
}

// Number returns the number of the named bus: the one that its name ends in, as with can1, or the
// lowest that is free. It fails for what cannot be a name, and for more than MaxBuses names.
func (b *Buses) Number(name []byte) (number uint16, ok bool) {
	for i, known := range b.names {
		if known == string(name) {
			return b.numbers[i], true
		}
	}
	odd := func(r rune) bool { return r <= ' ' || r > '~' }
	if len(b.names) == MaxBuses || len(name) == 0 || len(name) > maxName || bytes.ContainsFunc(name, odd) {
		return 0, false
	}
	digits := name[len(bytes.TrimRight(name, "0123456789")):]
	if n, err := strconv.ParseUint(string(digits), 10, 16); err == nil && !slices.Contains(b.numbers, uint16(n)) {
		number = uint16(n)
	} else {
		for slices.Contains(b.numbers, number) {
			number++
		}
	}
	b.names, b.numbers = append(b.names, string(name)), append(b.numbers, number)
	return number, true
}

// AppendName appends the name that the bus had in its file, or else one such as can0.
func (b *Buses) AppendName(dst []byte, number uint16) []byte {
	if b != nil {
		if i := slices.Index(b.numbers, number); i >= 0 {
			return append(dst, b.names[i]...)
		}
	}
	return strconv.AppendUint(append(dst, "can"...), uint64(number), 10)
}

// Channels numbers the buses of a format that counts them from 1. Some of its writers count from
// 0 all the same; their buses are kept apart too.
type Channels struct {
	fromZero bool   // channel 0 came before any other
	started  bool   // a channel has come
	highest  uint16 // the highest so far
	zero     uint16 // the bus given to a channel 0 that came late, or 0
}

// Bus returns the bus of a channel.
func (c *Channels) Bus(channel uint16) uint16 {
	if !c.started {
		c.started, c.fromZero = true, channel == 0
	}
	c.highest = max(c.highest, channel)
	switch {
	case c.fromZero:
		return channel
	case channel == 0:
		if c.zero == 0 {
			c.zero = c.highest
		}
		return c.zero
	case c.zero != 0 && channel > c.zero:
		return channel
	}
	return channel - 1
}
