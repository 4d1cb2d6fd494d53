package document

import (
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"
)

type sample struct {
	Version int           `yaml:"version"`
	Name    string        `yaml:"name"`
	Wait    time.Duration `yaml:"wait"`
	Bytes   []uint8       `yaml:"bytes"`
	Ratio   float64       `yaml:"ratio"`
	Inner   *sample       `yaml:"inner"`
}

func TestEncodingsAndLineEndings(t *testing.T) {
	const text = "version: 1\nname: 25 °C\nwait: 2s\n"
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	for _, saved := range []string{text, "\ufeff" + text, utf16, strings.ReplaceAll(text, "°", "\xb0"),
		strings.ReplaceAll(text, "\n", "\r\n"), "---\n" + text + "---\n"} {
		var got sample
		if err := Decode([]byte(saved), 1, &got); err != nil || got.Name != "25 °C" || got.Wait != 2*time.Second {
			t.Errorf("%q gives %+v, %v", saved, got, err)
		}
	}
}

var mistakes = map[string]string{
	"version: 1\nbytes: [256]":          "line 2: want a whole number of at most 8 bits",
	"version: 1\nbytes: [1.5]":          "line 2: want a whole number",
	"version: 1\nbytes: 1":              "line 2: want a list",
	"version: 1\nratio: 0,5":            `line 2: want a number (such as 0.5 or 6e6) here, not "0,5"`,
	"version: 1\nratio: .nan":           "line 2: want a number",
	"version: 1\ninner: {nam: x}":       `line 2: there is no key "nam" here: use version, name,`,
	"version: 1\ninner: &a {inner: *a}": "line 2: the file is too large, or an alias holds itself",
	"version: 1\n---\nversion: 1":       "more than one YAML document",
	"version: one":                      "line 1: version \"one\" is not one",
	"- version: 1":                      "not a YAML mapping",
}

func TestMistakes(t *testing.T) {
	for text, want := range mistakes {
		if err := Decode([]byte(text), 1, new(sample)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %s", text, err, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for text := range mistakes {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		var got sample
		if err := Decode(text, 1, &got); err == nil && got.Version != 1 {
			t.Errorf("version %d was accepted", got.Version)
		}
	})
}
