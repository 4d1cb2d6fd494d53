package si

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

var (
	quantity = regexp.MustCompile(`^([-+]?(?:\d+\.?\d*|\.\d+))(?:[eE]([-+]?\d{1,3}))?\s*(\S*)$`)
	// exponents of the prefixes. Case matters only where it must: m is milli and M is mega.
	exponents = map[string]int{
		"": 0, "p": -12, "n": -9, "u": -6, "µ": -6, "μ": -6, "m": -3, "k": 3, "K": 3, "M": 6, "G": 9,
	}
	spellings = map[string][]string{"ohm": {"ohms", "ohm", "Ω", "\u2126", "r"}, "s": {"sec", "s"}}
	examples  = map[string]string{
		"V": "400 or 1.2V", "F": "6mF or 2.2uF", "s": "1.5s or 40ms", "ohm": "50, 27k or 1.2M",
	}
)

// Parse reads a number with an optional SI prefix and an optional unit, which must be the one given.
func Parse(text, unit string) (float64, error) {
	parts := quantity.FindStringSubmatch(strings.TrimSpace(text))
	if parts == nil || strings.Contains(text, ",") {
		return 0, fmt.Errorf("write a number with a decimal point, such as %s", examples[unit])
	}
	prefix := parts[3]
	for _, spelling := range append(spellings[unit], unit) {
		if cut := len(prefix) - len(spelling); cut >= 0 && strings.EqualFold(prefix[cut:], spelling) {
			prefix = prefix[:cut]
			break
		}
	}
	shift, known := exponents[prefix]
	if !known {
		return 0, fmt.Errorf("%q is not a prefix or the unit %s: write it like %s", parts[3], unit, examples[unit])
	}
	exponent, _ := strconv.Atoi(parts[2])
	value, _ := strconv.ParseFloat(parts[1]+"e"+strconv.Itoa(exponent+shift), 64)
	if size := math.Abs(value); size > 1e15 || (size != 0 && size < 1e-15) {
		return 0, fmt.Errorf("that is beyond any real circuit: write it like %s", examples[unit])
	}
	return value, nil
}
