package catalogue

import (
	"os"
	"strings"
	"testing"

	"hvdiag/internal/testkit/reference"
	"hvdiag/internal/vocab"
)

func fixture(t testing.TB) []byte {
	t.Helper()
	text, err := os.ReadFile(reference.Fixture(t, "codes-1.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func TestVersion1Opens(t *testing.T) {
	list, err := Parse(fixture(t))
	if err != nil {
		t.Fatal(err)
	}
	if e := list.Find("P1234"); e.Joins != vocab.IsolationLow || e.Detail["location"] != "internal" || e.Known != FromMaker {
		t.Errorf("got %+v", e)
	}
	if list.Find("P130A") == nil || list.Find("P1310") == nil || list.Find("P1311") != nil || list.Find("4660") != nil {
		t.Error("a run must hold its own codes, and another name is no code from the bus")
	}
	if e := list.Find("fan_noisy"); e.Part != vocab.PartBattery || e.Effect != vocab.EffectNone || len(e.Steps) != 1 {
		t.Errorf("a member takes from its group only what it lacks: got %+v", e)
	}
	v := list.Find("SLAVE_w007").Values([]byte{7, 0x80, 0xFE, 0x07, 12})
	if len(v) != 4 || v[0].Number != 19 || v[1].Word != "code 3" || v[2].Word != "yes" || v[3].Word != "MASTER_a012" {
		t.Errorf("got %+v", v)
	}
	if v := list.Find("MASTER_a007").Values([]byte{7, 0x80, 0x80, 0, 0}); len(v) != 1 || v[0].Word != "left" {
		t.Errorf("no value may be invented: got %+v", v)
	}
}

func TestSpellingsShareAKey(t *testing.T) {
	seen := map[Key]string{}
	for _, spellings := range [][]string{
		{"BMS_a035", "bms_f035", "BMS a035", " BMS\u00a0A35 ", "bms-w035", "BMSa035", "BMS_a035_SW_Isolation"},
		{"BMS_a036", "BMS_a036_SW_HvpHvilFault"},
		{"HVP_w026", "HVP_a026"},
		{"PCS_a044_12vSupportRegulation", "pcs_a044"},
		{"CP_a035_latchMovement_1", "CP_a035"},
		{"P0AA6", "p0aa6-00", "P0AA600", "P0AA6:1A", "P 0AA6"},
		{"C0AA6"},
		{"21F0DF", "0x21f0df"},
		{"0432", "0432-11"},
		{"000432"},
	} {
		key := KeyOf(spellings[0])
		if other, taken := seen[key]; taken {
			t.Errorf("%s is taken for %s", spellings[0], other)
		}
		seen[key] = spellings[0]
		for _, s := range spellings {
			if KeyOf(s) != key {
				t.Errorf("%q gives %v, not %v", s, KeyOf(s), key)
			}
		}
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for codes, want := range map[string]string{
		`[]`:                           "no codes",
		`[{means: x, rank: info}]`:     "has no code",
		`[{code: P1234}]`:              "P1234: it has no rank",
		`[{code: P1234, rank: fautl}]`: "did you mean fault?",
		`[{code: P1234, rank: info, part: door}]`:                     `part is "door"`,
		`[{code: P1234, to: P1200, rank: info}]`:                      "no run",
		`[{code: A_a1, rank: info}, {code: A_w001_x, rank: info}]`:    "twice",
		`[{code: A_a1, rank: info, log: [{is: x, at: 60, bits: 8}]}]`: "within 64 bits",
		`[{code: A_a1, codes: [{code: A_a2, rank: info}]}]`:           "both code and codes",
	} {
		if _, err := Parse([]byte("version: 1\ncodes: " + codes)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", codes, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(fixture(f), []byte{1, 2, 3, 4, 5})
	f.Fuzz(func(t *testing.T, text, frame []byte) {
		list, err := Parse(text)
		if err != nil {
			return
		}
		for _, e := range list.Entries {
			if list.Find(e.Code) != e || len(e.Values(frame)) > len(e.Log) {
				t.Errorf("%s is lost, or has too many values", e.Code)
			}
		}
	})
}
