package dbc

import (
	"strconv"
	"strings"

	cango "go.einride.tech/can/pkg/dbc"
)

// usualLayout reads the form that nearly every SG_ line has, such as the marker m1 and the text
// 0|16@1+ (0.01,0. For any other it returns nil. It spares making one of can-go's parsers for each line,
// which is most of the time that a profile takes to load.
func usualLayout(marker, text string) *cango.SignalDef {
	start, text, _ := strings.Cut(strings.TrimLeft(text, " "), "|")
	size, text, _ := strings.Cut(text, "@")
	kind, text, _ := strings.Cut(text, " (")
	factor, offset, _ := strings.Cut(text, ",")
	page, isPaged := strings.CutPrefix(marker, "m")

	ok := (kind == "0+" || kind == "0-" || kind == "1+" || kind == "1-") && (isPaged || marker == "")
	whole := func(digits string) uint64 {
		n, err := strconv.ParseUint(digits, 10, 32)
		ok = ok && err == nil
		return n
	}
	decimal := func(digits string) float64 {
		x, err := strconv.ParseFloat(digits, 64)
		ok = ok && err == nil && strings.Trim(digits, "-.0123456789") == ""
		return x
	}
	def := &cango.SignalDef{
		StartBit: whole(start), Size: whole(size), Factor: decimal(factor), Offset: decimal(offset),
		IsBigEndian: strings.HasPrefix(kind, "0"), IsSigned: strings.HasSuffix(kind, "-"), IsMultiplexed: isPaged,
	}
	if isPaged {
		def.MultiplexerSwitch = whole(page)
	}
	if !ok {
		return nil
	}
	return def
}
