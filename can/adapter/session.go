package adapter

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/device"
)

const (
	retryEvery = 500 * time.Millisecond
	// closeLimit keeps a serial driver that blocks from holding the program up.
	closeLimit = 3 * time.Second
)

// session keeps one adapter open, and moves its frames into the inbox on a goroutine of its own.
type session struct {
	open    device.Open
	config  device.Config
	inbox   *inbox
	current atomic.Pointer[device.Device] // nil while the adapter is away
	cancel  context.CancelFunc
	done    chan struct{}
}

func startSession(p protocol, config device.Config) (*session, error) {
	ctx, cancel := context.WithCancel(context.Background())
	s := &session{open: p.open, config: config, inbox: newInbox(p), cancel: cancel, done: make(chan struct{})}
	d, err := s.connect(ctx)
	if err != nil {
		cancel()
		return nil, err
	}
	go s.run(ctx, d)
	return s, nil
}

func (s *session) connect(ctx context.Context) (device.Device, error) {
	d, info, err := s.open(ctx, s.config, s.inbox)
	if err != nil {
		return nil, err
	}
	if info.Reopen != nil {
		s.open = info.Reopen
	}
	s.current.Store(&d)
	s.inbox.connected(info)
	return d, nil
}

func (s *session) run(ctx context.Context, d device.Device) {
	defer close(s.done)
	for {
		err := s.receive(d)
		s.current.Store(nil)
		_ = d.Close() // most often it is already gone
		for err != nil {
			if ctx.Err() == nil {
				s.inbox.disconnected(err)
			}
			select {
			case <-ctx.Done():
				return
			case <-time.After(retryEvery):
			}
			d, err = s.connect(ctx)
		}
	}
}

func (s *session) receive(d device.Device) error {
	for {
		s.inbox.polling()
		if err := d.Receive(); err != nil {
			return err
		}
	}
}

func (s *session) send(f *can.Frame) error {
	d := s.current.Load()
	if d == nil {
		return errors.New("the adapter is disconnected: check its cable, its power and the network")
	}
	return (*d).Send(f)
}

func (s *session) close() {
	s.cancel()
	select {
	case <-s.done:
	case <-time.After(closeLimit):
	}
	s.inbox.close()
}
