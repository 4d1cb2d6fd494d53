package plain

import "testing"

func TestText(t *testing.T) {
	for in, want := range map[string]string{
		"25 °C <b>":        "25 °C <b>",
		"a\x1b[2Jb":        `a\x1b[2Jb`,
		"two\nlines":       `two\nlines`,
		"\u009b\u202eevil": `\u009b\u202eevil`,
		"caf\xe9":          `caf\xe9`,
	} {
		if got := Text(in); got != want {
			t.Errorf("Text(%q) = %q, want %q", in, got, want)
		}
	}
}
