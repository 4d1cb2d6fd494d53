package table

import (
	"bytes"
	"cmp"

	"hvdiag/can"
	"hvdiag/replay/internal/text"
)

// surveyBase finds out whether the bytes are in hex or in decimal.
func surveyBase(h *header, rows [][][]byte, file text.File) (base uint32) {
	column := max(h.at[data], 0)
	if len(h.bytes) > 0 {
		column = max(h.bytes[0], 0)
	}
	if base = cmp.Or(h.statedBase(column, statedDataBase), h.program.dataBase); base != 0 {
		return base
	} else if h.dialect != unknown {
		return 16
	}
	var hex, decimal, either int
	for _, row := range rows {
		var cells [][]byte
		for _, column := range h.bytes {
			cells = append(cells, whole(cellAt(row, column)))
		}
		if h.has(data) {
			cells = h.dataCells(row)
		}
		for group, rest := nextGroup(bytes.Join(cells, []byte(" "))); len(group) > 0; group, rest = nextGroup(rest) {
			digits, marked := cutHexMark(group)
			value, isDecimal := text.Byte(digits, 10)
			switch _, isHex := text.Hex(make([]byte, 64), digits); {
			case marked, isHex && (!isDecimal || digits[0] == '0'):
				hex++
			case isDecimal && value >= 100:
				decimal++
			case isDecimal && value >= 10:
				either++
			}
		}
	}
	switch {
	case decimal > hex:
		return 10
	case hex == 0 && either > 0:
		h.guessed(file, `the data was read as hex; if it is decimal, put "(dec)" after the name of its first column`)
	}
	return 16
}

// lostZeros reports whether a column of unbroken hex has been through a spreadsheet: some cell of
// mere digits is not whole bytes, and none starts with a zero.
func lostZeros(h *header, rows [][][]byte) bool {
	if h.dialect != unknown || !h.has(data) {
		return false
	}
	odd, unbroken := false, false
	for _, row := range rows {
		cell := h.cell(row, data)
		n, isHex := text.Hex(make([]byte, 64), cell)
		if isStrippable(cell) && len(cell) > 1 && cell[0] == '0' {
			return false
		}
		odd, unbroken = odd || isStrippable(cell) && len(cell)%2 == 1, unbroken || isHex && n > 1
	}
	return odd && unbroken
}

// isStrippable reports whether a cell is a number that a spreadsheet keeps exactly.
func isStrippable(cell []byte) bool {
	const precision = 15 // digits
	return len(cell) > 0 && len(cell) <= precision && len(bytes.TrimLeft(cell, "0123456789")) == 0
}

// restoreZeros reads data that may have lost leading zeros. Only the length tells how many.
func restoreZeros(f *can.Frame, cell []byte, stated uint8, known bool) error {
	missing := 2*int(stated) - len(cell)
	if !known || missing < 0 {
		return errDataNumber
	}
	n, _ := text.Hex(f.Data[:], append(bytes.Repeat([]byte("0"), missing), cell...))
	f.Len = uint8(n)
	return nil
}
