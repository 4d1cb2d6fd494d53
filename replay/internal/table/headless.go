package table

import (
	"bytes"
	"strings"
	"time"

	"hvdiag/replay/internal/text"
)

// gvretWrap is where a count of microseconds in 32 bits starts again.
const gvretWrap = 1 << 32 * time.Microsecond

// headless is a table that has no header, and is known by the shape of its rows.
type headless struct {
	row     pattern
	header  string // what it would be
	program program
	// loose is set if other files could have such a row, so that many must bear it out.
	loose bool
}

// savvyRows are those of a piece cut from the middle of a SavvyCAN log.
var savvyRows = []headless{
	{row: lazily(`(?i)^-?\d+,[0-9a-f]{8},(?:true|false),[rt]x,\d+,\d+,`), header: savvyHeader},
	{row: lazily(`(?i)^-?\d+,[0-9a-f]{8},(?:true|false),\d+,\d+,`),
		header: strings.Replace(savvyHeader, "Dir,", "", 1)},
}

const (
	pp2canRow    = `(?i)^[<>] *\t *\d+ *\t[^\t]*\d:\d\d[^\t]*\t *(?:st|ext)\w* *\t`
	pp2canHeader = "Mark\tIndex\tTime\tType\tID\tRTR\tLen\tD1\tD2\tD3\tD4\tD5\tD6\tD7\tD8"
)

var pp2can = program{title: lazily(`(?i)can speed.*id format`), marksExtended: true, fromOne: true, split: splitPP2CAN}

var otherRows = []headless{
	{ // Microchip's CAN BUS Analyzer: 1000;RX;0x132;2;0x10;0x27;
		row:    lazily(`(?i)^\s*-?\d+(?:[.,]\d+)?; ?[rt]x; ?(?:0x)?[0-9a-f]+x?; ?\d+(?:;|\s*$)`),
		header: "Time;Dir;ID;Len;Data",
		program: program{
			title: lazily(`(?i)microchip technology`), unit: time.Millisecond, oneBase: true,
			aside: lazily(`(?i)^\W*(?:microchip technology|can bus analyzer|savvycan exporter|logging st|released )`),
		},
	},
	{ // GVRET's text, which OVMS writes too: 1000000 - 132 S 0 2 10 27
		row:    lazily(`(?i)^\s*-?\d+\s+-\s+[0-9a-f]{1,8}\s+[sx]\s+\d\s+\d+(?:\s|$)`),
		header: "Time  Dash  ID  Kind  Bus  Len  Data",
		program: program{
			unit: time.Microsecond, wrap: gvretWrap, idBase: 16, dataBase: 16, marksExtended: true, flags: letterFlags,
		},
	},
	{ // a piece of CanKing's log
		row:    lazily(`(?i)^\s*\d\s+[0-9a-f]{8}\s+(?:x\s+)?[0-8]\s+(?:[0-9a-f]{2}\s+){0,8}\d+[.,]\d{6}\s+[rt]\s*$`),
		header: "Chn Identifier Flg DLC Data Time Dir", program: canKing,
	},
	// PP2CAN, with tabs: > 0 14:07:10.100:0.00 St 0x132 0 2 10 27 ... p:1
	{row: lazily(pp2canRow + `.*\tp:\d`), header: pp2canHeader + "\tPort", program: pp2can},
	{row: lazily(pp2canRow), header: pp2canHeader, program: pp2can},
	{ // what many an Arduino sketch prints: 16804  55D  2  35 A6
		row:    lazily(`(?i)^\s*\d+\s+[0-9a-f]{1,8}\s+[1-8](?:\s+[0-9a-f]{1,2}){1,8}\s*$`),
		header: "Time  ID  Len  Data", program: program{dataBase: 16}, loose: true,
	},
}

// impliedHeader returns the header of the first of the tables that has such a row.
func impliedHeader(tables []headless, row []byte, file text.File) (header, bool) {
	for i := range tables {
		if t := &tables[i]; t.row.matches(row) && (!t.loose || t.isBorneOut(file)) {
			h, ok := readHeader([]byte(t.header), nil)
			h.program, h.implied = &t.program, true
			return h, ok
		}
	}
	return header{}, false
}

// isBorneOut reports whether nearly all of the first rows have as many bytes as they say, in hex.
func (t *headless) isBorneOut(file text.File) bool {
	const fewest, most = 4, 100 // rows
	const lengthColumn = 2
	lines, rows, hex := 0, 0, false
	for line := range file.Ahead {
		words := bytes.Fields(line)
		if t.row.matches(line) && int(words[lengthColumn][0]-'0') == len(words[lengthColumn+1:]) {
			rows, hex = rows+1, hex || bytes.ContainsAny(line, "ABCDEFabcdef")
		}
		if lines++; lines == most {
			break
		}
	}
	return hex && rows >= fewest && 3*rows >= 2*lines
}

// splitPP2CAN drops the second number that follows the time of day, as in 14:07:10.100:0.00.
func splitPP2CAN(h *header, cells [][]byte, line []byte) [][]byte {
	cells = h.splitPlainly(cells, line)
	if cell := h.cell(cells, stamp); bytes.Count(cell, []byte(":")) > 2 {
		if end := bytes.LastIndexByte(cell, ':'); bytes.ContainsAny(cell[:end], ".,") {
			cells[h.at[stamp]] = cell[:end]
		}
	}
	return cells
}
