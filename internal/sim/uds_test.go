package sim

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"strings"
	"testing"

	"hvdiag/can/isotp"
	"hvdiag/can/uds"
	"hvdiag/internal/sim/world"
)

// tester talks to one of a rig's ECUs.
type tester struct {
	*uds.Client
	t *testing.T
}

func (r *rig) tester(t *testing.T, request, response uint32) tester {
	return tester{uds.NewClient(isotp.NewBus(r, r), isotp.Config{Send: request, Receive: response}), t}
}

func (r *rig) bms(t *testing.T) tester { return r.tester(t, 0x602, 0x612) }
func (r *rig) hvc(t *testing.T) tester { return r.tester(t, 0x610, 0x611) }

// ask returns the reply in hex, a refusal too, or the error.
func (c tester) ask(request string) string {
	data, _ := hex.DecodeString(strings.ReplaceAll(request, " ", ""))
	reply, err := c.Request(c.t.Context(), data)
	if refusal := new(uds.Refusal); errors.As(err, &refusal) {
		reply = []byte{0x7F, refusal.Service, refusal.Code}
	} else if err != nil {
		return err.Error()
	}
	return fmt.Sprintf("% X", reply)
}

func (c tester) want(request, reply string) {
	c.t.Helper()
	if got := c.ask(request); got != reply {
		c.t.Errorf("%s was answered %s, want %s", request, got, reply)
	}
}

func (c tester) unlock() tester {
	c.t.Helper()
	if err := c.Unlock(c.t.Context(), 5, func(seed []byte) ([]byte, error) { return Key(5, seed), nil }); err != nil {
		c.t.Fatal(err)
	}
	return c
}

func (c tester) open() tester {
	c.t.Helper()
	c.want("10 03", "50 03")
	return c.unlock()
}

func (c tester) start(id string) {
	c.t.Helper()
	c.open().want("31 01 "+id, "71 01 "+id+" 01")
}

func (c tester) read(id uint16) []byte {
	c.t.Helper()
	data, err := c.Read(c.t.Context(), id)
	if err != nil {
		c.t.Fatal(err)
	}
	return bytes.Clone(data)
}

func TestRefusals(t *testing.T) {
	r := newRig(t, "healthy").run(20)
	bms, key := r.bms(t), strings.Repeat(" 00", 16)
	for _, pair := range [][2]string{
		{"3E 00", "7E 00"}, {"19 02", "7F 19 11"}, {"10 02", "7F 10 12"}, {"10", "7F 10 13"}, {"22 12 34", "7F 22 31"},
		{"31 01 FE 01", "7F 31 7F"}, {"31 01 04 0A", "7F 31 33"}, {"31 01 FE 04", "7F 31 31"}, {"31 02 FE 05", "71 02 FE 05 01"},
		{"10 03", "50 03"}, {"31 01 FE 01", "7F 31 33"}, {"27 06" + key, "7F 27 24"}, {"27 01", "7F 27 12"},
	} {
		bms.want(pair[0], pair[1])
	}
	bms.unlock().want("27 05", "67 05"+key)
	bms.want("31 01 FE 03", "7F 31 22") // FEIM with the contactors closed
	bms = r.run(5.1).bms(t)
	bms.want("31 01 FE 01", "7F 31 7F") // the session has lapsed

	for _, refusal := range []string{"35", "35", "36"} {
		if seed := bms.ask("27 05"); !strings.HasPrefix(seed, "67 05 53 49 4D") {
			t.Errorf("the seed is %s", seed)
		}
		bms.want("27 06"+key, "7F 27 "+refusal)
	}
	bms.want("27 05", "7F 27 36")
}

// The requests and replies are those that Battery-Emulator exchanges with real packs.
func TestTeslasPublicRequests(t *testing.T) {
	r := newRig(t, "parked").run(12)
	bms := r.bms(t)
	bms.unlock().want("31 01 04 0A", "71 01 04 0A 01")
	bms.want("31 01 04 07", "71 01 04 07 01")
	bms.want("10 03", "50 03")
	if got := bms.read(0xF014); string(got) != "SIM-PACK-01"+strings.Repeat("\x00", 9) {
		t.Errorf("the part number is %q", got)
	}
	r.frames = nil
	bms.want("11 01", "51 01")
	var replies []string
	for _, f := range r.frames {
		if f.ID == 0x612 {
			replies = append(replies, fmt.Sprintf("%X", f.Payload()))
		}
	}
	if got := strings.Join(replies, " "); got != "037F1178AAAAAAAA 025101AAAAAAAAAA" {
		t.Errorf("the reset's frames are %s", got)
	}
	reset := r.now.Seconds()
	near(t, "the BMS's silence", r.run(3).crossing(bmsContactors, 0, 1, reset)-reset, 1.55, 0.07)

	newRig(t, "parked", "soc_percent: 50").run(12).bms(t).unlock().want("31 01 04 07", "71 01 04 07 00")
}

func TestBothClearsCloseTheContactors(t *testing.T) {
	for _, order := range [][2]string{{"FE 01", "FE 02"}, {"FE 02", "FE 01"}} {
		r := newRig(t, "contactor.blocked").run(16)
		r.wantStory(bmsContactors, "CLOSED OPEN BLOCKED")
		r.frames = nil
		r.bms(t).start("FE 03")
		r.run(12).wantStory("BMS_state.BMS_state", "FEIM FAULT")
		near(t, "the link in FEIM", highest(r.trace("PCS_dcdcRailStatus.PCS_dcdcHvBusVolt")), r.last(teslaPack), 5)
		r.bms(t).start(order[0])
		r.run(5).wantStory(bmsContactors, world.Choose(order[0] == "FE 01", "BLOCKED OPEN", "BLOCKED"))
		r.bms(t).start(order[1])
		r.run(30).wantStory(bmsContactors, "BLOCKED OPEN CLOSING CLOSED")
	}
}

func TestClearingWithTheCauseStillThereBlocksAgain(t *testing.T) {
	for name, want := range map[string]string{
		"isolation.low":                         "BLOCKED OPEN BLOCKED",
		"hvil.lid_open":                         "BLOCKED OPEN BLOCKED",
		"pyro.blown":                            "BLOCKED OPEN BLOCKED",
		"contactor.welded":                      "WELDED",
		"precharge.no_rise":                     "BLOCKED OPEN CLOSING BLOCKED",
		"car: {want: support, leak_ohm: 50000}": "BLOCKED OPEN CLOSING CLOSED BLOCKED",
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, name).run(20)
			r.frames = nil
			r.run(1).bms(t).start("FE 02")
			r.bms(t).start("FE 01")
			r.run(15).wantStory(bmsContactors, want)
		})
	}
}

func TestHoldsEndOnStopOrWhenTheSessionLapses(t *testing.T) {
	r := newRig(t, "healthy").run(20)
	r.frames = nil
	r.bms(t).start("FE 05")
	r.run(3).wantLast(teslaLink, 0, 3)
	r.bms(t).want("31 02 FE 05", "71 02 FE 05 01")
	r.run(3).wantLast(teslaLink, r.last(teslaPack), 2)

	before := r.last("BMS_socStatus.BMS_socUI")
	r.bms(t).start("FE 09")
	r.run(20).wantLast("BMS_socStatus.BMS_socUI", before-5, 0.3)

	r = newRig(t, "parked").run(12)
	r.frames = nil
	r.run(1.1).hvc(t).start("FE 04")
	r.run(8).wantStory(teslaLoop, "UNKNOWN OK UNKNOWN")
}

func TestResetSOH(t *testing.T) {
	r := newRig(t, "parked").run(2)
	r.bms(t).start("FE 07")
	r.run(2).wantStory("BMS_stateOfHealth.BMS_userFacingSohTestState", "DISCHARGE_REST NOT_RUNNING")
}

func TestWeldTestRoutine(t *testing.T) {
	r := newRig(t, "parked", "negative: welded", "notices: false").run(12)
	hvc := r.hvc(t)
	hvc.want("22 FD 06", "7F 22 22")
	began := r.now
	hvc.start("FE 06")
	near(t, "its duration", (r.now - began).Seconds(), 3, 1)
	result := hvc.read(0xFD06)
	full := r.last(teslaPack) * 2000 / 1002
	for i, want := range []float64{full, full, full, full, 0} {
		near(t, fmt.Sprint("value ", i), float64(binary.BigEndian.Uint16(result[2*i:])), want, 5)
	}
}

func TestReplacingTheBattery(t *testing.T) {
	r := newRig(t, "contactor.welded").run(10)
	hvc := r.hvc(t)
	serial, memory := hvc.read(0xF013), hvc.open().read(0xFD10)
	r.tester(t, 0x6F0, 0x6F8).open().want("31 01 FE 0A 03", "71 01 FE 0A 01")
	r.run(3)
	r.frames = nil
	if r.hvc(t).ask("3E 00") == "7E 00" || len(r.frames) > 0 {
		t.Errorf("the car is not dead: %d frames", len(r.frames))
	}
	r.run(6).wantStory(bmsContactors, "OPEN")
	hvc = r.hvc(t)
	if bytes.Equal(hvc.read(0xF013), serial) || !bytes.Equal(hvc.open().read(0xFD10), make([]byte, 600)) {
		t.Error("the new controller has the old one's serial or memory")
	}
	hvc.want("2E FD 10 01", "7F 2E 13")
	if err := hvc.Write(t.Context(), 0xFD10, memory); err != nil || !bytes.Equal(hvc.read(0xFD10), memory) {
		t.Errorf("the memory was not restored: %v", err)
	}
}

func TestMisbehavingECUs(t *testing.T) {
	for how, want := range map[string]string{
		"refusing": "7F 31 22", "idle": "71 01 FE 01 01", "pending": "pending", "restarting": "pending",
	} {
		t.Run(how, func(t *testing.T) {
			r := newRig(t, "contactor.blocked", "diagnostics: "+how).run(16)
			r.frames = nil
			if got := r.bms(t).open().ask("31 01 FE 01"); !strings.Contains(got, want) {
				t.Errorf("got %s, want %s", got, want)
			}
			r.run(3).wantStory(bmsContactors, "BLOCKED")
			if how == "restarting" {
				r.bms(t).want("31 01 FE 01", "7F 31 7F")
			}
		})
	}
	r := newRig(t, "healthy", "diagnostics: silent").run(1)
	if _, err := r.bms(t).Read(t.Context(), 0xF014); !errors.Is(err, isotp.ErrSilent) {
		t.Errorf("a silent ECU gave %v", err)
	}
}
