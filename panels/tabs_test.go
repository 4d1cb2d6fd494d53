package panels_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/diag"
	"hvdiag/panels"
)

// everySize checks that a tab shows the texts at all three sizes, and returns the smallest screen.
func everySize(t *testing.T, s *diag.Snapshot, tab panels.Tab, texts ...string) screen {
	t.Helper()
	read(s, large.of(tab)).shows(t, texts...)
	read(s, medium.of(tab)).shows(t, texts...)
	return read(s, small.of(tab)).shows(t, texts...)
}

func TestRealTesla(t *testing.T) {
	s := captured(t, "tesla/vehicle-bus.csv")
	everySize(t, s, panels.HighVoltage, "370.4 V", "DC link 370.9 V LIVE", "59.3 %", "positive closed", "negative closed", "✓ 4.33 MΩ", "PASS")
	everySize(t, s, panels.Devices, "3.858 V to 3.86", "✓ pyro fuse", "not seen: only some buses")
	everySize(t, s, panels.HVIL, "out ✓ 3.70 V", "lid ✓ 1.22 V", "3.24 to 3.96 V", "nodes 3", "no dropouts", "✓ loop closed")
	everySize(t, s, panels.Isolation, "✓ 4.33 MΩ", "185 kΩ (500 Ω/V)", "no estimate yet")
	everySize(t, s, panels.Precharge, "No precharge has been seen", "already closed")
	everySize(t, s, panels.Findings, "No findings", "No fault was found")

	parked := captured(t, "tesla/hv-bus-parked.csv")
	everySize(t, parked, panels.Isolation, "positive 5.0", "negative 5.0", "MΩ ±", "1.76 µF", "mJ, limit 200 mJ", "├")
	everySize(t, parked, panels.HighVoltage, "✓ 5.1").lacks(t, "no value")
	read(parked, large.of(panels.Devices)).shows(t, " 96 ", "spread")

	bench := captured(t, "tesla/controller-on-bench.csv")
	everySize(t, bench, panels.HVIL, "car says unknown", "charge-port loop OPEN").lacks(t, "✗ OPEN", "loop closed")
	everySize(t, bench, panels.Devices, "✗ HV battery") // its alerts are true of it
}

func TestOtherMakes(t *testing.T) {
	i3 := captured(t, "bmw-i3/start-charging.csv")
	everySize(t, i3, panels.HighVoltage, "precharge relay", "╱╲╱╲", "LIVE").lacks(t, "PCS", "pyro", "front")
	everySize(t, i3, panels.HVIL, "one flag", "✓ loop closed").lacks(t, "lid", "compressor")
	everySize(t, i3, panels.Precharge, "✓ ok 0:07.4", "τ fitted", "expected")
	read(i3, medium.of(panels.Devices)).shows(t, "CAC this car does not report it").lacks(t, "shunt", "HV controller")

	kona := captured(t, "kona/off-ready-off.csv")
	everySize(t, kona, panels.HVIL, "this car does not report it").lacks(t, "dropouts")
	everySize(t, kona, panels.HighVoltage, "DC link 335.0 V LIVE", "INCONCLUSIVE").lacks(t, "WELDED")
	everySize(t, kona, panels.Devices, "bricks stale").lacks(t, "to stale")
	everySize(t, kona, panels.Precharge, "closing").lacks(t, "openclos")
}

func TestLonePackAndLoneMonitor(t *testing.T) {
	everySize(t, loneLeaf(t), panels.HVIL, "✗ OPEN, somewhere", "FAULT")
	everySize(t, loneMonitor(t, 5000), panels.HighVoltage, "insulation monitor", "5.00 MΩ").lacks(t, "positive", "Precharge ─")
	everySize(t, loneMonitor(t, 5000), panels.Isolation, "5.00 MΩ", "chassis").lacks(t, "LEAK", "○")
	everySize(t, loneMonitor(t, 40), panels.Isolation, "✗ 40.0 kΩ, low", "LEAK ?", "side not known")
}

func TestNoVehicle(t *testing.T) {
	everySize(t, &diag.Snapshot{}, panels.HighVoltage, "No frame has come yet", "--bitrate")
	s := captured(t, "../corpus/python-can/logfile.asc")
	for _, tab := range tabs[:panels.Bus] {
		everySize(t, s, tab, "No vehicle recognised", "--profile").lacks(t, "✓")
	}
	read(s, large.of(panels.HighVoltage)).shows(t, "Heard", string(s.Messages[0].Last.AppendID(nil)))
	everySize(t, s, panels.Bus, fmt.Sprint(len(s.Messages), " messages"), "byte 0")
}

func TestConductors(t *testing.T) {
	// rails returns what the two rails are drawn with, right of the contactors.
	rails := func(s screen) string {
		x, top := s.find(t, "DC link")
		_, bottom := s.find(t, "negative")
		lines := strings.Split(string(s), "\n")
		return string([]rune{[]rune(lines[top+1])[x], []rune(lines[bottom-1])[x]})
	}
	asleep := engine(t, car("healthy"), toTheEnd)
	asleep.Advance(asleep.Now() + time.Minute)
	for _, c := range []struct {
		s           *diag.Snapshot
		rails, says string
	}{
		{simulated(t, "healthy"), "━━", "LIVE"},
		{simulated(t, "parked"), "──", "only a meter can prove it dead"},
		{simulated(t, "contactor.welded"), "━─", "may be joined to the pack"},
		{asleep.Snapshot(), "╌╌", "treat it as live"},
	} {
		if screen := read(c.s, small.of(panels.HighVoltage)).shows(t, c.says); rails(screen) != c.rails {
			t.Errorf("the rails are %s, want %s:\n%s", rails(screen), c.rails, screen)
		}
	}
	everySize(t, simulated(t, "contactor.welded", "notices: false", "positive: welded", "negative: welded"), panels.HighVoltage, "positive ✗ WELDED", "negative ✗ WELDED")
}

func TestStaleIsNeverCurrent(t *testing.T) {
	e := engine(t, car("healthy", "drive_rail: on"), toTheEnd)
	volts := e.Snapshot().Reading("pack.voltage").String()
	e.Advance(e.Now() + 10*time.Minute)
	s := e.Snapshot()
	for _, z := range sizes {
		for _, tab := range tabs[:panels.Precharge] {
			text := string(read(s, z.of(tab)).shows(t, "stale"))
			screen(strings.ReplaceAll(text, "was "+volts, "")).lacks(t, volts, "LIVE", "✓ closed", "✓ HV battery", "loop closed", "No leak")
		}
		read(s, z.of(panels.Bus)).shows(t, "silent", "stale: the last came", "was P")
	}
}

func TestTheBreakIsDrawnWhereItIs(t *testing.T) {
	for code, place := range map[string]string{"hvil.internal_open": "connectors", "hvil.vehicle_open": "compressor", "hvil.lid_open": "lid switch"} {
		s := simulated(t, code)
		for _, z := range sizes {
			screen := read(s, z.of(panels.HVIL))
			x, y := screen.find(t, "✗ OPEN")
			if px, py := screen.find(t, place); max(x-px, px-x) > 4 || max(y-py, py-y) > 6 || strings.Count(string(screen), "✗ OPEN") != 1 {
				t.Errorf("%s: the break is not at the %s alone:\n%s", code, place, screen)
			}
		}
	}
	if screen := read(simulated(t, "hvil.vehicle_or_lid_open"), small.of(panels.HVIL)); strings.Count(string(screen), "✗ OPEN?") != 2 {
		t.Errorf("both suspects should be marked:\n%s", screen)
	}
	everySize(t, simulated(t, "hvil.inverter_open"), panels.HVIL, "✗ open", "✓ closed", "HVIL over CAN").lacks(t, "✗ OPEN")
	three := simulated(t, "hvil.inverter_open")
	three.Readings = append(three.Readings, diag.Reading{Name: "hvil.inverter_third", State: diag.Valid, Value: diag.Value{Word: "missing"}})
	everySize(t, three, panels.HVIL, "front", "rear", "third", "✗ open", "✓ closed", "✗ missing")
	everySize(t, simulated(t, "healthy", "inverters: 1"), panels.HighVoltage, "rear").lacks(t, "front", "third")
}

func TestDropoutsStay(t *testing.T) {
	s := engine(t, car("flapping"), 17*time.Second).Snapshot()
	screen := everySize(t, s, panels.HVIL, "✗ 3 dropouts", "▲ WAS OPEN", "✓ loop closed")
	_, y := screen.find(t, "3 dropouts")
	if strip := strings.Split(string(screen), "\n")[y]; strings.Count(strip, "·▇") != 3 {
		t.Errorf("the strip should have three marks: %s", strip)
	}
	s.At, s.Loop.Spans = time.Hour, []diag.Span{{From: time.Minute, To: time.Minute}}
	everySize(t, s, panels.HVIL, "▇")
}

func TestTheLeakIsDrawnWhereItIs(t *testing.T) {
	s := simulated(t, "isolation.low")
	everySize(t, s, panels.Isolation, "Leak inside the pack, near brick 82")
	for _, c := range []struct {
		location, pole string
		left, above    bool
	}{{"internal", "positive", true, true}, {"internal", "negative", true, false}, {"external", "positive", false, true}, {"external", "negative", false, false}} {
		s.Leak = diag.Leak{Level: "low", Location: c.location, Pole: c.pole}
		for _, z := range sizes {
			screen := read(s, z.of(panels.Isolation)).shows(t, c.pole+" pole")
			x, y := screen.find(t, " LEAK ")
			gap, _ := screen.find(t, "○ ╱ ○")
			if _, chassis := screen.find(t, "═ chassis"); (x < gap) != c.left || (y < chassis) != c.above || y == chassis {
				t.Errorf("%+v is drawn as\n%s", c, screen)
			}
		}
	}
}

func TestAttempts(t *testing.T) {
	everySize(t, simulated(t, "precharge.closed_early"), panels.Precharge, "✗ closed early", "closed at", "needs 90.0 %", "relay", "pack", "expected")
	s, v := simulated(t, "precharge.repeated"), small.of(panels.Precharge)
	if rows := panels.Draw(s, v).Rows; rows != len(s.Precharges) || rows < 6 {
		t.Fatalf("%d rows for %d attempts", rows, len(s.Precharges))
	}
	for v.Row = range s.Precharges {
		start := s.Precharges[len(s.Precharges)-1-v.Row].Start
		read(s, v).shows(t, fmt.Sprintf("Link voltage, from 0:%04.1f", start.Truncate(100*time.Millisecond).Seconds()))
	}
	v.Theme.NoColor = true
	if screen := read(simulated(t, "healthy-bench"), v); strings.Count(string(screen), "░") < 20 {
		t.Errorf("without colour the expected band should be dotted:\n%s", screen)
	}
}

func TestDevices(t *testing.T) {
	s, v := simulated(t, "contactor.welded", "positive: ok", "fast_positive: welded"), small.of(panels.Devices)
	var names []string
	for v.Row = range panels.Draw(s, v).Rows {
		names = append(names, panels.Device(s, v.Row))
		read(s, v).shows(t, "▸")
	}
	if want := strings.Fields("battery hvc pyro shunt contactors pcs rear_drive front_drive compressor fastcharge charge_port"); !slices.Equal(names, want) {
		t.Errorf("the devices are %v, want %v", names, want)
	}
	if v.Row = panels.Locate(s, "contactor.welded").Row; names[v.Row] != "fastcharge" {
		t.Errorf("a fast-charge weld is located at %s", names[v.Row])
	}
	read(s, v).shows(t, "▸✗ fast charge", "welded")
	read(s, small.of(panels.HighVoltage)).shows(t, "WELDED").lacks(t, "positive ✗ WELDED")
}

func TestHeatMap(t *testing.T) {
	s := simulated(t, "battery.brick_undervoltage")
	everySize(t, s, panels.Devices, "↓ 37: 2.29")
	read(s, large.of(panels.Devices)).shows(t, "✗37", " 96 ")
	s.Bricks[36].State = diag.Stale
	read(s, large.of(panels.Devices)).shows(t, "stale").lacks(t, "✗37", "↓ 37")
}

func TestFindings(t *testing.T) {
	s := simulated(t, "hvil.lid_open")
	everySize(t, s, panels.Findings, "✗ hvil.lid_open", "↳ ✗ contactor.blocked", "Next steps")
	v, scrolled := small.of(panels.Findings), screen("")
	for v.Line = range panels.Draw(s, v).Lines {
		scrolled += read(s, v)
	}
	scrolled.shows(t, "Evidence", "loop voltage out 9.00 V 2.16 to 2.64 V", "the car powers off", "detail")
	v.Row, v.Line = 1, 0
	read(s, v).shows(t, "It follows from hvil.lid_open")
	v.Row = len(s.Findings)
	read(s, v).shows(t, "contactors blocked")
}

// The smallest screen has room for the step that mends it, after the caution.
func TestSmallCardKeepsTheRealStep(t *testing.T) {
	read(simulated(t, "hvil.lid_open"), small.of(panels.HVIL)).shows(t, "prove a part dead with a meter", "lid is fitted")
}

func TestBus(t *testing.T) {
	s, v := simulated(t, "healthy", "drive_rail: on"), medium.of(panels.Bus)
	if rows := panels.Draw(s, v).Rows; rows != len(s.Messages) {
		t.Errorf("%d rows for %d messages", rows, len(s.Messages))
	}
	for _, v.Search = range []string{"20a", "0x20A", "hvp_contactorstate"} {
		read(s, v).shows(t, "1 of", "▸ 20A HVP_contactorState 1 Hz")
	}
	v.Search = "di_gear"
	if body := panels.Draw(s, v); body.Rows != 1 || body.Lines != 1 {
		t.Errorf("a signal's name finds %d messages and %d signals", body.Rows, body.Lines)
	}
	if screen := read(s, v).shows(t, "▸ DI_gear P", "╭ DI_gear"); !strings.ContainsFunc(string(screen), func(r rune) bool { return r > 0x2800 && r <= 0x28ff }) {
		t.Errorf("nothing is plotted:\n%s", screen)
	}
	v.Search = "no such"
	read(s, v).shows(t, "0 of", "No message has that")
}

func TestClicks(t *testing.T) {
	s := simulated(t, "hvil.lid_open", "drive_rail: on")
	for _, c := range []struct {
		tab  panels.Tab
		text string
		want panels.Target
	}{
		{panels.HighVoltage, "open contactors", panels.Target{Key: "o"}},
		{panels.HighVoltage, "✗ lid open", panels.Target{Tab: panels.HVIL}},
		{panels.HighVoltage, "PCS", panels.Target{Tab: panels.Devices, Row: 5}},
		{panels.HighVoltage, "Next", panels.Target{Tab: panels.Findings}},
		{panels.Devices, "✓ pyro fuse", panels.Target{Tab: panels.Devices, Row: 2}},
		{panels.Findings, "contactor.blocked", panels.Target{Tab: panels.Findings, Row: 1}},
		{panels.Bus, "132", panels.Target{Tab: panels.Bus, Row: 1}},
		{panels.Bus, "DI_hvil", panels.Target{Tab: panels.Bus, Line: 1}},
	} {
		for _, z := range sizes {
			v := z.of(c.tab)
			v.Actions = []panels.Action{{Key: "o", Label: "open contactors"}}
			if got, ok := panels.Draw(s, v).At(read(s, v).find(t, c.text)); !ok || got != c.want {
				t.Errorf("at %v a click on %q gives %+v, want %+v", z, c.text, got, c.want)
			}
		}
	}
	if got, ok := panels.Draw(s, small.of(panels.Isolation)).At(0, 0); ok {
		t.Errorf("a click on nothing gives %+v", got)
	}
}

func TestTheCardNamesTheCause(t *testing.T) {
	everySize(t, simulated(t, "contactor.stuck_open"), panels.HighVoltage, "refuses to close", "Cause")
	everySize(t, simulated(t, "pyro.blown"), panels.HighVoltage, "✗ HV battery", "bricks stay live", "pyro fuse has fired")
}

func TestTheRightPartIsMarked(t *testing.T) {
	everySize(t, simulated(t, "ecu.silent"), panels.Devices, "▲ PCS", "▲ silent")
	everySize(t, simulated(t, "hvil.inverter_open"), panels.Devices, "✗ front drive", "✓ rear drive")
	everySize(t, simulated(t, "lv.low"), panels.HighVoltage, "earlier").lacks(t, "…")
}
