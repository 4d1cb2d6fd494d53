package isotp

import "time"

// sender is the outgoing half of an Endpoint.
type sender struct {
	message  []byte
	sent     int           // bytes
	sequence byte          // of the last frame
	waiting  bool          // for flow control
	waits    int           // "wait" frames in a row
	left     uint8         // frames until the next flow control; 0 if there is none
	gap      time.Duration // that the receiver asked for
	last     time.Duration // when the last frame went
	due      time.Duration // when the next frame may go or, while waiting, when to give up
}

func (s *sender) abandon() { *s = sender{message: s.message[:0]} }

// next appends the next frame's payload to its prefix, if it has one.
func (s *sender) next(now time.Duration, payload []byte) []byte {
	length := len(s.message)
	switch {
	case length < frameSize-len(payload):
		payload = append(payload, singleFrame|byte(length))
	case s.sent == 0:
		payload = append(payload, firstFrame|byte(length>>8), byte(length))
		s.waiting = true
	default:
		s.sequence = (s.sequence + 1) & 0x0F
		payload = append(payload, consecutiveFrame|s.sequence)
		if s.left > 0 {
			s.left--
			s.waiting = s.left == 0
		}
	}
	data := s.message[s.sent:min(length, s.sent+frameSize-len(payload))]
	s.sent += len(data)
	s.waiting = s.waiting && s.sent < length
	s.last, s.due = now, now+s.gap
	if s.waiting {
		s.due = now + patience
	}
	return append(payload, data...)
}

// control obeys a flow control frame. One that is not awaited is ignored.
func (s *sender) control(now time.Duration, payload []byte) error {
	if !s.waiting || len(payload) < 3 {
		return nil
	}
	switch status := payload[0] & 0x0F; {
	case status == flowContinue:
		s.waiting, s.waits = false, 0
		s.left, s.gap = payload[1], decodeGap(payload[2])
		s.due = s.last + s.gap
	case status == flowWait && s.waits < maxWaits:
		s.waits++
		s.due = now + patience
	case status == flowOverflow:
		s.abandon()
		return ErrOverflow
	default:
		s.abandon()
		return ErrFlow
	}
	return nil
}
