package adapter

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/internal/testkit/fake"
)

// play has a device print a file of testdata, and returns its frames and the one after.
func (b bench) play(name string, want ...string) (frames []can.Frame) {
	t := b.t
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	l := b.listen(Options{})
	b.Print(string(data))
	for _, text := range want {
		frames = append(frames, expect(t, l, text))
	}
	return append(frames, b.first(l))
}

// first puts a frame on the bus again and again, and wants it to be the next that is read.
func (b bench) first(l *Listener) (f can.Frame) {
	eventually(b.t, "a frame", func() bool {
		b.Put(*frame(b.t, "7FF#00"))
		return l.ReadFrame(&f) == nil
	})
	if f.ID != 0x7FF {
		b.t.Errorf("read %v as well", f)
	}
	return f
}

func TestCases(t *testing.T) {
	together(t, map[string]func(*testing.T){
		"slcan": func(t *testing.T) {
			f := plug(t, "slcan:%s", "serial", &fake.Lawicel{}).play("15-slcan.bin", "132#1027", "20A#09", "20A#36")
			if apart := f[2].Time - f[1].Time; apart != 10*time.Millisecond || f[0].Lost != 0 {
				t.Errorf("%v apart across the wrap, with %d lost", apart, f[0].Lost)
			}
		},
		"elm": func(t *testing.T) {
			if f := plug(t, "elm:%s", "serial", &fake.ELM{}).play("16-elm.bin", "132#1027", "20A#360500000001"); f[2].Lost != 1 {
				t.Errorf("the gap counts as %d", f[2].Lost)
			}
		},
		"gvret": func(t *testing.T) {
			f := plug(t, "gvret://%s", "tcp", &fake.GVRET{}).play("17-gvret.bin", "132#F100", "00001000#FF")
			if apart := f[1].Time - f[0].Time; apart != 512*time.Microsecond || f[0].Bus != 1 || f[1].Bus != 0 {
				t.Errorf("%v apart, on buses %d and %d", apart, f[0].Bus, f[1].Bus)
			}
		},
		"panda": func(t *testing.T) {
			if f := plug(t, "panda://%s", "udp", &fake.Panda{Version: 2}).play("18-panda.bin", "132#1027"); f[0].Bus != 1 {
				t.Errorf("on bus %d", f[0].Bus)
			}
		},
	})
}

func TestWhatCannotBeOpenedIsNamed(t *testing.T) {
	tests := map[string]func(*testing.T){}
	for name, c := range map[string]struct {
		source, network string
		firmware        fake.Firmware
		bitrate         int
		want            string
	}{
		"mute slcan":         {"slcan:%s", "serial", fake.Mute{}, 0, "no answer from an SLCAN adapter"},
		"mute gvret":         {"gvret:%s", "serial", fake.Mute{}, 0, "no answer from a GVRET adapter"},
		"mute usbcan":        {"usbcan:%s", "serial", fake.Mute{}, 0, "no answer from a USB-CAN-A"},
		"mute slcan on TCP":  {"slcan://%s", "tcp", fake.Mute{}, 0, "no answer from an SLCAN adapter at 127."},
		"odd rate on usbcan": {"usbcan:%s", "serial", &fake.USBCAN{}, 83_333, "cannot run at 83333"},
		"mute elm":           {"elm:%s", "serial", fake.Mute{}, 0, "no answer from an ELM327 adapter"},
		"mute socketcand":    {"socketcand://%s/can0", "tcp", fake.Mute{}, 0, "no answer from socketcand"},
		"no port":            {"slcan:%s-absent", "serial", fake.Mute{}, 0, "no such port"},
		"no listen-only":     {"slcan:%s", "serial", &fake.Lawicel{NoListenOnly: true}, 0, "cannot be made listen-only"},
		"800k on CANable":    {"slcan:%s", "serial", &fake.CANable{Version: 1}, 800_000, "cannot run at 800000"},
		"1M on ELM":          {"elm://%s", "tcp", &fake.ELM{}, 1_000_000, "cannot run at 1000000"},
		"125k on a clone":    {"elm://%s", "tcp", &fake.ELM{Lacks: []string{"ATPB"}}, 125_000, "cannot run at 125000"},
		"no raw frames":      {"elm://%s", "tcp", &fake.ELM{Lacks: []string{"ATCAF"}}, 0, "cannot show raw frames"},
		"bit rate in k":      {"gvret://%s", "tcp", fake.Mute{}, 500, "does not run at 500 bit/s"},
		"full panda":         {"panda://%s", "udp", &fake.Panda{Full: true}, 0, "refused the connection"},
		"no interface":       {"socketcand://%s/can7", "tcp", &fake.Socketcand{}, 0, "refused can7 (error could not open bus)"},
	} {
		tests[name] = func(t *testing.T) {
			b := plug(t, c.source, c.network, c.firmware)
			_, err := Listen(b.source, Options{Bitrate: c.bitrate})
			refused(t, err, c.want)
			if board := b.Board(); board.Active && c.bitrate == 0 || len(board.Sent) > 0 {
				t.Errorf("the adapter was left active, or sent %v", board.Sent)
			}
		}
	}
	together(t, tests)
}

func TestAFileIsNoPort(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	_, err := Listen("slcan:"+path, Options{})
	refused(t, err, "hvdiag ports")
}

func TestQuirks(t *testing.T) {
	together(t, map[string]func(*testing.T){
		"Panda cannot transmit":          pandaCannotTransmit,
		"Panda on a silent bus":          pandaOnASilentBus,
		"Lawicel's flags name trouble":   lawicelFlags,
		"GVRET that ignores the set-up":  gvretDeaf,
		"GVRET that reports no settings": gvretSecretive,
		"SLCAN that takes no commands":   slcanSketch,
		"a device that freezes":          frozenDevices,
		"STN filters by id":              stnFilters,
		"STN with no room":               stnOutOfMemory,
		"ELM's words name trouble":       elmStatusLines,
		"ELM takes turns":                elmTakesTurns,
		"ELM sends flow control":         elmFlowControl,
	})
}

func pandaCannotTransmit(t *testing.T) {
	_, err := Connect(plug(t, "panda://%s", "udp", &fake.Panda{Version: 2}).source, Options{})
	refused(t, err, "cannot transmit", "--guided")
}

func pandaOnASilentBus(t *testing.T) {
	b := plug(t, "panda://%s", "udp", &fake.Panda{Version: 2})
	l := b.listen(Options{IDs: []uint32{0x132}})
	time.Sleep(7 * time.Second) // longer than a session lasts, or than a device may be mute
	if f := b.first(l); f.Lost != 0 {
		t.Errorf("it was taken for unplugged: %+v", l.Status())
	}
}

func lawicelFlags(t *testing.T) {
	firmware := &fake.Lawicel{Flags: 0x80, Jammed: true}
	b := plug(t, "slcan:%s", "serial", firmware)
	c := b.connect(Options{})
	awaitTrouble(t, &c.Listener, "probably the wrong bit rate")
	refused(t, c.WriteFrame(frame(t, "602#00")), "refused the frame")
	b.With(func(*fake.Board) { firmware.Flags = 0x08 })
	eventually(t, "the overrun", func() bool { return c.Status().Lost == 1 })
	b.passes(c, "132#1027")
	awaitTrouble(t, &c.Listener, "adapter is too slow")
}

func gvretDeaf(t *testing.T) {
	l := listen(t, plug(t, "gvret://%s", "tcp", &fake.GVRET{Deaf: true}).source, Options{})
	if status := l.Status(); status.Mode != "not transmitting" || !strings.Contains(status.Notice, "did not confirm listen-only") {
		t.Errorf("%+v", status)
	}
}

func gvretSecretive(t *testing.T) {
	b := plug(t, "gvret://%s", "tcp", &fake.GVRET{Secretive: true})
	l := listen(t, b.source, Options{})
	eventually(t, "silence", func() bool { return b.Board().Open && !b.Board().Active })
	if status := l.Status(); !strings.Contains(status.Notice, "did not confirm listen-only") {
		t.Errorf("%+v", status)
	}
}

func slcanSketch(t *testing.T) {
	l := listen(t, plug(t, "slcan:%s", "serial", &fake.Sketch{}).source, Options{})
	expect(t, l, "132#")
	if status := l.Status(); status.Mode != "not transmitting" || !strings.Contains(status.Notice, "cannot be silenced") {
		t.Errorf("%+v", status)
	}
}

func frozenDevices(t *testing.T) {
	gvret, server := &fake.GVRET{}, &fake.Socketcand{}
	first, second := plug(t, "gvret:%s", "serial", gvret), plug(t, "socketcand://%s/can0", "tcp", server)
	l, c := first.listen(Options{}), second.connect(Options{})
	eventually(t, "an echo", func() (frozen bool) {
		second.With(func(*fake.Board) { server.Frozen = server.Echoes > 0; frozen = server.Frozen })
		return frozen
	})
	first.With(func(*fake.Board) { gvret.Frozen = true })
	awaitTrouble(t, l, "stopped answering")
	awaitTrouble(t, &c.Listener, "stopped answering")
}

func stnFilters(t *testing.T) {
	for _, lacks := range [][]string{nil, {"STFAC", "STFPA"}, {"STFPA"}} {
		b := plug(t, "elm://%s", "tcp", &fake.ELM{STN: true, Lacks: lacks})
		l := b.listen(Options{IDs: []uint32{0x7AA, 0x132, 0x18FF01F4}})
		b.Put(*frame(t, "1AA#00"))
		b.passes(l, "132#1027")
		b.passes(l, "7AA#00")
	}
}

func stnOutOfMemory(t *testing.T) {
	b := plug(t, "elm://%s", "tcp", &fake.ELM{STN: true, Room: 2})
	l := b.listen(Options{IDs: []uint32{0x130, 0x131, 0x132}})
	b.Put(*frame(t, "134#00"))
	b.passes(l, "132#1027")
}

func elmStatusLines(t *testing.T) {
	firmware := &fake.ELM{}
	b := plug(t, "elm://%s", "tcp", firmware)
	l := b.listen(Options{Bitrate: 125_000})
	say := func(words string) {
		b.awaitOpen()
		b.With(func(*fake.Board) { firmware.Finish(words) })
	}
	say("CAN ERROR")
	awaitTrouble(t, l, "probably the wrong bit rate")
	say("LV RESET")
	awaitTrouble(t, l, "restarted")
	if b.first(l); b.Board().Bitrate != 125_000 {
		t.Errorf("it runs at %d", b.Board().Bitrate)
	}
	say("BUFFER FULL")
	awaitTrouble(t, l, "adapter is too slow")
}

// The one filter that covers these ids passes a whole bus, whose first frames fill the buffer.
func elmTakesTurns(t *testing.T) {
	b := plug(t, "elm://%s", "tcp", &fake.ELM{Overflows: 10})
	wanted := []uint32{0x132, 0x20A, 0x401, 0x7F5}
	l := b.listen(Options{IDs: wanted})
	eventually(t, "every wanted id", func() bool {
		for id := range uint32(0x800) {
			b.Put(can.Frame{ID: id, Len: 1})
		}
		for f := new(can.Frame); l.ReadFrame(f) == nil; {
			wanted = slices.DeleteFunc(wanted, func(id uint32) bool { return id == f.ID })
		}
		return len(wanted) == 0
	})
}

func elmFlowControl(t *testing.T) {
	firmware := &fake.ELM{}
	b := plug(t, "elm://%s", "tcp", firmware)
	b.exchange(standardECU, 0)
	b.With(func(*fake.Board) {
		if firmware.Flows != 1 {
			t.Errorf("the chip sent %d flow controls", firmware.Flows)
		}
	})
}
