// Package fake has, for tests, imitations of each adapter's firmware with its known quirks, on
// pseudo-terminals and loopback. They share no code with the protocols that they try.
package fake

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/creack/pty"
	"golang.org/x/term"

	"hvdiag/can"
)

// Firmware is what runs on a Bench. Its methods are called one at a time.
type Firmware interface {
	// boot starts it afresh, with the hardware that it drives.
	boot(*Board)
	// input takes a datagram, or one byte of a stream.
	input([]byte)
	// hear takes a frame from the bus.
	hear(can.Frame)
}

// ticker is a Firmware that has something to do as time passes.
type ticker interface{ tick() }

// Board is an adapter's hardware.
type Board struct {
	Open    bool // frames on the bus reach the host
	Active  bool // the controller acknowledges them
	Bitrate int
	// Sent holds every frame that it ever put on the bus.
	Sent []can.Frame

	baud   int       // of the serial line; 0 if it takes no time
	freeAt time.Time // when that line has carried all that it was given
	booted time.Time
	out    chan output
	bus    chan can.Frame
}

// output is bytes on their way to the host.
type output struct {
	bytes []byte
	due   time.Time
}

// occupy takes the time that some characters need on the serial line, at ten bits each.
func (b *Board) occupy(characters int) {
	if now := time.Now(); b.freeAt.Before(now) {
		b.freeAt = now
	}
	if b.baud > 0 {
		b.freeAt = b.freeAt.Add(time.Duration(10*characters) * time.Second / time.Duration(b.baud))
	}
}

// Print sends bytes, or one datagram, to the host.
func (b *Board) Print(text string) {
	b.occupy(len(text))
	select {
	case b.out <- output{[]byte(text), b.freeAt}:
	default:
	}
}

func (b *Board) transmit(f can.Frame) {
	b.Sent = append(b.Sent, f)
	select {
	case b.bus <- f:
	default:
	}
}

// Bench is an adapter that can be plugged in and out, and the bus behind it.
type Bench struct {
	// Address is the serial port, or host:port.
	Address string
	// Bus delivers the frames that the adapter transmits.
	Bus <-chan can.Frame

	t        testing.TB
	network  string
	firmware Firmware

	mu        sync.Mutex
	board     Board
	unplugged bool
	cable     []io.Closer
}

// New plugs an adapter into "serial", "tcp" or "udp" until the test ends.
func New(t testing.TB, network string, firmware Firmware) *Bench {
	t.Helper()
	bus := make(chan can.Frame, 1024)
	b := &Bench{Bus: bus, t: t, network: network, firmware: firmware, board: Board{bus: bus}}
	switch network {
	case "serial":
		b.Address = filepath.Join(t.TempDir(), "tty")
	case "tcp":
		b.acceptTCP()
	default:
		b.receiveUDP()
	}
	b.Plug()
	t.Cleanup(b.Unplug)
	if each, ok := firmware.(ticker); ok {
		go func() {
			for ; t.Context().Err() == nil; time.Sleep(5 * time.Millisecond) {
				b.With(func(*Board) { each.tick() })
			}
		}()
	}
	return b
}

// With runs a function while the firmware stands still.
func (b *Bench) With(do func(*Board)) {
	b.mu.Lock()
	defer b.mu.Unlock()
	do(&b.board)
}

// Board returns the hardware's present state.
func (b *Bench) Board() (copied Board) {
	b.With(func(board *Board) { copied, copied.Sent = *board, slices.Clone(board.Sent) })
	return copied
}

// Put puts a frame on the bus.
func (b *Bench) Put(f can.Frame) {
	b.With(func(board *Board) {
		if board.Open {
			b.firmware.hear(f)
		}
	})
}

// Connect puts a car behind the adapter until the test ends. The car must run in real time.
func (b *Bench) Connect(car can.ReadWriter) {
	done := b.t.Context().Done()
	go func() {
		for {
			select {
			case f := <-b.Bus:
				_ = car.WriteFrame(&f) // the bus tells a sender nothing of what became of a frame
			case <-done:
				return
			}
		}
	}()
	go func() {
		for f := new(can.Frame); b.t.Context().Err() == nil; {
			if err := car.ReadFrame(f); err == nil {
				b.Put(*f)
			} else if !errors.Is(err, can.ErrQuiet) {
				return
			}
		}
	}()
}

// Print sends raw bytes to the host. An ELM that prints its prompt so is then idle.
func (b *Bench) Print(text string) {
	b.With(func(board *Board) {
		if e, ok := b.firmware.(*ELM); ok && strings.HasSuffix(text, ">") {
			e.Open, e.busy = false, false
		}
		board.Print(text)
	})
}

// Unplug cuts the adapter off. One on a network keeps its port, so that no other program takes it.
func (b *Bench) Unplug() {
	b.With(func(board *Board) {
		for _, each := range b.cable {
			each.Close()
		}
		if b.network == "serial" {
			os.Remove(b.Address)
		}
		b.unplugged, b.cable = true, nil
		b.powerOff(board)
	})
}

// Plug brings the adapter back with its factory settings.
func (b *Bench) Plug() {
	b.With(func(*Board) { b.unplugged = false })
	if b.network != "serial" {
		return
	}
	master, port, err := pty.Open()
	if err != nil {
		b.t.Skipf("no pseudo-terminal: %v", err)
	}
	if _, err := term.MakeRaw(int(port.Fd())); err != nil {
		b.t.Fatal(err)
	}
	master = interruptible(master)
	b.With(func(*Board) {
		b.cable = append(b.cable, port)
		b.attach(master)
	})
	if err := os.Symlink(port.Name(), b.Address); err != nil {
		b.t.Fatal(err)
	}
}

func (b *Bench) powerOff(board *Board) {
	if board.out != nil {
		close(board.out)
	}
	board.Open, board.Active, board.Bitrate, board.out = false, false, 0, nil
}

func (b *Bench) boot(write func([]byte)) {
	b.powerOff(&b.board)
	out := make(chan output, 1<<14)
	go func() {
		for message := range out {
			time.Sleep(time.Until(message.due))
			write(message.bytes)
		}
	}()
	b.board.out, b.board.booted = out, time.Now()
	b.firmware.boot(&b.board)
}

func (b *Bench) attach(stream io.ReadWriteCloser) {
	b.cable = append(b.cable, stream)
	b.boot(func(message []byte) { _, _ = stream.Write(message) })
	out := b.board.out
	go func() {
		for input := make([]byte, 4096); ; {
			n, err := stream.Read(input)
			b.With(func(board *Board) {
				for i := 0; i < n && board.out == out; i++ {
					b.firmware.input(input[i : i+1])
				}
			})
			if err != nil {
				return
			}
		}
	}()
}

// line gathers bytes up to an ending.
type line struct{ text []byte }

func (l *line) add(c, ending byte) (whole string, done bool) {
	if c != ending {
		l.text = append(l.text, c)
		return "", false
	}
	whole, l.text = string(l.text), nil
	return whole, true
}

// Mute is a firmware that says nothing, as at a wrong baud rate.
type Mute struct{}

func (Mute) boot(*Board)    {}
func (Mute) input([]byte)   {}
func (Mute) hear(can.Frame) {}
