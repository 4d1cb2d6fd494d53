package source

import (
	"time"

	"hvdiag/can"
	"hvdiag/can/isotp"
)

// port is a source that transmits. No adapter gives our own frames back, so a scan echoes its own here: the engine and
// the recording then have the requests too, which tell a silent ECU from one that was never asked. A routine's frames
// are not echoed, as they can hold a key. One goroutine reads and echoes.
type port struct {
	can.Reader
	can.Writer
	bus    uint16
	now    time.Duration
	echoed []can.Frame
}

func (p *port) ReadFrame(f *can.Frame) error {
	if len(p.echoed) > 0 {
		*f, p.echoed = p.echoed[0], p.echoed[1:]
		return nil
	}
	err := p.Reader.ReadFrame(f)
	p.now = f.Time
	return err
}

// Echo has a frame that was sent come next.
func (p *port) Echo(f *can.Frame) {
	sent := *f
	sent.Time, sent.Flags = p.now, f.Flags|can.Sent
	p.echoed = append(p.echoed, sent)
}

// Bus is the one to send on while no vehicle has shown which it is.
func (p *port) Bus() uint16 { return p.bus }

// Expect tells an adapter that must know whose replies to wait for.
func (p *port) Expect(g isotp.Group) {
	if adapter, ok := p.Writer.(interface{ Expect(isotp.Group) }); ok {
		adapter.Expect(g)
	}
}

// Pair is Expect for one ECU in normal addressing.
func (p *port) Pair(request, response uint32, extended bool) {
	p.Expect(isotp.Group{Config: isotp.Config{Send: request, Receive: response, Extended: extended}})
}
