package sim

import (
	"fmt"
	"hash/fnv"
	"strings"
)

const (
	vinLength = 17
	letters   = "ABCDEFGHJKLMNPRSTUVWXYZ" // that a VIN can have
)

// defaultVIN makes scenarios that differ in any setting different cars.
func (s *Scenario) defaultVIN() string { return madeUpVIN(s.story()) }

// madeUpVIN returns a well-formed VIN that depends on nothing but the text. Routines know it by its beginning.
func madeUpVIN(text string) string {
	hash := fnv.New64a()
	hash.Write([]byte(text))
	n := hash.Sum64()
	vin := fmt.Appendf(nil, "0HVTEST%c0S%c%06d", letters[n%23], letters[n/23%23], n/23/23%1e6)
	vin[8] = checkDigit(string(vin))
	return string(vin)
}

// madeBy has a made-up VIN begin with a maker's letters, if there are any.
func madeBy(maker, vin string) string {
	if maker == "" || len(vin) != vinLength {
		return vin
	}
	text := []byte(maker + vin[len(maker):])
	text[8] = checkDigit(string(text))
	return string(text)
}

// checkDigit is a VIN's ninth character, by 49 CFR 565.15.
func checkDigit(vin string) byte {
	const values = "0123456789.ABCDEFGH..JKLMN.P.R..STUVWXYZ" // a character counts as its place here, modulo 10
	sum := 0
	for i, weight := range [vinLength]int{8, 7, 6, 5, 4, 3, 2, 10, 0, 9, 8, 7, 6, 5, 4, 3, 2} {
		sum += strings.IndexByte(values, vin[i]) % 10 * weight
	}
	return "0123456789X"[sum%11]
}

func checkVIN(vin string) error {
	if len(vin) != vinLength || strings.Trim(vin, "0123456789"+letters) != "" {
		return fmt.Errorf("vin is %q: give %d capital letters and digits, with no I, O or Q", vin, vinLength)
	}
	return nil
}

// story is all that a scenario sets, and when, without its comments and layout.
func (s *Scenario) story() string {
	var text strings.Builder
	for _, st := range append([]step{{changes: s.car}}, s.timeline...) {
		fmt.Fprintln(&text, st.at, st.hold, st.every)
		for _, ch := range st.changes {
			fmt.Fprintln(&text, ch.key.name, ch.value)
		}
	}
	return text.String()
}
