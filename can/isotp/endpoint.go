package isotp

import (
	"errors"
	"fmt"
	"time"

	"hvdiag/can"
)

// Endpoint is one side of a link, as a state machine with no clock and no bus of its own. Its
// owner gives every frame to Feed, and sends what Next returns.
type Endpoint struct {
	config Config
	in     receiver
	out    sender
}

// NewEndpoint returns an endpoint that is at rest.
func NewEndpoint(config Config) *Endpoint { return &Endpoint{config: config} }

// Send queues a copy of a message, whose frames then come from Next.
func (e *Endpoint) Send(message []byte) error {
	switch {
	case len(message) == 0 || len(message) > MaxLength:
		return fmt.Errorf("a message of %d bytes: ISO-TP carries 1 to %d", len(message), MaxLength)
	case e.Sending():
		return errors.New("the message before is still being sent")
	}
	e.out = sender{message: append(e.out.message[:0], message...)}
	return nil
}

// Sending reports whether frames of a message are still to be sent.
func (e *Endpoint) Sending() bool { return e.out.sent < len(e.out.message) }

// Receiving reports whether a message has begun to come in.
func (e *Endpoint) Receiving() bool { return e.in.underWay() }

// Reset drops whatever is under way in either direction.
func (e *Endpoint) Reset() {
	e.in.assembly, e.in.owed = assembly{}, false
	e.out.abandon()
}

// Feed takes a frame from the bus, at the frame's time, and ignores it unless it is for this
// endpoint. When the frame ends a message it returns the message, which is valid until the next
// call. An error means that a transfer has been given up; the endpoint can still be used.
func (e *Endpoint) Feed(f *can.Frame) (message []byte, err error) {
	payload := e.config.payload(f)
	switch {
	case len(payload) == 0:
		return nil, nil
	case payload[0]&kindBits == flowControl:
		return nil, e.out.control(f.Time, payload)
	}
	return e.in.feed(f.Time, payload, e.config)
}

// Next fills in a frame that is due by now and reports whether there was one. Call it until it
// reports none, after each Send and Feed and as time passes. It returns ErrTimeout when it gives
// a transfer up.
func (e *Endpoint) Next(now time.Duration, f *can.Frame) (ok bool, err error) {
	var frame [frameSize]byte
	payload := frame[:0]
	if e.config.Prefix.Used {
		payload = append(payload, e.config.Prefix.Send)
	}
	switch {
	case e.in.owed:
		e.in.owed, e.in.deadline = false, now+patience
		payload = append(payload, flowControl|e.in.status, e.config.BlockSize, encodeGap(e.config.Gap))
	case e.Receiving() && now >= e.in.deadline:
		e.in.assembly = assembly{}
		return false, ErrTimeout
	case !e.Sending() || now < e.out.due:
		return false, nil
	case e.out.waiting:
		e.out.abandon()
		return false, ErrTimeout
	default:
		payload = e.out.next(now, payload)
	}
	for !e.config.Unpadded && len(payload) < frameSize {
		payload = append(payload, e.config.Pad)
	}
	f.SetPayload(payload)
	f.Time, f.ID = now, e.config.Send
	f.Lost, f.Bus, f.Flags = 0, e.config.Bus, 0
	if e.config.Extended {
		f.Flags = can.Extended
	}
	return true, nil
}

// Due returns when Next next has something to do, which may be in the past; ok is false at rest.
func (e *Endpoint) Due() (at time.Duration, ok bool) {
	switch {
	case e.in.owed:
		return 0, true
	case e.Sending() && e.Receiving():
		return min(e.out.due, e.in.deadline), true
	case e.Sending():
		return e.out.due, true
	}
	return e.in.deadline, e.Receiving()
}

// delay gives the peer more time to answer a frame that went out later than Next was told.
func (e *Endpoint) delay(by time.Duration) {
	e.in.deadline += by
	if e.out.waiting {
		e.out.due += by
	}
}

// receiver is the incoming half of an Endpoint.
type receiver struct {
	assembly
	buffer   [MaxLength]byte
	inBlock  uint8         // frames since the last flow control
	begun    time.Duration // when the first frame came
	deadline time.Duration // for the next frame
	owed     bool          // a flow control is to be sent
	status   byte          // and this is its status
}

func (r *receiver) feed(now time.Duration, payload []byte, config Config) ([]byte, error) {
	switch r.take(r.buffer[:], payload, config.room()) {
	case begun:
		r.owed, r.status, r.inBlock, r.begun = true, flowContinue, 0, now
	case tooLong:
		r.owed, r.status = true, flowOverflow
	case continued:
		r.deadline = now + patience
		if r.inBlock++; config.BlockSize > 0 && r.inBlock == config.BlockSize {
			r.owed, r.status, r.inBlock = true, flowContinue, 0
		}
	case completed:
		r.owed = false
		return r.buffer[:r.length], nil
	case broken:
		r.owed = false
		return nil, ErrSequence
	}
	return nil, nil
}
