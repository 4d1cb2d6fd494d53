package si

import (
	"math"
	"testing"
)

func TestParse(t *testing.T) {
	for _, c := range []struct {
		text, unit string
		want       float64
	}{
		{"6mF", "F", 0.006}, {"2.18µF", "F", 2.18e-6}, {"2.18uf", "F", 2.18e-6}, {"1e-6", "F", 1e-6},
		{"1.2M", "ohm", 1.2e6}, {"1.2 MΩ", "ohm", 1.2e6}, {"492kohm", "ohm", 492e3}, {"50R", "ohm", 50}, {"5m", "ohm", 0.005},
		{"1.5s", "s", 1.5}, {"40ms", "s", 0.04}, {"-0.8V", "V", -0.8}, {".8kV", "V", 800},
	} {
		if got, err := Parse(c.text, c.unit); got != c.want || err != nil {
			t.Errorf("Parse(%q, %q) = %v, %v; want %v", c.text, c.unit, got, err, c.want)
		}
	}
	for _, text := range []string{"", "V", "1,5", "6mF", "NaN", "inf", "1e999", "4k7", "0x10"} {
		if got, err := Parse(text, "V"); err == nil {
			t.Errorf("Parse(%q, V) = %v, want an error", text, got)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("1.2 MΩ")
	f.Add("-4e3k")
	f.Fuzz(func(t *testing.T, text string) {
		if v, err := Parse(text, "ohm"); err == nil && (math.IsNaN(v) || math.IsInf(v, 0)) {
			t.Errorf("Parse(%q) = %v", text, v)
		}
	})
}
