package text

import "encoding/binary"

// Eight is eight characters in one number, the first in its highest byte. Working on all at once
// spares a loop whose length changes from line to line, which a processor cannot foresee.
type Eight uint64

// each times a byte has that byte in every place.
const each = 0x0101010101010101

// EightAt returns the eight characters that end before line[end].
func EightAt(line []byte, end int) Eight { return Eight(binary.BigEndian.Uint64(line[end-8 : end])) }

// Last keeps the last n characters, and puts the digit 0 in place of the others.
func (e Eight) Last(n int) Eight {
	others := ^Eight(0) << (8 * uint(n))
	return e&^others | '0'*each&others
}

// Hex reads eight hex digits.
func (e Eight) Hex() (value uint32, ok bool) {
	letters := e >> 6 & each
	d := e&(0x0F*each) + 9*letters // each digit's value
	// They were digits if spelling those values out gives them back, in capitals.
	spelled := d + '0'*each + 7*((d+6*each)>>4&each)
	ok = (spelled^(e&^(letters<<5)))|d&(0xF0*each) == 0
	d = (d | d>>4) & 0x00FF00FF00FF00FF
	d = (d | d>>8) & 0x0000FFFF0000FFFF
	return uint32(d | d>>16), ok
}

// Decimal reads eight decimal digits.
func (e Eight) Decimal() (value uint32, ok bool) {
	d := e ^ '0'*each
	ok = (d|(d+6*each))&(0xF0*each) == 0
	d = (d + 10*(d>>8)) & 0x00FF00FF00FF00FF
	d = (d + 100*(d>>16)) & 0x0000FFFF0000FFFF
	return uint32(d + 10000*(d>>32)), ok
}
