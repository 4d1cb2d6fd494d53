package profile_test

import (
	"fmt"
	"slices"
	"testing"

	"hvdiag/diag/profile"
)

// vinPages returns the three frames in which a Tesla broadcasts 17 characters.
func vinPages(vin string) (frames []string) {
	for page := range slices.Chunk([]byte("\x00\x00\x00\x00"+vin), 7) {
		frames = append(frames, fmt.Sprintf("405#%02X%X", 0x10+len(frames), page))
	}
	return frames
}

func TestABroadcastVIN(t *testing.T) {
	tesla, err := profile.Load("tesla-3y")
	if err != nil {
		t.Fatal(err)
	}
	const one, other = "5YJ3E1EA0KF000001", "5YJ3E7EB1MF999992"
	a, b := vinPages(one), vinPages(other)
	for _, c := range []struct {
		name, want string
		frames     []string
	}{
		{"two rounds", one, slices.Concat(a, a)},
		{"from the middle", one, slices.Concat(a[1:], a)},
		{"a page missing", "", slices.Repeat(a[:2], 5)},
		{"another car's first page", "", slices.Concat(a, a, b[1:2])},
		{"another car", other, slices.Concat(a, a, b, b)},
		{"a letter that no VIN has", "", slices.Repeat(vinPages("5YJ3E1EA0KF00000O"), 3)},
		{"a terminal's escape", "", slices.Repeat(vinPages("5YJ3E1EA0K\x1b[2J001"), 3)},
		{"a blank part", "", slices.Repeat(vinPages("00000000000000000"), 3)},
	} {
		if got := run(t, tesla, c.frames...).VIN; got != c.want {
			t.Errorf("%s: VIN %q, want %q", c.name, got, c.want)
		}
	}

	first, second := slices.Repeat(a, 3), slices.Repeat(b, 4)
	for swap := range first {
		frames := slices.Concat(first[:swap], second[swap:])
		for end := range frames {
			if got := run(t, tesla, frames[:end]...).VIN; got != "" && got != one && got != other {
				t.Errorf("cars swapped after %d frames: after %d the VIN is %s", swap, end, got)
			}
		}
	}
}
