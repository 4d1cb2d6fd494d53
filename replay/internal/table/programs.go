package table

import (
	"bytes"
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/replay/internal/format"
	"hvdiag/replay/internal/text"
)

// program is what is known of the program or device that wrote a table, and that the table itself
// does not say. What the table does say comes first. The zero value knows nothing.
type program struct {
	// columns are names that together tell its header from others.
	columns []string
	// title matches a line that it writes above the table, and aside a line that it writes among the rows.
	title, aside pattern

	// unit is that of times that are whole numbers. With decimals they are seconds.
	unit time.Duration
	// wrap is where its clock starts again from zero.
	wrap time.Duration
	// idBase and dataBase are 10 or 16. With oneBase, a setting chooses the same base for both.
	idBase, dataBase uint32
	oneBase          bool
	// marksExtended is set if each row says whether its id is extended.
	marksExtended bool
	// trails is set if a row may go on past the header.
	trails bool
	// fromOne is set if its channels count from 1.
	fromOne bool

	// rename puts the usual names in place of its own.
	rename func(names []string) []string
	// split does what header.split does, for rows that do not simply follow the header.
	split func(h *header, cells [][]byte, line []byte) [][]byte
	// flags reads what it says of a frame in words or numbers of its own.
	flags func(h *header, row [][]byte, f *can.Frame) error
}

// programs are those that are known by their header, or by the title above it.
var programs = []*program{&vehicleSpy, &canKing, &memorator, &canalyst, &cabana, &clLogger, &parserFlags}

var (
	// canalyst is the software of the CANalyst-II and its many relatives. Its hex times count 0.1 ms.
	canalyst = program{
		columns:  []string{"timestamp", "frameid", "type", "format"},
		dataBase: 16, marksExtended: true, fromOne: true,
	}
	// cabana is comma.ai's Cabana, and SavvyCAN's export for it.
	cabana = program{
		columns: []string{"time", "addr", "bus", "data"},
		idBase:  10, dataBase: 16, split: splitCabana,
	}
	// clLogger is CSS Electronics' CL1000, CL2000 and CL3000.
	clLogger = program{
		title:  lazily(`(?i)^\W*(?:logger type: *(?:cl|canlogger)\d|time format: *[0-6]\W*$)`),
		idBase: 16, dataBase: 16, flags: clLoggerFlags,
	}
	// parserFlags is a logger that is known only by its columns.
	parserFlags = program{columns: []string{"parserflags", "counter"}, unit: time.Millisecond}
)

// recognise returns the program that wrote a header, under that title.
func recognise(names []string, above title) *program {
	for _, p := range programs {
		if len(p.columns) > 0 && containsAll(names, p.columns) || above.has(p.title) {
			return p
		}
	}
	return new(program)
}

func containsAll(names, wanted []string) bool {
	return !slices.ContainsFunc(wanted, func(name string) bool { return !slices.Contains(names, name) })
}

// splitCabana drops the ".0" that SavvyCAN puts after a time that has decimals already.
func splitCabana(h *header, cells [][]byte, line []byte) [][]byte {
	cells = h.splitPlainly(cells, line)
	if cell := h.cell(cells, stamp); hasTwoPoints(cell) {
		cells[h.at[stamp]] = cell[:len(cell)-len(".0")]
	}
	return cells
}

func hasTwoPoints(cell []byte) bool {
	return bytes.HasSuffix(cell, []byte(".0")) && bytes.Count(cell, []byte(".")) == 2
}

// clLoggerFlags reads the column Type, which is a sum of bits, and the column Lost.
func clLoggerFlags(h *header, row [][]byte, f *can.Frame) error {
	const extendedBit, sentBit = 1, 8
	kind, _ := text.Uint(whole(h.cellNamed(row, "type")), 10)
	f.Flags |= format.Flag(can.Extended, kind&extendedBit != 0) | format.Flag(can.Sent, kind&sentBit != 0)
	f.Lost, _ = text.Uint(whole(h.cellNamed(row, "lost")), 10)
	return nil
}
