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
	Jammed       bool // it refuses frames
	Flags        byte // for the next F

	*Board
	line
	stamps bool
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
	case l.Bitrate != 0 && (command == "O" || command == "L" && !l.NoListenOnly):
		l.Open, l.Active = true, command == "O"
	case !strings.HasPrefix(command, "M"): // an acceptance code, and nothing to do with silence
		reply = "\a"
	}
	l.Print(reply)
}

func (l *Lawicel) hear(f can.Frame) {
	text := slcanText(f)
	if l.stamps {
		text += fmt.Sprintf("%04X", (59_700+time.Since(l.booted).Milliseconds())%60_000)
	}
	l.Print(text + "\r")
}

// CANable answers only V, ignores L, and starts with a transmit as the last command,
// which version 2 repeats on an empty line.
type CANable struct {
	Version int

	*Board
	line
	last   string
	silent bool
}

func (c *CANable) boot(b *Board) {
	*c = CANable{Version: c.Version, Board: b, last: "t7DF20100"}
	b.Open, b.Active = true, true // as the program before left it
}

func (c *CANable) input(b []byte) {
	command, done := c.add(b[0], '\r')
	if !done {
		return
	}
	if command == "" && c.Version == 2 {
		command = c.last
	}
	c.last = command
	switch f, isFrame := slcanFrame(command); {
	case command == "V":
		c.Print("b158aa7 github.com/normaldotcom/" + []string{1: "canable-fw", 2: "canable2"}[c.Version] + ".git\r")
	case command == "C":
		c.Open, c.Active = false, false
	case isFrame && c.Active:
		c.transmit(f)
	case c.Open:
	case len(command) == 2 && command[0] == 'S':
		c.Bitrate = slcanRate(command[1], 750)
	case command == "M0", command == "M1":
		c.silent = command == "M1"
	case command == "O":
		c.Open, c.Active = true, !c.silent
	}
}

func (c *CANable) hear(f can.Frame) {
	text := slcanText(f)
	if f.Is(can.Remote) && c.Version == 2 {
		text += strings.Repeat("EE", int(f.Len))
	}
	c.Print(text + "\r")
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
