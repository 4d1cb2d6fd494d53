package table

import (
	"bufio"
	"strconv"
	"strings"
	"time"

	"hvdiag/can"
	"hvdiag/replay/internal/format"
	"hvdiag/replay/internal/text"
)

const (
	savvyHeader = "Time Stamp,ID,Extended,Dir,Bus,LEN,D1,D2,D3,D4,D5,D6,D7,D8"
	// simulatedColumn marks a simulated log. It names the empty cell with which SavvyCAN ends each row.
	simulatedColumn = "Simulated by hvdiag"
)

// isPlain reports whether the header is SavvyCAN's own, with or without Dir.
func (h *header) isPlain() bool {
	names := strings.TrimSuffix(strings.TrimSuffix(strings.Join(h.names, ","), squeeze(simulatedColumn)), ",")
	names = strings.Replace(names, "extended,dir,", "extended,", 1)
	return h.separator == ',' && names == "timestamp,id,extended,bus,len,d1,d2,d3,d4,d5,d6,d7,d8"
}

// parseQuickly reads a row exactly as SavvyCAN writes it, which is nearly every row there is:
//
//	1500,00000132,false,Rx,0,2,10,27,00,00,00,00,00,00,
func (p *parser) parseQuickly(line []byte, f *can.Frame) bool {
	const shortest = len(",00000132,false,0,0")
	var ticks time.Duration
	digits := 0
	for ; digits < len(line) && text.IsDigit(line[digits]); digits++ {
		ticks = ticks*10 + time.Duration(line[digits]-'0')
	}
	if line = line[digits:]; digits == 0 || digits > 18 || ticks > p.latest || len(line) < shortest || line[0] != ',' {
		return false
	}
	a, b := text.Pair(line[1], line[2]), text.Pair(line[3], line[4])
	c, d := text.Pair(line[5], line[6]), text.Pair(line[7], line[8])
	f.Time, f.ID = ticks*p.times.unit, uint32(a)<<24|uint32(b)<<16|uint32(c)<<8|uint32(d)
	switch {
	case a|b|c|d > 0xFF:
		return false
	case string(line[9:16]) == ",false," && f.ID <= can.MaxStandardID:
		line = line[16:]
	case string(line[9:15]) == ",true," && f.ID <= can.MaxExtendedID:
		line, f.Flags = line[15:], can.Extended
	default:
		return false
	}
	if p.has(direction) {
		if string(line[:3]) == "Tx," {
			f.Flags |= can.Sent
		} else if string(line[:3]) != "Rx," {
			return false
		}
		line = line[3:]
	}
	if len(line) < 3 || !text.IsDigit(line[0]) || line[1] != ',' || line[2]-'0' > 8 {
		return false
	}
	f.Bus, f.Len, line = uint16(line[0]-'0'), line[2]-'0', line[3:]
	for i := range f.Data[:f.Len] {
		if len(line) < 3 || line[0] != ',' {
			return false
		}
		pair := text.Pair(line[1], line[2])
		if pair > 0xFF {
			return false
		}
		f.Data[i], line = byte(pair), line[3:]
	}
	return len(line) == 0 || line[0] == ',' && len(line) <= 3*(8-int(f.Len))+1
}

type encoder struct {
	w       *bufio.Writer
	notes   *format.Notes
	line    []byte
	started bool
}

// NewEncoder writes SavvyCAN's CSV, which holds classic data frames only.
func NewEncoder(w *bufio.Writer, notes *format.Notes) format.Encoder {
	return &encoder{w: w, notes: notes}
}

// start writes the header, once. The buffer keeps any error for the next write.
func (e *encoder) start() {
	if e.started {
		return
	}
	e.started = true
	if e.notes.Simulated {
		_, _ = e.w.WriteString(savvyHeader + "," + simulatedColumn + "\n")
	} else {
		_, _ = e.w.WriteString(savvyHeader + "\n")
	}
}

func (e *encoder) WriteFrame(f *can.Frame) error {
	e.start()
	if f.Lost > 0 {
		e.notes.Tally("SavvyCAN CSV cannot mark where frames were lost; marks left out: %d")
	}
	switch {
	case f.Is(can.Error):
		e.notes.Tally("SavvyCAN CSV cannot hold error frames; left out: %d")
		return nil
	case f.Is(can.Remote):
		e.notes.Tally("SavvyCAN CSV cannot hold remote frames; left out: %d")
		return nil
	case f.Len > 8:
		e.notes.Tally("SavvyCAN CSV cannot hold FD frames of more than 8 bytes; left out: %d")
		return nil
	case f.Is(can.FD):
		e.notes.Tally("SavvyCAN CSV cannot mark FD frames; written as classic ones: %d")
	}
	b := append(strconv.AppendInt(e.line[:0], f.Time.Microseconds(), 10), ',')
	if f.Is(can.Extended) {
		b = append(f.AppendID(b), ",true,"...)
	} else {
		b = append(f.AppendID(append(b, "00000"...)), ",false,"...)
	}
	if f.Is(can.Sent) {
		b = append(b, "Tx,"...)
	} else {
		b = append(b, "Rx,"...)
	}
	b = append(strconv.AppendUint(b, uint64(f.Bus), 10), ',', '0'+f.Len)
	var padded [8]byte
	copy(padded[:], f.Payload())
	e.line = append(text.AppendHex(b, padded[:], ','), ",\n"...)
	_, err := e.w.Write(e.line)
	return err
}

func (e *encoder) End() error {
	e.start()
	return nil
}
