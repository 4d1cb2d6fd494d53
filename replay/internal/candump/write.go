package candump

import (
	"bufio"
	"time"

	"hvdiag/can"
	"hvdiag/replay/internal/format"
	"hvdiag/replay/internal/text"
)

type encoder struct {
	w       *bufio.Writer
	notes   *format.Notes
	line    []byte
	started bool
}

// NewEncoder writes the log form. It marks where frames were lost, but not how many.
func NewEncoder(w *bufio.Writer, notes *format.Notes) format.Encoder {
	return &encoder{w: w, notes: notes}
}

func (e *encoder) WriteFrame(f *can.Frame) error {
	var m mark
	if f.Lost > 0 {
		m |= afterLoss
	}
	if e.notes.Simulated && !e.started {
		m |= simulated
	}
	e.started = true
	b := e.line[:0]
	b = append(b, "(000"[:1+m]...)
	if f.Lost > 1 {
		e.notes.Tally("a candump log marks where frames were lost, but not how many; counts left out: %d")
	}
	b = text.AppendPadded(b, uint64(f.Time/time.Second), secondsWidth, '0')
	b = text.AppendPadded(append(b, '.'), uint64(f.Time%time.Second/time.Microsecond), 6, '0')
	b = e.notes.Names.AppendName(append(b, ") "...), f.Bus)
	e.line = append(f.Append(append(b, ' ')), '\n')
	_, err := e.w.Write(e.line)
	return err
}

func (*encoder) End() error { return nil }
