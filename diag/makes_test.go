package diag_test

import (
	"encoding/hex"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
)

// sealed gives a Leaf frame its CRC.
func sealed(f can.Frame) can.Frame {
	crc := 0
	for _, b := range f.Data[:7] {
		for bit := 7; bit >= 0; bit-- {
			if top := crc>>7 ^ int(b>>bit)&1; top == 1 {
				crc = crc<<1&0xFF ^ 0x85
			} else {
				crc = crc << 1 & 0xFF
			}
		}
	}
	f.Data[7] = byte(crc)
	return f
}

var leafPack = []sender{steady(0.01, "1DC#0000000000000000"), steady(0.1, "55B#BBC05500DFC0104E"), steady(0.5, "5BC#1BC3262B67464032")}

// leafDay is the published start-up and shut-down of a 24 kWh Leaf. The published frames stand as they are.
func leafDay(glitch func(t float64, f *can.Frame)) []can.Frame {
	const stop = 8
	return traffic(14, append(leafPack,
		sender{0.01, 0.004, func(t float64) (f can.Frame) {
			switch f = frame("1DB#FFA0C12A0000031E"); {
			case t < 0.14:
				f = frame("1DB#7FE0FFC6000000DE")
			case t < 0.41:
				f = sealed(with("1DB#0000FFC600000000", 29, 1, 1))
			case t < 0.85:
				f = sealed(frame("1DB#0000FFEA00000000"))
			case t > stop+1.8:
				f = sealed(with("1DB#FFA0C12A0000031E", 27, 1, 0))
			}
			glitch(t, &f)
			return f
		}},
		sender{0.01, 0.006, func(t float64) can.Frame {
			switch {
			case t < 0.42 || t > stop+0.5:
				return sealed(with("1D4#A06D000082467091", 46, 1, 0))
			case t < 1.096 || t > stop:
				return frame("1D4#A06D000082467091")
			}
			return frame("1D4#F70700000746705D")
		}},
		sender{0.01, 0.002, func(t float64) can.Frame {
			link := 388 - 368*math.Exp(-max(t-0.724, 0)/0.04)
			if t < 0.03 {
				link = 510
			} else if t > stop+0.1 {
				link = max(388-(t-stop-0.1)*210, 46)
			}
			return sealed(with("1DA#460000000001024F", 0, 8, link/2))
		}})...)
}

func TestLeafStartsAndStops(t *testing.T) {
	r := diagnose(t, leafDay(func(float64, *can.Frame) {})).is("nissan-leaf", diag.Pass).finds().
		reads("pack.voltage", 386, 0).reads("pack.current", 1.5, 0).reads("pack.soc", 75.1, 0).reads("pack.soh", 51, 0).
		reads("pack.temperature_max", 3, 0)
	within(t, "τ", r.precharged("ok").Tau, 0.04, 0.004)
	if r.Dropped != 0 {
		t.Errorf("%d frames fail their CRC", r.Dropped)
	}
}

func TestLeafDropoutCountsOnlyWithItsCRC(t *testing.T) {
	dropout := func(seal bool) result {
		return diagnose(t, leafDay(func(t float64, f *can.Frame) {
			if t > 5 && t < 5.01 {
				if put(f, 27, 1, 0); seal {
					*f = sealed(*f)
				}
			}
		}))
	}
	dropout(true).finds("hvil.open")
	if r := dropout(false).finds(); r.Dropped != 1 {
		t.Errorf("%d frames dropped", r.Dropped)
	}
}

func TestALeafThatNeverCameUpHasNoShutDownToExcuseItsInterlock(t *testing.T) {
	parked := func(closedUntil float64) result {
		return diagnose(t, traffic(10, append(leafPack, steady(0.01, sealed(with("1D4#A06D000082467091", 46, 1, 0)).String()),
			sender{0.01, 0, func(t float64) can.Frame {
				if t < closedUntil {
					return frame("1DB#FFA0C12A0000031E")
				}
				return sealed(frame("1DB#0000C10200000000")) // no permission and no complaint
			}})...))
	}
	parked(0).finds("hvil.open")
	parked(3).finds("hvil.open")
	parked(10).finds()
}

// Without the inverter's message the link comes in steps of 4 V, each sent twice.
func TestAnI3sOwnCoarseLinkIsNoEarlyClose(t *testing.T) {
	frames := slices.DeleteFunc(capture(t, "captures/bmw-i3/start-charging.csv"), func(f can.Frame) bool { return f.ID == 0x100 })
	if p := diagnose(t, frames).finds().precharged("ok"); p.Tau != 0 {
		t.Errorf("τ is %v from four measurements", p.Tau)
	}
}

func TestLonePacksWithTheInterlockOpen(t *testing.T) {
	leaf := diagnose(t, traffic(3, append(leafPack, steady(0.01, "1DB#0004C262000003B6"))...)).
		is("nissan-leaf", diag.Fail).finds("hvil.open").reads("pack.voltage", 388.5, 0)
	if f := leaf.Findings[0]; len(f.Routines) > 0 || strings.Contains(strings.Join(f.NextSteps, " "), "force-hvil") {
		t.Errorf("a Leaf has no routines, but is told: %v", f.NextSteps)
	}

	i3 := []sender{steady(0.01, "112#0020B20EB6710500"), steady(0.2, "431#0600000000000000"), steady(0.2, "432#000000006C000000")}
	diagnose(t, traffic(6, append(i3, steady(1, "1FA#414A46F34B4C4B4C"))...)).is("bmw-i3", diag.Fail).finds("hvil.open", "contactor.blocked")
	i3[0] = steady(0.01, "112#0020B20EB671055E") // the link is up
	diagnose(t, traffic(6, append(i3, steady(1, "1FA#456585F043424243"))...)).is("bmw-i3", diag.Warn).finds("isolation.degraded")
	diagnose(t, traffic(6, append(i3, sender{1, 0, func(t float64) can.Frame {
		if t == 3 {
			return frame("1FA#AAAAAAAAAAAAAAAA") // one corrupt frame
		}
		return frame("1FA#456545F043434343")
	}})...)).finds()
}

// segmented gives a reply as ISO-TP frames on 0x7EC.
func segmented(at time.Duration, reply []byte) []can.Frame {
	f := can.Frame{ID: 0x7EC, Time: at}
	f.SetPayload(append([]byte{0x10, byte(len(reply))}, reply[:6]...))
	frames := []can.Frame{f}
	for n, rest := 1, reply[6:]; len(rest) > 0; n, rest = n+1, rest[min(7, len(rest)):] {
		f.Time += 10 * time.Millisecond
		f.Data = [64]byte{0x20 | byte(n&15), 0xAA, 0xAA, 0xAA, 0xAA, 0xAA, 0xAA, 0xAA}
		copy(f.Data[1:8], rest)
		frames = append(frames, f)
	}
	return frames
}

func konaReply(t *testing.T, text string) []byte {
	t.Helper()
	reply, err := hex.DecodeString(text)
	if err != nil || len(reply) != 62 {
		t.Fatal(len(reply), err)
	}
	return reply
}

func TestKonaReadingsFromReplies(t *testing.T) {
	reply := konaReply(t, "620101FFF7E7FF64000000008300030DF40A090909090A00000AB623B632000092000001C5000004700000009B0000018F00029D1F090165000000000BB8")
	r := diagnose(t, segmented(0, reply)).is("hyundai-kona", diag.Pass).finds().says("contactor.set", "closed").
		reads("pack.voltage", 357.2, 0).reads("pack.current", 0.3, 0).reads("pack.soc", 50, 0).reads("link.voltage", 357, 0).
		reads("brick.voltage_min", 3.64, 0).reads("lv.voltage", 14.6, 0)
	if got := r.Reading("isolation.resistance").String(); got != "at least 3.00 MΩ" {
		t.Errorf("isolation is %s", got)
	}

	reply[60], reply[61] = 0, 120
	cells := append([]byte{0x62, 0x01, 0x02, 0xFF, 0xFF, 0xFF, 0xFF}, make([]byte, 32)...)
	for i := range 30 {
		cells[7+i] = 182
	}
	r = diagnose(t, merged(segmented(0, reply), segmented(time.Second, cells))).finds("isolation.low")
	if len(r.Bricks) != 30 || r.Bricks[29].Number != 3.64 {
		t.Errorf("bricks %v", r.Bricks)
	}
}

// An emulator tells a lone pack that the inverter is at pack voltage, with the contactors open.
func TestKonaWithAnEmulatorIsNotWelded(t *testing.T) {
	pack := []sender{steady(0.1, "595#1A00B5B50000DF0D"), steady(0.1, "5A3#0F000000877E877E"), steady(0.1, "594#6842CC3E80474320"),
		steady(0.1, "5D8#0000000000000000"), steady(0.01, "524#6301000000000000")}
	diagnose(t, traffic(10, pack...)).finds()
	diagnose(t, traffic(10, append(pack, steady(0.01, "291#0000000000000000"))...)).finds("contactor.welded")
	closed := traffic(2, sender{0.1, 0.09, func(float64) can.Frame { return frame("5A3#4F000000877E877E") }})
	diagnose(t, merged(closed, traffic(10, pack...))).finds("contactor.welded")
}

func iso175(kilohms float64, flags ...int) sender {
	f := with("037#B888FEF5000001FF", 0, 16, kilohms)
	for _, bit := range flags {
		put(&f, bit, 1, 1)
	}
	return steady(0.1, f.String())
}

func TestInsulationMonitorAlone(t *testing.T) {
	const alarm, outdated = 36, 38
	diagnose(t, traffic(2, iso175(35000))).is("bender-iso175", diag.Pass).reads("isolation.resistance", 35e6, 0)
	diagnose(t, traffic(2, iso175(80, alarm))).is("bender-iso175", diag.Fail).finds("isolation.low")
	diagnose(t, traffic(2, iso175(150))).is("bender-iso175", diag.Inconclusive) // with no voltage there is no limit
	diagnose(t, traffic(2, iso175(150), steady(0.1, with("039#0000FFFFFFFF00FF", 0, 16, 32128+8000).String()))).finds("isolation.low").reads("pack.voltage", 400, 0)
	diagnose(t, traffic(2, iso175(0, outdated))).is("bender-iso175", diag.Inconclusive).finds()
	diagnose(t, traffic(2, steady(0.1, "037#0000FCF5000001FF"))).is("bender-iso175", diag.Inconclusive).finds() // a start-up estimate
	diagnose(t, traffic(5, steady(1, "037#000000000000"))).is("", diag.Inconclusive)                            // an iso165C
}

func TestInsulationMonitorBesideAVehicle(t *testing.T) {
	car := leafDay(func(float64, *can.Frame) {})
	r := diagnose(t, merged(car, traffic(14, iso175(150)))).is("nissan-leaf", diag.Fail).finds("isolation.low")
	if r.Monitor == nil || !r.Checks[1].Required {
		t.Errorf("monitor %v, checks %v", r.Monitor, r.Checks)
	}

	// A good reading from the monitor does not hide the car's own bad one.
	leaking := tesla(10, func(float64) moment { m := running(); m.isolation = 100e3; return m })
	if r := diagnose(t, merged(leaking, traffic(10, iso175(35000)))).finds("isolation.low"); !r.Findings[0].Active {
		t.Error("the finding is not active")
	}
}
