package adapter

import (
	"context"
	"errors"
	"io"
	"net"
	"os"
	"sync/atomic"
	"testing"
	"time"

	"hvdiag/can"
)

// mirror is a bus that answers each frame with the next id, and gives out the frames put in it.
type mirror struct {
	frames chan can.Frame
	reads  atomic.Int64
}

func (m *mirror) ReadFrame(f *can.Frame) (err error) {
	select {
	case *f = <-m.frames:
	case <-time.After(time.Millisecond):
		err = can.ErrQuiet
	}
	f.Time = time.Duration(m.reads.Add(1)) * time.Microsecond
	return err
}

func (m *mirror) WriteFrame(f *can.Frame) error {
	f.ID++
	m.frames <- *f
	return nil
}

func serve(t testing.TB) (*mirror, string) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	bus, done := &mirror{frames: make(chan can.Frame, 1024)}, make(chan error)
	ctx, stop := context.WithCancel(context.Background())
	go func() { done <- Serve(ctx, listener, bus) }()
	t.Cleanup(func() {
		if stop(); <-done != nil {
			t.Error("Serve did not end cleanly")
		}
	})
	return bus, listener.Addr().String()
}

// join returns a client that is known to be getting frames.
func join(t *testing.T, address string) *Conn {
	c := connect(t, "socketcand://"+address+"/any0", Options{})
	write(t, c, "18DA10F1#")
	expect(t, c, "18DA10F2#")
	return c
}

func TestServeSharesTheBusBothWays(t *testing.T) {
	t.Parallel()
	bus, address := serve(t)
	if time.Sleep(20 * time.Millisecond); bus.reads.Load() != 0 {
		t.Error("the bus ran with no client")
	}
	first, second := join(t, address), join(t, address)
	expect(t, first, "18DA10F1#")
	expect(t, first, "18DA10F2#")
	write(t, first, "602#0A")
	expect(t, first, "603#0A")
	expect(t, second, "602#0A")
	expect(t, second, "603#0A")
}

func TestServeDropsAClientThatStopsReading(t *testing.T) {
	bus, address := serve(t)
	stalled, err := net.Dial("tcp", address)
	if err != nil {
		t.Fatal(err)
	}
	defer stalled.Close()
	if _, err := io.WriteString(stalled, "junk < nonsense >< open can0 >< rawmode >< send 1 9 >"); err != nil {
		t.Fatal(err)
	}
	c := join(t, address)
	for range 200 { // 10 MB, which is more than the system's buffers hold
		for id := range uint32(1000) {
			bus.frames <- can.Frame{ID: id, Len: 8}
		}
		for id := range uint32(1000) {
			if f := next(t, c); f.ID != id || f.Lost != 0 {
				t.Fatalf("want %03X, got %v with %d lost", id, f, f.Lost)
			}
		}
	}
	_ = stalled.SetReadDeadline(time.Now().Add(patience))
	if _, err := io.Copy(io.Discard, stalled); errors.Is(err, os.ErrDeadlineExceeded) {
		t.Error("the stalled client is still connected")
	}
}

// BenchmarkSocketcand times a frame from a served bus, over loopback, to ReadFrame.
func BenchmarkSocketcand(b *testing.B) {
	bus, address := serve(b)
	l, err := Listen("socketcand://"+address+"/can0", Options{})
	if err != nil {
		b.Fatal(err)
	}
	defer l.Close()
	for bus.reads.Load() == 0 {
		time.Sleep(time.Millisecond)
	}
	var f can.Frame
	b.ReportAllocs()
	for waiting := 0; b.Loop(); waiting++ {
		bus.frames <- can.Frame{ID: 0x132, Len: 8}
		for waiting > 1000 {
			if l.ReadFrame(&f) == nil {
				waiting--
			}
		}
	}
}
