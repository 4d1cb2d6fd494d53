package hvil

import (
	"slices"

	"hvdiag/diag/internal/ledger"
	"hvdiag/internal/vocab"
)

// classKinds has the finding of each class. A class is a word for what is wrong with the loop, such as LidOpen, and
// is the name of its finding's code.
var classKinds = [classCount]*ledger.Kind{
	internalOpen, vehicleOpen, lidOpen, vehicleOrLidOpen, openSomewhere, nodeCount,
	currentSource, highResistance, noSupply, inverterOpen, inverterMissing, unknownCode,
}

const classCount = 12

// classes are the names of those codes.
var classes = func() (names [classCount]vocab.Word) {
	for i, k := range classKinds {
		names[i] = k.Code.Name()
	}
	return names
}()

// indexOf returns a class's place in classKinds.
func indexOf(class vocab.Word) int { return slices.Index(classes[:], class) }

func kindOf(class vocab.Word) *ledger.Kind { return classKinds[indexOf(class)] }

// classOf returns the class that a status stands for, or "" if it tells of nothing wrong.
func classOf(status vocab.Word) vocab.Word {
	if status == vocab.OK || status == vocab.Unknown {
		return ""
	}
	return status
}

// isDropout reports whether a class breaks the loop, and is not just a warning.
func isDropout(class vocab.Word) bool { return class != "" && kindOf(class).Severity == ledger.Fault }

// refines reports whether one class says the same as a vaguer one, and more.
func refines(class, vague vocab.Word) bool {
	switch class {
	case vocab.VehicleOpen, vocab.LidOpen:
		return vague == vocab.Open || vague == vocab.VehicleOrLidOpen
	case vocab.InternalOpen, vocab.VehicleOrLidOpen, vocab.InverterOpen, vocab.InverterMissing:
		return vague == vocab.Open
	}
	return false
}

// reconcile gives the more exact of two classes that agree. If they do not, the measured one is a second finding.
func reconcile(reported, measured, present vocab.Word) (class, second vocab.Word) {
	switch {
	case reported == "" || refines(measured, reported):
		class = measured
	case measured == "" || measured == reported || refines(reported, measured):
		class = reported
	default:
		class, second = reported, measured
	}
	if refines(present, class) && measured != class {
		class = present // the voltages or the status have gone, but it is the same fault
	}
	return class, second
}
