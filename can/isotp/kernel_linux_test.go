package isotp_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"net"
	"os"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"hvdiag/can/adapter"
	"hvdiag/can/isotp"
	"hvdiag/internal/testkit/guest"
)

// From linux/can/isotp.h.
const (
	solISOTP       = unix.SOL_CAN_BASE + unix.CAN_ISOTP
	optionGeneral  = 1
	optionFlow     = 2
	padSent        = 0x004
	padReceived    = 0x008
	checkPadLength = 0x010
	checkPadData   = 0x020
	noFrameTime    = 0xFFFFFFFF
)

// kernelEcho has the kernel's can-isotp send back every message that it receives from link. With
// padding, the kernel also checks ours.
func kernelEcho(t *testing.T, device string, link isotp.Config, blockSize, gap byte) {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	fd, err := unix.Socket(unix.AF_CAN, unix.SOCK_DGRAM|unix.SOCK_NONBLOCK, unix.CAN_ISOTP)
	must(err)
	var flags, extended uint32
	if !link.Unpadded {
		flags = padSent | padReceived | checkPadLength | checkPadData
	}
	if link.Extended {
		extended = unix.CAN_EFF_FLAG
	}
	general := binary.NativeEndian.AppendUint32(binary.NativeEndian.AppendUint32(nil, flags), noFrameTime)
	must(unix.SetsockoptString(fd, solISOTP, optionGeneral, string(append(general, 0, 0xAA, link.Pad, 0))))
	must(unix.SetsockoptString(fd, solISOTP, optionFlow, string([]byte{blockSize, gap, 0})))
	index, err := net.InterfaceByName(device)
	must(err)
	must(unix.Bind(fd, &unix.SockaddrCAN{Ifindex: index.Index, RxID: link.Send | extended, TxID: link.Receive | extended}))

	socket := os.NewFile(uintptr(fd), "isotp")
	t.Cleanup(func() { socket.Close() })
	go func() {
		message := make([]byte, 2*isotp.MaxLength)
		for {
			n, err := socket.Read(message)
			if err == nil {
				_, err = socket.Write(message[:n])
			}
			if err != nil {
				return // the other side then misses its message
			}
		}
	}()
}

// The lengths up to 256 cover each way in which frames and sequence numbers can end, twice over.
// Above them it strides to 4,095, since the emulator would take a quarter of an hour for all.
func TestGuestMessagesCrossWithTheKernel(t *testing.T) {
	for i, c := range []struct {
		link           isotp.Config
		blockSize, gap byte // the kernel's
		dense, stride  int
	}{
		{isotp.Config{Send: 0x602, Receive: 0x612, Pad: 0x55}, 0, 0, 256, 97},
		{isotp.Config{Send: 0x7E4, Receive: 0x7EC, Unpadded: true, BlockSize: 3}, 8, 0, 64, 997},
		{isotp.Config{Send: 0x18DA10F1, Receive: 0x18DAF110, Extended: true, BlockSize: 16, Gap: 300 * time.Microsecond}, 1, 0xF5, 16, 4096},
		{isotp.Config{Send: 0x610, Receive: 0x611, Gap: 2 * time.Millisecond}, 0, 2, 16, 4096},
	} {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			device := guest.VCAN(t)
			kernelEcho(t, device, c.link, c.blockSize, c.gap)
			bus, err := adapter.Connect("socketcan:"+device, adapter.Options{})
			if err != nil {
				t.Fatal(err)
			}
			defer bus.Close()
			conn := isotp.NewBus(bus, bus).Open(c.link)
			random := rand.NewChaCha8([32]byte{byte(i)})
			for length := 1; length <= isotp.MaxLength; length++ {
				if length > c.dense && length%c.stride != 0 && length != isotp.MaxLength {
					continue
				}
				message := make([]byte, length)
				_, _ = random.Read(message) // it cannot fail
				if err := conn.Send(t.Context(), message); err != nil {
					t.Fatalf("sending %d bytes: %v", length, err)
				}
				if back, err := conn.Receive(t.Context(), 10*time.Second); err != nil || !bytes.Equal(back, message) {
					t.Fatalf("%d bytes came back as %d: %v", length, len(back), err)
				}
			}
		})
	}
}
