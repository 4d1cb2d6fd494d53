// Package overhear puts together the diagnostic conversations that others have on a bus, on whatever ids they use.
// It sends nothing.
package overhear

import (
	"bytes"
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/can/isotp"
	"hvdiag/routines/internal/binding"
)

// Times of ISO 14229-2, with room for a slow adapter, and limits of ours.
const (
	replyWait   = 2 * time.Second
	pendingWait = 6 * time.Second
	sessionLife = 6 * time.Second // after the last request

	maxChannels = 4096
	maxDecoded  = 512 // channels that have an assembler, of 4 KiB each
	// maxUnanswered requests on an id that never got a reply show that it is a broadcast.
	maxUnanswered = 3
)

// Listener follows a bus. The zero value is ready.
type Listener struct {
	channels map[channelKey]*channel
	decoded  int
	waiting  []*Exchange   // for a reply
	toAll    time.Duration // when the last request went to every ECU, which keeps their sessions alive too
}

type channelKey struct {
	id       uint32
	bus      uint16
	extended bool
}

// channel is what is known of one id.
type channel struct {
	assembler *isotp.Assembler
	link      isotp.Config
	// broadcast is set once it has carried what is no diagnostic message, unless it is known to be in a conversation.
	broadcast, conversing bool
	requests              int

	// Of the ECU that takes its requests here.
	opening   []binding.Step
	simulated bool
	last      time.Duration
}

func (c *channel) real() bool {
	toAll := slices.Contains(binding.Broadcast, c.link.Send)
	return c.conversing || !c.broadcast && (c.requests < maxUnanswered || toAll)
}

// Feed takes the next frame, and returns the exchange that it begins, or nil. The reply is filled in when it comes.
// "Tester present" is left out.
func (l *Listener) Feed(f *can.Frame) *Exchange {
	if f.Is(can.Error|can.Remote|can.FD) || f.Len == 0 {
		return nil
	}
	c := l.channel(f)
	if c == nil || c.broadcast {
		return nil
	}
	kind, length := f.Data[0]>>4, f.Data[0]&0x0F
	if kind > 3 || kind == 0 && (length == 0 || length >= f.Len) { // no frame of ISO-TP
		c.broadcast = !c.conversing
		return nil
	}
	if kind == 0 && length < 7 {
		c.link.Pad, c.link.Unpadded = f.Data[f.Len-1], f.Len < 8
	}
	if c.assembler == nil {
		if kind > 1 || l.decoded == maxDecoded {
			return nil
		}
		c.assembler, l.decoded = new(isotp.Assembler), l.decoded+1
	}
	message, done := c.assembler.Feed(f.Payload())
	switch {
	case !done:
	case message[0]&positiveOffset != 0:
		return l.reply(c, f, message)
	case message[0] == 0 || len(message) <= repeated[message[0]]:
		c.broadcast = !c.conversing
	default:
		return l.request(c, f.Time, message)
	}
	return nil
}

func (l *Listener) channel(f *can.Frame) *channel {
	key := channelKey{f.ID, f.Bus, f.Is(can.Extended)}
	c := l.channels[key]
	if c == nil && len(l.channels) < maxChannels {
		if l.channels == nil {
			l.channels = map[channelKey]*channel{}
		}
		c = &channel{link: isotp.Config{Send: f.ID, Bus: f.Bus, Extended: key.extended}}
		l.channels[key] = c
	}
	return c
}

func (l *Listener) request(c *channel, now time.Duration, message []byte) *Exchange {
	if now-max(c.last, l.toAll) > sessionLife {
		c.opening = nil
	}
	if c.last = now; slices.Contains(binding.Broadcast, c.link.Send) {
		l.toAll = now
	}
	if message[0] == testerPresent {
		return nil
	}
	c.requests++
	e := &Exchange{
		At: now, Link: c.link, Request: withoutSecrets(message), Opening: c.opening, Simulated: c.simulated,
		deadline: now + replyWait, from: c,
	}
	if e.Link.Unpadded {
		e.Link.Pad = 0
	}
	l.waiting = slices.DeleteFunc(l.waiting, func(old *Exchange) bool { return old.from == c || now > old.deadline })
	l.waiting = append(l.waiting, e)
	return e
}

// reply gives a reply to the latest request that it fits. A further one to a request for all is an exchange of its own.
func (l *Listener) reply(c *channel, f *can.Frame, message []byte) *Exchange {
	for _, e := range slices.Backward(l.waiting) {
		asked := e.Functional() || e.Reply == nil && (e.Link.Receive == 0 || e.Link.Receive == f.ID)
		// A long reply may take its time, once it has begun.
		inTime := f.Time <= e.deadline || len(message) > 7 && f.Time <= e.deadline+pendingWait
		if !asked || !inTime || e.from == c || e.Link.Bus != f.Bus || !e.answeredBy(message) {
			continue
		}
		c.conversing, e.from.conversing, e.from.last = true, true, f.Time
		var further *Exchange
		switch {
		case message[0] == negativeReply && message[2] == responsePending:
			e.deadline = f.Time + pendingWait
			return nil
		case e.Reply != nil:
			further = new(*e)
			e = further
		}
		e.Link.Receive, e.Reply = f.ID, withoutSecrets(message)
		if e.Accepted() {
			e.from.note(e.Request, message)
		}
		return further
	}
	return nil
}

// note follows the state of an ECU through a request that it has accepted.
func (c *channel) note(request, reply []byte) {
	var step binding.Step
	switch request[0] {
	case ecuReset:
		c.opening = nil
		return
	case sessionControl:
		step.Request = request[:2]
	case securityAccess:
		asksSeed, seed := request[1]%2 == 1, reply[2:]
		if asksSeed && slices.ContainsFunc(seed, func(b byte) bool { return b != 0 }) {
			c.simulated = binding.IsSimulatorSeed(seed)
			return // it is unlocked only by the key
		}
		step.Unlock = (request[1] - 1) | 1
	default:
		return
	}
	// Exchanges share the list, so it is made anew. Of a step that is repeated, the last counts.
	c.opening = append(slices.DeleteFunc(slices.Clone(c.opening), func(old binding.Step) bool {
		return old.Unlock == step.Unlock && bytes.Equal(old.Request, step.Request)
	}), step)
}
