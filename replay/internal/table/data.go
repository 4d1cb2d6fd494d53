package table

import (
	"bytes"
	"encoding/base64"
	"errors"

	"hvdiag/can"
	"hvdiag/replay/internal/format"
	"hvdiag/replay/internal/text"
)

var (
	errDataNumber = errors.New("a spreadsheet turned the data into a number; use the file as the logger wrote it")
	errNoColumn   = errors.New("the header names no column for one of the data bytes")
)

// dataColumns is how the data is written.
type dataColumns struct {
	base     uint32
	stripped bool // a spreadsheet took runs of digits for numbers, and dropped their leading zeros
}

// dataCells returns the cells of the data column.
func (h *header) dataCells(row [][]byte) [][]byte {
	column := h.at[data]
	switch {
	case column >= len(row):
		return nil
	case h.spills:
		return row[column:]
	}
	return row[column : column+1]
}

// nextGroup cuts the next run of digits from a cell such as "10 27", "10-27" or "[16, 39]".
func nextGroup(cell []byte) (group, rest []byte) {
	parts := func(c byte) bool {
		return c <= ' ' || c == ',' || c == '-' || c == ':' || c == ';' || c == '|' || c == '[' || c == ']'
	}
	if text.HasPrefix(cell, "x|") { // by which CANalyst's software keeps spreadsheets from changing it
		cell = cell[2:]
	}
	for len(cell) > 0 && parts(cell[0]) {
		cell = cell[1:]
	}
	end := 0
	for end < len(cell) && !parts(cell[end]) {
		end++
	}
	return cell[:end], cell[end:]
}

func (p *parser) setData(f *can.Frame) error {
	stated, known, err := p.length()
	switch {
	case err != nil:
		return err
	case f.Is(can.Remote) && !f.Is(can.Error):
		f.Len, f.Flags = min(stated, 8), f.Flags&^(can.FD|can.BRS|can.ESI)
		return nil
	case p.has(data):
		err = p.readColumn(f, stated, known)
	default:
		err = p.readColumns(f, stated, known)
	}
	if !known && !f.Is(can.FD) && format.Length(format.Code(f.Len), true) != f.Len {
		return text.ErrCount // no frame is so long: something else has run into the data
	}
	if f.Len > 8 {
		f.Flags |= can.FD
	} else if !f.Is(can.FD) {
		f.Flags &^= can.BRS | can.ESI
	}
	return err
}

// length returns the length that the row states, if it does.
func (p *parser) length() (n uint8, known bool, err error) {
	r := length
	if !p.has(r) {
		if r = code; !p.has(r) {
			return 0, false, nil
		}
	}
	cell := whole(p.cell(p.cells, r))
	if n := len(cell); n > 2 && cell[0] == '[' && cell[n-1] == ']' {
		cell = cell[1 : n-1]
	}
	digits, marked := cutHexMark(cell)
	base := uint32(10)
	if marked || len(digits) == 1 {
		base = 16
	}
	n, ok := text.Byte(digits, base)
	if !ok || n > format.Length(15, true) {
		return 0, false, text.ErrLength
	}
	return n, true, nil
}

// fit sets the frame's length from the bytes that were found and the length that was stated.
// Bytes past that are filler.
func (p *parser) fit(f *can.Frame, found, stated uint8, known bool) error {
	isCode := !p.has(length) && stated > 8 && stated < 16
	switch {
	case !known:
		f.Len = found
	case isCode && found == format.Length(stated, true), isCode && found == 8 && !f.Is(can.FD):
		f.Len = found
	case found < stated, found > stated && found != 8 && found != 64:
		return text.ErrCount
	default:
		f.Len = stated
	}
	return nil
}

// readColumn reads bytes that stand together in one column.
func (p *parser) readColumn(f *can.Frame, stated uint8, known bool) error {
	if p.dialect == pythonCAN {
		var room [len(f.Data) + 2]byte
		cell := p.cell(p.cells, data)
		if len(cell) > base64.StdEncoding.EncodedLen(len(f.Data)) {
			return text.ErrData
		}
		n, err := base64.StdEncoding.Decode(room[:], cell)
		if err != nil {
			return text.ErrData
		}
		f.SetPayload(room[:n])
		return p.fit(f, f.Len, stated, known)
	}
	return p.readCells(f, p.dataCells(p.cells), stated, known)
}

func (p *parser) readCells(f *can.Frame, cells [][]byte, stated uint8, known bool) error {
	// In a table laid out with blanks, only the length tells the data from the columns after it.
	stop := known && p.separator == ' ' && p.at[data] < len(p.names)-1
	found := 0
	for _, cell := range cells {
		if stop && found >= int(stated) {
			break
		}
		if isExponent(cell) {
			return errDataNumber
		}
		if p.data.stripped && isStrippable(cell) {
			return restoreZeros(f, cell, stated, known)
		}
		for group, rest := nextGroup(cell); len(group) > 0; group, rest = nextGroup(rest) {
			n, ok := p.readGroup(f.Data[found:], group)
			if !ok {
				return text.ErrData
			}
			found += n
		}
	}
	return p.fit(f, uint8(found), stated, known)
}

// readGroup reads one byte, or a run of them in hex.
func (p *parser) readGroup(room, group []byte) (n int, ok bool) {
	digits, marked := cutHexMark(group)
	base := p.data.base
	if marked {
		base = 16
	}
	switch {
	case len(digits) == 0: // a bare 0x
		return 0, true
	case len(room) == 0:
		return 0, false
	case base == 16 && len(digits) > 1:
		return text.Hex(room, digits)
	}
	room[0], ok = text.Byte(digits, base)
	return 1, ok
}

// readColumns reads bytes that have a column each.
func (p *parser) readColumns(f *can.Frame, stated uint8, known bool) error {
	found := 0
	if first := cellAt(p.cells, p.bytes[0]); f.Is(can.FD) && len(first) > len("0x00") && first[2] == ' ' {
		return p.readCells(f, [][]byte{first}, stated, known) // all of a long frame in the first column
	}
	for ; found < len(f.Data) && (!known || found < int(stated) || stated > 8); found++ {
		column := p.byteColumn(found)
		if column < 0 && found < min(len(p.bytes), int(stated)) {
			return errNoColumn
		}
		cell := whole(cellAt(p.cells, column))
		if len(cell) == 0 || cell[0] == '-' && len(bytes.Trim(cell, "-")) == 0 {
			break
		}
		if n, ok := p.readGroup(f.Data[found:], cell); !ok || n != 1 {
			return text.ErrData
		}
	}
	if p.dialect == savvyCAN && found == 8 && stated > 8 && format.Length(format.Code(stated), true) == stated {
		p.file.Tally("FD frames of which the file holds only the first 8 bytes: %d")
		f.Len, f.Flags = 8, f.Flags|can.FD
		return nil
	}
	return p.fit(f, uint8(found), stated, known)
}

// byteColumn returns the column of a data byte, or -1. A long frame may run on past the header.
func (h *header) byteColumn(index int) int {
	last := len(h.bytes) - 1
	switch {
	case index <= last:
		return h.bytes[index]
	case h.bytes[last] == len(h.names)-1:
		return h.bytes[last] + index - last
	}
	return -1
}
