package socketcand

import (
	"context"
	"errors"
	"fmt"
	"time"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/device"
	"hvdiag/can/adapter/internal/wire"
	"hvdiag/internal/plain"
)

const replyWait = 4 * time.Second

type client struct {
	splitter
	line    *wire.Line
	sink    device.Sink
	frame   can.Frame
	steps   int // of the greeting that the server has agreed to
	refusal string
}

// Open is a device.Open.
func Open(ctx context.Context, c device.Config, sink device.Sink) (device.Device, device.Info, error) {
	line, err := wire.Dial(ctx, "tcp", c.Host, 0)
	if err != nil {
		return nil, device.Info{}, err
	}
	a := &client{line: line, sink: sink}
	if err := a.setUp(c); err != nil {
		line.Close()
		return nil, device.Info{}, err
	}
	if c.Mode == device.Transmit {
		return a, device.Info{Mode: c.Mode}, nil
	}
	return a, device.Info{Mode: device.Unconfirmed, Notice: "socketcand cannot be silenced from here: hvdiag sends no frame, but listen-only, acknowledging and the bit rate are set on its host"}, nil
}

func (a *client) setUp(c device.Config) error {
	for step, request := range []string{"", "< open " + c.Channel + " >", "< rawmode >"} {
		if err := a.line.WriteString(request); err != nil {
			return err
		}
		_, err := wire.Await(replyWait, a.Receive, func() bool { return a.steps > step || a.refusal != "" })
		switch {
		case a.steps > step:
		case a.refusal != "":
			return fmt.Errorf("socketcand at %s refused %s (%s): check the interface's name, and that it is up", c.Host, c.Channel, a.refusal)
		case step > 0 && errors.Is(err, wire.ErrLost):
			return fmt.Errorf("socketcand at %s hung up on %s: check the interface's name, and that it is up", c.Host, c.Channel)
		default:
			return fmt.Errorf("no answer from socketcand at %s: check the address and port", c.Host)
		}
	}
	return nil
}

func (a *client) Receive() error {
	input, err := a.line.Read()
	a.feed(input, a.handle)
	return err
}

func (a *client) handle(verb, rest []byte) {
	f := &a.frame
	switch string(verb) {
	case "hi", "ok":
		a.steps++
		return
	case "frame":
		if !parseFrame(f, rest) {
			a.sink.Gap()
			return
		}
	case "error":
		if !parseError(f, rest) {
			a.refusal = plain.Text("error " + string(rest))
			return
		}
	default:
		return
	}
	a.sink.Frame(f, device.Stamp{Valid: true, Time: f.Time})
}

func (a *client) Send(f *can.Frame) error {
	if f.Is(can.FD | can.Remote) {
		return wire.ErrClassicOnly
	}
	return a.line.Write(appendSend(nil, f))
}

func (a *client) Close() error { return a.line.Close() }
