package report

import (
	"slices"
	"strings"

	"hvdiag/diag"
	"hvdiag/internal/prose"
	"hvdiag/internal/si"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

// loopDrawing is the interlock seen from above, with the car's front to the left. Places are in
// pixels of page/loop.html.
type loopDrawing struct {
	Car      bool
	Wire     diag.Verdict
	Stations []station
	Probes   []probe
	// Unplaced says what is wrong with the loop where no station can be blamed.
	Unplaced, Caption string
}

// station is something that the loop runs through, or that watches a connector of its own.
type station struct {
	X, Y  int
	Title string
	State diag.Verdict
	Says  string
	// Aside is set for one that is not on the wire. Open draws its switch lifted.
	Aside, Open bool
}

// probe is a place where the controller measures the loop's voltage.
type probe struct {
	X, Y                  int
	reading               vocab.Reading
	Name, Value, Expected string
	State                 diag.Verdict
}

// The stations on the wire, in the order of the current.
const (
	atController = iota
	atBay
	atVehicle
	atLid
)

// blame says, of each class of fault, which stations to look at and what to write on them.
var blame = map[vocab.Code]struct {
	stations []int
	says     string
	open     bool
}{
	vocab.HVILInternalOpen:     {[]int{atBay}, "open here", true},
	vocab.HVILVehicleOpen:      {[]int{atVehicle}, "open here", true},
	vocab.HVILLidOpen:          {[]int{atLid}, "open here", true},
	vocab.HVILVehicleOrLidOpen: {[]int{atVehicle, atLid}, "one of these two", true},
	vocab.HVILCurrentSource:    {[]int{atController}, "wrong current", false},
	vocab.HVILNoSupply:         {[]int{atController}, "no supply", false},
	vocab.HVILOpen:             {nil, "open: place not known", false},
	vocab.HVILNodeCount:        {nil, "too few nodes", false},
	vocab.HVILHighResistance:   {nil, "high resistance", false},
	vocab.HVILUnknownCode:      {nil, "unknown status", false},
}

var probes = []probe{
	{X: 520, Y: 76, reading: vocab.HVILOut, Name: "out"},
	{X: 200, Y: 76, reading: vocab.HVILInternal, Name: "internal"},
	{X: 200, Y: 224, reading: vocab.HVILLid, Name: "lid"},
	{X: 520, Y: 224, reading: vocab.HVILIn, Name: "in"},
}

// drawLoop shows the loop's worst finding even if it has gone, as that is what there is to mend.
// It returns nil for a vehicle that says nothing of its interlock.
func drawLoop(s *diag.Snapshot) *loopDrawing {
	v := view.Of(s)
	if !s.Profile.Reports(vocab.HVILStatus.String()) && !s.Profile.Reports(vocab.HVILOut.String()) {
		return nil
	}
	car := v.Has(vocab.PartRearDrive) || v.Has(vocab.PartFrontDrive) || v.Has(vocab.PartChargePort)
	d := &loopDrawing{Car: car, Wire: diag.Unknown}
	says := "not known"
	switch {
	case closedNow(s):
		d.Wire, says, d.Caption = diag.Pass, "closed", "The wired loop was closed at the end."
	case s.Loop.SeenOK:
		d.Wire, says = diag.Pass, "closed"
		d.Caption = "The loop was closed when it was last seen being tested, before the end."
	default:
		d.Caption = "The source does not show whether the wired loop was closed at the end."
	}
	d.Stations = wiredStations(s, d.Wire, says)
	finding := loopFinding(s)
	if finding != nil {
		d.mark(*finding)
		d.Caption = "The loop as it was during the finding " + finding.Code + ", seen " + timing(s, *finding) + "."
	}
	for _, code := range []vocab.Code{vocab.HVILInverterOpen, vocab.HVILInverterMissing} {
		if f := view.Of(s).Finding(code); f != nil && f.Detail["inverter"].Word == "" {
			d.Caption += " The source does not say which drive unit gave " + f.Code + "."
		}
	}
	d.Stations = append(d.Stations, asideStations(s)...)
	for _, at := range probes {
		// Voltages from after the last test would only contradict the drawing.
		if s.Profile.Reports(at.reading.String()) && (finding != nil || closedNow(s) || !s.Loop.SeenOK) {
			d.Probes = append(d.Probes, at.read(s, finding))
		}
	}
	return d
}

// closedNow reports whether the wire is whole, whatever an inverter says of its own connector.
func closedNow(s *diag.Snapshot) bool {
	return view.Of(s).LoopClass() == vocab.OK || view.Of(s).Is(vocab.HVILMeasured, vocab.OK)
}

func loopFinding(s *diag.Snapshot) (worst *diag.Finding) {
	for i, f := range s.Findings {
		worse := worst == nil || (f.Severity == diag.Fault && worst.Severity != diag.Fault)
		if _, ok := blame[view.Code(&f)]; ok && worse {
			worst = &s.Findings[i]
		}
	}
	return worst
}

func wiredStations(s *diag.Snapshot, state diag.Verdict, says string) []station {
	controller := station{X: 520, Y: 150, Title: "Controller", State: state, Says: "tests the loop"}
	if state == diag.Unknown {
		controller.Says = says
	}
	if !s.Profile.Reports(vocab.HVILInternal.String()) { // one flag, or one voltage, tells no place from another
		return []station{controller, {X: 200, Y: 150, Title: "HV connectors", State: state, Says: says}}
	}
	stations := []station{
		controller, {X: 360, Y: 76, Title: "Bay connectors"},
		{X: 200, Y: 150, Title: "Vehicle loop"}, {X: 360, Y: 224, Title: "Bay lid"},
	}
	if view.Of(s).Has(vocab.PartCompressor) {
		stations[atVehicle].Title = "Compressor loop"
	}
	for i := atBay; i <= atLid; i++ {
		stations[i].State, stations[i].Says = state, says
	}
	return stations
}

// mark colours the stations that a finding blames. Those before a break have passed the source's
// voltage on; of those after it nothing is known.
func (d *loopDrawing) mark(f diag.Finding) {
	b := blame[view.Code(&f)]
	d.Wire = diag.Verdict(f.Severity)
	if len(b.stations) == 0 || slices.Max(b.stations) >= len(d.Stations) || (b.open && len(d.Stations) <= atLid) {
		b.stations, d.Unplaced = nil, view.Code(&f).Name().Plain()
		if blame[view.Code(&f)].stations == nil {
			d.Unplaced = b.says
		}
	}
	for i := range d.Stations {
		switch at := &d.Stations[i]; {
		case slices.Contains(b.stations, i):
			at.State, at.Says, at.Open = d.Wire, b.says, b.open
		case i == atController:
			at.State, at.Says = diag.Pass, "tests the loop"
		case len(b.stations) > 0 && i < b.stations[0]:
			at.State, at.Says = diag.Pass, "closed"
		default:
			at.State, at.Says = diag.Unknown, "not known"
		}
	}
}

func asideStations(s *diag.Snapshot) (stations []station) {
	for _, part := range []struct {
		name    vocab.Part
		reading vocab.Reading
		station
	}{
		{vocab.PartFrontDrive, vocab.HVILInverter[1], station{X: 74, Y: 150, Title: "Front drive"}},
		{vocab.PartRearDrive, vocab.HVILInverter[0], station{X: 647, Y: 150, Title: "Rear drive"}},
		{vocab.PartThirdDrive, vocab.HVILInverter[2], station{X: 647, Y: 94, Title: "Third drive"}},
		{vocab.PartChargePort, vocab.HVILChargePort, station{X: 647, Y: 206, Title: "Charge port"}},
	} {
		r, severity := readingWhenBlamed(s, part.reading)
		if !view.Of(s).Has(part.name) || !hasValue(r) {
			continue
		}
		part.Aside, part.State, part.Says = true, severity, prose.Spaced(r.Word)
		switch {
		case vocab.Word(r.Word) == vocab.Disabled:
			continue // its connector is on the wire, or it is not fitted
		case r.State == diag.Stale && severity == diag.Unknown:
			part.Says = "was " + part.Says
		case view.Is(r, vocab.Closed):
			part.State = diag.Pass
		}
		stations = append(stations, part.station)
	}
	return stations
}

var (
	inverterStates = map[vocab.Code]vocab.Word{
		vocab.HVILInverterOpen: vocab.Open, vocab.HVILInverterMissing: vocab.Missing,
	}
	// inverterReadings has each drive unit's connector, by the word in a finding's detail.
	inverterReadings = map[string]vocab.Reading{
		"rear": vocab.HVILInverter[0], "front": vocab.HVILInverter[1], "third": vocab.HVILInverter[2],
	}
)

// readingWhenBlamed returns a connector's state as a finding has it, with that finding's severity;
// or else its last reading. A drive unit that is missing has sent no reading to say so.
func readingWhenBlamed(s *diag.Snapshot, name vocab.Reading) (diag.Reading, diag.Verdict) {
	for _, f := range s.Findings {
		state, isInverter := inverterStates[view.Code(&f)]
		blamed := isInverter && name == inverterReadings[f.Detail["inverter"].Word]
		if view.Code(&f) == vocab.HVILChargePortOpen && name == vocab.HVILChargePort {
			state, blamed = vocab.Open, true
		}
		if blamed {
			return diag.Reading{Value: diag.Value{Word: string(state)}, State: diag.Valid}, diag.Verdict(f.Severity)
		}
	}
	return view.Of(s).Reading(name), diag.Unknown
}

// read fills in a probe from a finding's evidence, or with no finding from the last reading.
func (p probe) read(s *diag.Snapshot, f *diag.Finding) probe {
	r := view.Of(s).Reading(p.reading)
	if f != nil {
		i := slices.IndexFunc(f.Evidence, func(e diag.Evidence) bool { return e.Name == r.Name })
		if i >= 0 {
			r = f.Evidence[i].Reading
		} else {
			r.State = diag.Unseen
		}
	}
	if p.Value, p.State = "no value", diag.Unknown; r.State != diag.Valid {
		return p
	}
	p.Value = r.String()
	if r.High > r.Low && (f != nil || closedNow(s)) { // with the source off, 0 V is as it should be
		p.Expected, p.State = strings.TrimSuffix(si.Format(r.Low, "V"), " V")+" to "+si.Format(r.High, "V"), diag.Pass
		if f != nil && (r.Number < r.Low || r.Number > r.High) {
			p.State = diag.Verdict(f.Severity)
		}
	}
	return p
}
