package replay

import (
	"hvdiag/replay/internal/asc"
	"hvdiag/replay/internal/blf"
	"hvdiag/replay/internal/busmaster"
	"hvdiag/replay/internal/candump"
	"hvdiag/replay/internal/canhacker"
	"hvdiag/replay/internal/canserver"
	"hvdiag/replay/internal/crtd"
	"hvdiag/replay/internal/elm"
	"hvdiag/replay/internal/format"
	"hvdiag/replay/internal/lawicel"
	"hvdiag/replay/internal/mf4"
	"hvdiag/replay/internal/pcap"
	"hvdiag/replay/internal/scanmytesla"
	"hvdiag/replay/internal/table"
	"hvdiag/replay/internal/text"
	"hvdiag/replay/internal/trc"
	"hvdiag/replay/internal/wireshark"
)

// binaryFormats are tried first, on the file's first bytes.
var binaryFormats = []format.Binary{blf.Format, mf4.Format, pcap.Format, pcap.NextGeneration, canserver.Format}

// textFormats are tried on each line in turn, in this order, until one knows it.
var textFormats = []text.Format{
	candump.Log,
	candump.Emulator,
	candump.Screen,
	asc.Format,
	trc.Format,
	busmaster.Format,
	crtd.Format,
	canhacker.Format,
	table.SavvyCAN,
	table.PythonCAN,
	table.Any,
	lawicel.Format,
	elm.Format,
	scanmytesla.Format,
}

// outputs are the formats that can be written.
var outputs = []output{
	{"candump", ".log", candump.NewEncoder},
	{"gvret-csv", ".csv", table.NewEncoder},
	{"asc", ".asc", asc.NewEncoder},
	{"pcapng", ".pcapng", wireshark.NewEncoder},
}
