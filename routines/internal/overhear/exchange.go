package overhear

import (
	"bytes"
	"fmt"
	"slices"
	"time"

	"hvdiag/can/isotp"
	"hvdiag/routines/internal/binding"
)

// The services of ISO 14229-1 that matter to a listener.
const (
	sessionControl = 0x10
	ecuReset       = 0x11
	readData       = 0x22
	securityAccess = 0x27
	authentication = 0x29
	writeData      = 0x2E
	outputControl  = 0x2F
	routineControl = 0x31
	testerPresent  = 0x3E

	negativeReply   = 0x7F
	positiveOffset  = 0x40 // a positive reply's first byte is the service plus this
	responsePending = 0x78
)

// The sub-functions of routineControl, and the parameter of outputControl that gives control back to the ECU.
const (
	startRoutine   = 0x01
	stopRoutine    = 0x02
	routineResults = 0x03
	returnControl  = 0x00
)

// repeated is how many bytes after the service a request must have, and its positive reply repeats.
var repeated = map[byte]int{
	0x01: 1, 0x09: 1, sessionControl: 1, ecuReset: 1, 0x19: 1, 0x1A: 1, 0x21: 1, readData: 2, securityAccess: 1,
	0x28: 1, authentication: 1, writeData: 2, outputControl: 2, routineControl: 3, testerPresent: 1, 0x85: 1,
}

// Exchange is a request and its reply. It never holds a seed or a key.
type Exchange struct {
	// At is when the request ended, on the frames' clock.
	At time.Duration
	// Link is the tester's side. Its Receive is 0 until a reply has come.
	Link isotp.Config
	// Reply is nil until the final one has come.
	Request, Reply []byte
	// Opening is what the tester had done to get the ECU ready: its changes of session and its unlocks.
	// The steps name no ECU.
	Opening []binding.Step
	// Simulated is set if the ECU has sent a seed of the simulator's.
	Simulated bool

	deadline time.Duration // for the reply
	from     *channel
}

// Real tells a request from a broadcast that looks like one. The answer can change as more frames come.
func (e *Exchange) Real() bool { return e.from.real() }

// Accepted reports whether the ECU said yes.
func (e *Exchange) Accepted() bool { return e.Reply != nil && e.Reply[0] != negativeReply }

// Refused reports whether the ECU said no.
func (e *Exchange) Refused() bool { return e.Reply != nil && e.Reply[0] == negativeReply }

// Functional reports whether the request went to every ECU at once.
func (e *Exchange) Functional() bool { return slices.Contains(binding.Broadcast, e.Link.Send) }

// Acts reports whether the request may change something: it neither reads nor gets the ECU ready.
func (e *Exchange) Acts() bool {
	switch service := e.Request[0]; {
	case service <= 0x0A: // OBD, which only reads but for clearing codes and running tests
		return service == 0x04 || service == 0x08
	case slices.Contains([]byte{0x12, 0x13, 0x17, 0x18, 0x20}, service): // KWP 2000 reads codes, and ends a session
		return false
	case service == sessionControl, service == routineControl && e.Request[1] == routineResults:
		return false
	}
	return binding.EffectOf(e.Request) == binding.Acts
}

// Restarts reports whether the request is for a restart of the ECU.
func (e *Exchange) Restarts() bool { return e.Request[0] == ecuReset }

// Stops reports whether the request ends what another has started.
func (e *Exchange) Stops(start *Exchange) bool {
	a, b := start.Request, e.Request
	switch {
	case e.Link.Send != start.Link.Send || a[0] != b[0] || len(a) < 4 || len(b) < 4:
		return false
	case a[0] == routineControl:
		return a[1] == startRoutine && b[1] == stopRoutine && bytes.Equal(a[2:4], b[2:4])
	}
	return a[0] == outputControl && a[3] != returnControl && b[3] == returnControl && bytes.Equal(a[1:3], b[1:3])
}

// Result returns the one byte that a routine's reply has beyond its identifier, if it has just one.
func (e *Exchange) Result() (result byte, ok bool) {
	if e.Accepted() && e.Request[0] == routineControl && len(e.Reply) == 5 {
		return e.Reply[4], true
	}
	return 0, false
}

// Expect returns what the same request should get in reply on another car, of an exchange that was accepted.
func (e *Exchange) Expect() []byte {
	if _, ok := e.Result(); ok {
		return e.Reply
	}
	return e.Reply[:1+repeated[e.Request[0]]]
}

// Read returns the identifier and its data, if this is an accepted read of one.
func (e *Exchange) Read() (identifier uint16, data []byte, ok bool) {
	if !e.Accepted() || e.Request[0] != readData || len(e.Request) != 3 {
		return 0, nil, false
	}
	return e.identifier(), e.Reply[3:], true
}

// Write returns the identifier and its data, if this is an accepted write.
func (e *Exchange) Write() (identifier uint16, data []byte, ok bool) {
	if !e.Accepted() || e.Request[0] != writeData {
		return 0, nil, false
	}
	return e.identifier(), e.Request[3:], true
}

func (e *Exchange) identifier() uint16 { return uint16(e.Request[1])<<8 | uint16(e.Request[2]) }

// answeredBy reports whether a message is a reply to this request.
func (e *Exchange) answeredBy(reply []byte) bool {
	if reply[0] == negativeReply {
		return len(reply) >= 3 && reply[1] == e.Request[0]
	}
	return reply[0] == e.Request[0]+positiveOffset && bytes.HasPrefix(reply[1:], e.Request[1:1+repeated[e.Request[0]]])
}

// String gives the ids and the start of both messages.
func (e *Exchange) String() string {
	switch request := fmt.Sprintf("%03X %s", e.Link.Send, abridged(e.Request)); {
	case e.Accepted():
		return fmt.Sprintf("%s, answered by %03X %s", request, e.Link.Receive, abridged(e.Reply))
	case e.Refused():
		return fmt.Sprintf("%s, refused by %03X %s", request, e.Link.Receive, abridged(e.Reply))
	default:
		return request + ", not answered"
	}
}

func abridged(message []byte) string {
	const shown = 8 // bytes
	if len(message) > shown {
		return fmt.Sprintf("[% X ... %d bytes]", message[:shown], len(message))
	}
	return fmt.Sprintf("[% X]", message)
}

// withoutSecrets copies a message, but for a seed, a key or a certificate.
func withoutSecrets(message []byte) []byte {
	if service := message[0] &^ positiveOffset; service == securityAccess || service == authentication {
		message = message[:min(len(message), 2)]
	}
	return slices.Clone(message)
}
