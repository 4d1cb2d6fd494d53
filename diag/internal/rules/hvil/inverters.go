package hvil

import (
	"time"

	"hvdiag/diag/internal/reading"
	"hvdiag/diag/internal/rules"
	"hvdiag/internal/vocab"
)

// inverterPlaces says where the drive unit of each of vocab.HVILInverter is.
var inverterPlaces = map[vocab.Reading]vocab.Word{
	vocab.HVILInverter[0]: "rear", vocab.HVILInverter[1]: "front", vocab.HVILInverter[2]: "third",
}

// inverters follows the drive units that sense their own connector and report it over CAN.
type inverters [len(vocab.HVILInverter)]struct {
	// senses is set once it has been seen to do so. silence follows it when it then stops.
	senses  bool
	silence rules.Streak
}

// inverterFault is InverterOpen or InverterMissing, with the drive unit's reading. With no class there is none.
type inverterFault struct {
	class   vocab.Word
	reading vocab.Reading
}

// follow returns the first drive unit that is open or missing.
func (all *inverters) follow(c rules.Context) (fault inverterFault) {
	// Drive units sleep while the car stands, so silence counts only in drive, or if the controller misses one.
	missed := c.Word(vocab.HVILStatus) == vocab.InverterMissing
	needed := missed || c.Word(vocab.PackMode) == vocab.Drive
	nothingLost := c.Now() >= c.Traffic().WholeFrom
	for i, id := range vocab.HVILInverter {
		unit, state := &all[i], c.Word(id)
		unit.senses = state == vocab.Closed || state == vocab.Open || (unit.senses && state == "")
		silent := needed && unit.senses && state == "" && c.Sample(id).State == reading.Valid
		longSilent := unit.silence.Held(c, silent && nothingLost, time.Second, vocab.HVILStatus, vocab.PackMode)
		switch {
		case fault.class != "":
		case state == vocab.Open:
			fault = inverterFault{vocab.InverterOpen, id}
		case state == vocab.Missing, longSilent, silent && missed:
			fault = inverterFault{vocab.InverterMissing, id}
		}
	}
	if fault.class == "" && c.Word(vocab.HVILDriveUnits) == vocab.Open {
		return inverterFault{vocab.InverterOpen, vocab.HVILDriveUnits}
	}
	return fault
}
