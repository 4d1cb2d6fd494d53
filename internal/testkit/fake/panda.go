package fake

import (
	"encoding/binary"
	"strings"
	"time"

	"hvdiag/can"
)

// Panda is a CANserver. Version 2 acknowledges a new session and then sends what is subscribed,
// with stale bytes after the data. Version 1 sends everything, unpadded, and a frame of its own.
type Panda struct {
	Version int
	Full    bool // it refuses

	*Board
	greetedAt time.Time // zero with no session
}

func (p *Panda) boot(b *Board) { p.Board, p.greetedAt = b, time.Time{} }

func (p *Panda) input(datagram []byte) {
	switch text := string(datagram); {
	case text == "ehllo" && p.Full:
		p.hear(can.Frame{ID: 7, Bus: 15})
	case text == "ehllo" && p.Version == 2:
		if p.greetedAt.IsZero() {
			p.hear(can.Frame{ID: 6, Bus: 15})
		}
		p.greetedAt = time.Now()
	case text == "hello" && p.Version == 1:
		p.Open, p.greetedAt = true, time.Now()
		p.hear(can.Frame{ID: 0x502, Bus: 15, Len: 1})
	case text == "\x0C" && !p.greetedAt.IsZero():
		p.Open = true
	case text == "bye":
		p.Open, p.greetedAt = false, time.Time{}
	case text != "hello" && text != "ehllo" && text[0] != 0x0F:
		p.transmit(can.Frame{}) // who knows what an unknown datagram does
	}
}

func (p *Panda) hear(f can.Frame) {
	id := f.ID << 21
	if f.Is(can.Extended) {
		id = f.ID<<3 | 4
	}
	busAndLength := uint32(f.Bus)<<4 | uint32(f.Len)
	record := binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(nil, id), busAndLength)
	if record = append(record, f.Payload()...); p.Version == 2 {
		record = append(record, strings.Repeat("\xEE", 16-len(record))...)
	}
	p.Print(string(record))
}

func (p *Panda) tick() {
	if !p.greetedAt.IsZero() && time.Since(p.greetedAt) > 5*time.Second {
		p.input([]byte("bye"))
	}
}
