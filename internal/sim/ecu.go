package sim

import (
	"time"

	"hvdiag/can"
	"hvdiag/can/isotp"
)

// ecu is a controller's diagnostic server: its end of the ISO-TP link, and its session.
type ecu struct {
	node node
	link *isotp.Endpoint
	data map[uint16][]byte // by identifier

	extended  bool
	unlocked  bool
	seed      []byte // the last one given, until a key is tried
	wrongKeys int
	askedAt   time.Duration

	reply   []byte // to be sent at replyAt
	replyAt time.Duration
	// finish is the rest of a request that was answered "pending". It returns nil until it is done.
	finish    func() []byte
	service   byte
	pendingAt time.Duration
}

// The ECUs' timings; our own, within ISO 14229's.
const (
	replyDelay    = 5 * time.Millisecond
	pendingRepeat = 2 * time.Second
	sessionTime   = 5 * time.Second // S3
	resetDelay    = 100 * time.Millisecond
	restartTime   = 1500 * time.Millisecond
)

func newECU(n node, request, response uint32) *ecu {
	return &ecu{node: n, data: map[uint16][]byte{}, link: isotp.NewEndpoint(isotp.Config{
		Send: response, Receive: request, Pad: 0xAA, BlockSize: 8, Gap: 500 * time.Microsecond})}
}

// hear takes a tester's frame.
func (v *vehicle) hear(f can.Frame) {
	f.Time = v.present
	for _, e := range v.service.ecus {
		if !v.talks(e.node) || v.Diagnostics == "silent" {
			continue
		}
		v.service.used = true
		if request, _ := e.link.Feed(&f); len(request) > 0 { // an ECU says nothing of a broken transfer
			e.askedAt = v.present
			if reply := v.serve(e, request); reply != nil {
				e.reply, e.replyAt = reply, v.present+replyDelay
			}
		}
	}
}

// answer gives a frame that an ECU has ready by then, if there is one.
func (v *vehicle) answer(by time.Duration, f *can.Frame) bool {
	if !v.service.used {
		return false
	}
	for _, e := range v.service.ecus {
		if due, ok := e.due(); ok && due <= by && e.next(max(due, v.present), f) {
			v.present = f.Time
			return true
		}
	}
	return false
}

func (e *ecu) due() (time.Duration, bool) {
	due, ok := e.link.Due()
	if e.reply != nil && !e.link.Sending() && (!ok || e.replyAt < due) {
		return e.replyAt, true
	}
	return due, ok
}

func (e *ecu) next(now time.Duration, f *can.Frame) bool {
	if e.reply != nil && now >= e.replyAt && e.link.Send(e.reply) == nil {
		e.reply = nil
	}
	ok, _ := e.link.Next(now, f) // a tester that has gone away is not waited for
	return ok
}

// runECU goes on with a pending request, and lets an unused session lapse.
func (v *vehicle) runECU(e *ecu) {
	switch {
	case v.control.phase == asleep:
		v.forget(e)
	case e.reply != nil:
	case e.finish != nil:
		e.askedAt, e.replyAt = v.now, v.now
		if e.reply = e.finish(); e.reply != nil {
			e.finish = nil
		} else if v.now-e.pendingAt >= pendingRepeat {
			e.reply, e.pendingAt = refuse(e.service, responsePending), v.now
		}
	case (e.extended || e.unlocked) && v.now-e.askedAt >= sessionTime:
		v.endSession(e)
	}
}

// later answers "pending", and leaves the rest to finish.
func (v *vehicle) later(e *ecu, service byte, finish func() []byte) []byte {
	e.finish, e.service, e.pendingAt = finish, service, v.now
	return refuse(service, responsePending)
}

// after gives a reply once some time has passed.
func (v *vehicle) after(delay time.Duration, reply func() []byte) func() []byte {
	due := v.now + delay
	return func() []byte {
		if v.now < due {
			return nil
		}
		return reply()
	}
}

// endSession locks the ECU and ends what it holds.
func (v *vehicle) endSession(e *ecu) {
	e.extended, e.unlocked, e.seed = false, false, nil
	switch s := &v.service; e.node {
	case bmsNode:
		s.holdOpen, s.waste = false, false
	case hvcNode:
		s.forceLoop = false
	}
}

// forget drops all that an ECU was doing, as a loss of power does.
func (v *vehicle) forget(e *ecu) {
	v.endSession(e)
	e.link.Reset()
	e.reply, e.finish, e.wrongKeys = nil, nil, 0
}

// restart takes an ECU off the bus for a while. Its latches are kept.
func (v *vehicle) restart(e *ecu) {
	v.forget(e)
	v.service.backAt[e.node] = v.now + restartTime
}
