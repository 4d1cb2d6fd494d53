package mf4

import (
	"fmt"
	"math"
	"math/bits"
)

// Kinds of channel.
const (
	variableLength = 1
	master         = 2
	virtualMaster  = 3 // a virtual channel has no bits: its raw value is the record's number
	virtualData    = 6
)

// Types of data. The odd number after each of the first three is its big-endian form.
const (
	unsignedType = 0
	signedType   = 2
	floatType    = 4
	lastNumeric  = 5
)

// channel is one field of a record.
type channel struct {
	kind, dataType uint8
	offset         int // bytes from the start of the record
	shift, width   int // bits
	invalidBit     int // in the record's invalidation bytes; -1 if the field is always valid
	values         int64
	conversion
}

// newChannel reads the data of a CN block.
func newChannel(b *block) *channel {
	const hasInvalidBit = 2
	c := &channel{
		kind: b.data[0], dataType: b.data[2], shift: int(b.data[3]),
		offset: size(b.data[4:]), width: size(b.data[8:]),
		invalidBit: -1, values: b.link(5),
	}
	if le.Uint32(b.data[12:])&hasInvalidBit != 0 {
		c.invalidBit = size(b.data[16:])
	}
	return c
}

// size reads a u32, held to where sums cannot overflow. No record is that long.
func size(data []byte) int { return int(min(le.Uint32(data), 1<<28)) }

func (c *channel) virtual() bool { return c.kind == virtualMaster || c.kind == virtualData }

// end returns the least length of a record that holds the field.
func (c *channel) end() int { return c.offset + (c.shift+c.width+7)/8 }

// numeric reports whether raw and number can read the field.
func (c *channel) numeric() bool {
	if c.dataType&^1 == floatType && c.width != 32 && c.width != 64 {
		return c.virtual()
	}
	return c.virtual() || c.width > 0 && c.shift+c.width <= 64
}

// raw returns the field's bits.
func (c *channel) raw(record []byte) uint64 {
	var n uint64
	if len(record)-c.offset >= 8 {
		n = le.Uint64(record[c.offset:])
	} else {
		for i, b := range record[c.offset:] {
			n |= uint64(b) << (8 * i)
		}
	}
	if c.dataType&1 != 0 && c.dataType <= lastNumeric {
		n = bits.ReverseBytes64(n) >> (64 - 8*(c.end()-c.offset))
	}
	return n >> c.shift & c.mask()
}

func (c *channel) mask() uint64 { return ^uint64(0) >> (64 - c.width) }

// number returns the field's converted value in the record with an index.
func (c *channel) number(record []byte, index int64) float64 {
	if c.virtual() {
		return c.convert(float64(index))
	}
	raw := c.raw(record)
	switch kind := c.dataType &^ 1; {
	case kind == signedType:
		return c.convert(float64(int64(raw<<(64-c.width)) >> (64 - c.width)))
	case kind == floatType && c.width == 32:
		return c.convert(float64(math.Float32frombits(uint32(raw))))
	case kind == floatType:
		return c.convert(math.Float64frombits(raw))
	}
	return c.convert(float64(raw))
}

// whole returns a field that counts or flags something; 0 if there is no such field.
func (c *channel) whole(record []byte, index int64) uint32 {
	switch {
	case c == nil:
		return 0
	case c.formula == identity && c.dataType < floatType && !c.virtual():
		return uint32(c.raw(record))
	}
	return uint32(int64(c.number(record, index)))
}

// Formulas of conversion. Those that give text, such as "Rx" for 0, leave the number as it is.
const (
	identity      = 0
	linear        = 1
	rational      = 2
	interpolated  = 4
	table         = 5
	firstTextKind = 7
)

// conversion turns a raw value into a physical one.
type conversion struct {
	formula    uint8
	parameters []float64
}

func (f *file) conversion(at int64) (conversion, error) {
	const fixed = 24 // bytes before the parameters
	if at == 0 {
		return conversion{}, nil
	}
	b, err := f.block(at, "CC", fixed)
	if err != nil || b.data[0] == identity || b.data[0] >= firstTextKind {
		return conversion{}, err
	}
	c := conversion{formula: b.data[0]}
	needs := map[uint8]int{linear: 2, rational: 6, interpolated: 2, table: 2}[c.formula]
	count := int(le.Uint16(b.data[6:]))
	if needs == 0 || count < needs || fixed+8*count > len(b.data) {
		return c, fmt.Errorf("the conversion at byte %d (type %d) is not one that bus logs use", at, c.formula)
	}
	for i := range count {
		c.parameters = append(c.parameters, math.Float64frombits(le.Uint64(b.data[fixed+8*i:])))
	}
	return c, nil
}

func (c *conversion) convert(x float64) float64 {
	p := c.parameters
	switch c.formula {
	case identity:
		return x
	case linear:
		return p[0] + p[1]*x
	case rational:
		return (p[0]*x*x + p[1]*x + p[2]) / (p[3]*x*x + p[4]*x + p[5])
	}
	// Pairs of a key and a value, by rising key.
	for ; len(p) >= 4 && x > p[0]; p = p[2:] {
		if x < p[2] && c.formula == interpolated {
			return p[1] + (p[3]-p[1])*(x-p[0])/(p[2]-p[0])
		}
		if x-p[0] <= p[2]-x {
			break
		}
	}
	return p[1]
}
