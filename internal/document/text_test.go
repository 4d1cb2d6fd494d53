package document

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
)

func nameIn(text string) string {
	var got sample
	if err := Decode([]byte(text), 1, &got); err != nil {
		return err.Error()
	}
	return got.Name
}

func TestCodePages(t *testing.T) {
	save := func(e encoding.Encoding, text string) string {
		saved, err := e.NewEncoder().String("version: 1\n" + text + "\n")
		if err != nil {
			t.Fatal(err)
		}
		return saved
	}
	for _, name := range []string{"Größe über 25 °C", "Défaut où l’été – Peña", "Søren på Ærø", "Tensão não, ação",
		"città è 5 m²"} {
		for _, e := range []encoding.Encoding{charmap.Windows1252,
			unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)} {
			if got := nameIn(save(e, "name: "+name)); got != name {
				t.Errorf("%s in %v gives %s", name, e, got)
			}
		}
	}
	for name, e := range map[string]encoding.Encoding{
		"Батарея": charmap.Windows1251, "Μπαταρία": charmap.Windows1253, "电池": simplifiedchinese.GBK,
		"バッテリー": japanese.ShiftJIS, "Měření napětí": charmap.Windows1250, "Błąd ogniwa": charmap.Windows1250,
		"Yalıtım": charmap.Windows1254, "ザイズ": japanese.ShiftJIS, "平洞": japanese.ShiftJIS,
	} {
		if got := nameIn(save(e, "name: "+name)); !strings.HasPrefix(got, "line 2: ") ||
			!strings.Contains(got, "code page") {
			t.Errorf("%s in %v gives %s", name, e, got)
		}
		if got := nameIn(save(e, "name: pack # "+name)); got != "pack" {
			t.Errorf("a comment in %v gives %s", e, got)
		}
	}
}

func TestPastedText(t *testing.T) {
	const text = "version: 1\nname: my pack # a remark\ninner:\n  bytes: [1, 2]\n"
	for pasted, want := range map[string]string{
		strings.ReplaceAll(text, " ", "\u00A0"):             "my pack",
		strings.ReplaceAll(text, " ", "\xA0"):               "my pack",
		strings.ReplaceAll(text, "  ", "\u00A0 "):           "my pack",
		strings.ReplaceAll(text, ", ", ",\u00A0"):           "my pack",
		"version: 1\nname: Défaut:\u00A0pack\n":             "Défaut:\u00A0pack",
		"```yaml\r\n" + text + "```\r\n":                    "my pack",
		"\n~~~\n" + text + "~~~":                            "my pack",
		text + "```\n":                                      "my pack",
		"version: 1\nname: |\n  ```\n":                      "```\n",
		"```yaml\nversion: 1\nnam: x\n```":                  "line 3: there is no key",
		"Try this:\n```yaml\n" + text + "```\n":             "line 3: there is text outside the Markdown fence",
		"```yaml\n" + text + "```\nI hope that it helps.\n": "line 7: there is text outside the Markdown fence",
	} {
		if got := nameIn(pasted); !strings.HasPrefix(got, want) {
			t.Errorf("%q gives %q, want %q", pasted, got, want)
		}
	}
}
