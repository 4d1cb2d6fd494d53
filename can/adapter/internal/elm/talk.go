package elm

import (
	"encoding/binary"
	"time"

	"hvdiag/can"
	"hvdiag/can/isotp"
)

// The kinds of ISO-TP frame, in the high half of the first byte (ISO 15765-2).
const (
	singleFrame = iota
	firstFrame
	consecutiveFrame
	flowControl
)

const (
	replyLimit = 1100 * time.Millisecond // just over the chip's longest wait, ATST FF
	// usualPending is how long UDS allows after "response pending", unless the ECU announces more.
	usualPending = 5 * time.Second
	// nextFrameLimit is how long the chip is kept ready for the next frame of a request.
	nextFrameLimit = 500 * time.Millisecond
)

// talk follows an ISO-TP conversation just far enough to know when an ECU speaks next.
// Only then must the chip wait for it, and miss everything else.
type talk struct {
	group   isotp.Group // one ECU, unless the request is functional
	filters []filter    // pass the replies alone

	sending    bool // the chip's last command was a frame
	chipFlows  bool // it then sends flow control by itself
	neverFlows bool // it said that it would, and did not

	toSend    int                  // bytes of the request
	block     int                  // frames until the ECU's next flow control; not above 0 for no limit
	transfers map[uint32]*transfer // the long replies to this request, by their id

	announced time.Duration // the longest P2* that an ECU has announced
	dueUntil  time.Time     // a reply may come until then
	activeAt  time.Time
}

// transfer is a reply of several frames.
type transfer struct {
	link    isotp.Config
	left    int  // bytes
	byChip  bool // the chip sends its flow control
	flowing bool // flow control is known to have gone out
}

// segment is a frame's payload after any address, padded with zeros.
type segment struct {
	bytes [8]byte
	room  int // for the message, in a consecutive frame
}

func segmentOf(f *can.Frame, prefix isotp.Prefix) segment {
	s, payload := segment{room: 7}, f.Payload()
	if prefix.Used && len(payload) > 0 {
		s.room, payload = 6, payload[1:]
	}
	copy(s.bytes[:], payload)
	return s
}

func (s segment) kind() byte { return s.bytes[0] >> 4 }

// rest is how many bytes of the message follow a first frame.
func (s segment) rest() int { return int(binary.BigEndian.Uint16(s.bytes[:])&0xFFF) - (s.room - 1) }

func (t *talk) functional() bool { return t.group.Vary != 0 }

func (t *talk) replyDue() bool { return time.Now().Before(t.dueUntil) }

func (t *talk) midRequest() bool { return t.toSend > 0 && time.Since(t.activeAt) < nextFrameLimit }

// midReply reports whether an ECU has been told to go on, and has not finished.
func (t *talk) midReply() bool {
	for _, each := range t.transfers {
		if each.flowing && each.left > 0 {
			return true
		}
	}
	return false
}

// controlled returns the transfer for which a frame is the flow control, or nil.
func (t *talk) controlled(f *can.Frame) *transfer {
	for _, each := range t.transfers {
		prefix := each.link.Prefix
		addressed := isOn(f, each.link) && (!prefix.Used || f.Data[0] == prefix.Send)
		if addressed && segmentOf(f, prefix).kind() == flowControl {
			return each
		}
	}
	return nil
}

func isOn(f *can.Frame, link isotp.Config) bool {
	return f.ID == link.Send && f.Is(can.Extended) == link.Extended
}

// sent notes a frame that we send, and reports whether an ECU will answer it.
func (t *talk) sent(f *can.Frame, group *isotp.Group) (answered bool) {
	if group == nil || !isOn(f, group.Config) {
		return false
	}
	t.group, t.transfers = *group, map[uint32]*transfer{}
	t.filters = []filter{varying(group.Extended, group.Receive, group.Vary)}
	switch s := segmentOf(f, group.Prefix); s.kind() {
	case singleFrame:
		t.toSend = 0
		return s.bytes[1] != 0x3E || s.bytes[2] != 0x80 // tester present, with the reply suppressed
	case firstFrame:
		t.toSend = s.rest()
	case consecutiveFrame:
		t.toSend, t.block = t.toSend-s.room, t.block-1
		return t.toSend <= 0 || t.block == 0
	}
	return true
}

// received notes a frame from the bus, and reports whether it is from an ECU that was asked.
func (t *talk) received(f *can.Frame) (isReply bool) {
	link, ok := t.group.Link(f.ID)
	if t.transfers == nil || !ok || f.Is(can.Extended) != link.Extended {
		return false
	}
	if link.Prefix.Used && f.Data[0] != link.Prefix.Receive {
		return false
	}
	// One that is not due may be for another tester, and must not keep the chip from monitoring.
	if wait := t.follow(link, segmentOf(f, link.Prefix)); t.replyDue() {
		t.activeAt = time.Now()
		until := t.activeAt.Add(wait)
		if !t.functional() || until.After(t.dueUntil) { // in a group, others may be still to come
			t.dueUntil = until
		}
	}
	return true
}

// follow takes a frame of a reply, and returns how long the ECU may take over its next one.
func (t *talk) follow(link isotp.Config, s segment) time.Duration {
	switch b, kind := s.bytes, s.kind(); {
	case kind == singleFrame && b[1] == 0x7F && b[3] == 0x78: // response pending
		return max(usualPending, t.announced) + replyLimit
	case kind == singleFrame && b[0] >= 6 && b[1] == 0x50: // a session has opened, and P2* is in 10 ms
		t.announced = max(t.announced, time.Duration(binary.BigEndian.Uint16(b[5:]))*10*time.Millisecond)
	case kind == firstFrame:
		t.transfers[link.Receive] = &transfer{link: link, left: s.rest(), byChip: t.sending && t.chipFlows}
		return replyLimit
	case kind == consecutiveFrame && t.transfers[link.Receive] != nil:
		reply := t.transfers[link.Receive]
		if reply.flowing, reply.left = true, reply.left-s.room; reply.left > 0 {
			return replyLimit
		}
	case kind == flowControl && b[0]&15 == 1: // wait
		return replyLimit
	case kind == flowControl:
		t.block = int(b[1])
	}
	return 0
}
