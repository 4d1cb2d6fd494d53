package compare

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"hvdiag/diag"
	"hvdiag/internal/vocab"
)

// restCurrent is in amperes. Under it, the bricks' spread is not that of a load.
const restCurrent = 5

// whyUntested says why the later source could not have shown a finding, or returns "" if it could.
func (c *Comparison) whyUntested(f *Finding) string {
	after := c.After
	switch {
	case after.Profile == "":
		return "no vehicle was recognised in the later source"
	case c.Apart:
		return "the later source is of another car"
	case f.Code.Area() == vocab.AreaBus:
		return ""
	}
	var about diag.Explanation
	if found, _ := diag.Explain(string(f.Code)); found != nil {
		about = found[0]
	}
	return cmp.Or(c.whyUnseen(f, vocab.Check(about.Check)), after.whyNotProvoked(f, about), after.whyTooShort(f))
}

// whyUnseen says why the later source lacks the signals that showed a finding.
func (c *Comparison) whyUnseen(f *Finding, check vocab.Check) string {
	after := c.After
	var readings []vocab.Reading
	var ownCodes bool
	for _, e := range f.Evidence {
		name := vocab.Code(e.Reading)
		if id, ok := vocab.ReadingNamed(e.Reading); ok {
			readings = append(readings, id)
		} else if name.Area() == vocab.AreaCode {
			if ownCodes = true; !c.readAgain(string(name.Name())) {
				return "the ECU that held " + string(name.Name()) + " did not give its codes again"
			}
		} else if controller := controllerOf(name); controller != "" && len(readings) == 0 {
			if ownCodes = true; !slices.Contains(after.AlertsHeard, controller) {
				return "the later source does not show the alerts of the " + controller
			}
		}
	}
	switch result := after.Checks[check]; {
	case after.hides(f.Code):
		return "another fault of the same kind could hide it"
	case ownCodes && (vocab.CarsOwn.Matches(f.Code) || len(readings) == 0):
		return ""
	case f.Code == vocab.HVILChargePortOpen && after.value(vocab.HVILChargePort) != nil:
		return "" // its loop is tested even when the main one is not
	case check != "" && (result == "" || result == diag.Unknown):
		return cmp.Or(after.Unjudged[check], "the later source did not let it be judged")
	case check == "" && len(readings) == 0 && after.Verdict == diag.Inconclusive:
		return "the later source does not show enough to judge"
	case len(readings) > 0 && check != vocab.CheckHVIL && after.value(readings[0]) == nil:
		return "the later source has no value for the " + readings[0].Spec().Label
	}
	return ""
}

// controllerOf returns BMS for alert.BMS_a035_SW_Isolation, and "" for anything that is no numbered alert.
func controllerOf(code vocab.Code) string {
	controller, rest, _ := strings.Cut(string(code.Name()), "_")
	if code.Area() != vocab.AreaAlert || len(rest) < 4 || strings.Trim(rest[1:4], "0123456789") != "" {
		return ""
	}
	return controller
}

// readAgain reports whether each ECU that held a trouble code has listed its codes since.
func (c *Comparison) readAgain(code string) bool {
	for _, held := range c.Before.TroubleCodes {
		answered := func(e struct{ Name, Answer string }) bool {
			return e.Name == held.ECU && (e.Answer == "codes" || e.Answer == "none")
		}
		if held.Code == code && !slices.ContainsFunc(c.After.ECUs, answered) {
			return false
		}
	}
	return len(c.After.ECUs) > 0
}

// hides reports whether there is a fault in an area that shows only one at a time, as a loop shows only its first
// break.
func (r *Report) hides(code vocab.Code) bool {
	oneAtATime := []vocab.Area{vocab.AreaHVIL, vocab.AreaIsolation, vocab.AreaPrecharge}
	faultInArea := func(f Finding) bool { return f.Code.Area() == code.Area() && f.Severity == diag.Fault }
	return code != vocab.HVILChargePortOpen && slices.Contains(oneAtATime, code.Area()) &&
		slices.ContainsFunc(r.Findings, faultInArea)
}

// onlyWhenUp are the findings outside the contactors and precharge that need high voltage to show.
var onlyWhenUp = []vocab.Code{vocab.ECUSilent, vocab.BatteryOverLimit, vocab.LVNotCharging, vocab.ControllerFault}

// whyNotProvoked says why the car was not put in the state in which a finding shows.
func (r *Report) whyNotProvoked(f *Finding, about diag.Explanation) string {
	check, like := vocab.Check(about.Check), vocab.Code(about.Like)
	up := r.contactorsWere(vocab.Closed) || (r.PowerUp != nil && r.PowerUp.Outcome == vocab.Up) || r.onlyLinkShowsUp()
	current := r.value(vocab.PackCurrent)
	switch {
	case f.Code == vocab.HVILSlowDischarge:
		return "it shows only when the interlock opens with high voltage up"
	case like == vocab.ContactorWelded:
		return unless(r.contactorsWere(vocab.Open), "the contactors were never open in the later source")
	case vocab.Part(about.Part) == vocab.PartFastCharge:
		return unless(r.ends(vocab.FastChargeSet, vocab.Closed), "the later source does not end in a DC charge")
	case f.Code == vocab.BatteryWeakBrick:
		return r.whyNoLoad()
	case f.Code == vocab.IsolationFalling && up:
		return r.whyNoFall(f)
	case check == vocab.CheckIsolation && vocab.Word(f.Detail["location"].Word) == vocab.Internal:
		return ""
	case check == vocab.CheckIsolation:
		return unless(up, "the contactors never closed in the later source, "+
			"so only the pack's own isolation was measured")
	case check == vocab.CheckContactors, check == vocab.CheckPrecharge, slices.Contains(onlyWhenUp, f.Code):
		return unless(up, "high voltage never came up in the later source")
	case f.Code == vocab.BatteryImbalance:
		atRest := r.contactorsWere(vocab.Open) || (current != nil && math.Abs(current.Number) < restCurrent)
		return unless(atRest, "the pack is not seen at rest in the later source")
	}
	return ""
}

// A link that the contactors join to the pack is within this share of its voltage, and over these volts.
const joinedShare, liveVolts = 0.02, 60

// onlyLinkShowsUp reports whether a car that does not report its contactors ends with the pack's voltage on its link.
func (r *Report) onlyLinkShowsUp() bool {
	pack, link := r.value(vocab.PackVoltage), r.value(vocab.LinkVoltage)
	if r.value(vocab.ContactorSet) != nil || pack == nil || link == nil {
		return false
	}
	return math.Abs(link.Number-pack.Number) < joinedShare*pack.Number && link.Number > liveVolts
}

// whyNoLoad says what load the later source lacks to show a weak brick. A report that knows nothing of load has none.
func (r *Report) whyNoLoad() string {
	const lacks = "the later source does not show the bricks under enough load"
	if r.LacksLoad != "" {
		return lacks + ". " + strings.TrimSuffix(r.LacksLoad, ".")
	}
	return unless(r.value(vocab.PackResistance) != nil, lacks+". Record a firm acceleration and the stop after it")
}

// fallTime is in seconds: about what a monitor needs to settle, and then to show a fall.
const fallTime = 30

// whyNoFall says why isolation that fell is not shown to stay up. One that is low all along does not fall.
func (r *Report) whyNoFall(f *Finding) string {
	ohms, blamed := r.value(vocab.IsolationResistance), vocab.Word(f.Detail["switched_on"].Word)
	charged := func(e struct{ Text string }) bool { return e.Text == "mode "+vocab.Charge.Plain() }
	switch {
	case ohms == nil || ohms.Number < 2*f.Detail["to_ohm"].Number:
		return "the isolation has not risen again in the later source"
	case blamed == "compressor" && !r.ends(vocab.CompressorState, vocab.Running):
		return "it fell with the compressor, which is not running at the end of the later source"
	case blamed == "charger" && !slices.ContainsFunc(r.Events, charged):
		return "it fell with the charger, and the later source has no charge"
	}
	return unless(r.Source.Duration >= fallTime, "the later source is too short to show a fall")
}

// whyTooShort says so if a finding came and went, and the later source could fall between two of its times.
func (r *Report) whyTooShort(f *Finding) string {
	if f.Count < 2 || r.Source.Untimed {
		return ""
	}
	gap := (f.Last - f.First) / float64(f.Count-1)
	tooShort := fmt.Sprintf("it came about every %.0f s, and the later source is shorter", gap)
	return unless(r.Source.Duration >= gap, tooShort)
}

func unless(holds bool, why string) string {
	if holds {
		return ""
	}
	return why
}
