package typo

import "testing"

func TestNearest(t *testing.T) {
	for typed, want := range map[string]string{
		"chek": "check", "chekc": "check", "CHECK": "check", "decdoe": "decode", "covnret": "convert", "smi": "sim",
		"drive": "", "x": "", "": "",
	} {
		if got := Nearest(typed, "check", "convert", "decode", "sim"); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", typed, got, want)
		}
	}
}
