package adapter

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/can/isotp"
	"hvdiag/can/uds"
	"hvdiag/internal/testkit/fake"
)

// What a rig can do beyond receiving data frames.
const (
	silences = 1 << iota // and sets the bit rate
	acknowledges
	transmits
	hearsRemote
	dropsUncounted // and says so
	everything     = silences | acknowledges | transmits
)

type rig struct {
	name, source, network string // the source has %s for the address
	can                   int
	firmware              func() fake.Firmware
}

var rigs = []rig{
	{"Lawicel", "slcan:%s", "serial", everything | hearsRemote, func() fake.Firmware { return &fake.Lawicel{} }},
	{"Lawicel without flags", "slcan:%s@1000000", "serial", everything, func() fake.Firmware { return &fake.Lawicel{NoFlags: true} }},
	{"CANable", "slcan:%s", "serial", acknowledges | transmits | dropsUncounted, func() fake.Firmware { return &fake.CANable{Version: 1} }},
	{"CANable 2", "slcan:%s", "serial", acknowledges | transmits | hearsRemote, func() fake.Firmware { return &fake.CANable{Version: 2} }},
	{"WeAct", "slcan:%s", "serial", everything | hearsRemote, func() fake.Firmware { return &fake.WeAct{} }},
	{"CANable 2.5", "slcan:%s", "serial", everything | hearsRemote, func() fake.Firmware { return &fake.CANable25{} }},
	{"WiCAN", "slcan://%s", "tcp", everything | hearsRemote, func() fake.Firmware { return &fake.WiCAN{} }},
	{"USB-CAN-A", "usbcan:%s", "serial", acknowledges | transmits | hearsRemote, func() fake.Firmware { return &fake.USBCAN{} }},
	{"Macchina A0", "gvret:%s", "serial", everything, func() fake.Firmware { return &fake.GVRET{Model: fake.MacchinaA0} }},
	{"Due", "gvret:%s", "serial", everything, func() fake.Firmware { return &fake.GVRET{Model: fake.Due} }},
	{"GVRET serial", "gvret:%s", "serial", everything, func() fake.Firmware { return &fake.GVRET{} }},
	{"GVRET TCP", "gvret://%s", "tcp", everything, func() fake.Firmware { return &fake.GVRET{} }},
	{"ELM327 serial", "elm:%s", "serial", everything | hearsRemote, func() fake.Firmware { return &fake.ELM{Baud: 38400} }},
	{"ELM327 TCP", "elm://%s", "tcp", everything | hearsRemote, func() fake.Firmware { return &fake.ELM{} }},
	{"ELM327 clone", "elm://%s", "tcp", transmits, func() fake.Firmware {
		return &fake.ELM{Baud: 38400, Lacks: []string{"ATCSM", "ATD", "ATFC", "ATWS"}}
	}},
	{"OBDLink", "elm:%s", "serial", everything | hearsRemote, func() fake.Firmware { return &fake.ELM{STN: true} }},
	{"old OBDLink", "elm://%s", "tcp", everything, func() fake.Firmware {
		return &fake.ELM{STN: true, Lacks: []string{"STFAC", "STFPA", "STFFCA"}}
	}},
	{"home-made ELM", "elm:%s", "serial", 0, func() fake.Firmware { return &fake.HomeMade{} }},
	{"Panda 1", "panda://%s", "udp", 0, func() fake.Firmware { return &fake.Panda{Version: 1} }},
	{"Panda 2", "panda://%s", "udp", 0, func() fake.Firmware { return &fake.Panda{Version: 2} }},
	{"socketcand", "socketcand://%s/can0", "tcp", transmits, func() fake.Firmware { return &fake.Socketcand{} }},
}

// bench is a rig that is plugged in.
type bench struct {
	*fake.Bench
	rig
	t *testing.T
}

func (r rig) plug(t *testing.T) bench {
	if r.network == library {
		return bench{fake.Behind(t, r.firmware().(*fake.Hardware)), r, t}
	}
	b := fake.New(t, r.network, r.firmware())
	r.source = strings.Replace(r.source, "%s", b.Address, 1)
	return bench{b, r, t}
}

func plug(t *testing.T, source, network string, firmware fake.Firmware) bench {
	return rig{source: source, network: network, firmware: func() fake.Firmware { return firmware }}.plug(t)
}

// listen and connect split every read at every byte.
func (b bench) listen(o Options) *Listener {
	b.t.Helper()
	o.readLimit = 1
	defer b.awaitOpen()
	return listen(b.t, b.source, o)
}

func (b bench) connect(o Options) *Conn {
	b.t.Helper()
	o.readLimit = 1
	defer b.awaitOpen()
	return connect(b.t, b.source, o)
}

func (b bench) awaitOpen() {
	b.t.Helper()
	if !b.t.Failed() {
		eventually(b.t, "the adapter on the bus", func() bool { return b.Board().Open })
	}
}

func (b bench) passes(r can.Reader, text string) can.Frame {
	b.t.Helper()
	b.Put(*frame(b.t, text))
	return expect(b.t, r, text)
}

// together runs subtests all at once, whatever the count of cores: they mostly wait.
func together(t *testing.T, tests map[string]func(*testing.T)) {
	t.Parallel()
	var group sync.WaitGroup
	for name, test := range tests {
		group.Go(func() { t.Run(name, test) })
	}
	group.Wait()
}

func contract(t *testing.T, needs int, test func(*testing.T, bench)) {
	tests := map[string]func(*testing.T){}
	for _, r := range slices.Concat(rigs, vendorRigs()) {
		if r.can&needs == needs {
			tests[r.name] = func(t *testing.T) { test(t, r.plug(t)) }
		}
	}
	together(t, tests)
}

func TestContractReceives(t *testing.T) {
	contract(t, 0, func(t *testing.T, b bench) {
		l := b.listen(Options{})
		texts := []string{"132#1027", "000#00", "7FF#F1000D073E3C0A00", "00000132#01", "1FFFFFFF#0102030405060708", "20A#"}
		if b.can&hearsRemote != 0 {
			texts = append(texts, "132#R2")
		}
		var last time.Duration
		for _, text := range slices.Repeat(texts, 5) {
			f := b.passes(l, text)
			if off := time.Since(time.Unix(0, int64(f.Time))).Abs(); f.Time < last || off > patience || f.Lost != 0 {
				t.Fatalf("%v is %v after the one before and %v from now, with %d lost", f, f.Time-last, off, f.Lost)
			}
			last = f.Time
		}
		if kind, status := strings.Split(b.source, ":")[0], l.Status(); status.Kind != kind || !status.Connected || status.Lost != 0 {
			t.Errorf("%+v", status)
		}
		l.Close()
		if err := l.ReadFrame(new(can.Frame)); !errors.Is(err, io.EOF) {
			t.Errorf("after Close: %v", err)
		}
	})
}

// The fakes count as sent whatever a real one would transmit: a repeat on an empty line,
// a protocol search, flow control.
func TestContractListeningSendsNoFrame(t *testing.T) {
	contract(t, 0, func(t *testing.T, b bench) {
		for _, c := range []struct {
			ack   bool
			needs int
			mode  string
		}{{false, silences, "listen-only"}, {true, acknowledges, "acknowledging"}} {
			l := b.listen(Options{Ack: c.ack, Bitrate: 250_000})
			b.passes(l, "7E8#1014490201314731") // a first frame invites flow control
			awaitTrouble(t, l, "adapter answers but the bus is silent")
			status, board := l.Status(), b.Board()
			if b.can&c.needs == 0 && (status.Mode == c.mode || status.Notice == "") {
				t.Errorf("it cannot be %s, and says %+v", c.mode, status)
			}
			if b.can&c.needs != 0 && (status.Mode != c.mode || (status.Notice != "") != (b.can&dropsUncounted != 0) ||
				board.Active != c.ack || board.Bitrate != 250_000) {
				t.Errorf("want %s: it says %+v, and is active: %v at %d bit/s", c.mode, status, board.Active, board.Bitrate)
			}
			if _, writes := any(l).(can.Writer); writes {
				t.Error("a Listener can write")
			}
			l.Close()
		}
		if sent := b.Board().Sent; len(sent) != 0 {
			t.Errorf("it sent %v", sent)
		}
	})
}

func TestContractTransmits(t *testing.T) {
	contract(t, transmits, func(t *testing.T, b bench) {
		c := b.connect(Options{})
		texts := []string{"602#0322F18C00000000", "005#F10D", "18DA10F1#023E000000000000", "602#01"}
		for _, text := range texts {
			write(t, c, text)
		}
		refused(t, c.WriteFrame(&can.Frame{ID: 0x800, Len: 1}), "not a valid")
		eventually(t, "the frames", func() bool { return len(b.Board().Sent) >= len(texts) })
		for i, f := range b.Board().Sent {
			if i >= len(texts) || f.String() != texts[i] {
				t.Errorf("frame %d went out as %v", i, f)
			}
		}
		if mode := c.Status().Mode; mode != "transmitting" {
			t.Errorf("the mode is %s", mode)
		}
	})
}

func TestContractSurvivesUnplugging(t *testing.T) {
	contract(t, 0, func(t *testing.T, b bench) {
		var l *Listener
		var c *Conn
		if b.can&transmits != 0 {
			c = b.connect(Options{})
			l = &c.Listener
		} else {
			l = b.listen(Options{})
		}
		before := b.passes(l, "132#1027")
		b.Unplug()
		awaitTrouble(t, l, "adapter disconnected")
		var quiet can.Frame
		eventually(t, "time go on", func() bool {
			if err := l.ReadFrame(&quiet); !errors.Is(err, can.ErrQuiet) || quiet.Time < before.Time {
				t.Fatalf("unplugged, it read %v at %v: %v", quiet, quiet.Time-before.Time, err)
			}
			return quiet.Time > before.Time+100*time.Millisecond
		})
		if c != nil {
			refused(t, c.WriteFrame(frame(t, "602#0211010000000000")), "disconnected")
		}
		b.Plug()
		eventually(t, "it reconnect", func() bool { return l.Status().Connected })
		b.awaitOpen()
		if after := b.passes(l, "20A#36"); after.Time < quiet.Time || after.Lost != 1 || l.Status().Lost != 1 {
			t.Errorf("the next frame is %v after the silence, with %d lost", after.Time-quiet.Time, after.Lost)
		}
		if sent := b.Board().Sent; len(sent) != 0 {
			t.Errorf("it sent %v", sent)
		}
	})
}

// runECU answers each request with its own bytes, twice over. It takes requests two frames at a
// time, and says "pending" first if there is a delay. A broadcast runs all the while.
func (b bench) runECU(config isotp.Config, delay time.Duration) {
	config.Send, config.Receive, config.BlockSize = config.Receive, config.Send, 2
	ecu, start, broadcast := isotp.NewEndpoint(config), time.Now(), *frame(b.t, "132#1027")
	var reply []byte
	var replyAt time.Duration
	for tick := time.Tick(5 * time.Millisecond); b.t.Context().Err() == nil; {
		var f can.Frame
		select {
		case f = <-b.Bus:
			f.Time = time.Since(start)
			if request, _ := ecu.Feed(&f); request != nil {
				reply, replyAt = slices.Concat([]byte{request[0] + 0x40}, request[1:], request[1:]), f.Time+delay
				if delay > 0 {
					_ = ecu.Send([]byte{0x7F, request[0], 0x78})
				}
			}
		case <-tick:
			b.Put(broadcast)
		}
		if reply != nil && time.Since(start) >= replyAt && !ecu.Sending() {
			_, reply = ecu.Send(reply), nil
		}
		for ok, _ := ecu.Next(time.Since(start), &f); ok; ok, _ = ecu.Next(time.Since(start), &f) {
			b.Put(f)
		}
	}
}

func (b bench) exchange(config isotp.Config, delay time.Duration) {
	t := b.t
	c := b.connect(Options{IDs: []uint32{0x132}})
	go b.runECU(config, delay)
	c.Pair(config.Send, config.Receive, config.Extended)
	client := uds.NewClient(isotp.NewBus(c, c), config)
	for _, body := range []string{"\xF1\x8C", "\xF1\x90 a request of six frames, in blocks"} {
		reply, err := client.Request(t.Context(), []byte("\x2E"+body))
		if err != nil || !bytes.Equal(reply, []byte("\x6E"+body+body)) {
			t.Fatalf("got %q, %v, after sending %v", reply, err, b.Board().Sent)
		}
		eventually(t, "the broadcast again", func() bool { return next(t, c).ID == 0x132 })
	}
	if sent := b.Board().Sent; len(sent) != 1+6+1 {
		t.Errorf("want two requests and one flow control, got %v", sent)
	}
}

var standardECU = isotp.Config{Send: 0x602, Receive: 0x612}

func TestContractCarriesUDS(t *testing.T) {
	contract(t, transmits, func(_ *testing.T, b bench) { b.exchange(standardECU, 0) })
}

func TestContractCarriesUDSOnExtendedIDs(t *testing.T) {
	contract(t, transmits, func(_ *testing.T, b bench) {
		b.exchange(isotp.Config{Send: 0x18DA10F1, Receive: 0x18DAF110, Extended: true}, 0)
	})
}

// The delay is longer than an ELM327 can wait, so the host must send the flow control.
func TestContractWaitsForAPendingReply(t *testing.T) {
	contract(t, transmits, func(_ *testing.T, b bench) { b.exchange(standardECU, 2*time.Second) })
}
