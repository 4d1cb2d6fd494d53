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
	file    text.File
	cells   [][]byte        // of the row in hand
	busName []byte          // room for its bus
	isCAN   map[string]bool // of the networks that the title lists
	// latest is the largest time that parseQuickly takes, in the file's unit. It is 0 unless the
	// table is laid out as SavvyCAN writes it.
	latest time.Duration

	times timeColumn
	ids   idColumn
	data  dataColumns
}

func (d dialect) detect(line []byte, file text.File) text.Parser {
	h, ok := d.header(line, file)
	if !ok || h.dialect != d {
		return nil
	}
	h.title = file.Above
	p := &parser{header: h, file: file, isCAN: h.protocols()}
	file.Simulated = h.hasAll(squeeze(simulatedColumn))
	rows := p.sample()
	p.findBus(rows)
	p.data = dataColumns{base: surveyBase(&h, rows, file), stripped: lostZeros(&h, rows)}
	p.ids = surveyIDs(&h, rows, p.data.base, file)
	p.times = surveyTimes(&p.header, rows, file)
	if p.latest = 0; h.isPlain() && !p.times.rounded {
		p.latest = format.MaxTime / p.times.unit
	}
	return p
}

// header reads the line as a header, or else as the first row of a table that has none.
func (d dialect) header(line []byte, file text.File) (h header, ok bool) {
	if d.mayHead(line) {
		if h, ok = readHeader(line, file.Above); ok {
			return h, true
		}
	}
	if first := text.Trim(line)[0]; !text.IsDigit(first) && first != '-' && first != '>' && first != '<' {
		return h, false
	}
	switch d {
	case savvyCAN:
		return impliedHeader(savvyRows, line, file)
	case unknown:
		return impliedHeader(otherRows, line, file)
	}
	return h, false
}

// sample returns the rows from which the rest is worked out. Few are needed of a file that is
// exactly as SavvyCAN writes it.
func (p *parser) sample() (rows [][][]byte) {
	const enoughIfUntouched = 400
	untouched := p.isPlain()
	p.latest = format.MaxTime
	var f can.Frame
	for line := range p.file.Ahead {
		if p.isAside(line) {
			continue
		}
		if p.program == &cabana && hasTwoPoints(p.cell(p.splitPlainly(nil, line), stamp)) {
			p.file.Warn("this export pads each frame to 8 bytes, so shorter messages may be passed over: " +
				"save the log in SavvyCAN's own format")
		}
		if row := p.split(make([][]byte, 0, len(p.names)+1), line); len(row) > p.at[id] && !p.isOtherNetwork(row) {
			rows = append(rows, row)
		}
		if untouched = untouched && p.parseQuickly(line, &f); untouched && len(rows) == enoughIfUntouched {
			break
		}
	}
	return rows
}

// HasTitle reports whether the lines above the table are its program's.
func (p *parser) HasTitle() bool { return p.title.has(p.program.title) }

// MayBeCut reports whether the row ends before its data, with no length to show that there is none.
func (p *parser) MayBeCut(*can.Frame) bool {
	first := p.at[data]
	if len(p.bytes) > 0 {
		first = p.bytes[0]
	}
	return len(p.cells) <= first && (p.program.marksExtended || !p.has(length) && !p.has(code))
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
	return (has("id") || has("addr") || has("abs time")) && slices.ContainsFunc(dataHints, has)
}

func (p *parser) Parse(line []byte, f *can.Frame) error {
	if p.latest == 0 || !p.parseQuickly(line, f) {
		f.Flags, f.Bus, f.Len = 0, 0, 0
		p.cells = p.split(p.cells[:0], line)
		if err := p.parse(f); err != nil {
			if p.isAside(line) || isUnit(p.cell(p.cells, stamp)) {
				return text.ErrNoFrame
			}
			return err
		}
	}
	f.Time = p.times.clock.Unwrap(f.Time, p.file.Notes)
	return nil
}

// isAside reports whether a line belongs in the table and is no row: the header again, a line
// drawn under it, or a remark of the program's.
func (h *header) isAside(line []byte) bool {
	return h.repeats(line) || len(bytes.TrimLeft(line, "=-_+|/: \t")) == 0 || h.program.aside.matches(line)
}

func (p *parser) parse(f *can.Frame) error {
	if p.isOtherNetwork(p.cells) {
		p.file.Tally("rows of networks other than CAN, such as LIN, were left out: %d")
		return text.ErrNoFrame
	}
	if len(p.cells) < p.needed {
		return errFewColumns
	}
	if err := p.setFlags(f); err != nil {
		return err
	}
	err := p.setIDAndData(f)
	if f.Is(can.Error) {
		f.Flags, f.Len = can.Error, min(f.Len, 8)
		if err != nil || p.program.marksExtended { // these programs give no class of error in place of the id
			format.BusError(f)
		}
	} else if err != nil {
		return err
	}
	if err := p.times.set(f, p.cell(p.cells, stamp)); err != nil {
		return err
	}
	if p.overflows(p.cells) {
		return errManyColumns
	}
	return p.setBus(f)
}

func (p *parser) setIDAndData(f *can.Frame) error {
	if err := p.ids.set(f, p.cell(p.cells, id), p.file); err != nil {
		return err
	}
	return p.setData(f)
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
	return extra > 1 && !h.spills && !h.program.trails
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
