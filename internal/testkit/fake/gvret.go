package fake

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"strconv"
	"strings"
	"time"

	"hvdiag/can"
)

// Model is a board that speaks GVRET.
type Model int

// The boards, each after its own firmware.
const (
	// TwoBusESP32 has ESP32RET, which forgets a set-up when it restarts.
	TwoBusESP32 Model = iota
	// MacchinaA0 has ESP32RET and one bus. Any set-up reaches for the second, and crashes it.
	MacchinaA0
	// Due has GVRET, which stores a set-up, and shifts the flags of its second bus when it reports them.
	Due
	// OldDue has GVRET from before there were flags. It takes them for a bit rate that is too high.
	OldDue
)

// Channel is the settings of one bus.
type Channel struct {
	Enabled, Silent bool
	Bitrate         int
}

// GVRET prints boot text, prints frames as text until it gets E7, swallows the byte after a time
// request and sends in batches. Its clock is about to wrap.
type GVRET struct {
	Model Model
	// Stored is what it starts with, and Buses what it has now. Bus 0 is at first active at 125 kbit/s.
	Stored, Buses [2]Channel
	// Deaf ignores the set-up message; Secretive never reports its settings; Frozen ignores everything.
	Deaf, Secretive, Frozen bool
	Crashes                 int

	*Board
	line
	binary    bool
	message   []byte
	batch     []byte
	flushedAt time.Time
	upAt      time.Time
}

func (g *GVRET) boot(b *Board) {
	g.Board, g.line, g.binary, g.message, g.batch = b, line{}, false, nil, nil
	g.Stored[0] = cmp.Or(g.Stored[0], Channel{Enabled: true, Bitrate: 125_000})
	g.Buses = g.Stored
	g.start()
	b.Print("ets Jun  8 2016 00:22:57\r\n\xF1\xFE rst:0x1 (POWERON_RESET)\r\n")
}

// Restart boots it again with its port still open, which takes a while.
func (g *GVRET) Restart() {
	g.boot(g.Board)
	g.upAt = time.Now().Add(700 * time.Millisecond)
}

func (g *GVRET) start() {
	first := g.Buses[0]
	g.Open, g.Active, g.Bitrate = first.Enabled, first.Enabled && !first.Silent, first.Bitrate
}

func (g *GVRET) input(b []byte) {
	switch {
	case g.Frozen, time.Now().Before(g.upAt):
	case len(g.message) > 0, b[0] == 0xF1: // in text mode too
		g.message = append(g.message, b[0])
		if m := g.message; len(m) >= 2 && g.obey(m[1], m[2:]) {
			g.message = nil
		}
	case b[0] == 0xE7:
		g.binary = true
	default:
		if command, done := g.add(b[0], '\r'); done && g.Model < Due {
			g.console(command)
		}
	}
}

// console stores a setting of ESP32RET. A new bit rate is reported at once, and used after a restart.
func (g *GVRET) console(command string) {
	name, digits, _ := strings.Cut(command, "=")
	switch value, _ := strconv.Atoi(digits); name {
	case "CANLISTENONLY0":
		g.Stored[0].Silent, g.Buses[0].Silent, g.Active = value == 1, value == 1, g.Open && value == 0
	case "CANSPEED0":
		g.Stored[0].Bitrate, g.Buses[0].Bitrate = value, value
	case "CANEN0":
		g.Stored[0].Enabled, g.Buses[0].Enabled = value == 1, value == 1
		g.start()
	}
	g.Print("Setting " + name + " to " + digits + "\r\n")
}

func (g *GVRET) obey(command byte, body []byte) (complete bool) {
	order := binary.LittleEndian
	switch command {
	case 0:
		if len(body) < 6 || len(body) < 7+int(body[5]) {
			return false
		}
		f := can.Frame{ID: order.Uint32(body) & can.MaxExtendedID, Bus: uint16(body[4])}
		f.Flags = can.Flags(body[3]>>7) * can.Extended
		if f.SetPayload(body[6 : len(body)-1]); g.Active {
			g.transmit(f)
		}
	case 1:
		return len(body) == 1
	case 5:
		if len(body) < 8 {
			return false
		}
		if !g.Deaf {
			g.setUp(order.Uint32(body), order.Uint32(body[4:]))
		}
	case 6:
		if !g.Secretive {
			g.report()
		}
	case 7:
		layout := map[bool]byte{true: 0x20, false: 0x17}[g.Model < Due] // of its stored settings
		g.batch = append(g.batch, 0xF1, 7, 0x6A, 0x02, layout, 0, 0, 0)
	case 9:
		g.batch = append(g.batch, 0xF1, 9, 0xDE, 0xAD)
	case 12:
		if g.Model != OldDue {
			g.batch = append(g.batch, 0xF1, 12, []byte{TwoBusESP32: 2, MacchinaA0: 1, Due: 3}[g.Model])
		}
	}
	return true
}

func (g *GVRET) setUp(words ...uint32) {
	for i, word := range words {
		bus := &g.Buses[i]
		switch bus.Enabled = word != 0; {
		case word == 0:
		case word>>31 == 0, g.Model == OldDue:
			bus.Bitrate = int(min(word, 1_000_000))
		default:
			*bus = Channel{Enabled: word>>30&1 == 1, Silent: word>>29&1 == 1, Bitrate: int(word & 0xFFFFF)}
		}
	}
	switch g.start(); g.Model {
	case MacchinaA0:
		g.Crashes++
		g.Restart()
	case Due, OldDue:
		g.Stored = g.Buses
	}
}

func (g *GVRET) report() {
	g.batch = append(g.batch, 0xF1, 6)
	for i, bus := range g.Buses {
		var flags byte
		if bus.Enabled {
			flags |= 0x01
		}
		if bus.Silent {
			flags |= 0x10
		}
		if i == 1 && g.Model == Due {
			flags <<= 6
		}
		g.batch = binary.LittleEndian.AppendUint32(append(g.batch, flags), uint32(bus.Bitrate))
	}
}

func (g *GVRET) hear(f can.Frame) {
	micros := uint32(time.Since(g.booted).Microseconds() - 200_000)
	switch {
	case f.Is(can.Remote):
		return
	case !g.binary:
		g.batch = fmt.Appendf(g.batch, "%d - %x S 0 %d % x\r\n", micros, f.ID, f.Len, f.Payload())
		return
	case f.Is(can.Extended):
		f.ID |= 1 << 31
	}
	g.batch = binary.LittleEndian.AppendUint32(append(g.batch, 0xF1, 0), micros)
	g.batch = append(binary.LittleEndian.AppendUint32(g.batch, f.ID), byte(f.Bus)<<4|f.Len)
	g.batch = append(append(g.batch, f.Payload()...), 0)
}

func (g *GVRET) tick() {
	if len(g.batch) > 0 && time.Since(g.flushedAt) >= 20*time.Millisecond {
		g.Print(string(g.batch))
		g.batch, g.flushedAt = nil, time.Now()
	}
}
