package table

import (
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/replay/internal/format"
)

// vehicleSpy is Intrepid's Vehicle Spy. It writes all networks to one table, under a header for each
// kind of network that it knows.
var vehicleSpy = program{
	columns: []string{"line", "abstime", "network", "node"},
	aside:   lazily(`(?i)^\W*line\W+abs time`),
	unit:    time.Second, idBase: 16, dataBase: 16, marksExtended: true,
	trails: true, // with the signals that it has decoded
	rename: nameForCAN, flags: vehicleSpyFlags,
}

// nameForCAN names the three columns before the data as CAN uses them, whichever header came first.
func nameForCAN(names []string) []string {
	if node := slices.Index(names, "node"); slices.Index(names, "b1") == node+4 {
		copy(names[node+1:], []string{"arbid", "remoteorfd", "xtd"})
	}
	if column := slices.Index(names, "er"); column >= 0 {
		names[column] = "error"
	}
	return names
}

// vehicleSpyFlags reads a cell that says T for a remote frame, or for FD gives three bits, as in 1-1-0.
func vehicleSpyFlags(h *header, row [][]byte, f *can.Frame) error {
	switch cell := h.cellNamed(row, "remoteorfd"); {
	case len(cell) == len("1-1-0") && cell[1] == '-':
		for i, flag := range [...]can.Flags{can.FD, can.BRS, can.ESI} {
			f.Flags |= format.Flag(flag, isAny(cell[2*i:][:1], yes))
		}
	case isAny(cell, yes):
		f.Flags |= can.Remote
	case !isAny(cell, no) && !f.Is(can.Error):
		return errFlag
	}
	return nil
}
