package diag_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/internal/testkit/reference"
)

const modelSCapture = "corpus/savvycan/GVRET_Log.csv"

func TestRealModelS(t *testing.T) {
	frames := capture(t, modelSCapture)
	r := diagnose(t, frames).is("tesla-sx", diag.Pass).finds().
		reads("pack.voltage", 384.1, 0.2).reads("pack.current", 5.2, 0.5).reads("link.voltage", 385, 0).
		reads("isolation.resistance", 2.06e6, 0).reads("pack.soc", 85, 0).reads("lv.voltage", 13.4, 0.01).
		reads("brick.voltage_min", 4.003, 0.002).reads("brick.voltage_max", 4.008, 0.003).
		reads("pack.temperature_min", 22, 0).reads("pack.temperature_max", 23, 0).
		says("contactor.set", "closed").says("pack.mode", "drive").says("hvil.status", "ok").says("vehicle.gear", "drive")
	if len(r.Bricks) != 96 {
		t.Errorf("%d bricks", len(r.Bricks))
	}
	if r := diagnose(t, frames, named(t, "tesla-3y")).is("tesla-3y", diag.Inconclusive).finds(); r.Recognised {
		t.Error("naming the profile counts as recognising the car")
	}
}

func TestTheCorruptCurrentsOfTheModelSAreNeverShown(t *testing.T) {
	engine, corrupt := newEngine(t, diag.Options{}), 0
	for _, f := range capture(t, modelSCapture) {
		if engine.Feed(&f); f.ID == 0x102 && f.Data[2] == 0xF1 && f.Data[3] == 0 {
			corrupt++
			result{engine.Snapshot(), t}.reads("pack.current", 5, 4)
		}
	}
	within(t, "corrupt frames", float64(corrupt), 5, 0)
}

// trials is how many times a random test is run.
func trials(quick int) int {
	if reference.IsLong() {
		return 20 * quick
	}
	return quick
}

func TestAnyCutOfTheModelSPasses(t *testing.T) {
	const leastFrames = 900 // 0.6 s; a much shorter cut may lack the two statuses that a pass needs
	frames, r := capture(t, modelSCapture), rand.New(rand.NewPCG(1, 1))
	for range trials(50) {
		from := r.IntN(len(frames) - leastFrames)
		to := min(from+leastFrames+r.IntN(1<<r.IntN(14)), len(frames))
		diagnose(t, frames[from:to]).is("tesla-sx", diag.Pass).finds()
		diagnose(t, frames[from:from+r.IntN(leastFrames)]).finds()
	}
}

// spoil returns a cut of a log that has lost some of its ids, and in which some frames have a wrong length or bytes.
func spoil(r *rand.Rand, frames []can.Frame, share float64) (spoilt []can.Frame) {
	from, kept, keeps := r.IntN(len(frames)), 0.1+r.Float64(), map[uint32]bool{}
	for _, f := range frames[from:min(from+3000, len(frames))] {
		if _, known := keeps[f.ID]; !known {
			keeps[f.ID] = r.Float64() < kept
		}
		switch chance := r.Float64(); {
		case chance < share/2:
			f.Len = uint8(r.IntN(9))
		case chance < share:
			f.Data[r.IntN(8)], f.Data[r.IntN(8)] = byte(r.Uint32()), byte(r.Uint32())
		}
		if keeps[f.ID] {
			spoilt = append(spoilt, f)
		}
	}
	return spoilt
}

func TestNeitherTeslaIsTakenForTheOther(t *testing.T) {
	for log, own := range map[string]string{
		modelSCapture: "tesla-sx", "captures/tesla/vehicle-bus.csv": "tesla-3y", "captures/tesla/hv-bus-parked.csv": "tesla-3y",
	} {
		frames, r := capture(t, log), rand.New(rand.NewPCG(2, 2))
		for i := range trials(40) {
			if p := diagnose(t, spoil(r, frames, 0.2)).Profile; p != nil && p.Name != own {
				t.Errorf("%s, trial %d: taken for %s", log, i, p.Name)
			}
		}
	}
}

func TestNoStrayFrameOfAModelSAlarms(t *testing.T) {
	frames, r := capture(t, modelSCapture), rand.New(rand.NewPCG(3, 3))
	for range trials(5) {
		for _, id := range []uint32{0x102, 0x116, 0x126, 0x202, 0x210, 0x212, 0x332, 0x6F2} {
			spoilt, from := slices.Clone(frames), r.IntN(len(frames)-2500)
			f := &spoilt[from+slices.IndexFunc(frames[from:], func(f can.Frame) bool { return f.ID == id })]
			for i := r.IntN(8); i < 8; i++ {
				f.Data[i] = byte(r.Uint32())
			}
			diagnose(t, spoilt).is("tesla-sx", diag.Pass).finds()
		}
	}
}

// modelS is a pack of 96 bricks at 4.0 V, whose status is the first text until 2 s and the last from then on.
func modelS(statuses ...string) []sender {
	bricks := func(at float64) can.Frame {
		f := with("6F2#0000000000000000", 0, 8, float64(int(math.Round(at*10))%32))
		for i := range 4 {
			put(&f, 8+14*i, 14, map[bool]float64{true: 4.0 * 16384 / 5, false: 22 / 0.0122}[f.Data[0] < 24])
		}
		return f
	}
	return []sender{
		{0.1, 0, func(at float64) can.Frame { return frame("212#" + statuses[min(int(at/2), len(statuses)-1)]) }},
		{0.1, 0.02, bricks}, steady(0.1, "232#07246882"), steady(0.1, "202#FD5E459DC4091E2D"), steady(1, "332#D007807ED077897C"),
	}
}

func TestStatesOfAModelS(t *testing.T) {
	const driving, standby = "D800127100", "D800007100"
	for name, c := range map[string]struct {
		statuses []string
		verdict  diag.Verdict
		root     string
	}{
		"idle":                     {[]string{standby}, diag.Pass, ""},
		"idle, loop not tested":    {[]string{"9800007100"}, diag.Inconclusive, ""},
		"idle, nothing measured":   {[]string{"D800000000"}, diag.Inconclusive, ""},
		"switched off":             {[]string{driving, "9800037100", "980000FF00"}, diag.Pass, ""},
		"charging on DC":           {[]string{driving, "D800420002"}, diag.Pass, ""},
		"cleaning its contactors":  {[]string{standby, "D800067100", standby}, diag.Pass, ""},
		"the published faulty one": {[]string{"420C70B200"}, diag.Fail, "contactor.blocked"},
		"loop open":                {[]string{driving, "020C70B200"}, diag.Fail, "hvil.open"},
		"leaking":                  {[]string{driving, "D800120400"}, diag.Fail, "isolation.low"},
		"shorted to chassis":       {[]string{"D800120000"}, diag.Fail, "isolation.low"},
		"contactor welded":         {[]string{driving, "D800057100"}, diag.Fail, "contactor.welded"},
		"precharging for ever":     {[]string{standby, "D800117100"}, diag.Fail, "contactor.not_closing"},
		"in a fault, and closed":   {[]string{driving, "D800727100"}, diag.Fail, "controller.fault"},
		"in the state WELD":        {[]string{"D800807100"}, diag.Fail, "contactor.welded"},
	} {
		t.Run(name, func(t *testing.T) {
			frames := traffic(14, append(modelS(c.statuses...), steady(0.01, "102#0096E2FFC3FF"))...)
			var roots []string
			for _, f := range diagnose(t, frames).is("tesla-sx", c.verdict).Findings {
				if f.CausedBy == "" {
					roots = append(roots, f.Code)
				}
			}
			if got := strings.Join(roots, " "); got != c.root {
				t.Errorf("the root causes are %q, want %q", got, c.root)
			}
		})
	}
}

func TestEachLayoutOfTheModelSCurrent(t *testing.T) {
	for data, amperes := range map[string]float64{
		"0096CCFFC3FF":     5.2,
		"0096CCFFC3FFFF03": 5.2,
		"0096F100C3FF":     -24.1,
		"80830FA7204EFF03": 0.1, // a published frame
		"00961027204EFF03": 0,
	} {
		diagnose(t, traffic(1, append(modelS("D800127100"), steady(0.01, "102#"+data))...)).reads("pack.current", amperes, 0.01)
	}
}

// It is not known whether 0x102 follows the pack or the link, nor how quickly the link rises and falls.
func TestAModelSMayCloseAndOpenAtAnyPace(t *testing.T) {
	for _, tau := range []float64{0.01, 0.03, 0.05, 0.08, 0.15, 0.3} {
		for phase := 0.005; phase < 0.1; phase += 0.03 {
			for _, followsLink := range []bool{false, true} {
				const closesAt, opensAt, pack = 4.0, 8.0, 384.0
				start := closesAt - 5*tau
				link := func(at float64) float64 {
					if at > opensAt {
						return pack * math.Exp((opensAt-at)/60)
					}
					return pack * (1 - math.Exp(-max(at-start, 0)/tau))
				}
				senders := modelS("")
				senders[0].frame = func(at float64) can.Frame {
					switch {
					case at < start || at > opensAt:
						return frame("212#D800007100")
					case at < closesAt:
						return frame("212#D800117100")
					}
					return frame("212#D800127100")
				}
				senders = append(senders,
					sender{0.1, phase, func(at float64) can.Frame { return with("126#00000000000809", 0, 10, 2*link(at)) }},
					sender{0.01, 0, func(at float64) can.Frame {
						return with("102#00000000C3FF", 0, 16, 100*map[bool]float64{true: link(at), false: pack}[followsLink])
					}})
				diagnose(t, traffic(20, senders...)).is("tesla-sx", diag.Pass).finds().reads("pack.voltage", pack, 0.1)
			}
		}
	}
}

func TestABadBrickOfTheModelSIsNamed(t *testing.T) {
	var frames []can.Frame
	for round := range 2 { // a finding needs the bricks to come twice more than the capture has them
		for _, f := range capture(t, modelSCapture) {
			if f.Time += time.Duration(round) * 8600 * time.Millisecond; f.ID == 0x6F2 && f.Data[0] == 9 {
				put(&f, 8, 14, 2.2*16384/5)
			}
			frames = append(frames, f)
		}
	}
	f := diagnose(t, frames).Finding("battery.brick_undervoltage")
	if f == nil || f.Detail["brick"].Number != 37 {
		t.Errorf("the finding is %+v", f)
	}
}

func TestAModelSIsOfferedOnlyItsOwnRoutine(t *testing.T) {
	var offered []string
	for _, f := range diagnose(t, traffic(5, modelS("020C700400")...)).Findings {
		offered = append(offered, f.Routines...)
	}
	for _, code := range []string{"BMS_f036", "BMS_w035_SW_Isolation", "isolation.low", "contactor.welded"} {
		found, _ := diag.Explain(code, named(t, "tesla-sx").Profiles...)
		offered = append(offered, found[0].Routines...)
	}
	found, _ := diag.Explain("BMS_w027_SW_Drive_Iso_Repeated")
	for _, explained := range found {
		if strings.Contains(explained.Vehicle, "S/X") {
			offered = append(offered, explained.Routines...)
		}
	}
	if !slices.Equal(offered, []string{"clear-blocked-contactors"}) {
		t.Errorf("it is offered %v", offered)
	}
}
