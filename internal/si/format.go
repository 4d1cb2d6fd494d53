// Package si writes and reads quantities as a technician does: 4.33 MΩ, 6mF.
package si

import (
	"math"
	"strconv"
	"strings"
)

// Format writes a value in one of the report's units (V, A, W, ohm, F, s, degC, Ah, Wh, J, %)
// to about the digits that a meter would show. Other units get three significant digits.
func Format(value float64, unit string) string {
	size := math.Abs(value)
	switch unit {
	case "":
		return strconv.FormatFloat(value, 'g', 6, 64)
	case "V":
		if size < 10 {
			return fixed(value, 2) + " V"
		}
		return fixed(value, 1) + " V"
	case "A":
		if size > 0 && size < 0.1 {
			return prefixed(value, unit)
		}
		return fixed(value, 1) + " A"
	case "Ah", "%":
		return fixed(value, 1) + " " + unit
	case "degC":
		return fixed(value, 1) + " °C"
	case "ohm":
		return prefixed(value, "Ω")
	case "s":
		if size >= 1 {
			return significant(value) + " s"
		}
		return prefixed(value, unit)
	case "W", "Wh", "F", "J":
		return prefixed(value, unit)
	}
	return significant(value) + " " + unit
}

// Brick writes a cell's voltage, where every millivolt counts.
func Brick(volts float64) string { return fixed(volts, 3) + " V" }

func fixed(value float64, decimals int) string {
	text := strconv.FormatFloat(value, 'f', decimals, 64)
	if strings.Trim(text, "-0.") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return text
}

// significant keeps three digits, and all of the whole ones.
func significant(value float64) string {
	switch size := math.Abs(value); {
	case size == 0, size >= 99.95:
		return fixed(value, 0)
	case size >= 9.995:
		return fixed(value, 1)
	case size >= 0.9995:
		return fixed(value, 2)
	}
	return strconv.FormatFloat(value, 'g', 3, 64)
}

func prefixed(value float64, symbol string) string {
	prefixes := [...]string{"p", "n", "µ", "m", "", "k", "M", "G"}
	i := 4
	for ; math.Abs(value) >= 999.5 && i < len(prefixes)-1; i++ {
		value /= 1000
	}
	for ; value != 0 && math.Abs(value) < 0.9995 && i > 0; i-- {
		value *= 1000
	}
	return significant(value) + " " + prefixes[i] + symbol
}

// RoundStep returns the least of 1, 2 and 5, times a power of ten, that is not under size: a step for a chart's axis.
func RoundStep(size float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(size)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= size {
			return factor * power
		}
	}
	return 10 * power
}
