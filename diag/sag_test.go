package diag_test

import (
	"encoding/binary"
	"math"
	"strings"
	"testing"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/internal/testkit/reference"
)

func fed(t *testing.T, frames []can.Frame) *diag.Snapshot {
	t.Helper()
	engine := newEngine(t, diag.Options{})
	for i := range frames {
		engine.Feed(&frames[i])
	}
	return engine.Snapshot()
}

const teslaDrive, leafDrive = "captures/tesla/scanmytesla-drive.txt", "captures/leaf/polled-cells.log"

// The figures were worked out independently. A cut may give none, but never one that its error does not cover.
func TestRealPackResistance(t *testing.T) {
	for name, want := range map[string]float64{teslaDrive: 0.072, leafDrive: 0.050} {
		frames := capture(t, name)
		got := fed(t, frames).Reading("pack.resistance")
		if got.State != diag.Valid || math.Abs(got.Number-want) > 0.1*want || got.Error <= 0 {
			t.Errorf("%s: %v, want %v", name, got, want)
		}
		t.Logf("%s: %v", name, got)
		for from := range 8 {
			for to := from + 1; to <= 8; to++ {
				got := fed(t, frames[from*len(frames)/8:to*len(frames)/8]).Reading("pack.resistance")
				if got.State == diag.Valid && math.Abs(got.Number-want) > got.Error+0.15*want {
					t.Errorf("%s, eighths %d to %d: %v, want %v", name, from, to, got, want)
				}
			}
		}
	}
}

// A finding stays in a snapshot once it has been present, so a cut from each start covers every end.
func TestRealCarsHaveNoWeakPart(t *testing.T) {
	starts := 3
	if reference.IsLong() {
		starts = 40
	}
	for _, name := range []string{
		teslaDrive, leafDrive, "captures/leaf/start-up.log", "captures/tesla/vehicle-bus.csv",
		"captures/tesla/hv-bus-parked.csv", "captures/tesla/scanmytesla-charging.txt", "corpus/savvycan/GVRET_Log.csv",
		"captures/bmw-i3/start-charging.csv", "captures/bmw-i3/shut-down.csv", "captures/kona/off-ready-off.csv",
		"captures/kona/obd-scan.csv",
	} {
		frames := capture(t, name)
		for start := range starts {
			s := fed(t, frames[start*len(frames)/starts:])
			if s.Finding("battery.weak_brick") != nil || s.Finding("isolation.falling") != nil {
				t.Errorf("%s from %d of %d: %v", name, start, starts, s.Findings)
			}
		}
	}
}

func TestRealLeafCellsAreAlikeInResistance(t *testing.T) {
	s := fed(t, capture(t, leafDrive))
	if len(s.Sag.Bricks) != 96 {
		t.Fatalf("%d bricks have a resistance", len(s.Sag.Bricks))
	}
	for _, b := range s.Sag.Bricks {
		if b.State != diag.Valid || b.Number < 70 || b.Number > 115 {
			t.Errorf("%s: %v", b.Label, b)
		}
	}
}

func TestRealParkedCarSaysWhatLoadItLacks(t *testing.T) {
	s := fed(t, capture(t, "captures/tesla/vehicle-bus.csv"))
	if s.Verdict != diag.Pass || !strings.Contains(s.Sag.Lacks, "firm acceleration") || s.Reading("pack.resistance").State == diag.Valid {
		t.Errorf("%s, with %v: %q", s.Verdict, s.Reading("pack.resistance"), s.Sag.Lacks)
	}
}

// The real drive, with its lowest brick made to sag by 1.5 mΩ more. That is three times the rest: it has only 148 A.
func TestRealDriveWithABrickEdited(t *testing.T) {
	frames, amperes := capture(t, teslaDrive), 0.0
	for i := range frames {
		switch f := &frames[i]; {
		case f.ID == 0x132 && f.Len == 8:
			amperes = -0.1 * float64(int16(binary.LittleEndian.Uint16(f.Data[2:])))
		case f.ID == 0x332 && f.Data[0]&3 == 1 && amperes > 0:
			lowest := float64(binary.LittleEndian.Uint16(f.Data[2:]) & 0xFFF)
			put(f, 16, 12, lowest-amperes*1.5e-3/0.002)
			put(f, 40, 7, 36)
		}
	}
	found := fed(t, frames).Finding("battery.weak_brick")
	if found == nil || found.Detail["brick"].Number != 37 || math.Abs(found.Detail["resistance_ratio"].Number-3) > 0.5 {
		t.Errorf("got %+v", found)
	}
}
