package diag

import "hvdiag/diag/internal/rules/sag"

// Sag is how the pack gave way under load. The resistance that follows from it is the reading pack.resistance.
type Sag struct {
	// Points are changes of the load over about a second: the latest of each size, in order of current.
	Points []SagPoint
	// Bricks holds each brick's resistance, in percent of that of the neighbours that are read with it. One that
	// was not read under enough load is Unseen, and if none was the list is empty.
	Bricks []Reading
	// Moved is how far, in volts, a change of load moved an ordinary brick while the snapshot's Bricks were read
	// one after another. So much of their spread may be the load's. It is 0 if the load was steady, or is not known.
	Moved float64
	// Lacks says what the source did not let be judged, and what would. It has no bearing on the verdict.
	Lacks string
}

// SagPoint is a rise of the pack's current, and how far its voltage fell with it. A fall is taken backwards.
type SagPoint struct{ Amperes, Volts float64 }

func exportSag(s sag.Summary) Sag {
	bricks := exportAll(s.Bricks, exportReading)
	for i := range bricks {
		bricks[i].Label = brickNames[i].label
	}
	return Sag{exportAll(s.Points, func(p sag.Point) SagPoint { return SagPoint(p) }), bricks, s.Moved, s.Lacks}
}
