package diag_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"hvdiag/diag"
	"hvdiag/diag/profile"
)

func TestEveryRealReplyOfAKnownPlatform(t *testing.T) {
	held := 0
	for i, row := range realReplies(t) {
		if !slices.Contains(profile.Names(), row["platform"]) {
			continue
		}
		t.Run(fmt.Sprint(row["platform"], "/line", i+2), func(t *testing.T) {
			r := diagnose(t, row.recording(1), named(t, row["platform"])).finds()
			for claim := range strings.SplitSeq(strings.TrimPrefix(row["decoded"], "18DAF1DA: "), "; ") {
				if r.bearsOut(claim) {
					held++
				}
			}
			diagnose(t, row.recording(20), named(t, row["platform"])).finds()
		})
	}
	if held < 160 {
		t.Errorf("only %d values were compared", held)
	}
}

// bearsOut checks one value of a row's decoding, and reports whether it is one that hvdiag reads.
func (r result) bearsOut(claim string) bool {
	r.t.Helper()
	name, want, _ := strings.Cut(claim, "=")
	number, err := strconv.ParseFloat(want, 64)
	var first, last, fitted int
	var volts [5]float64
	n, _ := fmt.Sscanf(claim, "bricks[%d..%d]: fitted=%d first=%g last=%g min=%g max=%g sum=%g",
		&first, &last, &fitted, &volts[0], &volts[1], &volts[2], &volts[3], &volts[4])
	switch {
	case n == 8:
		var got []float64
		sum := 0.0
		for _, b := range r.Bricks[first-1:] {
			got, sum = append(got, b.Number), sum+b.Number
		}
		within(r.t, "the count of bricks", float64(len(got)), float64(fitted), 0)
		for i, v := range []float64{got[0], got[len(got)-1], slices.Min(got), slices.Max(got), sum} {
			within(r.t, claim, v, volts[i], 1e-6)
		}
	case strings.HasPrefix(name, "bricks["):
		_, _ = fmt.Sscanf(name, "bricks[%d]", &first)
		within(r.t, name, r.Bricks[first-1].Number, number, 1e-4)
	case name == "vin", name == "text":
		if name == "text" {
			want = ""
		}
		if r.VIN != want {
			r.t.Errorf("the VIN is %q, want %q", r.VIN, want)
		}
	case !strings.Contains(name, "."):
		return false
	case want == "n/a":
		r.lacks(name)
	case err == nil:
		r.reads(name, number, 1e-4)
	default:
		r.says(name, want)
	}
	return true
}

func TestNoRealReplyIsTakenForAnotherPlatform(t *testing.T) {
	recognised := map[string]bool{}
	for i, row := range realReplies(t) {
		if row["platform"] == "trouble-codes" {
			continue
		}
		r := diagnose(t, row.recording(5)).finds()
		if r.Profile != nil && r.Profile.Name != row["platform"] {
			t.Errorf("line %d, of %s, is taken for %s", i+2, row["platform"], r.Profile.Name)
		}
		if r.Profile != nil {
			recognised[r.Profile.Name] = true
		}
		for _, name := range profile.Names() {
			alike := strings.HasPrefix(name, "hyundai") && strings.HasPrefix(row["decoded"], "bricks") // their cells have one layout
			standard := strings.HasPrefix(row["request"], "01 ")                                       // any make may answer it
			if name == row["platform"] || alike || standard {
				continue
			}
			if r := diagnose(t, row.recording(3), named(t, name)); len(r.Readings)+len(r.Bricks) > 0 {
				t.Errorf("line %d, of %s, gives %v as %s", i+2, row["platform"], r.Readings, name)
			}
		}
	}
	if len(recognised) != 12 {
		t.Errorf("recognised %v", recognised)
	}
}

var healthyEGMP = hyundai{variant: egmpVariant, pack: 712, link: 711, lowest: 3.7, highest: 3.72, ohm: 1659e3}

func TestANewerHyundaiNeverShowsItsContactorsOpen(t *testing.T) {
	for _, variant := range []string{egmpVariant, "EFFBE7ED", "FFF7E7ED"} {
		h := healthyEGMP
		h.variant = variant
		var k talk
		for range 20 {
			k.say("7EC", "%s", h).wait(1)
		}
		for _, options := range []diag.Options{{}, named(t, "hyundai-kona"), named(t, "hyundai-egmp")} {
			diagnose(t, k.frames, options).finds().lacks("contactor.set")
		}
	}
}

func TestAn800VoltPack(t *testing.T) {
	for _, cells := range []int{132, 180, 192} {
		record := func(h hyundai, last string) result {
			var k talk
			k.say("7EC", "%s", h)
			for i, identifier := range []string{"02", "03", "04", "0A", "0B", "0C"} {
				fitted := min(max(cells-32*i, 0), 32)
				volts := strings.Repeat("B9", fitted) + strings.Repeat("08", 32-fitted) // what is not fitted can hold junk
				if (cells-1)/32 == i {
					volts = volts[:2*fitted-2] + last + volts[2*fitted:]
				}
				k.wait(0.2).say("7EC", "6201%s %08X %s", identifier, uint32(math.MaxUint32<<(32-fitted)&math.MaxUint32), volts)
			}
			return diagnose(t, k.frames)
		}
		if r := record(healthyEGMP, "BA").is("hyundai-egmp", diag.Pass).finds(); len(r.Bricks) != cells {
			t.Errorf("%d bricks of %d", len(r.Bricks), cells)
		}
		low := record(healthyEGMP, "70").is("hyundai-egmp", diag.Fail).Finding("battery.brick_undervoltage")
		if low == nil || low.Detail["brick"].Number != float64(cells) {
			t.Errorf("the last of %d bricks at 2.24 V gives %+v", cells, low)
		}
		leaking := healthyEGMP
		leaking.ohm = 300e3 // enough for a 400 V pack
		record(leaking, "BA").finds("isolation.low")
	}
}

func TestOneReplyIsEnoughForAFault(t *testing.T) {
	h := healthyEGMP
	h.highest = 4.4
	diagnose(t, new(talk).say("7EC", "%s", h).frames).finds("battery.brick_overvoltage")
	hot := new(talk).say("17FE007B", "621E362F40").say("17FE007B", "621E0E %s 0001", word16(80, 1.0/64))
	diagnose(t, hot.frames).finds("battery.temperature")
	diagnose(t, new(talk).say("7EC", "624813 %s", word16(50e3, 25)).frames).is("ford-mach-e", diag.Fail).finds("isolation.low")
	diagnose(t, new(talk).say("607/F1", "62DD689500").say("607/F1", "62DD6002").frames).finds("contactor.welded")
	diagnose(t, new(talk).say("18DAF1DB", "62901A01").frames).is("renault-zoe2", diag.Fail).finds("hvil.open")
}

func TestTheLeafsPolledCells(t *testing.T) {
	r := diagnose(t, capture(t, "cases/43-leaf-polled.log")).is("nissan-leaf", diag.Fail).lacks("isolation.resistance")
	if f := r.Finding("battery.brick_undervoltage"); f == nil || f.Detail["brick"].Number != 41 {
		t.Errorf("findings %+v", r.Findings)
	}
	r = diagnose(t, capture(t, "captures/leaf/polled-cells.log")).is("nissan-leaf", diag.Pass).finds()
	if len(r.Bricks) != 96 {
		t.Errorf("%d bricks", len(r.Bricks))
	}
}

func TestATaycanIsNoMEBCar(t *testing.T) {
	const battery, vin = "17FE007B", "WP0ZZZY1ZMS000000"
	shared := func(k *talk) *talk {
		return k.say(battery, "62028C76").say(battery, "621E3338A00002").say(battery, "621E3438900002")
	}
	if r := diagnose(t, shared(new(talk)).say(battery, "621E3B %s", word16(790, 0.25)).frames); r.Profile != nil {
		t.Errorf("790 V is taken for %s", r.Profile.Name)
	}
	// In steps of its own, its voltage could look like a 400 V pack's.
	diagnose(t, shared(new(talk).say("7E8", "490201%X", vin)).say(battery, "621E3B0600").frames).is("generic-obd", diag.Inconclusive)
	late := shared(new(talk)).say(battery, "621E3B0600")
	diagnose(t, late.frames).is("vw-meb", diag.Pass)
	diagnose(t, late.say("7E8", "490201%X", vin).frames).is("generic-obd", diag.Inconclusive).lacks("pack.voltage")
}

func TestACarOfWhichNothingCouldBeJudgedIsNoPass(t *testing.T) {
	diagnose(t, new(talk).say("17FE007B", "621E362F40").say("17FE007B", "5902FF").frames).is("vw-meb", diag.Inconclusive)
	diagnose(t, new(talk).say("17FE007B", "621E362F40").say("17FE007B", "621E400AF0").frames).is("vw-meb", diag.Inconclusive)
	diagnose(t, new(talk).say("789", "62B042065C").say("789", "62B041063D").frames).is("mg-zs", diag.Inconclusive)
	diagnose(t, new(talk).say("7E8", "41423600").say("7E8", "4300").frames).is("generic-obd", diag.Inconclusive).reads("lv.voltage", 13.824, 0)
}

func TestSpoiltRepliesAreDroppedAndCounted(t *testing.T) {
	leaking := healthyEGMP
	leaking.ohm = 20e3
	bad, other := framed("7EC", leaking.String()), framed("7EC", "620102FFFFFFFF"+strings.Repeat("10", 32))
	kona := leaking
	kona.variant = konaVariant
	for name, spoil := range map[string]func(*talk){
		"a frame missing": func(k *talk) { k.send(slices.Concat(bad[:3], bad[4:])...) },
		"no end":          func(k *talk) { k.send(bad[:8]...) },
		"no start":        func(k *talk) { k.send(bad[1:]...) },
		"two spliced":     func(k *talk) { k.send(bad[:3]...).wait(5).send(bad[3:]...) },
		"interleaved": func(k *talk) {
			k.send(bad[0], other[0], bad[1], other[1], bad[2], other[2]).send(bad[3:]...).send(other[3:]...)
		},
		"too long":         func(k *talk) { k.say("7EC", "%s 00", leaking) },
		"too short":        func(k *talk) { k.say("7EC", "620102FFFFFFFF 1010") },
		"another platform": func(k *talk) { k.say("7EC", "%s", kona) },
	} {
		k := new(talk).say("7EC", "%s", healthyEGMP)
		spoil(k)
		r := diagnose(t, k.say("7EC", "%s", healthyEGMP).frames).is("hyundai-egmp", diag.Pass).finds()
		if r.Dropped == 0 || len(r.Bricks) > 0 {
			t.Errorf("%s: %d dropped, and %d bricks", name, r.Dropped, len(r.Bricks))
		}
	}
}

// car is a healthy one that stands, drives with sudden loads, and is switched off, while a tester asks one thing after another.
type car struct {
	*talk
	random         *rand.Rand
	amperes, until float64
	offAt          float64
}

func (c *car) on() bool { return c.now.Seconds() > 20 && c.now.Seconds() < c.offAt }

func (c *car) current() float64 {
	if now := c.now.Seconds(); now > c.until {
		c.until = now + 0.3 + 3*c.random.Float64()
		c.amperes = []float64{1, 550*c.random.Float64() - 150}[c.random.IntN(2)]
	}
	if !c.on() || c.now.Seconds() < 22 || c.now.Seconds() > c.offAt-0.5 {
		return 0
	}
	return c.amperes
}

func (c *car) cell() float64 { return 3.8 - 0.001*c.current() }

func (c *car) link() float64 {
	switch now := c.now.Seconds(); {
	case c.on():
		return 96 * c.cell()
	case now > c.offAt:
		return 96 * c.cell() * math.Exp(c.offAt-now)
	}
	return 0
}

func (c *car) state(on, off int) int {
	if c.on() {
		return on
	}
	return off
}

func TestSlowRepliesRaiseNoFalseAlarm(t *testing.T) {
	const meb, i3 = "17FE007B", "607/F1"
	reads := map[string][]func(*car){
		"vw-meb": {
			func(c *car) { c.say(meb, "621E36 %s", word16(96*c.cell(), 1.0/32)) },
			func(c *car) { c.say(meb, "621E38 %s", word16(c.link(), 1.0/32)) },
			func(c *car) { c.say(meb, "621E3E %08X", int(100*(1500-c.current()))) },
			func(c *car) { c.say(meb, "621E33 %s 0001", word16(c.cell()+0.005, 1.0/4096)) },
			func(c *car) { c.say(meb, "621E34 %s 0002", word16(c.cell(), 1.0/4096)) },
			func(c *car) { c.say(meb, "621E40 %s", word16(c.cell()-1, 0.001)) },
			func(c *car) { c.say(meb, "621E41 %s", word16(c.cell()-1, 0.001)) },
			func(c *car) { c.say(meb, "627448 %02X", c.state(1, 0)) },
		},
		"bmw-i3": {
			func(c *car) { c.say(i3, "62DD68 %s", word16(96*c.cell(), 0.01)) },
			func(c *car) { c.say(i3, "62DD66 %s", word16(c.link(), 0.01)) },
			func(c *car) { c.say(i3, "62DD69 %08X", uint32(int32(-100*c.current()))) },
			func(c *car) { c.say(i3, "62DD60 %02X", c.state(1, 0)) },
			func(c *car) { c.say(i3, "62DD64 01") },
			func(c *car) { c.say(i3, "62DDBF %s %s", word16(c.cell(), 0.001), word16(c.cell()+0.005, 0.001)) },
		},
		"hyundai-kona": {
			func(c *car) {
				c.say("7EC", "%s", hyundai{konaVariant, byte(c.state(1, 0)), c.current(), 96 * c.cell(), c.link(), c.cell(), c.cell(), 3e6})
			},
			func(c *car) { c.say("7EC", "620102FFFFFFFF %s", strings.Repeat(word16(c.cell(), 0.02)[2:], 32)) },
			func(c *car) { c.say("7EC", "620103FFFFFFFF %s", strings.Repeat(word16(c.cell(), 0.02)[2:], 32)) },
		},
	}
	for name, list := range reads {
		for seed := range uint64(16) {
			random := rand.New(rand.NewPCG(seed, 1))
			c := car{talk: new(talk), random: random, offAt: 100 + 20*random.Float64()}
			pause, order := []float64{0.03, 0.1, 0.4, 1.5}[seed%4], random.Perm(len(list))
			for i := 0; c.now.Seconds() < 140; i++ {
				list[order[i%len(list)]](&c)
				c.wait(pause)
			}
			r := diagnose(t, c.frames)
			if r.Profile.Name != name || len(r.Precharges) > 0 || slices.ContainsFunc(r.Findings, func(f diag.Finding) bool { return f.Severity != diag.Info }) {
				t.Errorf("%s, seed %d: as %s it has %d precharges, and %.200s", name, seed, r.Profile.Name, len(r.Precharges), fmt.Sprint(r.Findings))
			}
		}
	}
}

func TestPolledCellsThatAreApartAtRest(t *testing.T) {
	var k talk
	for range 15 {
		k.say("17FE007B", "621E362F40").say("17FE007B", "621E3E %08X", 149900)
		k.say("17FE007B", "621E33 %s 0001", word16(3.9, 1.0/4096)).say("17FE007B", "621E34 %s 0016", word16(3.6, 1.0/4096)).wait(1)
	}
	diagnose(t, k.frames).finds("battery.imbalance")
}
