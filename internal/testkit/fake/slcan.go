package fake

import (
	"fmt"
	"strings"
	"time"

	"hvdiag/can"
)

// Lawicel answers every command, and stamps frames from just before its clock wraps.
type Lawicel struct {
	NoListenOnly bool // it refuses L
	NoFlags      bool // it refuses F
	Mum          bool // it obeys, and answers nothing
	Jammed       bool // it refuses frames
	CAN232       bool // it sends no frame unasked, until X1
	Flags        byte // for the next F

	*Board
	line
	stamps, autoPoll bool
}

func (l *Lawicel) boot(b *Board) { l.Board, l.line, l.stamps = b, line{}, false }

func (l *Lawicel) input(b []byte) {
	command, done := l.add(b[0], '\r')
	if !done {
		return
	}
	reply := "\r"
	switch f, isFrame := slcanFrame(command); {
	case command == "V":
		reply = "V1013\r"
	case command == "C" && l.Open:
		l.Open, l.Active = false, false
	case command == "F" && l.Open && !l.NoFlags:
		reply, l.Flags = fmt.Sprintf("F%02X\r", l.Flags), 0
	case isFrame && l.Active && !l.Jammed:
		l.transmit(f)
		reply = "z\r"
	case l.Open:
		reply = "\a"
	case len(command) == 2 && command[0] == 'S' && command[1] <= '8':
		l.Bitrate = slcanRate(command[1], 800)
	case command == "Z1":
		l.stamps = true
	case command == "X1" && l.CAN232:
		l.autoPoll = true
	case l.Bitrate != 0 && (command == "O" || command == "L" && !l.NoListenOnly):
		l.Open, l.Active = true, command == "O"
	case !strings.HasPrefix(command, "M"): // an acceptance code, and nothing to do with silence
		reply = "\a"
	}
	if !l.Mum {
		l.Print(reply)
	}
}

func (l *Lawicel) hear(f can.Frame) {
	if l.CAN232 && !l.autoPoll {
		return
	}
	text := slcanText(f)
	if l.stamps {
		text += fmt.Sprintf("%04X", (59_700+time.Since(l.booted).Milliseconds())%60_000)
	}
	l.Print(text + "\r")
}

// WiCAN has wican-fw. It is on the bus from the start, takes a mode or a bit rate only while it is
// closed, says yes to every command that it knows, and never reports a loss.
type WiCAN struct {
	*Board
	line
	stamps bool
}

func (w *WiCAN) boot(b *Board) {
	*w = WiCAN{Board: b}
	b.Open, b.Active, b.Bitrate = true, true, 500_000
}

func (w *WiCAN) input(b []byte) {
	command, done := w.add(b[0], '\r')
	if !done || command == "" || !strings.ContainsAny(command[:1], "OYCLSsaAvVtTrRNZDmMF") {
		return
	}
	switch f, isFrame := slcanFrame(command); {
	case command == "C":
		w.Open, w.Active = false, false
	case command == "Z1":
		w.stamps = true
	case isFrame && w.Active:
		w.transmit(f)
	case w.Open:
	case command[0] == 'S':
		w.Bitrate = slcanRate(command[1], 800)
	case command == "O", command == "L":
		w.Open, w.Active = true, command == "O"
	}
	w.Print(map[string]string{"V": "V2011", "F": "F00"}[command] + "\r")
}

func (w *WiCAN) hear(f can.Frame) {
	text := slcanText(f)
	if w.stamps {
		text += fmt.Sprintf("%04X", time.Since(w.booted).Milliseconds()%60_000)
	}
	w.Print(text + "\r")
}

// Sketch is a home-made adapter that prints every frame and takes no command.
type Sketch struct{ *Board }

func (s *Sketch) boot(b *Board)    { s.Board, b.Open = b, true }
func (s *Sketch) input([]byte)     { s.hear(can.Frame{ID: 0x132}) } // as on a busy bus
func (s *Sketch) hear(f can.Frame) { s.Print(slcanText(f) + "\r") }

func slcanRate(code byte, seventh int) int {
	return 1000 * []int{10, 20, 50, 100, 125, 250, 500, seventh, 1000, 83}[code-'0']
}

func slcanText(f can.Frame) string {
	letter := "t"
	if f.Is(can.Remote) {
		letter = "r"
	}
	if f.Is(can.Extended) {
		letter = strings.ToUpper(letter)
	}
	return fmt.Sprintf("%s%s%d%X", letter, f.AppendID(nil), f.Len, f.Payload())
}

func slcanFrame(command string) (can.Frame, bool) {
	for letter, digits := range map[string]int{"t": 3, "T": 8} {
		if rest, found := strings.CutPrefix(command, letter); found && len(rest) > digits {
			f, err := can.Parse(rest[:digits] + "#" + rest[digits+1:])
			return f, err == nil && rest[digits] == '0'+f.Len
		}
	}
	return can.Frame{}, false
}
