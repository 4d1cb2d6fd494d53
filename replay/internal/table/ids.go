package table

import (
	"bytes"
	"errors"

	"hvdiag/can"
	"hvdiag/replay/internal/format"
	"hvdiag/replay/internal/text"
)

var errNumber = errors.New("a spreadsheet turned an id such as 1E5 into a number; use the file as the logger wrote it")

// idColumn reads ids. A spreadsheet takes a hex id such as 2E1 for a number, and saves it as
// 2.00E+01, which is plainly damaged, or as 20, which looks like another id.
type idColumn struct {
	base      uint32
	byWidth   bool // eight digits mean an extended id
	padded    bool // the logger wrote eight digits, so fewer show that a spreadsheet has been at it
	flagged   bool // a column says which ids are extended
	spared    bool // ids such as 2E1 were not spelled out
	spelled   bool // they were: one came out too large for its kind
	suspected bool // the user has been warned
}

func surveyIDs(h *header, rows [][][]byte, dataBase uint32, file text.File) idColumn {
	c := idColumn{base: 16, padded: h.dialect == savvyCAN, flagged: h.has(extended) || h.program.marksExtended}
	hex, short, tooLarge := h.dialect != unknown, false, false
	distinct := map[string]bool{}
	for _, row := range rows {
		cell := h.cell(row, id)
		digits, _ := cutExtendedMark(whole(cell))
		digits, marked := cutHexMark(digits)
		value, ok := text.Uint(digits, 16)
		decimal, isDecimal := text.Uint(digits, 10)
		c.spared = c.spared || isExponent(cell) || isLikeExponent(digits)
		c.spelled = c.spelled || c.padded && isRound(digits) && len(digits) > 3 && isAny(h.cell(row, extended), no)
		if ok || isDecimal {
			hex = hex || marked || !isDecimal || len(digits) > 1 && digits[0] == '0'
			short = short || len(digits) < 8 && !isDecimal || len(digits) < 8 && marked
			tooLarge = tooLarge || !ok || value > can.MaxExtendedID ||
				value > can.MaxStandardID && decimal <= can.MaxStandardID
			distinct[string(digits)] = true
		}
	}
	c.byWidth = short && !c.flagged && !c.padded

	// Of so many hex ids, at least one nearly always has a letter.
	const telling = 10
	switch stated := h.statedBase(h.at[id], statedIDBase); {
	case stated != 0:
		c.base = stated
	case h.program.oneBase && dataBase == 10:
		c.base = 10
	case hex, len(distinct) == 0:
	case h.program.idBase != 0:
		c.base = h.program.idBase
	case tooLarge, len(distinct) >= telling && !h.implied: // sketches print ids as they do bytes
		c.base = 10
		h.guessed(file, `the ids look decimal and were read so; if they are hex, name their column "ID (hex)"`)
	default:
		h.guessed(file, `the ids were read as hex; if they are decimal, name their column "ID (dec)"`)
	}
	return c
}

func (c *idColumn) set(f *can.Frame, cell []byte, file text.File) error {
	if high, low, parted := bytes.Cut(cell, []byte("-")); parted && f.Is(can.Extended) {
		return c.setFromParts(f, high, low)
	}
	digits, isExtended := cutExtendedMark(whole(cell))
	digits, marked := cutHexMark(digits)
	f.Flags |= format.Flag(can.Extended, isExtended)
	base := c.base
	if marked {
		base = 16
	}
	if isExponent(cell) || base == 16 && !marked && !f.Is(can.Extended) && isRound(digits) && c.spoilt(digits, file) {
		file.Tally("rows left out because a spreadsheet turned their id, such as 1E5, into a number: %d")
		return errNumber
	}
	return text.SetID(f, digits, base, c.byWidth && base == 16 && len(digits) == 8)
}

// cutExtendedMark drops the x that some programs put after an extended id, and others before it.
func cutExtendedMark(cell []byte) (digits []byte, marked bool) {
	switch last := len(cell) - 1; {
	case last > 0 && cell[last]|0x20 == 'x':
		return text.Trim(cell[:last]), true
	case last > 0 && cell[0]|0x20 == 'x':
		return cell[1:], true
	}
	return cell, false
}

// setFromParts reads an extended id that is written as its first 11 bits and its last 18.
func (c *idColumn) setFromParts(f *can.Frame, high, low []byte) error {
	const lowBits = 18
	high, marked := cutHexMark(high)
	low, _ = cutHexMark(low)
	base := c.base
	if marked {
		base = 16
	}
	first, firstOK := text.Uint(high, base)
	last, lastOK := text.Uint(low, base)
	if !firstOK || !lastOK || first > can.MaxStandardID || last >= 1<<lowBits {
		return text.ErrID
	}
	f.ID = first<<lowBits | last
	return nil
}

// spoilt judges an id that is a digit and zeros, as 2E1 is once it has been spelled out.
// Where that is possible and cannot be told, it warns.
func (c *idColumn) spoilt(digits []byte, file text.File) bool {
	tooLarge := len(digits) > 3
	if c.spelled || tooLarge && c.flagged {
		return true
	}
	if (c.padded || tooLarge) && !c.spared && !c.suspected {
		c.suspected = true
		file.Warn("the id %s was read as it stands, "+
			"but if the file has been through a spreadsheet it may have been %cE%d",
			string(digits), digits[0], len(digits)-1)
	}
	return false
}

// isExponent reports whether the cell is a number such as 1.00E+05.
func isExponent(cell []byte) bool {
	return isLikeExponent(cell) && bytes.ContainsAny(cell, "+.,")
}

// isLikeExponent reports whether a hex id, such as 2E1, could be taken for a number.
func isLikeExponent(digits []byte) bool {
	_, ok := text.ParseNumber(digits)
	return ok && (bytes.IndexByte(digits, 'E') >= 0 || bytes.IndexByte(digits, 'e') >= 0)
}

// isRound reports whether the digits could be the value of a standard id from 0E0 to 7E9.
func isRound(digits []byte) bool {
	first := bytes.TrimRight(digits, "0")
	return string(digits) == "0" || len(first) == 1 && '1' <= first[0] && first[0] <= '7'
}
