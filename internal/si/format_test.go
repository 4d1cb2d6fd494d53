package si

import "testing"

func TestFormat(t *testing.T) {
	for _, c := range []struct {
		value      float64
		unit, want string
	}{
		{4330e3, "ohm", "4.33 MΩ"},
		{999.6e3, "ohm", "1.00 MΩ"},
		{0, "ohm", "0 Ω"},
		{1.76e-6, "F", "1.76 µF"},
		{370.44, "V", "370.4 V"},
		{-0.001, "V", "0.00 V"},
		{0.0202, "A", "20.2 mA"},
		{0.039, "s", "39.0 ms"},
		{3600, "s", "3600 s"},
		{17.5, "degC", "17.5 °C"},
		{3, "", "3"},
	} {
		if got := Format(c.value, c.unit); got != c.want {
			t.Errorf("Format(%v, %q) = %q, want %q", c.value, c.unit, got, c.want)
		}
	}
}
