package profile_test

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/diag/profile"
	"hvdiag/internal/testkit/reference"
)

func loadText(t testing.TB, text string) (*profile.Profile, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "mine.yaml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return profile.Load(path)
}

func run(t testing.TB, p *profile.Profile, frames ...string) *diag.Snapshot {
	t.Helper()
	engine, err := diag.New(diag.Options{Profiles: []*profile.Profile{p}})
	if err != nil {
		t.Fatal(err)
	}
	for i, text := range frames {
		f, err := can.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		f.Time = time.Duration(i) * 100 * time.Millisecond
		engine.Feed(&f)
	}
	return engine.Snapshot()
}

func TestEveryBuiltInProfileLoadsAndSoDoesItsCopy(t *testing.T) {
	for _, name := range profile.Names() {
		p, err := profile.Load(name)
		if err != nil {
			t.Fatal(err)
		}
		if p.Name != name || len(p.Warnings) > 0 {
			t.Errorf("%s is called %s, with warnings %q", name, p.Name, p.Warnings)
		}
		run(t, p) // the engine has checks of its own
		text, _ := profile.Text(name)
		copied, err := loadText(t, string(text))
		if err != nil {
			t.Fatal(err)
		}
		if !reflect.DeepEqual(copied.Messages, p.Messages) || !reflect.DeepEqual(copied.Readings(), p.Readings()) || string(copied.Bindings) != string(p.Bindings) {
			t.Errorf("the copy of %s differs", name)
		}
	}
}

func TestAProfileOfVersion1(t *testing.T) {
	p, err := profile.Load(reference.Fixture(t, "profile-1"))
	if err != nil {
		t.Fatal(err)
	}
	const status = "100#AC0D9CFF02000067" // 350 V, -10 A, closed
	s := run(t, p, status, "101#E40CEE0C", "7E8#0462010164", "100#AC0D9CFF02000000", "101#E40CEE0C", status)
	for name, want := range map[string]string{
		"pack.voltage": "350.0 V", "pack.current": "-10.0 A", "pack.soh": "at least 100.0 %", "contactor.set": "closed",
		"pyro.status": "ok", "brick.voltage_max": "3.310 V", "hvil.status": "this car does not report it",
	} {
		if got := s.Reading(name).String(); got != want {
			t.Errorf("%s is %s, want %s", name, got, want)
		}
	}
	if !s.Recognised || s.Dropped != 1 || s.Limits.BrickMax != 3.67 || !p.Has("pyro") || len(p.Polls) != 1 || len(p.Bindings) == 0 {
		t.Errorf("recognised %v, %d dropped, profile %+v", s.Recognised, s.Dropped, p)
	}
}

const small = `version: 1
name: mine
dbc: [a.dbc]
files:
  a.dbc: |
    BO_ 256 M: 8 X
     SG_ a : 0|8@1+ (1,0) [0|0] "" X
     SG_ range : 8|8@1+ (1,0) [0|0] "" X
    BO_ 257 Absent: 8 X
     SG_ b : 0|8@1+ (1,0) [0|0] "" X
    VAL_ 256 a 6 "SIX" 255 "SNA" ;
`

func TestExpressions(t *testing.T) {
	for expression, want := range map[string]string{
		"M.a * 10 + M.range / 4":                   "60.5 V",
		"(M.a & 0x4) - -1":                         "5.00 V",
		`M.a == "SIX"`:                             "1.00 V",
		"M.a + Absent.b":                           "not available",
		"M.a > 1 || Absent.b > 1":                  "1.00 V",
		"M.a > 9 || Absent.b > 1":                  "not available",
		"M.a > 9 && Absent.b > 1":                  "0.00 V",
		"M.a + !Absent.b":                          "not available",
		"pick(Absent.b > 1, 1, M.a)":               "6.00 V",
		"M.a / 0":                                  "implausible",
		"M.a * 1000":                               "implausible",
		"M.a * 0 + !seen(Absent) + count(M)":       "3.00 V",
		"M.a * 0 + repeats(M.a) + valid(M.a)":      "2.00 V",
		"M.a * 0 + (steady(M.range) < 0.05)":       "1.00 V",
		"M.a * 0 + highest(M.range)":               "9.00 V",
		`M.a * 0 + valid(contactor.set == "open")`: "0.00 V",
	} {
		p, err := loadText(t, small+"readings:\n  pack.voltage: '"+expression+"'\n")
		if err != nil {
			t.Fatal(err)
		}
		if got := run(t, p, "100#0609000000000000", "100#0602000000000000").Reading("pack.voltage").String(); got != want {
			t.Errorf("%s is %s, want %s", expression, got, want)
		}
	}
}

const ecu = "ecus: [{name: battery, request: 0x7E4, response: 0x7EC}]\n"

var mistakes = map[string]string{
	"ecus: [{name: battery, request: 0x7E4}]":                                          `line 12: an ECU needs a name, and the ids`,
	"ecus: [{name: a, request: 1, response: 2, codes: [14 FF FF FF]}]":                 `line 12: a request for trouble codes begins with 19 02`,
	"ecus: [{name: a, request: 1, response: 2, vin: 10 03}]":                           `line 12: a request for the VIN is`,
	"ecus: [{name: a, request: 1, response: 2, codes: [0x19]}]":                        `line 12: want a request here, as bytes in hex`,
	"replies: {R: {read: 22 01 01}}":                                                   `line 12: there is no ECU ""`,
	ecu + "replies: {R: {read: 2E 01 01}}":                                             `line 13: R needs a read of service 22, 21 or 01`,
	ecu + "replies: {R: {read: 22 01 01, ecu: batery}}":                                `line 13: there is no ECU "batery"`,
	ecu + "replies: {M: {read: 22 01 01}}":                                             `line 13: a DBC file has a message M too`,
	ecu + "replies: {R: {read: 21 01, fields: {a: {size: 2}}}}":                        `line 13: a needs a byte from 2 on`,
	ecu + "replies: {R: {read: 21 01, lengths: [3], fields: {a: {byte: 2, size: 2}}}}": `line 13: the fields of R need 4 bytes`,
	ecu + "replies: {R: {read: 21 01, bricks: {byte: 2, first: 1, last: 999}}}":        `line 13: bricks need first and last`,
	"vin: {message: M, pages: [1, 2]}":                                                 `line 12: a VIN needs a message of up to 8 bytes, and up to 6 pages`,
	"reading:\n  pack.voltage: M.a":                                                    `line 12: there is no key "reading" here: use version,`,
	"readings:\n  pack.volts: M.a":                                                     `line 13: a profile cannot give "pack.volts": the nearest are`,
	"readings:\n  pack.voltage: N.a":                                                   `line 13: the DBC files have no message "N": use one of M, Absent`,
	"readings:\n  pack.voltage: M.c":                                                   `line 13: M has no signal "c": use one of a, range`,
	"readings:\n  pack.voltage: a":                                                     `line 13: "a" alone names nothing: write a signal as Message.signal`,
	"readings:\n  pack.voltage: M.a +":                                                 `line 13: cannot read the expression`,
	"readings:\n  pack.voltage: 400":                                                   `line 13: pack.voltage would rest on no signal`,
	"readings:\n  pack.voltage: sqrt(M.a)":                                             `line 13: there is no function sqrt`,
	"readings:\n  pack.voltage: {value: M.a, scale: 2}":                                `line 13: there is no key "scale" here: use value,`,
	"readings:\n  pack.voltage: {value: M.a, when: M.a, hold: 2}":                      `line 13: want a time with its unit`,
	"readings:\n  pack.voltage:\n    value: M.a\n    when: !seen(M)":                   `line 15: YAML reads the leading ! as a tag`,
	"readings:\n  pack.voltage: M.a\n  pack.voltage: M.a":                              `line 14: "pack.voltage" is there twice`,
	"readings:\n  pack.voltage:":                                                       `line 13: pack.voltage has no source`,
	"readings:\n  contactor.set: M.a":                                                  `line 13: contactor.set is a word: map`,
	"readings:\n  contactor.set: {value: M.a, states: {0: shut}}":                      `line 13: contactor.set cannot be "shut": use one of open,`,
	"readings:\n  contactor.set: {value: M.a, states: {ON: open}}":                     `line 13: a has no value "ON": use one of SIX, SNA`,
	"readings:\n  contactor.set: {is: open, states: {SIX: open}}":                      `line 13: a source of contactor.set needs either a value`,
	"limits: {weld: 3}":                                                                `line 12: there is no limit "weld": use one of`,
	"parts: [flux]":                                                                    `line 12: there is no part "flux"`,
	"circuit: {precharge_ohm: 50R}":                                                    `line 12: want a number`,
	"circuit: {precharge_ohm: -50}":                                                    `precharge_ohm is under 0`,
	"messages:\n  M: {checksum: {kind: crc16}}":                                        `line 13: checksum kind "crc16": use crc8, sum or xor`,
	"bricks: [{value: M.a, first: 1, last: 2}]":                                        `line 12: each brick needs one signal of its own`,
	"alerts: {ranks: [{match: [X]}]}":                                                  `line 12: no alert's name begins with "X"`,
	"\treadings: {}":                                                                   `check the indentation (blanks, not tabs)`,
}

func TestMistakesGetTheirLineAndCure(t *testing.T) {
	for text, want := range mistakes {
		if _, err := loadText(t, small+text+"\n"); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%q gives %v, want %s", text, err, want)
		}
	}
	for text, want := range map[string]string{
		"":                                 "it is empty",
		"name: x":                          "it has no version",
		"version: 2":                       "upgrade hvdiag",
		"BO_ 1 M: 8 X\n SG_ a : 0|8":       "this is not YAML",
		"version: 1\nname: x\ndbc: [none]": "line 3: cannot read the DBC file",
	} {
		if _, err := loadText(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %s", text, err, want)
		}
	}
}

func FuzzLoad(f *testing.F) {
	for text := range mistakes {
		f.Add(small + text)
	}
	for _, name := range []string{"bmw-i3", "nissan-leaf", "chevrolet-bolt"} {
		text, _ := profile.Text(name)
		f.Add(string(text))
	}
	f.Fuzz(func(t *testing.T, text string) {
		p, err := loadText(t, text)
		if err != nil {
			return
		}
		if _, err := diag.New(diag.Options{Profiles: []*profile.Profile{p}}); err == nil {
			run(t, p, "100#0609000000000000", "101#FF09000000000000", "1FA#416945F043434343", "1DB#FFA0C12A0000031E")
		}
	})
}
