package isotp

// Assembler puts together the messages that pass on one CAN id, and sends nothing. It is a plain
// value that allocates nothing and may be copied; the zero value is ready. It drops a message of
// which a frame is missing, malformed or out of order.
type Assembler struct {
	assembly
	address  byte // of the message under way, in extended addressing
	skipping bool // the rest of a message that has been counted as dropped
	dropped  int
	buffer   [MaxLength]byte
}

// Feed takes the next frame's payload. When that ends a message it returns the message, without
// padding, which is valid until the next call.
func (a *Assembler) Feed(payload []byte) (message []byte, done bool) {
	return a.feed(payload, frameSize)
}

// FeedPrefixed is Feed for extended addressing, in which a payload begins with its receiver's
// address. A message is made only of frames for one receiver.
func (a *Assembler) FeedPrefixed(payload []byte) (message []byte, done bool) {
	if len(payload) < 2 {
		return nil, false
	}
	switch {
	case payload[1]&kindBits < consecutiveFrame:
		a.address = payload[0]
	case payload[0] != a.address:
		return nil, false
	}
	return a.feed(payload[1:], frameSize-1)
}

// Dropped returns how many messages could not be put together.
func (a *Assembler) Dropped() int { return a.dropped }

// Cut drops the message that is under way, if any. Call it where frames were lost, and at the end.
func (a *Assembler) Cut() {
	if a.underWay() {
		a.assembly = assembly{}
		a.drop()
	}
}

func (a *Assembler) drop() {
	if !a.skipping {
		a.dropped++
	}
	a.skipping = true
}

func (a *Assembler) feed(payload []byte, room int) (message []byte, done bool) {
	if len(payload) == 0 || payload[0]&kindBits > consecutiveFrame {
		return nil, false
	}
	if payload[0]&kindBits != consecutiveFrame {
		a.Cut()
		a.skipping = false
	}
	switch a.take(a.buffer[:], payload, room) {
	case completed:
		return a.buffer[:a.length], true
	case ignored, tooLong, broken:
		if !a.underWay() {
			a.drop()
		}
	}
	return nil, false
}

// assembly is how far a message has come in.
type assembly struct {
	length, have int
	sequence     byte // the number that the next consecutive frame must have
}

// effect is what a frame did to an assembly.
type effect int

const (
	ignored effect = iota
	begun
	continued
	completed
	tooLong
	broken
)

func (a *assembly) underWay() bool { return a.have < a.length }

// take adds a payload, which has room bytes when it is full, to the message in buffer. As the
// standard asks, a malformed frame is ignored, and the start of a message ends the one before.
func (a *assembly) take(buffer, payload []byte, room int) effect {
	if len(payload) < 2 || len(payload) > room {
		return ignored
	}
	low := payload[0] &^ kindBits
	switch payload[0] & kindBits {
	case singleFrame:
		if low == 0 || int(low) >= len(payload) {
			return ignored
		}
		*a = assembly{length: int(low), have: copy(buffer, payload[1:1+low])}
		return completed
	case firstFrame:
		return a.begin(buffer, int(low)<<8|int(payload[1]), payload[2:], room)
	case consecutiveFrame:
		return a.add(buffer, low, payload[1:], room)
	}
	return ignored
}

func (a *assembly) begin(buffer []byte, length int, data []byte, room int) effect {
	switch {
	case len(data) < room-2, 0 < length && length < room:
		return ignored
	case length == 0: // which announces a length of more than 12 bits
		*a = assembly{}
		return tooLong
	}
	*a = assembly{length: length, have: copy(buffer, data), sequence: 1}
	return begun
}

func (a *assembly) add(buffer []byte, sequence byte, data []byte, room int) effect {
	switch {
	case !a.underWay(), len(data) < min(room-1, a.length-a.have):
		return ignored
	case sequence != a.sequence:
		*a = assembly{}
		return broken
	}
	a.have += copy(buffer[a.have:a.length], data)
	a.sequence = (a.sequence + 1) & 0x0F
	if a.underWay() {
		return continued
	}
	return completed
}
