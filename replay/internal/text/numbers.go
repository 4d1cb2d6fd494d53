package text

import (
	"bytes"
	"math"
	"strconv"
	"time"

	"hvdiag/can"
	"hvdiag/replay/internal/format"
)

// digits holds the value of each hex digit, and for any other byte one that spoils a Pair.
var digits = func() (table [256]uint16) {
	for c := range table {
		table[c] = 0x100
	}
	for value := range uint16(16) {
		table["0123456789abcdef"[value]], table["0123456789ABCDEF"[value]] = value, value
	}
	return table
}()

// Pair returns the byte that two hex digits spell, or more than 0xFF if they do not.
func Pair(high, low byte) uint16 { return digits[high]<<4 | digits[low] }

// IsDigit reports whether c is a decimal digit.
func IsDigit(c byte) bool { return c-'0' <= 9 }

// Uint reads a whole number in base 16 or 10, with no sign or prefix.
func Uint(word []byte, base uint32) (value uint32, ok bool) {
	var sum uint64
	for _, c := range word {
		digit := uint64(digits[c])
		if sum = sum*uint64(base) + digit; digit >= uint64(base) || sum > math.MaxUint32 {
			return 0, false
		}
	}
	return uint32(sum), len(word) > 0
}

// Byte reads one data byte in base 16 or 10.
func Byte(word []byte, base uint32) (value byte, ok bool) {
	n, ok := Uint(word, base)
	return byte(n), ok && n <= 0xFF && (base == 10 || len(word) <= 2)
}

// Channel reads the number of a bus or channel.
func Channel(word []byte) (channel uint16, ok bool) {
	n, ok := Uint(word, 10)
	return uint16(n), ok && n <= math.MaxUint16
}

// Hex reads a run of hex digits into data, and returns how many bytes it held.
func Hex(data, word []byte) (n int, ok bool) {
	n = len(word) / 2
	if len(word)%2 != 0 || n > len(data) {
		return 0, false
	}
	var all uint16
	for i := range data[:n] {
		pair := Pair(word[2*i], word[2*i+1])
		data[i], all = byte(pair), all|pair
	}
	return n, all <= 0xFF
}

// SetID reads the frame's id. It is extended if the format says so, or if it is too large not to be.
func SetID(f *can.Frame, word []byte, base uint32, extended bool) error {
	id, ok := Uint(word, base)
	if !ok || id > can.MaxExtendedID {
		return ErrID
	}
	if f.ID = id; extended || id > can.MaxStandardID {
		f.Flags |= can.Extended
	}
	return nil
}

// Number is a decimal number as it was written, Digits × 10^Exponent, free of a float's rounding.
type Number struct {
	Digits   int64
	Exponent int
}

// ParseNumber reads a number such as 12, -1.5, 1,5 or 1.5E+06.
func ParseNumber(word []byte) (n Number, ok bool) {
	if n, ok := negativeAsUnsigned(word); ok {
		return n, true
	}
	word, sign := cutSign(word)
	point := false
	for i, c := range word {
		switch {
		case IsDigit(c) && n.Digits < math.MaxInt64/10:
			n.Digits, ok = n.Digits*10+int64(c-'0'), true
			if point {
				n.Exponent--
			}
		case IsDigit(c): // beyond a nanosecond, or too large for Times
			if !point {
				n.Exponent++
			}
		case (c == '.' || c == ',') && !point:
			point = true
		case c|0x20 == 'e' && ok:
			rest, direction := cutSign(word[i+1:])
			power, ok := Byte(rest, 10)
			return Number{sign * n.Digits, n.Exponent + int(direction)*int(power)}, ok
		default:
			return Number{}, false
		}
	}
	n.Digits *= sign
	return n, ok
}

// negativeAsUnsigned reads a negative count of microseconds that was printed as if it had no sign,
// as SavvyCAN does. That gives a little under 2^64, perhaps with a point for seconds or milliseconds.
func negativeAsUnsigned(word []byte) (n Number, ok bool) {
	const twoTo64 = "18446744073709551616"
	if len(word) < len(twoTo64) || string(word[:3]) != twoTo64[:3] {
		return n, false
	}
	before, decimals, _ := bytes.Cut(word, []byte("."))
	if len(before)+len(decimals) != len(twoTo64) || len(decimals) > 6 {
		return n, false
	}
	value, err := strconv.ParseUint(string(before)+string(decimals), 10, 64)
	return Number{int64(value), -len(decimals)}, err == nil
}

func cutSign(word []byte) (rest []byte, sign int64) {
	switch {
	case len(word) > 0 && word[0] == '-':
		return word[1:], -1
	case len(word) > 0 && word[0] == '+':
		return word[1:], 1
	}
	return word, 1
}

// Float returns the number, rounded.
func (n Number) Float() float64 { return float64(n.Digits) * math.Pow10(n.Exponent) }

// Times returns so many of a unit that is a power of ten. It fails beyond format.MaxTime.
func (n Number) Times(unit time.Duration) (t time.Duration, ok bool) {
	t = time.Duration(n.Digits)
	for ; n.Exponent < 0 && unit > 1; n.Exponent++ {
		unit /= 10
	}
	for ; n.Exponent < 0; n.Exponent++ {
		t /= 10
	}
	for ; n.Exponent > 0 && t.Abs() <= format.MaxTime/10; n.Exponent-- {
		t *= 10
	}
	return t * unit, n.Exponent == 0 && float64(t.Abs())*float64(unit) < float64(format.MaxTime)
}

// Time reads a number of seconds, or of another unit that is a power of ten.
func Time(word []byte, unit time.Duration) (t time.Duration, ok bool) {
	n, ok := ParseNumber(word)
	if !ok {
		return 0, false
	}
	return n.Times(unit)
}
