package table

import (
	"bytes"
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/replay/internal/text"
)

// Kvaser's programs lay rows out with blanks, and leave blank the flags and bytes that a frame lacks.
var (
	// canKing writes
	//
	//	Chn Identifier Flg   DLC  D0...1...2...3...4...5...6..D7       Time     Dir
	//	 0    18FF50E5 X       2  0E  10                             154.031000 R
	canKing = program{
		columns: []string{"chn", "identifier", "flg", "dlc"},
		aside:   lazily(`(?i)^\W*logging (?:stopped|started)`),
		unit:    time.Second, oneBase: true, marksExtended: true,
		rename: oneDataColumn, split: splitKvaser, flags: letterFlags,
	}
	// memorator is the plain text of the Memorator's converter, whose title states both bases.
	//
	//	    Time Chan   Identifier Flags        DLC  Data                           Counter
	//	0.031000  1   419385573x   Rx    FB      2   14  16                               4
	memorator = program{
		columns: []string{"chan", "identifier", "flags", "dlc", "counter"},
		aside:   lazily(`(?i)^\W*datetime:|^\s*\S+\s+trigger \(`),
		unit:    time.Second, marksExtended: true, fromOne: true,
		split: splitKvaser, flags: letterFlags,
	}
)

// oneDataColumn gives one name to all that stands between the length and the time.
func oneDataColumn(names []string) []string {
	first, end := slices.Index(names, "dlc")+1, slices.Index(names, "time")
	if end <= first {
		return names
	}
	return slices.Replace(names, first, end, "data")
}

// splitKvaser takes the columns up to the id from the left, and those after the data from the right.
// Of the words between, the first number is the length.
func splitKvaser(h *header, cells [][]byte, line []byte) [][]byte {
	if h.separator != ' ' || h.at[code] != h.at[id]+2 || h.at[data] != h.at[code]+1 {
		return h.splitPlainly(cells, line)
	}
	words := text.Words(line)
	for range h.at[id] + 1 {
		cells = append(cells, words.Next())
	}
	between := len(cells)
	for len(cells) < len(h.names) {
		cells = append(cells, nil)
	}
	for column := len(cells) - 1; column > h.at[data]; column-- {
		cells[column] = words.Last()
	}
	if !bytes.ContainsAny(h.cell(cells, stamp), ".,") { // a byte, of a row that lacks its end
		return cells[:between]
	}
	flags := words
	for next := words.Peek(); len(next) > 0 && !text.IsDigit(next[0]); next = words.Peek() {
		words.Next()
	}
	cells[between] = text.Trim(flags[:len(flags)-len(words)])
	cells[between+1] = words.Next()
	cells[between+2] = text.Trim(words)
	return cells
}

// letterFlags reads the cell after the id, in which each flag is a letter.
func letterFlags(h *header, row [][]byte, f *can.Frame) error {
	words := text.Words(cellAt(row, h.at[id]+1))
	for word := words.Next(); len(word) > 0 && !f.Is(can.Error); word = words.Next() {
		if text.Is(word, "txrq") { // the frame comes again once it has been sent
			return text.ErrNoFrame
		}
		if _, isDirection := text.Direction(word); isDirection {
			continue
		}
		if bytes.IndexByte(word, '#') >= 0 { // the receiver overran
			f.Lost = 1
		}
		for _, letter := range word {
			f.Flags |= letters[letter|0x20]
		}
	}
	return nil
}

var letters = [256]can.Flags{'x': can.Extended, 'r': can.Remote, 'f': can.FD, 'b': can.BRS, 'p': can.ESI}
