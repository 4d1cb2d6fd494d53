package isotp

// Assembler puts together the messages that pass on one CAN id, and sends nothing. It is a plain
// value that allocates nothing and may be copied; the zero value is ready. It skips messages of
// more than 256 bytes, and those of which a frame is missing.
type Assembler struct {
	assembly
	buffer [256]byte
}

// Feed takes the next frame's payload. When that ends a message it returns the message, without
// padding, which is valid until the next call.
func (a *Assembler) Feed(payload []byte) (message []byte, done bool) {
	if a.take(a.buffer[:], payload) != completed {
		return nil, false
	}
	return a.buffer[:a.length], true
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

// take adds a frame to the message in buffer. As the standard asks, a malformed frame is
// ignored, and the start of a message ends the one before.
func (a *assembly) take(buffer, payload []byte) effect {
	if len(payload) < 2 || len(payload) > frameSize {
		return ignored
	}
	low := payload[0] & 0x0F
	switch payload[0] & 0xF0 {
	case singleFrame:
		if low == 0 || int(low) >= len(payload) {
			return ignored
		}
		*a = assembly{length: int(low), have: copy(buffer, payload[1:1+low])}
		return completed
	case firstFrame:
		return a.begin(buffer, int(low)<<8|int(payload[1]), payload[2:])
	case consecutiveFrame:
		return a.add(buffer, low, payload[1:])
	}
	return ignored
}

func (a *assembly) begin(buffer []byte, length int, data []byte) effect {
	switch {
	case len(data) < firstData, 0 < length && length <= frameData:
		return ignored
	case length == 0, length > len(buffer): // 0 announces a length of more than 12 bits
		*a = assembly{}
		return tooLong
	}
	*a = assembly{length: length, have: copy(buffer, data), sequence: 1}
	return begun
}

func (a *assembly) add(buffer []byte, sequence byte, data []byte) effect {
	switch {
	case !a.underWay(), len(data) < min(frameData, a.length-a.have):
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
