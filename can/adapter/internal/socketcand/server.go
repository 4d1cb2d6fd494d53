package socketcand

import (
	"context"
	"errors"
	"io"
	"net"
	"sync"
	"time"

	"hvdiag/can"
)

const (
	maxPeers = 64
	// backlog is how many frames a client may fall behind, beyond the system's buffers. Then it
	// is dropped: the protocol has no other way to tell it of a gap.
	backlog = 4096
	// okAlone is the pause after the last "< ok >", which python-can must get in a read of its own.
	okAlone = 250 * time.Millisecond
)

// server shares one bus among its clients. Only the goroutine of Serve touches the bus.
type server struct {
	ctx      context.Context
	incoming chan sent
	wake     func() // lets the bus start

	mu    sync.Mutex
	peers map[*peer]bool // true once it is in raw mode
}

type peer struct {
	net.Conn
	frames chan can.Frame
	opened bool
}

type sent struct {
	frame can.Frame
	from  *peer
}

// Serve offers a bus, under any name, until the context or the bus ends, and closes the listener.
// The bus is not read until the first client is ready for its frames.
func Serve(ctx context.Context, listener net.Listener, bus can.ReadWriter) error {
	ctx, cancel := context.WithCancelCause(ctx)
	awake := make(chan struct{})
	wake := sync.OnceFunc(func() { close(awake) })
	s := &server{ctx: ctx, incoming: make(chan sent, backlog), peers: map[*peer]bool{}, wake: wake}
	var group sync.WaitGroup
	defer group.Wait()
	defer listener.Close()
	defer cancel(nil)
	group.Go(func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				cancel(err)
				return
			}
			group.Go(func() { s.attend(conn) })
		}
	})
	select {
	case <-awake:
		cancel(s.relay(bus))
	case <-ctx.Done():
	}
	if err := context.Cause(ctx); !errors.Is(err, io.EOF) &&
		!errors.Is(err, context.Canceled) && !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return nil
}

// relay dates the bus's frames from now, and passes each client's to the bus and to the others.
func (s *server) relay(bus can.ReadWriter) error {
	var f can.Frame
	var offset time.Duration
	for first := true; s.ctx.Err() == nil; first = false {
		err := bus.ReadFrame(&f)
		if err != nil && !errors.Is(err, can.ErrQuiet) {
			return err
		}
		if first {
			offset = time.Duration(time.Now().UnixNano()) - f.Time
		}
		now := f.Time
		if f.Time += offset; err == nil && !f.Is(can.Remote|can.FD|can.Error) {
			s.broadcast(&f, nil)
		}
		for range len(s.incoming) {
			in := <-s.incoming
			in.frame.Time = now + offset
			s.broadcast(&in.frame, in.from)
			in.frame.Time = now
			if err := bus.WriteFrame(&in.frame); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *server) broadcast(f *can.Frame, from *peer) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for p, raw := range s.peers {
		if !raw || p == from {
			continue
		}
		select {
		case p.frames <- *f:
		default:
			p.Close()
		}
	}
}

// admit adds a client or changes its mode, if there is room.
func (s *server) admit(p *peer, raw bool) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if _, known := s.peers[p]; !known && len(s.peers) == maxPeers {
		return false
	}
	s.peers[p] = raw
	return true
}

func (s *server) dismiss(p *peer) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.peers, p)
	close(p.frames)
}

func (s *server) attend(conn net.Conn) {
	defer conn.Close()
	defer context.AfterFunc(s.ctx, func() { conn.Close() })()
	p := &peer{Conn: conn, frames: make(chan can.Frame, backlog)}
	if !s.admit(p, false) {
		p.say("< error too many clients >")
		return
	}
	defer s.dismiss(p)
	go p.forward()
	p.say("< hi >")
	var messages splitter
	for input := make([]byte, 4096); ; {
		n, err := conn.Read(input)
		messages.feed(input[:n], func(verb, rest []byte) { s.obey(p, string(verb), rest) })
		if err != nil {
			return
		}
	}
}

func (s *server) obey(p *peer, verb string, rest []byte) {
	switch {
	case verb == "echo":
		p.say("< echo >")
	case verb == "open" && len(rest) > 0:
		p.opened = true
		p.say("< ok >")
	case verb == "rawmode" && p.opened:
		p.say("< ok >")
		time.Sleep(okAlone)
		s.admit(p, true)
		s.wake()
	case verb == "send" && p.opened:
		in := sent{from: p}
		if !parseSend(&in.frame, rest) {
			return // as socketcand does
		}
		s.wake()
		select {
		case s.incoming <- in:
		case <-s.ctx.Done():
		}
	default:
		p.say("< error unknown command >")
	}
}

// say leaves a failure for the next read to find.
func (p *peer) say(message string) { _, _ = io.WriteString(p, message) }

func (p *peer) forward() {
	const batchSize = 16 << 10 // bytes
	var batch []byte
	for f := range p.frames {
		if batch = appendFrame(batch, &f); len(p.frames) == 0 || len(batch) >= batchSize {
			_, _ = p.Write(batch) // likewise
			batch = batch[:0]
		}
	}
}
