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

const (
	replyWait = 4 * time.Second
	echoEvery = time.Second
	// missedLimit is how many echoes may go out with nothing heard.
	missedLimit = 3
)

type client struct {
	splitter
	line    *wire.Line
	sink    device.Sink
	frame   can.Frame
	steps   int // of the greeting that the server has agreed to
	refusal string

	// TCP's own keep-alive rests while a frame that we sent is unacknowledged, so a client that
	// transmits asks for echoes.
	probes, echoes bool
	probedAt       time.Time
	missed         int
}

// Open is a device.Open.
func Open(ctx context.Context, c device.Config, sink device.Sink) (device.Device, device.Info, error) {
	line, err := wire.Open(ctx, c, wire.Serial{})
	if err != nil {
		return nil, device.Info{}, err
	}
	a := &client{line: line, sink: sink}
	if err := a.setUp(c); err != nil {
		line.Close()
		return nil, device.Info{}, err
	}
	if a.probes = c.Mode == device.Transmit; a.probes {
		return a, device.Info{Mode: c.Mode}, nil
	}
	return a, device.Info{
		Mode: device.Unconfirmed,
		Notice: "socketcand cannot be silenced from here: " +
			"hvdiag sends no frame, but listen-only, acknowledging and the bit rate are set on its host",
	}, nil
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
			return fmt.Errorf("socketcand at %s refused %s (%s): check the interface's name, and that it is up",
				c.Host, c.Channel, a.refusal)
		case step > 0 && errors.Is(err, wire.ErrLost):
			return fmt.Errorf("socketcand at %s hung up on %s: check the interface's name, and that it is up",
				c.Host, c.Channel)
		default:
			return fmt.Errorf("no answer from socketcand at %s: check the address and port", c.Host)
		}
	}
	return nil
}

func (a *client) Receive() error {
	if a.probes && time.Since(a.probedAt) >= echoEvery {
		if a.missed++; a.missed > missedLimit && a.echoes {
			return errors.New("socketcand stopped answering: check its host and the network")
		}
		a.probedAt = time.Now()
		if err := a.line.WriteString("< echo >"); err != nil {
			return err
		}
	}
	input, err := a.line.Read()
	a.feed(input, a.handle)
	return err
}

func (a *client) handle(verb, rest []byte) {
	f := &a.frame
	switch a.missed = 0; string(verb) {
	case "echo":
		a.echoes = true
		return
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
