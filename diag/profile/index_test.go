package profile_test

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"hvdiag/can"
	"hvdiag/diag/internal/vehicle"
	"hvdiag/diag/profile"
	"hvdiag/internal/testkit/reference"
	"hvdiag/replay"
)

var update = flag.Bool("update", false, "write the index of the built-in profiles again")

// The engine compiles a built-in profile only when the traffic fits its lines in the index.
func TestTheIndexIsThatOfTheProfiles(t *testing.T) {
	const path = "../internal/vehicle/index.go"
	profiles, err := profile.BuiltIn()
	if err != nil {
		t.Fatal(err)
	}
	want := []byte(`// Code generated from the built-in profiles by go generate. DO NOT EDIT.

package vehicle

// BuiltInTrails has a trail for each fingerprint of each built-in profile.
var BuiltInTrails = []Trail{
`)
	for _, p := range profiles {
		for _, trail := range p.Model().Trails(p.Name) {
			var cues []string
			for _, c := range trail.Cues {
				keys := strings.ReplaceAll(strings.Trim(fmt.Sprintf("%#x", c.Keys), "[]"), " ", ", ")
				cues = append(cues, fmt.Sprintf(`{[]Key{%s}, %s, "%s"}`, keys, lengths(c.Lengths), escaped(c.Reply)))
			}
			want = fmt.Appendf(want, "\t{%q, %v, []Cue{%s}},\n", p.Name, p.Monitor, strings.Join(cues, ", "))
		}
	}
	want = append(want, "}\n"...)
	if *update {
		if err := os.WriteFile(path, want, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if got, _ := os.ReadFile(path); !bytes.Equal(bytes.ReplaceAll(got, []byte("\r"), nil), want) {
		t.Error("a profile's recognise has changed: run go generate ./diag/internal/vehicle")
	}
}

func lengths(list []int) string {
	if list == nil {
		return "nil"
	}
	return fmt.Sprintf("%#v", list)
}

func escaped(text string) (out string) {
	for _, b := range []byte(text) {
		out += fmt.Sprintf(`\x%02X`, b)
	}
	return out
}

func TestOnlyTheProfileThatTheTrafficPointsToIsFound(t *testing.T) {
	for capture, want := range map[string]string{
		"tesla/vehicle-bus.csv": "tesla-3y", "kona/off-ready-off.csv": "hyundai-kona",
		"bmw-i3/shut-down.csv": "bmw-i3", "leaf/start-up.log": "nissan-leaf", "kona/obd-scan.csv": "",
	} {
		log, err := replay.Open(reference.Path(t, "captures/"+capture))
		if err != nil {
			t.Fatal(err)
		}
		scout, found := vehicle.NewScout(true, true), []string{}
		for f := new(can.Frame); log.ReadFrame(f) == nil; {
			found = append(found, scout.Take(f)...)
		}
		log.Close()
		if got := strings.Join(found, " "); got != want {
			t.Errorf("%s points to %q, want %q", capture, got, want)
		}
	}
}
