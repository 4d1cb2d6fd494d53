package binding

import (
	"os"
	"slices"
	"strings"
	"testing"

	"hvdiag/can/isotp"
	"hvdiag/internal/plain"
	"hvdiag/internal/testkit/reference"
)

var known = []string{"clear-blocked-contactors", "feim", "backup", "replace-hvc"}

func fixture(t testing.TB) []byte {
	t.Helper()
	text, err := os.ReadFile(reference.Fixture(t, "bindings-1.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func TestVersion1(t *testing.T) {
	file, err := Parse("b.yaml", fixture(t), known)
	if err != nil {
		t.Fatal(err)
	}
	links := []isotp.Config{{Send: 0x602, Receive: 0x612, Pad: 0x55}, {Send: 0x18DA10F1, Receive: 0x18DAF110, Extended: true, Unpadded: true}}
	if file.Profile != "tesla-3y" || file.Simulator || file.ECUs[0].Link != links[0] || file.ECUs[1].Link != links[1] {
		t.Errorf("got %+v, %+v, %+v", file, file.ECUs[0], file.ECUs[1])
	}
	for name, want := range map[string][]string{
		"clear-blocked-contactors": {"bms: send 10 03", "bms: unlock level 05", "bms: send 31 01 12 34"},
		"backup": {"gateway: read vehicle (22 F1 90)", "bms: read serial (22 F0 13)", "bms: send 10 03",
			"bms: send 27 06 and a key", "bms: read bms 0100 (22 01 00)"},
		"replace-hvc": {"bms: send 11 01", "bms: restore bms 0100 and read it back"},
	} {
		var got []string
		for _, step := range file.Routines[name].All() {
			got = append(got, step.String())
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
	if got := file.Routines["clear-blocked-contactors"].Steps[2].Expect; string(got) != "\x71\x01\x12\x34\x01" {
		t.Errorf("expects % X", got)
	}
}

func TestErrorsGiveLineAndCure(t *testing.T) {
	const top = "version: 1\necus:\n"
	const head = top + "  bms: {request: 0x602, response: 0x612}\nroutines:\n  feim:\n    ecu: bms\n"
	const steps = head + "    steps:\n"
	for text, want := range map[string]string{
		"":                                 "b.yaml: it is empty",
		"\x00\x01":                         "not YAML",
		"- a":                              "not a YAML mapping",
		"ecus: {}":                         "it has no version",
		"later: key\nversion: 2":           "b.yaml: line 2: version 2 is newer",
		"version: one":                     "write version: 1",
		"version: 1\n---\nversion: 1":      "more than one",
		"version: 1\nkey-command: ./key":   `b.yaml: line 2: the file has no key "key-command"`,
		"version: 1\n\"\\e[2J\": 1":        `\x1b[2J`,
		"version: 1\nsimulator: perhaps":   "true or false",
		"version: 1\nroutines: {fiem: {}}": `no routine "fiem"`,
		strings.Repeat("#", MaxSize+1):     "over 1 MiB",

		top + "  bms: {request: 602, response: 612}":                 "b.yaml: line 3: request 602 could be decimal or hex",
		top + "  bms: {request: 0x602}":                              "needs both its ids",
		top + "  bms: {request: 0x602, response: 0x602}":             "one id for request and response",
		top + "  bms: {request: 0x602, response: 0x18DAF110}":        "one 11-bit and one 29-bit",
		top + "  bms: {request: 0x7DF, response: 0x7E8}":             "every ECU at once",
		top + "  bms: {request: 0x602, response: 0x612, pad: 0x100}": "from 0x00 to 0xFF",

		head:                                                     "b.yaml: line 5: feim has no steps",
		head + "    guards: []":                                  "b.yaml: line 7: a bindings file can set bytes, never guards",
		head + "    ecu: hvc":                                    "twice",
		head + "    steps: {send: 31}":                           "want a list",
		steps + "    - run: /bin/true":                           `b.yaml: line 8: a step has no key "run"`,
		steps + "    - {session: 3, unlock: 5}":                  "exactly one of",
		steps + "    - {ecu: hvc, session: 3}":                   `no ECU "hvc"`,
		steps + "    - unlock: 0x06":                             "the odd level",
		steps + "    - send: 31 1":                               "two digits each",
		steps + "    - send: ''":                                 "1 to 4095 bytes",
		steps + "    - send: 11 81":                              "asks for no reply",
		steps + "    - {send: 31 01, expect: 7F}":                "starts with 71",
		steps + "    - {unlock: 5, expect: 67}":                  "expect goes with",
		steps + "    - {send: 31 01, as: x}":                     "as names",
		steps + "    - restore: memory":                          "steps of a replacement",
		steps + "    - {read: 1, as: x}\n    - {read: 2, as: x}": `b.yaml: line 9: two reads are called "x"`,
	} {
		if _, err := Parse("b.yaml", []byte(text), known); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.200q: got %v, want %q", text, err, want)
		}
	}
}

func TestOnlyKnownRequestsCountAsHarmless(t *testing.T) {
	for request, want := range map[string]Effect{
		"\x22\xF1\x90": Reads, "\x10\x03": Prepares, "\x27\x05": Prepares,
		"\x10\x02": Acts, "\x11\x01": Acts, "\x14\xFF\xFF\xFF": Acts, "\x2E\x01\x00\x00": Acts, "\x04": Acts, "\xBA": Acts,
	} {
		if got := EffectOf([]byte(request)); got != want {
			t.Errorf("% X has effect %d, want %d", request, got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(fixture(f))
	f.Add([]byte("version: 1\necus: &a {x: *a}\nroutines: {feim: {steps: [[], ~, {send: [1]}]}}\n---\n"))
	f.Fuzz(func(t *testing.T, text []byte) {
		file, err := Parse("b.yaml", text, known)
		if err != nil {
			if plain.Text(err.Error()) != err.Error() {
				t.Fatalf("the error is not one plain line: %q", err)
			}
			return
		}
		for _, routine := range file.Routines {
			for _, step := range routine.All() {
				if text := step.String(); plain.Text(text) != text || step.Unlock == 0 && step.Restore == "" && len(step.Request) == 0 {
					t.Fatalf("took the step %+v", step)
				}
			}
		}
	})
}
