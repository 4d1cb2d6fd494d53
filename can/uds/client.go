// Package uds is a client for the diagnostic services of ISO 14229, over ISO-TP. It carries those
// of OBD and KWP 2000 too, which have the same form. It sends each request
// once and never again, since it cannot know what a second one would do.
package uds

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"time"

	"hvdiag/can/isotp"
)

// The services that the client speaks itself.
const (
	currentData    = 0x01
	sessionControl = 0x10
	readData       = 0x22
	securityAccess = 0x27
	writeData      = 0x2E
	testerPresent  = 0x3E

	negativeReply   = 0x7F
	positiveOffset  = 0x40 // a positive reply's first byte is the service plus this
	suppressReply   = 0x80 // in a sub-function
	responsePending = 0x78
)

const (
	replyWait    = 2 * time.Second        // ours: P2 is 50 ms, but adapters on Wi-Fi add far more
	pendingWait  = 5 * time.Second        // P2* of ISO 14229-2, unless the ECU announces a longer one
	pendingUnit  = 10 * time.Millisecond  // of an announced P2*
	transit      = 500 * time.Millisecond // ours: what an adapter may add to that
	pendingLimit = time.Minute            // ours: for all the "pending" replies to one request
	// KeepAlivePeriod is how often to call KeepAlive: well within the 5 s after which a session lapses.
	KeepAlivePeriod = 2 * time.Second
)

// ErrPending means that the ECU took a request, and then never gave its result.
var ErrPending = errors.New("the ECU said that its reply was pending, and never gave it")

// Client talks to one ECU.
type Client struct {
	// Trace, if set, is told of each request before it goes and of each reply, with seeds and
	// keys left out. If it fails for a request, that request is not sent.
	Trace func(request bool, message []byte) error
	// Wait is how long a reply may take to begin. 0 means 2 s, which suits the slowest adapter.
	Wait time.Duration

	bus         *isotp.Bus
	conn        *isotp.Conn
	pendingWait time.Duration
}

// NewClient returns a client for the ECU that the config addresses. It sends nothing.
func NewClient(bus *isotp.Bus, config isotp.Config) *Client {
	return &Client{bus: bus, conn: bus.Open(config), pendingWait: pendingWait}
}

// Request sends a request and returns the positive reply, whole. A negative one is a *Refusal.
// Silence is isotp.ErrSilent, or ErrPending after a "pending" reply.
func (c *Client) Request(ctx context.Context, request []byte) ([]byte, error) {
	if err := c.trace(true, request); err != nil {
		return nil, err
	}
	if err := c.conn.Send(ctx, request); err != nil {
		return nil, err
	}
	start := c.bus.Now()
	deadline, pending := start+cmp.Or(c.Wait, replyWait), false
	for {
		reply, err := c.conn.Receive(ctx, deadline-c.bus.Now())
		if pending && errors.Is(err, isotp.ErrSilent) {
			err = ErrPending
		}
		if err != nil {
			return nil, err
		}
		if !answers(reply, request) {
			continue
		}
		_ = c.trace(false, reply) // the request has gone, and its reply counts all the same
		c.noteTiming(reply)
		if reply, err = outcome(reply); !errors.Is(err, ErrPending) {
			return reply, err
		}
		deadline, pending = min(c.bus.Now()+c.pendingWait, start+max(pendingLimit, c.pendingWait)), true
	}
}

// noteTiming takes P2* from the reply that opens a session: 50, the session, P2 and P2*.
// A shorter wait than the usual one would gain nothing, and could lose a reply.
func (c *Client) noteTiming(reply []byte) {
	if reply[0] == sessionControl+positiveOffset && len(reply) >= 6 {
		announced := time.Duration(binary.BigEndian.Uint16(reply[4:])) * pendingUnit
		c.pendingWait = max(pendingWait, announced+transit)
	}
}

// outcome returns a positive reply as it is, and a negative one as a *Refusal or ErrPending.
func outcome(reply []byte) ([]byte, error) {
	switch {
	case reply[0] != negativeReply:
		return reply, nil
	case reply[2] == responsePending:
		return nil, ErrPending
	}
	return nil, &Refusal{Service: reply[1], Code: reply[2]}
}

// answers tells a reply to this request from a late one to another, or to another tester.
func answers(reply, request []byte) bool {
	switch {
	case len(reply) == 0:
		return false
	case reply[0] == negativeReply:
		return len(reply) >= 3 && reply[1] == request[0]
	case reply[0] != request[0]+positiveOffset:
		return false
	case request[0] == currentData && len(request) > 1: // the ECU leaves out the values that it lacks
		return len(reply) > 1 && slices.Contains(request[1:], reply[1])
	}
	return bytes.HasPrefix(reply[1:], request[1:min(len(request), 1+echoed[request[0]])])
}

// echoed is how many bytes after the service a positive reply repeats: a sub-function, an identifier,
// or both. The lists of trouble codes of OBD (03, 07, 0A) and KWP (18) repeat none.
var echoed = map[byte]int{
	0x09: 1, sessionControl: 1, 0x11: 1, 0x19: 1, 0x21: 1, readData: 2, securityAccess: 1, 0x28: 1,
	writeData: 2, 0x2F: 2, 0x31: 3, testerPresent: 1, 0x85: 1,
}

func (c *Client) trace(request bool, message []byte) error {
	if c.Trace == nil {
		return nil
	}
	if len(message) > 2 && message[0]&^positiveOffset == securityAccess {
		message = message[:2]
	}
	return c.Trace(request, message)
}

// KeepAlive sends "tester present", asking for no reply.
func (c *Client) KeepAlive(ctx context.Context) error {
	return c.conn.Send(ctx, []byte{testerPresent, suppressReply})
}

// Unlock asks for the seed of an odd security level and sends the key for it. It tries once only,
// as wrong keys lock an ECU. A seed of zeros says that the ECU is unlocked already.
func (c *Client) Unlock(ctx context.Context, level byte, key func(seed []byte) ([]byte, error)) error {
	reply, err := c.Request(ctx, []byte{securityAccess, level})
	if err != nil {
		return err
	}
	seed := reply[2:]
	if len(seed) == 0 {
		return fmt.Errorf("the ECU sent no seed for level %02X", level)
	}
	if slices.Max(seed) == 0 {
		return nil
	}
	answer, err := key(seed)
	if err != nil {
		return err
	}
	_, err = c.Request(ctx, append([]byte{securityAccess, level + 1}, answer...))
	return err
}

// Read returns the data of an identifier.
func (c *Client) Read(ctx context.Context, identifier uint16) ([]byte, error) {
	reply, err := c.Request(ctx, []byte{readData, byte(identifier >> 8), byte(identifier)})
	if err != nil {
		return nil, err
	}
	return reply[3:], nil
}

// Write sets the data of an identifier.
func (c *Client) Write(ctx context.Context, identifier uint16, data []byte) error {
	_, err := c.Request(ctx, append([]byte{writeData, byte(identifier >> 8), byte(identifier)}, data...))
	return err
}
