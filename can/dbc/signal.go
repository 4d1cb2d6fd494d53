package dbc

import (
	"maps"
	"math"
)

// Signal is one value in a message: physical = raw × Scale + Offset.
type Signal struct {
	Name    string
	Unit    string
	Comment string
	// Start is as the file gives it: the lowest bit, or the highest if BigEndian.
	Start  int
	Length int // bits, 1 to 64

	BigEndian   bool
	Signed      bool
	Float       bool // IEEE 754, of 32 or 64 bits
	Multiplexer bool // its value says which other signals are present

	Scale  float64
	Offset float64

	index   int // in Message.Signals
	bits    bitField
	scaling scaling
	labels  map[int64]string

	parent *Signal // the multiplexer that it depends on, if any
	when   []span  // the parent's values for which it is present, sorted and disjoint
	pages  []page  // the signals that depend on it
	direct bool    // each page is one value, and is at that index
}

// Decode returns the physical value. It is not ok if data is too short to hold the signal,
// or is of another multiplexer page.
func (s *Signal) Decode(data []byte) (physical float64, ok bool) {
	if len(data) < s.bits.needs || !s.selected(data) {
		return 0, false
	}
	return s.physical(s.bits.read(data)), true
}

func (s *Signal) physical(raw uint64) float64 {
	switch {
	case s.Float:
		return s.float(raw)*s.Scale + s.Offset
	case s.Signed:
		return s.scaling.apply(float64(s.bits.signed(raw)))
	}
	return s.scaling.apply(float64(raw))
}

func (s *Signal) float(raw uint64) float64 {
	if s.Length == 32 {
		return float64(math.Float32frombits(uint32(raw)))
	}
	return math.Float64frombits(raw)
}

// Encode writes the raw value nearest to physical into data, and leaves all other bits alone,
// the multiplexer's too. If the value does not fit the signal, or the signal does not fit
// data, it writes nothing and returns false.
func (s *Signal) Encode(data []byte, physical float64) bool {
	raw, ok := s.raw(physical)
	if !ok || len(data) < s.bits.needs {
		return false
	}
	s.bits.write(data, raw)
	return true
}

func (s *Signal) raw(physical float64) (raw uint64, ok bool) {
	x := (physical - s.Offset) / s.Scale
	switch {
	case s.Float && s.Length == 32:
		return uint64(math.Float32bits(float32(x))), math.Abs(x) <= math.MaxFloat32
	case s.Float:
		return math.Float64bits(x), math.Abs(x) <= math.MaxFloat64
	}
	x = math.Round(x)
	half := float64(uint64(1) << (s.Length - 1))
	if s.Signed {
		return uint64(int64(x)), -half <= x && x < half
	}
	return uint64(x), 0 <= x && x < 2*half
}

// Label returns the name that the signal's value table gives to a Value's Raw, or "".
func (s *Signal) Label(raw uint64) string {
	switch {
	case len(s.labels) == 0:
		return ""
	case s.Float:
		if x := s.float(raw); x == math.Trunc(x) && math.Abs(x) < maxExact {
			return s.labels[int64(x)]
		}
		return ""
	case s.Signed: // files write both -1 and 255 for a signed byte of ones
		if label, ok := s.labels[s.bits.signed(raw)]; ok {
			return label
		}
	}
	return s.labels[int64(raw)]
}

// Labels returns a copy of the value table, by raw value.
func (s *Signal) Labels() map[int64]string { return maps.Clone(s.labels) }
