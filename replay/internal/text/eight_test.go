package text

import (
	"strconv"
	"testing"
)

func TestEightAgreesWithStrconv(t *testing.T) {
	for _, digits := range []string{"00000000", "99999999", "19283746", "fFaA09c5"} {
		for place := range len(digits) {
			for c := range 256 {
				word := []byte(digits)
				word[place] = byte(c)
				for base, read := range map[int]func(Eight) (uint32, bool){16: Eight.Hex, 10: Eight.Decimal} {
					for _, n := range []int{8, 3} {
						want, err := strconv.ParseUint(string(word[8-n:]), base, 32)
						if got, ok := read(EightAt(word, 8).Last(n)); ok != (err == nil) || ok && got != uint32(want) {
							t.Fatalf("the last %d of %q in base %d: got %d, %t", n, word, base, got, ok)
						}
					}
				}
			}
		}
	}
}
