package diag_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"hvdiag/can"
	"hvdiag/diag"
)

// lists checks the trouble codes, each as "code ecu status".
func (r result) lists(want ...string) result {
	r.t.Helper()
	var got []string
	for _, c := range r.TroubleCodes {
		got = append(got, c.Code+" "+c.ECU+" "+c.Status)
	}
	if !slices.Equal(got, want) {
		r.t.Errorf("trouble codes %q, want %q", got, want)
	}
	return r
}

func (r result) answered(want ...diag.ECU) result {
	r.t.Helper()
	if !slices.Equal(r.ECUs, want) {
		r.t.Errorf("ECUs %v, want %v", r.ECUs, want)
	}
	return r
}

func egmp() *talk { return new(talk).say("7EC", "%s", healthyEGMP) }

func TestRealListsOfCodes(t *testing.T) {
	for _, row := range realReplies(t) {
		if row["platform"] != "trouble-codes" {
			continue
		}
		r := diagnose(t, new(talk).say(row["request_id"], "%s", row["request"]).send(row.frames()...).frames)
		var got, want []string
		for _, c := range r.TroubleCodes {
			got = append(got, fmt.Sprintf("%s-%s status %s", c.Code, c.Raw[4:6], c.Raw[6:]))
		}
		answer := "none"
		for claim := range strings.SplitSeq(row["decoded"], "; ") {
			if strings.Contains(claim, "status") {
				want, answer = append(want, claim), "codes"
			} else if strings.HasPrefix(claim, "refused") {
				answer = "refused"
			}
		}
		r.answered(diag.ECU{Name: row["reply_id"], Answer: answer}).is("generic-obd", diag.Inconclusive)
		slices.Sort(got)
		if slices.Sort(want); !slices.Equal(got, want) {
			t.Errorf("%s gives %q, want %q", row["reply"], got, want)
		}
	}
}

func TestAPhoneAppsScanOfAKona(t *testing.T) {
	frames := capture(t, "captures/kona/obd-scan.csv")
	r := diagnose(t, frames).is("generic-obd", diag.Inconclusive).finds()
	if !slices.Contains(r.TroubleCodes, diag.TroubleCode{Code: "C16B6", Raw: "56B68708", ECU: "7D9", Status: "stored"}) || r.VIN != "" {
		t.Errorf("VIN %q, and codes %v", r.VIN, r.TroubleCodes)
	}
	r = diagnose(t, frames, named(t, "hyundai-kona")).is("hyundai-kona", diag.Inconclusive).finds()
	want := []diag.ECU{{Name: "battery", Answer: "none"}, {Name: "vehicle controller", Answer: "none"}, {Name: "motor controller", Answer: "none"}, {Name: "charger", Answer: "none"}}
	if !slices.Equal(r.ECUs[:4], want) || !slices.Contains(r.ECUs, diag.ECU{Name: "78B", Answer: "refused"}) {
		t.Errorf("ECUs %v", r.ECUs)
	}
}

func TestTheStatusOfACode(t *testing.T) {
	for reply, want := range map[string]string{
		"5902FF 0AA600 2F": "active", "5902FF 0AA600 01": "active", "59024E 0AA600 4E": "active",
		"5902FF 0AA600 2E": "stored", "5902FF 0AA600 68": "stored", "5902FF 0AA600 20": "stored", "59024E 0AA600 48": "stored",
		"5902FF 0AA600 24": "pending", "5902FF 0AA600 50": "", "5902FF 0AA600 00": "",
		"5801 0AA6 E0": "active", "5801 0AA6 20": "stored", "5801 0AA6 03": "pending", "5801 0AA6 10": "",
		"4301 0AA6": "stored", "4701 0AA6": "pending", "4A01 0AA6": "stored", "5301 0AA6": "stored",
	} {
		r := diagnose(t, egmp().say("7EC", "%s", reply).frames)
		if want == "" {
			r.lists().answered(diag.ECU{Name: "battery", Answer: "none"}).finds()
		} else {
			r.lists("P0AA6 battery " + want).answered(diag.ECU{Name: "battery", Answer: "codes"})
		}
	}
}

func TestWhatEachECUAnswered(t *testing.T) {
	k := egmp().say("7E4", "1902AF").say("7EC", "7F1931").say("7E4", "190208").say("7EC", "7F1978").say("7EC", "5902FF")
	k.say("7E2", "1902AF").say("7EA", "7F1922").say("7E3", "1902AF").say("7EB", "7F1978").say("7E5", "1800FF00")
	diagnose(t, k.frames).answered(diag.ECU{Name: "battery", Answer: "none"}, diag.ECU{Name: "vehicle controller", Answer: "refused"},
		diag.ECU{Name: "motor controller", Answer: "silent"}, diag.ECU{Name: "charger", Answer: "silent"})

	i3 := new(talk).say("607/F1", "62DD689500").say("6F1/12", "19020C")
	diagnose(t, i3.frames).answered()
	diagnose(t, i3.say("6F1/07", "19020C").frames).answered(diag.ECU{Name: "battery", Answer: "silent"})
}

func TestALaterListTakesThePlaceOfAnEarlier(t *testing.T) {
	k := egmp().say("7E4", "1902AF").say("7EC", "5902FF 0AA60001 1B770008").say("7E4", "03").say("7EC", "4301 1B77")
	diagnose(t, k.frames).lists("P0AA6 battery active", "P1B77 battery stored")
	k.say("7E4", "190208").say("7EC", "5902FF 1B770008") // this mask leaves out a code that is not confirmed
	diagnose(t, k.frames).lists("P0AA6 battery active", "P1B77 battery stored")
	k.say("7E4", "1902AF").say("7EC", "5902FF").say("7E4", "03").say("7EC", "4300")
	diagnose(t, k.frames).lists().answered(diag.ECU{Name: "battery", Answer: "none"})
}

func TestALongListWithTwoECUsAtOnce(t *testing.T) {
	var list string
	for i := range 148 {
		list += fmt.Sprintf("%04X0040", 0x3000+i)
	}
	one, other := framed("7E8", "59024E"+list+"0AA6004E"), framed("7E9", "5902FF C1290008 C1110008")
	k := new(talk).say("7DF", "1902FF").send(one[0], other[0], one[1], other[1]).send(one[2:]...)
	diagnose(t, k.frames).lists("P0AA6 7E8 active", "U0111 7E9 stored", "U0129 7E9 stored")
}

func TestASpoiltListIsNotNoCodes(t *testing.T) {
	whole := framed("7E9", "5902FF 0AA6002F 0AA1002F 0A0A002F 0A0D002F")
	for _, frames := range [][]string{whole[:2], {whole[0], whole[2]}, framed("7E9", "5902FF 0AA600"), framed("7E9", "4302 0AA6")} {
		k := egmp().say("7E1", "1902AF").send(frames...).wait(3).say("7EC", "%s", healthyEGMP)
		if r := diagnose(t, k.frames).lists().answered(diag.ECU{Name: "7E9", Answer: "silent"}); r.Dropped != 1 {
			t.Errorf("%v: %d dropped", frames, r.Dropped)
		}
	}
}

func TestAMakersOwnNumbersAreNoStandardCodes(t *testing.T) {
	const list = "5902FF 0AA6002F"
	diagnose(t, new(talk).say("607/F1", list).frames).lists("0AA600 607 active").is("generic-obd", diag.Inconclusive)
	diagnose(t, new(talk).say("17FE007B", list).frames).lists("0AA600 17FE007B active").is("generic-obd", diag.Inconclusive)
	diagnose(t, new(talk).say("7ED", list).say("7E8", "490201%X", "WVWZZZAUZKW000000").frames).lists("0AA600 7ED active")
	diagnose(t, new(talk).say("7EC", "62320302D0").say("7EC", "5902FF 0432112F").frames).lists("0432 vehicle controller active")
	r := diagnose(t, new(talk).say("607/F1", "59020F 21F0DF2F").say("607/F1", "62DD689500").frames).lists("21F0DF battery active")
	if got := r.TroubleCodes[0].Meaning; got != "The interlock loop is open." {
		t.Errorf("21F0DF means %q", got)
	}
}

func TestAVINFromAReply(t *testing.T) {
	const car, donor = "KMHKN81AFNU000001", "KMHKN81AFNU999999"
	for want, k := range map[string]*talk{
		car:   egmp().say("7EC", "62F190%X", donor).say("7EA", "490201%X", car).say("7EC", "62F190%X", donor),
		donor: egmp().say("7EC", "62F190%X0000", donor),
		"":    egmp().say("7EC", "490201%X", "<b>KN81AFNU000001").say("7EC", "490201%X", car[:16]),

		"SJNFAAZE0U6000001": new(talk).say("79A", "6181%X0000", "SJNFAAZE0U6000001"),
	} {
		if got := diagnose(t, k.frames).VIN; got != want {
			t.Errorf("the VIN is %q, want %q", got, want)
		}
	}
}

func TestCodesBesideABroadcastOnAnotherBus(t *testing.T) {
	asked := new(talk).wait(5).say("7EC", "5902FF 1B770008").frames
	for i := range asked {
		asked[i].Bus = 5
	}
	diagnose(t, merged(capture(t, "captures/kona/off-ready-off.csv"), asked)).lists("P1B77 battery stored")
}

func TestRandomDiagnosticTrafficIsBounded(t *testing.T) {
	random, engine := rand.New(rand.NewPCG(1, 1)), newEngine(t, diag.Options{})
	ids := []uint32{0x607, 0x6F1, 0x7BB, 0x7DF, 0x7E4, 0x7EC, 0x17FE007B, 0x18DAF1DB}
	likely := []byte{0, 1, 2, 3, 7, 0x10, 0x19, 0x21, 0x22, 0x41, 0x43, 0x49, 0x58, 0x59, 0x61, 0x62, 0x7F, 0xF1}
	for range 100_000 {
		f := can.Frame{ID: ids[random.IntN(len(ids))], Len: uint8(min(random.IntN(16), 8))}
		if f.ID > can.MaxStandardID {
			f.Flags = can.Extended
		}
		for i := range 8 {
			f.Data[i] = likely[random.IntN(len(likely))]
		}
		engine.Feed(&f)
	}
	if s := engine.Snapshot(); len(s.ECUs) == 0 || len(s.ECUs) > len(ids) || s.Dropped == 0 {
		t.Errorf("ECUs %v, and %d dropped", s.ECUs, s.Dropped)
	}
}

func TestTheFindingsOfCodes(t *testing.T) {
	for _, c := range []struct {
		id, list, code string
		severity       diag.Severity
		active         bool
	}{
		{"7EC", "0AA6002F", "isolation.low", diag.Fault, true},
		{"7EC", "0AA60028", "isolation.low", diag.Fault, false},
		{"7EC", "1FFE002F", "code.P1FFE", diag.Warning, true},
		{"7D9", "56B6872F", "code.C16B6", diag.Info, true},
		{"7D9", "0562002F", "code.P0562", diag.Info, true}, // the brakes' own supply
	} {
		r := diagnose(t, egmp().say(c.id, "5902FF%s", c.list).frames)
		if f := r.Finding(c.code); len(r.Findings) != 1 || f == nil || f.Severity != c.severity || f.Active != c.active {
			t.Errorf("%s from %s gives %+v", c.list, c.id, r.Findings)
		}
	}
	cleared := diagnose(t, egmp().say("7EC", "5902FF 0A0D002F").wait(1).say("7EC", "5902FF").frames).finds("hvil.open")
	if cleared.Findings[0].Active {
		t.Error("a code that is no longer listed is still active")
	}
}

func TestTrafficOfNoKnownCarAndRepliesAllocateNothing(t *testing.T) {
	var unknown, asked talk
	for range 2000 {
		unknown.send("123#0102030405060708", "456#01", "7AB#0102030405060708", "321#", "654#0102")
	}
	for range 1000 {
		asked.say("7EC", "%s", healthyEGMP).say("7E4", "1902AF").say("7EC", "5902FF 1B770008").wait(0.1)
	}
	for _, k := range []talk{unknown, asked} {
		engine := newEngine(t, diag.Options{})
		if n := testing.AllocsPerRun(1, func() {
			for i := range k.frames {
				engine.Feed(&k.frames[i])
				k.frames[i].Time += k.now
			}
		}); n > 0 {
			t.Errorf("%v allocations in %d frames", n, len(k.frames))
		}
	}
}

func TestACarThatWakesLateOnABusyBus(t *testing.T) {
	var k talk
	for range 30_000 {
		k.send("123#0102030405060708")
	}
	k.say("7EC", "620102FFFFFFFF%s", strings.Repeat("B9", 32))
	for range 5000 {
		k.send("123#0102030405060708")
	}
	k.say("7EC", "%s", healthyEGMP)
	if r := diagnose(t, k.frames).is("hyundai-egmp", diag.Pass); len(r.Bricks) != 32 {
		t.Errorf("%d bricks from the reply that came before the car was known", len(r.Bricks))
	}
}

func TestBroadcastsAreNotTakenForATestersTalk(t *testing.T) {
	for _, name := range []string{"captures/tesla/hv-bus-parked.csv", vehicleBus, "captures/leaf/start-up.log"} {
		if r := diagnose(t, capture(t, name)); len(r.ECUs) > 0 || r.Dropped > 0 {
			t.Errorf("%s has the ECUs %v, and %d dropped", name, r.ECUs, r.Dropped)
		}
	}
	const list = "5801 0AA6 E0"
	diagnose(t, egmp().say("744", "1800FF00").say("74C", list).frames).lists("P0AA6 74C active")
	diagnose(t, egmp().say("744", "1800FF00").wait(60).say("74C", list).frames).lists()
	diagnose(t, egmp().say("744", "181B0005").say("74C", list).frames).lists()
}

func TestABatteryThatKeepsItsCodesEarnsNoPass(t *testing.T) {
	asked := func() *talk { return egmp().say("7E4", "1902AF") }
	diagnose(t, asked().frames).is("hyundai-egmp", diag.Inconclusive)
	diagnose(t, asked().say("7EC", "7F1922").frames).is("hyundai-egmp", diag.Inconclusive)
	diagnose(t, asked().say("7EC", "7F1931").say("7E4", "190208").say("7EC", "5902FF").frames).is("hyundai-egmp", diag.Pass)
	diagnose(t, egmp().say("7E2", "1902AF").say("7EA", "7F1912").frames).is("hyundai-egmp", diag.Pass)
}

func TestAPageOfABroadcastIsNoListOfCodes(t *testing.T) {
	const lookalike = "73D#075902FF0AA6002F"
	pages := func() *talk {
		return new(talk).send("73D#0000000000000000", "73D#0800000000000000", "73D#0900000000000000")
	}
	if r := diagnose(t, pages().send(lookalike).frames).lists(); r.Profile != nil {
		t.Errorf("taken for %s", r.Profile.Name)
	}
	diagnose(t, pages().say("735", "1902AF").send(lookalike).frames).lists("P0AA6 73D active")
}
