package fake

import (
	"encoding/binary"
	"time"

	"hvdiag/can"
)

// GVRET is an ESP32RET: it prints boot text, wants E7, swallows the byte after a time request,
// sends in batches, and its clock is about to wrap.
type GVRET struct {
	// Second is the set-up word of its other bus.
	Second uint32
	// Deaf ignores the set-up message; Secretive never reports its settings; Frozen ignores everything.
	Deaf, Secretive, Frozen bool

	*Board
	binary    bool
	message   []byte
	batch     []byte
	flushedAt time.Time
}

func (g *GVRET) boot(b *Board) {
	g.Board, g.binary, g.message, g.batch = b, false, nil, nil
	b.Active, b.Bitrate = true, 125_000
	b.Print("ets Jun  8 2016 00:22:57\r\n\xF1\xFE rst:0x1 (POWERON_RESET)\r\n")
}

func (g *GVRET) input(b []byte) {
	if g.Frozen || len(g.message) == 0 && (b[0] != 0xF1 || !g.binary) {
		g.binary = !g.Frozen && (g.binary || b[0] == 0xE7)
		return
	}
	g.message = append(g.message, b[0])
	if m := g.message; len(m) >= 2 && g.obey(m[1], m[2:]) {
		g.message = nil
	}
}

func (g *GVRET) obey(command byte, body []byte) (complete bool) {
	order := binary.LittleEndian
	switch command {
	case 0:
		if len(body) < 6 || len(body) < 7+int(body[5]) {
			return false
		}
		f := can.Frame{ID: order.Uint32(body) & can.MaxExtendedID, Bus: uint16(body[4]), Flags: can.Flags(body[3]>>7) * can.Extended}
		f.SetPayload(body[6 : len(body)-1])
		g.transmit(f)
	case 1:
		return len(body) == 1
	case 5:
		if len(body) < 8 {
			return false
		}
		if first := order.Uint32(body); !g.Deaf {
			g.Open, g.Active, g.Bitrate = first>>30 == 3, first>>29 == 6, int(first&0xFFFFF)
			g.Second = order.Uint32(body[4:])
		}
	case 6:
		if g.Secretive {
			break
		}
		flags := byte(0x11)
		if g.Active {
			flags = 1
		}
		g.batch = order.AppendUint32(append(g.batch, 0xF1, 6, flags), uint32(g.Bitrate))
		g.batch = order.AppendUint32(append(g.batch, byte(g.Second>>30&1|g.Second>>25&0x10)), g.Second&0xFFFFF)
	case 9:
		g.batch = append(g.batch, 0xF1, 9, 0xDE, 0xAD)
	}
	return true
}

func (g *GVRET) hear(f can.Frame) {
	if f.Is(can.Remote) {
		return
	}
	if f.Is(can.Extended) {
		f.ID |= 1 << 31
	}
	g.batch = binary.LittleEndian.AppendUint32(append(g.batch, 0xF1, 0), uint32(time.Since(g.booted).Microseconds()-200_000))
	g.batch = append(binary.LittleEndian.AppendUint32(g.batch, f.ID), byte(f.Bus)<<4|f.Len)
	g.batch = append(append(g.batch, f.Payload()...), 0)
}

func (g *GVRET) tick() {
	if len(g.batch) > 0 && time.Since(g.flushedAt) >= 20*time.Millisecond {
		g.Print(string(g.batch))
		g.batch, g.flushedAt = nil, time.Now()
	}
}
