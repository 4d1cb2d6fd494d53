package adapter

import (
	"encoding/binary"
	"errors"
	"net"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"go.einride.tech/can/pkg/candevice"
	"golang.org/x/sys/unix"

	"hvdiag/can"
	"hvdiag/can/isotp"
	"hvdiag/can/uds"
	"hvdiag/internal/testkit/guest"
)

// rawSocket is a peer that shares no code with the adapter.
func rawSocket(t *testing.T, name string) int {
	t.Helper()
	link, err := net.InterfaceByName(name)
	if err != nil {
		t.Fatal(err)
	}
	fd, err := unix.Socket(unix.AF_CAN, unix.SOCK_RAW|unix.SOCK_NONBLOCK, unix.CAN_RAW)
	must(t, err)
	t.Cleanup(func() { unix.Close(fd) })
	must(t, unix.SetsockoptInt(fd, unix.SOL_CAN_RAW, unix.CAN_RAW_FD_FRAMES, 1))
	must(t, unix.Bind(fd, &unix.SockaddrCAN{Ifindex: link.Index}))
	return fd
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func raw(size int, id uint32, length, flags byte, data ...byte) []byte {
	b := append(binary.NativeEndian.AppendUint32(nil, id), length, flags, 0, 0)
	return append(append(b, data...), make([]byte, size-8-len(data))...)
}

func put(t *testing.T, fd int, message []byte) {
	t.Helper()
	_, err := unix.Write(fd, message)
	must(t, err)
}

var kernelFrames = map[string][]byte{
	"132#1027":                       raw(16, 0x132, 2, 0, 0x10, 0x27),
	"00000132#":                      raw(16, 0x80000132, 0, 0),
	"132#R6":                         raw(16, 0x40000132, 6, 0),
	"132##1010203040506070809000000": raw(72, 0x132, 12, 1, 1, 2, 3, 4, 5, 6, 7, 8, 9),
}

func TestGuestCarriesEveryKindOfFrameBothWays(t *testing.T) {
	name := guest.VCAN(t)
	peer, c := rawSocket(t, name), connect(t, "socketcan:"+name, Options{})
	for text, message := range kernelFrames {
		put(t, peer, message)
		expect(t, c, text)

		write(t, c, text)
		got := make([]byte, 100)
		n, err := unix.Read(peer, got)
		must(t, err)
		if got[5] &^= 4; string(got[:n]) != string(message) { // newer kernels add the FDF flag
			t.Errorf("%s went out as % X", text, got[:n])
		}
	}
}

func TestGuestListeningSendsNothing(t *testing.T) {
	name := guest.VCAN(t)
	peer := rawSocket(t, name)
	for _, ack := range []bool{false, true} {
		l := listen(t, "socketcan:"+name, Options{Ack: ack})
		put(t, peer, raw(16, 0x7E8, 8, 0, 0x10, 0x20)) // a first frame invites flow control
		next(t, l)
		l.Close()
	}
	if n, err := unix.Read(peer, make([]byte, 100)); !errors.Is(err, unix.EAGAIN) {
		t.Errorf("the peer read %d bytes, %v", n, err)
	}
}

// stall keeps the session from receiving until the function that it returns is called.
func stall(l *Listener) func() {
	l.session.inbox.mu.Lock()
	return l.session.inbox.mu.Unlock
}

func TestGuestTimesAreTheKernels(t *testing.T) {
	name := guest.VCAN(t)
	peer, l := rawSocket(t, name), listen(t, "socketcan:"+name, Options{})
	resume := stall(l)
	start := time.Now()
	put(t, peer, kernelFrames["132#1027"])
	time.Sleep(200 * time.Millisecond)
	put(t, peer, kernelFrames["132#1027"])
	took := time.Since(start)
	resume()
	first, second := next(t, l), next(t, l)
	if apart := second.Time - first.Time; apart < 200*time.Millisecond || apart > took {
		t.Errorf("frames sent 200 ms to %v apart, and read together, are %v apart", took, apart)
	}
	if since := first.Time - time.Duration(start.UnixNano()); since < -time.Millisecond || since > took {
		t.Errorf("the first frame is dated %v after it was sent", since)
	}
}

func TestGuestCountsWhatTheKernelDrops(t *testing.T) {
	name := guest.VCAN(t)
	peer, l := rawSocket(t, name), listen(t, "socketcan:"+name, Options{})
	const sent = 16000
	resume := stall(l)
	for range sent {
		put(t, peer, kernelFrames["132#1027"])
	}
	resume()
	var f can.Frame
	got, lost := 0, 0
	for marks := uint32(0); !f.Is(can.Extended); { // the count of drops comes with the next frame that fits
		if l.ReadFrame(&f) == nil {
			got, lost = got+1, lost+int(f.Lost)
			continue
		}
		marks++
		put(t, peer, raw(16, 0x80000000|marks, 0, 0))
	}
	if status := l.Status(); lost == 0 || got+lost != sent+int(f.ID) || !strings.Contains(status.Trouble, "computer is too slow") {
		t.Errorf("of %d frames %d came and %d were counted lost; %+v", sent+f.ID, got, lost, status)
	}
}

func TestGuestErrorFramesSuggestTheBitRate(t *testing.T) {
	name := guest.VCAN(t)
	peer, l := rawSocket(t, name), listen(t, "socketcan:"+name, Options{})
	put(t, peer, raw(16, 0x20000088, 8, 0, 0, 0, 4))
	expect(t, l, "20000088#0000040000000000")
	awaitTrouble(t, l, "probably the wrong bit rate")
}

func TestGuestNamesWhatIsWrongWithAnInterface(t *testing.T) {
	name := guest.VCAN(t)
	guest.Link(t, "set", name, "down")
	card, _ := guest.Controllers(t)
	for source, words := range map[string][]string{
		"absent0": {"no such interface absent0", "hvdiag ports"},
		"lo":      {"not a CAN interface"},
		name:      {"is down", "ip link set " + name + " up"},
		card:      {"is down", "type can bitrate 500000 listen-only on"},
	} {
		_, err := Listen("socketcan:"+source, Options{})
		refused(t, err, words...)
	}
}

func TestGuestReconnects(t *testing.T) {
	name := guest.VCAN(t)
	c := connect(t, "socketcan:"+name, Options{})
	for _, step := range []struct {
		trouble    string
		away, back func()
	}{
		{"is down", func() { guest.Link(t, "set", name, "down") }, func() { guest.Link(t, "set", name, "up") }},
		{"no such interface", func() { guest.Link(t, "delete", name) }, func() { guest.AddVCAN(t, name) }},
	} {
		step.away()
		awaitTrouble(t, &c.Listener, step.trouble)
		refused(t, c.WriteFrame(frame(t, "602#00")), "disconnected")
		step.back()
		eventually(t, "it reconnect", func() bool { return c.Status().Connected })
		put(t, rawSocket(t, name), kernelFrames["132#1027"])
		if f := expect(t, c, "132#1027"); f.Lost != 1 {
			t.Errorf("after %q the gap counts as %d", step.trouble, f.Lost)
		}
	}
}

type setting struct {
	up, silent bool
	rate       uint32
}

func expectSetting(t *testing.T, name string, want setting) {
	t.Helper()
	d, err := candevice.New(name)
	must(t, err)
	info, err := d.Info()
	must(t, err)
	up, err := d.IsUp()
	must(t, err)
	if got := (setting{up, info.CtrlMode.Flags&unix.CAN_CTRLMODE_LISTENONLY != 0, info.BitTiming.Bitrate}); got != want {
		t.Errorf("%s is %+v, want %+v", name, got, want)
	}
}

func TestGuestSetsARealDriverAndPutsItBack(t *testing.T) {
	ours, theirs := guest.Controllers(t)
	car := connect(t, "socketcan:"+theirs, Options{Bitrate: 250_000})
	expectSetting(t, theirs, setting{true, false, 250_000})

	first := listen(t, "socketcan:"+ours, Options{Bitrate: 250_000, Ack: true})
	expectSetting(t, ours, setting{true, false, 250_000})
	write(t, car, "132#1027")
	expect(t, first, "132#1027")
	first.Close()
	if status := first.Status(); status.Mode != "acknowledging" || status.Notice != "" {
		t.Errorf("with Ack: %+v", status)
	}

	guest.Link(t, "set", ours, "up")
	second := listen(t, "socketcan:"+ours, Options{})
	if status := second.Status(); status.Mode != "listen-only" || status.Notice != "" {
		t.Errorf("by default: %+v", status)
	}
	expectSetting(t, ours, setting{true, true, 250_000})
	write(t, car, "20A#36")
	expect(t, second, "20A#36")
	second.Close()
	expectSetting(t, ours, setting{true, false, 250_000})
}

func TestGuestLeavesDownWhatSomebodyTookDown(t *testing.T) {
	name, _ := guest.Controllers(t)
	l := listen(t, "socketcan:"+name, Options{Bitrate: 500_000})
	guest.Link(t, "set", name, "down")
	awaitTrouble(t, l, "is down")
	time.Sleep(3 * retryEvery)
	expectSetting(t, name, setting{false, true, 500_000})
}

// unprivileged runs a function on a thread that may not change interfaces, and ends with it.
func unprivileged(t *testing.T, run func()) {
	done := make(chan error)
	go func() {
		runtime.LockOSThread()
		var none [2]unix.CapUserData
		err := unix.Capset(&unix.CapUserHeader{Version: unix.LINUX_CAPABILITY_VERSION_3}, &none[0])
		run()
		done <- err
	}()
	must(t, <-done)
}

func TestGuestSaysWhatAnOrdinaryUserCannotSet(t *testing.T) {
	name, _ := guest.Controllers(t)
	connect(t, "socketcan:"+name, Options{Bitrate: 500_000})
	var l *Listener
	var err, errRate error
	unprivileged(t, func() {
		_, errRate = Listen("socketcan:"+name, Options{Bitrate: 125_000})
		l, err = Listen("socketcan:"+name, Options{})
	})
	refused(t, errRate, "runs at 500000", "no permission", "bitrate 125000")
	must(t, err)
	defer l.Close()
	if status := l.Status(); status.Mode != "acknowledging" || !strings.Contains(status.Notice, "listen-only on") {
		t.Errorf("%+v", status)
	}
}

func TestGuestListsInterfaces(t *testing.T) {
	name := guest.VCAN(t)
	card, _ := guest.Controllers(t)
	listen(t, "socketcan:"+card, Options{Bitrate: 125_000})
	ports, err := Ports()
	must(t, err)
	for _, want := range []Port{
		{"socketcan:" + name, "CAN interface, up, virtual"},
		{"socketcan:" + card, "CAN interface, up, 125000 bit/s, listen-only"},
	} {
		if !slices.Contains(ports, want) || len(ports) != 3 {
			t.Errorf("want %q among three, got %q", want, ports)
		}
	}
}

func TestGuestCarriesUDS(t *testing.T) {
	source := "socketcan:" + guest.VCAN(t)
	car, c := connect(t, source, Options{}), connect(t, source, Options{})
	bus := isotp.NewBus(car, car)
	must(t, bus.CatchUp()) // so that it knows the time
	ecu := bus.Open(isotp.Config{Send: standardECU.Receive, Receive: standardECU.Send, BlockSize: 2})
	go func() {
		if request, err := ecu.Receive(t.Context(), patience); err == nil {
			request[0] += 0x40
			_ = ecu.Send(t.Context(), request)
		}
	}()
	const body = "\xF1\x90 several frames each way"
	reply, err := uds.NewClient(isotp.NewBus(c, c), standardECU).Request(t.Context(), []byte("\x2E"+body))
	if err != nil || string(reply) != "\x6E"+body {
		t.Errorf("got %q, %v", reply, err)
	}
}
