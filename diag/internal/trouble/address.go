package trouble

import (
	"hvdiag/can"
	"hvdiag/diag/internal/vehicle"
)

// The ids of ISO 15765-4, and of the makers that go their own way.
const (
	lowestStandardID = 0x600
	functional       = 0x7DF
	firstRequest     = 0x7E0
	firstReply       = 0x7E8
	lastReply        = 0x7EF

	// With 29 bits the top two bytes give the kind, and the others the receiver and the sender.
	physicalKind   = 0x18DA
	functionalKind = 0x18DB
	vwRequestKind  = 0x17FC
	vwReplyKind    = 0x17FE
	tester         = 0xF1

	// In BMW's extended addressing an id is this plus its sender's address.
	bmwBase = 0x600
)

// target is where a request went. address is the ECU's in extended addressing.
type target struct {
	key     vehicle.Key
	address byte
}

// Diagnostic reports whether an id is one that testers and ECUs are known to use.
func Diagnostic(key vehicle.Key) bool {
	if key <= can.MaxStandardID {
		return key >= lowestStandardID
	}
	kind := key.ID() >> 16
	return kind == physicalKind || kind == functionalKind || kind == vwRequestKind || kind == vwReplyKind
}

// isPrefixed reports whether a frame begins with its receiver's address. No plain ISO-TP frame begins with a tester's.
func isPrefixed(f *can.Frame) bool {
	payload := f.Payload()
	return len(payload) > 0 && (payload[0]&0xF0 == tester&0xF0 || vehicle.KeyOf(f) == bmwBase+tester)
}

func isStandardReply(key vehicle.Key) bool {
	return firstReply <= key && key <= lastReply || key.ID()>>8 == physicalKind<<8|tester
}

// standardReply returns the id that answers a standard request to one ECU.
func standardReply(request vehicle.Key) (reply vehicle.Key, ok bool) {
	switch id := request.ID(); {
	case firstRequest <= request && request < firstReply:
		return request + firstReply - firstRequest, true
	case id>>16 == physicalKind && id&0xFF == tester:
		return vehicle.KeyOfID(physicalKind<<16 | tester<<8 | id>>8&0xFF), true
	}
	return 0, false
}

func isStandardRequest(key vehicle.Key) bool {
	_, physical := standardReply(key)
	return physical || key == functional || key.ID()>>16 == functionalKind
}

// hasOwnNumbers reports whether an ECU is addressed as only BMW's and VW's are, whose codes are their own numbers.
func (e *ecu) hasOwnNumbers() bool { return e.prefixed || e.key.ID()>>16 == vwReplyKind }
