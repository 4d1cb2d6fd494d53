package adapter

import (
	"strings"
	"testing"

	"hvdiag/can"
	"hvdiag/internal/testkit/fake"
)

func TestFirmware(t *testing.T) {
	together(t, map[string]func(*testing.T){
		"a stock CANable acknowledges":     stockCANable,
		"a CANable with no V":              oldCANable,
		"CANable 2.5 reports trouble":      canable25Reports,
		"WeAct's bell is a bus error":      weActBusError,
		"SLCAN that does not confirm L":    slcanUnconfirmed,
		"a CAN232 is told to send frames":  can232,
		"GVRET leaves its other bus alone": gvretOtherBus,
		"a Due cannot confirm its bus 1":   dueSecondBus,
		"a Due with no flags":              oldDue,
		"an A0 is not restarted":           macchinaA0,
		"an ESP32 restarts by itself":      gvretRestarts,
		"USB-CAN-A counts what it can":     usbcanTrouble,
	})
}

func wantStatus(t *testing.T, l *Listener, mode string, notice ...string) {
	t.Helper()
	status := l.Status()
	if status.Mode != mode || len(notice) == 0 && status.Notice != "" {
		t.Errorf("want %s, got %+v", mode, status)
	}
	for _, words := range notice {
		if !strings.Contains(status.Notice, words) {
			t.Errorf("%q does not say %q", status.Notice, words)
		}
	}
}

func stockCANable(t *testing.T) {
	first, second := &fake.CANable{Version: 1}, &fake.CANable{Version: 2}
	l := plug(t, "slcan:%s", "serial", first).listen(Options{})
	wantStatus(t, l, "acknowledging", "always acknowledges", "without counting")
	wantStatus(t, plug(t, "slcan:%s", "serial", second).listen(Options{}), "acknowledging", "always acknowledges")
}

func oldCANable(t *testing.T) {
	b := plug(t, "slcan:%s", "serial", &fake.CANable{})
	_, err := Listen(b.source, Options{})
	if refused(t, err, "CANable", "update its firmware", "--ack"); b.Board().Active {
		t.Error("it was left active")
	}
}

func canable25Reports(t *testing.T) {
	firmware := &fake.CANable25{}
	b := plug(t, "slcan:%s", "serial", firmware)
	l := b.listen(Options{})
	b.With(func(*fake.Board) { firmware.Report(0x21, 0) })
	awaitTrouble(t, l, "probably the wrong bit rate")
	b.With(func(*fake.Board) { firmware.Report(0, 0x08) })
	if f := b.passes(l, "132#1027"); f.Lost != 1 {
		t.Errorf("%d lost", f.Lost)
	}
}

func weActBusError(t *testing.T) {
	b := plug(t, "slcan:%s", "serial", &fake.WeAct{})
	l := b.listen(Options{})
	b.Print("\a")
	awaitTrouble(t, l, "probably the wrong bit rate")
}

func slcanUnconfirmed(t *testing.T) {
	b := plug(t, "slcan:%s", "serial", &fake.Lawicel{Mum: true})
	go b.runECU(standardECU, 0) // for its broadcast
	wantStatus(t, b.listen(Options{}), "not transmitting", "did not confirm")
}

func can232(t *testing.T) {
	b := plug(t, "slcan:%s", "serial", &fake.Lawicel{CAN232: true})
	l := b.listen(Options{})
	wantStatus(t, l, "listen-only")
	b.passes(l, "132#1027")
}

func (b bench) channels(firmware *fake.GVRET) (now, stored [2]fake.Channel) {
	b.With(func(*fake.Board) { now, stored = firmware.Buses, firmware.Stored })
	return now, stored
}

func gvretOtherBus(t *testing.T) {
	for _, model := range []fake.Model{fake.TwoBusESP32, fake.Due} {
		for _, other := range []fake.Channel{
			{Enabled: true, Bitrate: 250_000}, {Enabled: true, Silent: true, Bitrate: 250_000}, {Bitrate: 250_000},
		} {
			firmware := &fake.GVRET{Model: model, Stored: [2]fake.Channel{1: other}}
			b := plug(t, "gvret://%s", "tcp", firmware)
			l := b.listen(Options{})
			if now, stored := b.channels(firmware); now[1] != other || stored[1] != other {
				t.Errorf("model %d: bus 1 was %+v, is %+v, and is stored as %+v", model, other, now[1], stored[1])
			}
			if other.Enabled && !other.Silent {
				wantStatus(t, l, "listen-only", "bus 1 was left as it is")
			}
		}
	}
	firmware := &fake.GVRET{}
	b := plug(t, "gvret://%s", "tcp", firmware)
	l := b.listen(Options{Bus: 1})
	want := [2]fake.Channel{{Enabled: true, Bitrate: 125_000}, {Enabled: true, Silent: true, Bitrate: 500_000}}
	if now, _ := b.channels(firmware); now != want {
		t.Errorf("with --bus 1: %+v", now)
	}
	l.Close()
	refused(t, b.connect(Options{}).WriteFrame(&can.Frame{Bus: 1}), "--bus 1")
}

func dueSecondBus(t *testing.T) {
	firmware := &fake.GVRET{Model: fake.Due}
	b := plug(t, "gvret:%s", "serial", firmware)
	wantStatus(t, b.listen(Options{Bus: 1}), "not transmitting", "did not confirm listen-only")
	if now, _ := b.channels(firmware); now[1] != (fake.Channel{Enabled: true, Silent: true, Bitrate: 500_000}) {
		t.Errorf("bus 1 is %+v", now[1])
	}
}

func oldDue(t *testing.T) {
	b := plug(t, "gvret:%s", "serial", &fake.GVRET{Model: fake.OldDue})
	wantStatus(t, b.listen(Options{}), "not transmitting", "did not confirm listen-only")
	if rate := b.Board().Bitrate; rate != 500_000 {
		t.Errorf("it acknowledges at %d bit/s", rate)
	}
}

func macchinaA0(t *testing.T) {
	factory := [2]fake.Channel{{Enabled: true, Bitrate: 500_000}}
	firmware := &fake.GVRET{Model: fake.MacchinaA0, Stored: factory}
	b := plug(t, "gvret:%s", "serial", firmware)
	l := b.listen(Options{})
	b.passes(l, "132#1027")
	wantStatus(t, l, "listen-only")
	b.With(func(board *fake.Board) {
		if firmware.Crashes != 0 || board.Active {
			t.Errorf("%d crashes; active: %v", firmware.Crashes, board.Active)
		}
	})
	l.Close()
	eventually(t, "its settings put back", func() bool {
		_, stored := b.channels(firmware)
		return stored == factory
	})
	_, err := Listen(b.source, Options{Bus: 1})
	refused(t, err, "only one bus")
}

func gvretRestarts(t *testing.T) {
	firmware := &fake.GVRET{}
	b := plug(t, "gvret:%s", "serial", firmware)
	l := b.listen(Options{})
	b.With(func(*fake.Board) { firmware.Restart() })
	eventually(t, "it silent again", func() bool { return !b.Board().Active && l.Status().Connected })
	if f := b.first(l); f.Lost == 0 {
		t.Error("the restart is not counted as a gap")
	}
}

func usbcanTrouble(t *testing.T) {
	b := plug(t, "usbcan:%s", "serial", &fake.USBCAN{ReceiveErrors: 128})
	l := b.listen(Options{})
	wantStatus(t, l, "not transmitting", "cannot confirm")
	awaitTrouble(t, l, "probably the wrong bit rate")
	b.passes(l, "132#1027")
	b.Print("\xAA\xC8\x32\x01\x00") // and the rest is lost
	b.Put(*frame(t, "7FF#0102030405060708"))
	if f := expect(t, l, "7FF#0102030405060708"); f.Lost != 1 {
		t.Errorf("%d lost", f.Lost)
	}
}
