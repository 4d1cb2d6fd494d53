package asc

import (
	"bufio"
	"fmt"
	"strconv"
	"time"

	"hvdiag/can"
	"hvdiag/replay/internal/format"
	"hvdiag/replay/internal/text"
)

// dated is the least time that is taken for a date, and not for the time since a logger started.
const dated = 365 * text.Day

type encoder struct {
	w       *bufio.Writer
	notes   *format.Notes
	line    []byte
	start   time.Duration
	started bool
}

// NewEncoder writes ASC. The header's date is that of the first frame, in UTC.
func NewEncoder(w *bufio.Writer, notes *format.Notes) format.Encoder {
	return &encoder{w: w, notes: notes}
}

func (e *encoder) appendHeader(b []byte, first time.Duration) []byte {
	if e.started = true; first >= dated {
		e.start = first.Truncate(time.Second)
	}
	date := time.Unix(0, int64(e.start)).UTC().Format("Mon Jan 2 03:04:05.000 pm 2006")
	b = fmt.Appendf(b, "date %s\nbase hex  timestamps absolute\nno internal events logged\n", date)
	if e.notes.Simulated {
		b = append(b, "// "+format.SimulatedMark+"\n"...)
	}
	return fmt.Appendf(b, "Begin Triggerblock %s\n", date)
}

func (e *encoder) WriteFrame(f *can.Frame) error {
	b := e.line[:0]
	if !e.started {
		b = e.appendHeader(b, f.Time)
	}
	if f.Lost > 0 {
		e.notes.Tally("ASC cannot mark where frames were lost; marks left out: %d")
	}
	offset, width := f.Time.Truncate(time.Microsecond)-e.start, 4
	if offset < 0 {
		e.notes.Tally("frames from before the first have negative times, which some programs skip: %d")
		b, offset, width = append(b, "  -"...), -offset, 1
	}
	b = text.AppendPadded(b, uint64(offset/time.Second), width, ' ')
	b = text.AppendPadded(append(b, '.'), uint64(offset%time.Second/time.Microsecond), 6, '0')
	if f.Is(can.FD) && !f.Is(can.Error) {
		b = append(b, " CANFD"...)
	}
	b = append(strconv.AppendUint(append(b, ' '), uint64(f.Bus)+1, 10), "  "...)
	switch {
	case f.Is(can.Error):
		e.notes.Tally("ASC cannot hold what kind of error a frame reports; written as a bare ErrorFrame: %d")
		b = append(b, "ErrorFrame"...)
	case f.Is(can.FD):
		b = appendFD(b, f)
	default:
		b = appendClassic(b, f)
	}
	b = append(b, '\n')
	e.line = b
	_, err := e.w.Write(b)
	return err
}

func appendClassic(b []byte, f *can.Frame) []byte {
	kind := byte('d')
	if f.Is(can.Remote) {
		kind = 'r'
	}
	b = append(appendDirection(appendID(b, f), f), kind, ' ', '0'+f.Len)
	return text.AppendHex(b, f.Payload(), ' ')
}

func appendFD(b []byte, f *can.Frame) []byte {
	flags, brs, esi := flagFD, 0, 0
	if f.Is(can.BRS) {
		flags, brs = flags|flagBRS, 1
	}
	if f.Is(can.ESI) {
		flags, esi = flags|flagESI, 1
	}
	b = fmt.Appendf(appendID(appendDirection(b, f), f), "%d %d %x %2d", brs, esi, format.Code(f.Len), f.Len)
	// The duration, the count of bits, the CRC and the bit timings are not known.
	return fmt.Appendf(text.AppendHex(b, f.Payload(), ' '), " 0 0 %X 0 0 0 0 0", flags)
}

func appendID(b []byte, f *can.Frame) []byte {
	const width = 16
	end := len(b) + width
	if b = f.AppendID(b); f.Is(can.Extended) {
		b = append(b, 'x')
	}
	for len(b) < end {
		b = append(b, ' ')
	}
	return b
}

func appendDirection(b []byte, f *can.Frame) []byte {
	if f.Is(can.Sent) {
		return append(b, "Tx   "...)
	}
	return append(b, "Rx   "...)
}

func (e *encoder) End() error {
	var b []byte
	if !e.started {
		b = e.appendHeader(b, 0)
	}
	_, err := e.w.Write(append(b, "End TriggerBlock\n"...))
	return err
}
