package isotp

import (
	"context"
	"fmt"
	"slices"
	"time"

	"hvdiag/can"
)

// maxMembers bounds the memory of one functional request. No address byte tells more ECUs apart.
const maxMembers = 256

// Group is the ECUs that a functional request reaches. Each answers on an id of its own.
type Group struct {
	// Config has the functional id as Send, and any of the ids that answer as Receive.
	Config
	// Vary holds the bits in which the ids that answer may differ from Receive.
	Vary uint32
	// Known holds the links of ECUs whose request id does not follow from their reply id.
	Known []Config
}

// OBD returns the group that ISO 15765-4 lays down for ids of 11 bits or of 29.
func OBD(extended bool) Group {
	if extended {
		return Group{Config: Config{Send: 0x18DB33F1, Receive: 0x18DAF100, Extended: true}, Vary: 0xFF}
	}
	return Group{Config: Config{Send: 0x7DF, Receive: 0x7E8}, Vary: 0x07}
}

// Link returns the link to the one ECU that answers on an id, if that id is of the group.
func (g Group) Link(id uint32) (link Config, ok bool) {
	if (id^g.Receive)&^g.Vary != 0 || id == g.Send {
		return link, false
	}
	link = g.Config
	link.Receive = id
	known := slices.IndexFunc(g.Known, func(c Config) bool { return c.Receive == id && c.Extended == g.Extended })
	switch {
	case g.Vary == 0: // a group of one
	case known >= 0:
		link.Send, link.Prefix = g.Known[known].Send, g.Known[known].Prefix
	case g.Prefix.Used: // 607 is the ECU with the address 07
		link.Prefix.Send = byte(id)
	case g.Extended: // 18DAF1xx is asked on 18DAxxF1
		link.Send = id&^0xFFFF | id&0xFF<<8 | id>>8&0xFF
	default: // 7E8 is asked on 7E0
		link.Send = id - 8
	}
	return link, true
}

// Replies is what the ECUs of a group send after a functional request, their frames interleaved.
type Replies struct {
	bus     *Bus
	group   Group
	wanted  func(start []byte) bool
	members []*Conn
}

// Broadcast sends a functional request, which must fit one frame. An ECU is heard, and gets flow
// control, only for a message whose first bytes are wanted: other traffic may share the group's ids.
func (b *Bus) Broadcast(ctx context.Context, g Group, request []byte, wanted func([]byte) bool) (*Replies, error) {
	if len(request) >= g.room() {
		return nil, fmt.Errorf("a request of %d bytes: one to several ECUs has at most %d", len(request), g.room()-1)
	}
	announce(b.writer, g)
	return &Replies{bus: b, group: g, wanted: wanted}, b.Open(g.Config).send(ctx, request)
}

// Next returns the next message that is whole, and the link to the ECU that sent it. If none
// begins within the wait, the error is ErrSilent. After ErrSequence, ErrTimeout or ErrOverflow, which
// concern the one ECU, the others can still be heard.
func (r *Replies) Next(ctx context.Context, wait time.Duration) (from Config, message []byte, err error) {
	deadline := r.bus.now + r.bus.behind() + wait
	coming := func(c *Conn) bool { return c.coming(deadline) }
	for r.bus.now < deadline || slices.ContainsFunc(r.members, coming) {
		if err := context.Cause(ctx); err != nil {
			return from, nil, err
		}
		f, err := r.bus.Next()
		if err != nil {
			return from, nil, err
		}
		if member := r.sender(f); member != nil {
			if message, err := member.endpoint.Feed(f); message != nil || err != nil {
				return member.endpoint.config, slices.Clone(message), err
			}
		}
		for _, member := range r.members {
			if _, err := member.transmit(); err != nil {
				return member.endpoint.config, nil, err
			}
		}
	}
	return from, nil, ErrSilent
}

// sender returns the member that a frame comes from, or nil unless it may be part of a reply.
func (r *Replies) sender(f *can.Frame) *Conn {
	if f == nil {
		return nil
	}
	link, ok := r.group.Link(f.ID)
	payload := link.payload(f)
	if !ok || len(payload) < 2 {
		return nil
	}
	kind := payload[0] & kindBits
	if kind == singleFrame && !r.wanted(payload[1:]) || kind == firstFrame && !r.wanted(payload[2:]) {
		return nil
	}
	if i := slices.IndexFunc(r.members, func(c *Conn) bool { return c.endpoint.config == link }); i >= 0 {
		return r.members[i]
	}
	if kind > firstFrame || len(r.members) == maxMembers {
		return nil
	}
	member := r.bus.Open(link)
	r.members = append(r.members, member)
	return member
}
