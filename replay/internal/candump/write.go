package candump

import (
	"bufio"
	"fmt"
	"time"

	"hvdiag/can"
	"hvdiag/replay/internal/format"
	"hvdiag/replay/internal/text"
)

type encoder struct {
	w     *bufio.Writer
	notes *format.Notes
	line  []byte
	lost  uint64
}

// NewEncoder writes the log form. Lost frames get the line that candump -d gives them.
func NewEncoder(w *bufio.Writer, notes *format.Notes) format.Encoder {
	return &encoder{w: w, notes: notes}
}

func (e *encoder) WriteFrame(f *can.Frame) error {
	b := e.line[:0]
	if f.Lost > 0 {
		e.lost += uint64(f.Lost)
		e.notes.Tally("lost frames are marked as candump marks them, with lines that Wireshark and python-can stop at: %d")
		b = fmt.Appendf(b, "DROPCOUNT: dropped %d CAN frames on '%s' socket (total drops %d)\n",
			f.Lost, e.notes.Names.AppendName(nil, f.Bus), e.lost)
	}
	b = text.AppendPadded(append(b, '('), uint64(f.Time/time.Second), 10, '0')
	b = text.AppendPadded(append(b, '.'), uint64(f.Time%time.Second/time.Microsecond), 6, '0')
	b = e.notes.Names.AppendName(append(b, ") "...), f.Bus)
	e.line = append(f.Append(append(b, ' ')), '\n')
	_, err := e.w.Write(e.line)
	return err
}

func (*encoder) End() error { return nil }
