package dbc

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

const (
	maxExact    = 1 << 53 // a float64 holds every whole number below this
	maxDecimals = 22      // and every power of ten up to this one
)

// scaling turns raw into physical as (raw × scale + offset) / 10^decimals, where scale and
// offset are whole. That rounds only once, so 3704 at 0.1 is 370.4 and not 370.40000000000003.
type scaling struct {
	scale, offset, divisor float64
	decimals               int
	whole                  bool // if not, scale and offset have too many digits and are as given
}

func newScaling(scale, offset float64) scaling {
	decimals := max(decimalsOf(scale), decimalsOf(offset))
	divisor := math.Pow10(decimals)
	s := scaling{math.Round(scale * divisor), math.Round(offset * divisor), divisor, decimals, true}
	if decimals > maxDecimals || max(math.Abs(s.scale), math.Abs(s.offset)) >= maxExact ||
		s.scale/divisor != scale || s.offset/divisor != offset {
		return scaling{scale: scale, offset: offset, divisor: 1}
	}
	return s
}

func decimalsOf(x float64) int {
	if x == math.Trunc(x) {
		return 0
	}
	_, fraction, _ := strings.Cut(strconv.FormatFloat(x, 'f', -1, 64), ".")
	return len(fraction)
}

func (s *scaling) apply(raw float64) float64 { return (raw*s.scale + s.offset) / s.divisor }

// Append appends the physical value of a Value's Raw as a decimal number. Unlike Physical,
// it keeps every digit of a 64-bit whole number. A float may also give NaN, +Inf or -Inf.
func (s *Signal) Append(b []byte, raw uint64) []byte {
	if s.Float || !s.scaling.whole {
		return appendFloat(b, s.physical(raw))
	}
	x := float64(raw)
	if s.Signed {
		x = float64(s.bits.signed(raw))
	}
	product := x * s.scaling.scale
	switch {
	case math.Abs(product)+math.Abs(s.scaling.offset) < maxExact:
		return appendDecimal(b, int64(product+s.scaling.offset), s.scaling.decimals)
	case s.scaling.decimals > 0:
		return appendFloat(b, s.physical(raw))
	}
	return s.appendLarge(b, raw)
}

// appendLarge appends a whole physical value that a float64 would round.
func (s *Signal) appendLarge(b []byte, raw uint64) []byte {
	unscaled := s.Scale == 1 && s.Offset == 0
	switch {
	case unscaled && s.Signed:
		return strconv.AppendInt(b, s.bits.signed(raw), 10)
	case unscaled:
		return strconv.AppendUint(b, raw, 10)
	}
	n := new(big.Int).SetUint64(raw)
	if s.Signed {
		n.SetInt64(s.bits.signed(raw))
	}
	n.Mul(n, big.NewInt(int64(s.Scale)))
	return n.Add(n, big.NewInt(int64(s.Offset))).Append(b, 10)
}

// appendDecimal appends n / 10^decimals with no trailing zeros.
func appendDecimal(b []byte, n int64, decimals int) []byte {
	if n < 0 {
		b, n = append(b, '-'), -n
	}
	for decimals > 0 && n%10 == 0 {
		n /= 10
		decimals--
	}
	var digits [maxDecimals + 2]byte
	i := len(digits)
	for place := -decimals; n > 0 || place <= 0; place++ {
		if place == 0 && decimals > 0 {
			i--
			digits[i] = '.'
		}
		i--
		digits[i] = byte('0' + n%10)
		n /= 10
	}
	return append(b, digits[i:]...)
}

// appendFloat uses an exponent only where JSON writers do.
func appendFloat(b []byte, x float64) []byte {
	if size := math.Abs(x); size != 0 && (size < 1e-6 || size >= 1e21) {
		return strconv.AppendFloat(b, x, 'e', -1, 64)
	}
	return strconv.AppendFloat(b, x, 'f', -1, 64)
}
