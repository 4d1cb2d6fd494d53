package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/prose"
	"hvdiag/internal/si"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

// The wording that the text, the JUnit file and the page share.

const meterCaveat = "No reading on the bus proves that a part is dead: only a meter does."

var checkTitles = map[vocab.Check]string{
	vocab.CheckHVIL:       "Interlock (HVIL)",
	vocab.CheckIsolation:  "Isolation",
	vocab.CheckContactors: "Contactors",
	vocab.CheckPrecharge:  "Precharge",
	vocab.CheckBattery:    "Battery",
}

var bases = map[diag.Basis]string{
	diag.Reported: "the car reports it",
	diag.Measured: "worked out from the readings, not from a report by the car",
	diag.Both:     "the car reports it, and the readings show it too",
}

func hasValue(r diag.Reading) bool { return r.State == diag.Valid || r.State == diag.Stale }

func checkTitle(name string) string { return cmp.Or(checkTitles[vocab.Check(name)], name) }

func vehicle(s *diag.Snapshot) string {
	if s.Profile == nil {
		return "Vehicle not recognised"
	}
	name := view.Of(s).Title()
	if s.Monitor != nil {
		name += " with " + cmp.Or(s.Monitor.Title, s.Monitor.Name)
	}
	if !s.Recognised && !isAnyMake(s) {
		name += " (as named; the traffic does not confirm it)"
	}
	return name
}

// isAnyMake reports whether the profile is the one for a car that no other knows.
func isAnyMake(s *diag.Snapshot) bool { return s.Profile.Model() != nil && s.Profile.Model().Fallback }

// extent says how much was read.
func (r Report) extent() string {
	frames := prose.Count(r.Snapshot.Frames, "frame")
	switch {
	case r.Snapshot.Untimed && r.Snapshot.At > 0:
		return frames + ", no times (estimated at " + moment(r.Snapshot.At) + " from the messages' periods)"
	case r.Snapshot.Untimed:
		return frames + ", no times"
	case r.Source.From > 0:
		return fmt.Sprintf("%s from %s to %s", frames, moment(r.Source.From), moment(r.Snapshot.At))
	case r.Source.Until > 0:
		return frames + " in the first " + moment(r.Snapshot.At)
	}
	return frames + " in " + moment(r.Snapshot.At)
}

// headline is a report's first line. With no finding to tell of, it first says why that may prove little.
func headline(s *diag.Snapshot) string {
	if groups, _ := families(s); len(groups) == 0 {
		return strings.TrimSpace(view.Of(s).Reservations() + " " + reason(s))
	}
	return strings.TrimSpace(reason(s) + " " + view.Of(s).Reservations())
}

// reason gives that for the verdict in a sentence.
func reason(s *diag.Snapshot) string {
	groups, _ := families(s)
	var missing, unjudged, judged []string
	for _, c := range s.Checks {
		if name := strings.Replace(c.Name, string(vocab.CheckHVIL), "HVIL", 1); c.Result == diag.Unknown && c.Required {
			missing = append(missing, name)
		} else if c.Result == diag.Unknown {
			unjudged = append(unjudged, name)
		} else {
			judged = append(judged, name)
		}
	}
	switch {
	case s.Frames == 0:
		return "No frame arrived, so nothing could be judged. A car that is asleep sends none, and nor does one " +
			"whose 12 V battery is flat."
	case s.Profile == nil:
		return "No profile matches this traffic, so nothing could be judged."
	case s.Verdict == diag.Inconclusive && len(missing) > 0 && len(groups) > 0:
		title, _ := splitSummary(groups[0].cause)
		return title + " The source does not show enough to judge " + prose.List(missing) + "."
	case s.Verdict == diag.Inconclusive && len(missing) > 0:
		return "The source does not show enough to judge " + prose.List(missing) + "."
	case s.Verdict == diag.Inconclusive && view.Of(s).Unfinished() && len(groups) > 0:
		title, _ := splitSummary(groups[0].cause)
		return "High voltage was asked for, and was not seen to come up and stay. " + title
	case s.Verdict == diag.Inconclusive && view.Of(s).Unfinished():
		return "High voltage was asked for, and was not seen to come up and stay."
	case s.Verdict == diag.Inconclusive:
		return "The source does not show enough to judge."
	case s.Verdict != diag.Pass && len(groups) > 0:
		f := groups[0].cause
		title, _ := splitSummary(f)
		if !f.Active || f.Count > 1 {
			title += " Seen " + timing(s, f) + "."
		}
		return title
	case carsOwn(s) != "":
		return "No fault was found, but the car has " + carsOwn(s) + "."
	case len(unjudged) > 0 && !s.Profile.Monitor && !showsContactorsAtWork(view.Of(s)):
		return "Only " + prose.List(judged) + " could be judged, with no finding; " +
			prose.List(unjudged) + " could not."
	case len(unjudged) > 0:
		return "Nothing wrong was found, but " + prose.List(unjudged) + " could not be judged."
	}
	return "Nothing wrong was found."
}

// showsContactorsAtWork reports whether the source shows what the contactors did, and whether they were asked to.
func showsContactorsAtWork(s view.Snapshot) bool {
	return s.Check(vocab.CheckContactors).Result != diag.Unknown && s.PowerUpOutcome() != vocab.Unknown
}

// splitSummary parts a finding's first sentence from the rest.
func splitSummary(f diag.Finding) (title, rest string) {
	if title, rest, more := strings.Cut(f.Summary, ". "); more {
		return title + ".", rest
	}
	return f.Summary, ""
}

// timing says when a finding was present.
func timing(s *diag.Snapshot, f diag.Finding) string {
	end := "gone by the end"
	if f.Active {
		end = "present at the end"
	}
	switch {
	case s.Untimed && f.Count > 1:
		return prose.Count(f.Count, "time") + ", " + end
	case s.Untimed:
		return "once, " + end
	case f.Count > 1:
		return fmt.Sprintf("%s between %s and %s, %s",
			prose.Count(f.Count, "time"), moment(f.First), moment(f.Last), end)
	case f.Active:
		return "since " + moment(f.First) + ", " + end
	case moment(f.First) == moment(f.Last):
		return "at " + moment(f.First) + ", " + end
	}
	return fmt.Sprintf("from %s to %s, %s", moment(f.First), moment(f.Last), end)
}

// attempt describes how a precharge went.
func attempt(p diag.Precharge) string {
	text := "took " + si.Format(p.Duration.Seconds(), "s")
	if p.Measured && view.Outcome(&p) == vocab.ClosedEarly {
		text += ", closed at " + si.Format(100*p.Ratio, "%") + " of the pack"
	} else if p.Measured {
		text += fmt.Sprintf(", reached %s (%s of the pack)", si.Format(p.PeakVoltage, "V"), si.Format(100*p.Ratio, "%"))
	}
	if p.Tau > 0 {
		text += ", time constant " + si.Format(p.Tau, "s")
	}
	return text
}

// outcome grades a precharge by the finding of the same name.
func outcome(s *diag.Snapshot, p diag.Precharge) diag.Verdict {
	if f := view.Of(s).Finding(vocab.AreaPrecharge.Code(view.Outcome(&p))); f != nil {
		return diag.Verdict(f.Severity)
	} else if view.Outcome(&p) == vocab.OK {
		return diag.Pass
	}
	return diag.Unknown
}

// firstReadings are the readings that a technician looks at first.
var firstReadings = []vocab.Reading{
	vocab.PackVoltage, vocab.PackCurrent, vocab.PackSOC, vocab.PackSOH, vocab.PackMode,
	vocab.PackTemperatureMin, vocab.PackTemperatureMax,
	vocab.PackResistance, vocab.BrickMin, vocab.BrickMax, vocab.LinkVoltage, vocab.LVVoltage,
	vocab.ContactorSet, vocab.ContactorPositive, vocab.ContactorNegative, vocab.ContactorPrecharge,
	vocab.HVILStatus, vocab.HVILOut, vocab.HVILInternal, vocab.HVILLid, vocab.HVILIn,
	vocab.IsolationResistance, vocab.IsolationStatus, vocab.PositiveResistance, vocab.NegativeResistance,
	vocab.YCapacitance, vocab.TouchEnergy, vocab.PyroStatus,
}

func keyReadings(s *diag.Snapshot) []diag.Reading {
	return slices.DeleteFunc(slices.Clone(s.Readings), func(r diag.Reading) bool {
		id, known := vocab.ReadingNamed(r.Name)
		return !known || !slices.Contains(firstReadings, id)
	})
}

// moment writes a time after the first frame: 3.10 s, 12:03.4 or 2:00:15.
func moment(d time.Duration) string {
	tenths := int(d.Round(time.Second/10) / (time.Second / 10))
	switch {
	case tenths < 600:
		return strconv.FormatFloat(d.Seconds(), 'f', 2, 64) + " s"
	case tenths < 36000:
		return fmt.Sprintf("%d:%02d.%d", tenths/600, tenths/10%60, tenths%10)
	}
	return fmt.Sprintf("%d:%02d:%02d", tenths/36000, tenths/600%60, tenths/10%60)
}
