package dbc

// bitField is where a signal lies in a payload. A DBC file numbers the bits of byte 0 from 0
// (lowest) to 7, those of byte 1 from 8 to 15, and names as the start a little-endian signal's
// lowest bit (L) but a big-endian signal's highest (H):
//
//	           byte 0     byte 1
//	4|12@1     xxxL....   Hxxxxxxx
//	3|12@0     ....Hxxx   xxxxxxxL
//
// Here both are walked from the lowest bit, forwards or backwards through the bytes.
type bitField struct {
	low   int  // the byte that holds the lowest bit
	step  int  // from a byte to the next higher one: 1 or -1
	needs int  // the least length of a payload that holds the field, in bytes
	shift uint // of the lowest bit in its byte
	width uint // bits
	mask  uint64
}

func newBitField(start, length int, bigEndian bool) bitField {
	f := bitField{width: uint(length), mask: ^uint64(0) >> (64 - length)}
	if bigEndian {
		last := (start ^ 7) + length - 1 // counted from the left, as the bytes are written
		f.low, f.shift, f.step, f.needs = last/8, uint(7-last%8), -1, last/8+1
	} else {
		f.low, f.shift, f.step, f.needs = start/8, uint(start%8), 1, (start+length+7)/8
	}
	return f
}

func (f *bitField) read(data []byte) uint64 {
	at := f.low
	raw := uint64(data[at]) >> f.shift
	for got := 8 - f.shift; got < f.width; got += 8 {
		at += f.step
		raw |= uint64(data[at]) << got
	}
	return raw & f.mask
}

func (f *bitField) write(data []byte, raw uint64) {
	raw &= f.mask
	at := f.low
	data[at] = data[at]&^byte(f.mask<<f.shift) | byte(raw<<f.shift)
	for put := 8 - f.shift; put < f.width; put += 8 {
		at += f.step
		data[at] = data[at]&^byte(f.mask>>put) | byte(raw>>put)
	}
}

// signed reads raw as two's complement.
func (f *bitField) signed(raw uint64) int64 {
	spare := 64 - f.width
	return int64(raw<<spare) >> spare
}
