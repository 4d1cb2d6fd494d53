package fake

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"hvdiag/can"
)

// Socketcand has one interface, can0, and a clock that is years out.
type Socketcand struct {
	Frozen bool // as when the network drops everything
	Echoes int

	*Board
	line
}

func (s *Socketcand) boot(b *Board) {
	s.Board, s.line = b, line{}
	b.Print("< hi >")
}

func (s *Socketcand) input(b []byte) {
	message, done := s.add(b[0], '>')
	switch words := strings.Fields(message); {
	case !done, s.Frozen:
	case message == "< echo ":
		s.Echoes++
		s.Print("< echo >")
	case message == "< open can0 ":
		s.Print("< ok >")
	case message == "< rawmode ":
		s.Open = true
		s.Print("< ok >")
	case len(words) >= 4 && words[1] == "send":
		lengthFits := words[3] == strconv.Itoa(len(words)-4)
		if f, err := can.Parse(words[2] + "#" + strings.Join(words[4:], "")); err == nil && lengthFits {
			s.transmit(f)
		}
	default:
		s.Print("< error could not open bus >")
	}
}

func (s *Socketcand) hear(f can.Frame) {
	at := time.Since(s.booted).Microseconds()
	s.Print(fmt.Sprintf("< frame %s %d.%06d %X >", f.AppendID(nil), 1709647629+at/1e6, at%1e6, f.Payload()))
}
