// Package table reads any log that is a table whose header names its columns, among them the CSV
// of SavvyCAN and of python-can, also after a spreadsheet has saved it. It writes SavvyCAN's.
package table

import (
	"bytes"
	"errors"
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/replay/internal/format"
	"hvdiag/replay/internal/text"
)

// dialect is what is known of a table's writer, beyond what its header says.
type dialect int

const (
	unknown   dialect = iota
	savvyCAN          // microseconds, hex, ids of eight digits whatever their kind
	pythonCAN         // seconds, data in base64
)

// The formats. They differ only in what need not be worked out from the rows.
var (
	SavvyCAN  = text.Format{Name: "gvret-csv", Detect: savvyCAN.detect}
	PythonCAN = text.Format{Name: "python-can-csv", Detect: pythonCAN.detect}
	Any       = text.Format{Name: "table", Detect: unknown.detect, Lacks: lacks}
)

var (
	errFewColumns  = errors.New("the row has too few columns")
	errManyColumns = errors.New("the row has more columns than the header")
)

type parser struct {
	header
	file  text.File
	cells [][]byte // of the row in hand
	// latest is the largest time that parseQuickly takes, in the file's unit. It is 0 unless the
	// table is laid out as SavvyCAN writes it.
	latest time.Duration

	times timeColumn
	ids   idColumn
	data  dataColumns
}

func (d dialect) detect(line []byte, file text.File) text.Parser {
	var h header
	ok := d.mayHead(line)
	if ok {
		h, ok = readHeader(line)
	}
	if !ok && d == savvyCAN {
		h, ok = impliedHeader(line)
	}
	if !ok || h.dialect != d {
		return nil
	}
	p := &parser{header: h, file: file}
	file.Simulated = h.hasAll(squeeze(simulatedColumn))
	var rows [][][]byte
	for line := range file.Ahead {
		if row := h.split(nil, line); len(row) > h.at[id] && !h.repeats(line) {
			rows = append(rows, row)
		}
	}
	p.data = dataColumns{base: surveyBase(&h, rows, file), stripped: lostZeros(&h, rows)}
	p.ids = surveyIDs(&h, rows, file)
	p.times = surveyTimes(&h, rows, file)
	if h.isPlain() && !p.times.rounded {
		p.latest = format.MaxTime / p.times.unit
	}
	return p
}

// mayHead spares most lines of a file that is no table from being read as a header.
func (d dialect) mayHead(line []byte) bool {
	if bytes.ContainsFunc(line, func(r rune) bool { return r < '\t' }) {
		return false
	}
	line = bytes.ToLower(line)
	has := func(word string) bool { return bytes.Contains(line, []byte(word)) }
	if d != unknown {
		return has("extended")
	}
	return (has("id") || has("addr")) && slices.ContainsFunc(dataHints, has)
}

func (p *parser) Parse(line []byte, f *can.Frame) error {
	if p.latest == 0 || !p.parseQuickly(line, f) {
		f.Flags, f.Bus, f.Len = 0, 0, 0
		p.cells = p.split(p.cells[:0], line)
		if err := p.parse(f); err != nil {
			if p.repeats(line) || isUnit(p.cell(p.cells, stamp)) {
				return text.ErrNoFrame
			}
			return err
		}
	}
	f.Time = p.times.clock.Unwrap(f.Time, p.file.Notes)
	return nil
}

func (p *parser) parse(f *can.Frame) error {
	if len(p.cells) < p.needed {
		return errFewColumns
	}
	if err := p.setFlags(f); err != nil {
		return err
	}
	if err := p.ids.set(f, p.cell(p.cells, id), p.file); err != nil {
		return err
	}
	if err := p.times.set(f, p.cell(p.cells, stamp)); err != nil {
		return err
	}
	if err := p.setData(f); err != nil {
		return err
	}
	if p.overflows(p.cells) {
		return errManyColumns
	}
	if f.Is(can.Error) {
		f.Flags, f.Len = can.Error, min(f.Len, 8)
	}
	return p.setBus(f)
}

func (p *parser) setBus(f *can.Frame) error {
	if !p.has(bus) {
		return nil
	}
	cell := whole(p.cell(p.cells, bus))
	number, ok := text.Channel(cell)
	if ok && p.names[p.at[bus]] == "buschannel" { // ASAM's name, and it counts from 1
		number = p.channels.Bus(number)
	} else if !ok && p.dialect == unknown {
		if bytes.IndexByte(cell, ' ') >= 0 { // as in CAN 1
			cell = bytes.ReplaceAll(cell, []byte(" "), nil)
		}
		number, ok = p.file.Buses.Number(cell)
	}
	if f.Bus = number; !ok {
		return text.ErrBus
	}
	return nil
}

// overflows reports whether a row goes on past the header with a time and an id, or as much:
// the sign of two rows run together. A single remark may stand there.
func (h *header) overflows(row [][]byte) bool {
	extra := 0
	for _, cell := range row[min(len(h.names), len(row)):] {
		if len(cell) > 2 {
			extra++
		}
	}
	return extra > 1 && !h.spills
}

// whole drops the ".0" or "E+00" that a spreadsheet may put after a whole number.
func whole(cell []byte) []byte {
	if len(cell) <= 2 {
		return cell
	}
	cell = bytes.TrimSuffix(cell, []byte("E+00"))
	if i := slices.IndexFunc(cell, isPoint); i > 0 && len(bytes.TrimRight(cell[i+1:], "0")) == 0 {
		return cell[:i]
	}
	return cell
}

func isPoint(c byte) bool { return c == '.' || c == ',' }

// cutHexMark drops the 0x, $ or h that marks a number as hex.
func cutHexMark(cell []byte) (digits []byte, marked bool) {
	switch n := len(cell); {
	case n >= 2 && cell[0] == '0' && cell[1]|0x20 == 'x':
		return cell[2:], true
	case n >= 2 && cell[0] == '$':
		return cell[1:], true
	case n >= 2 && cell[n-1]|0x20 == 'h':
		return cell[:n-1], true
	}
	return cell, false
}
