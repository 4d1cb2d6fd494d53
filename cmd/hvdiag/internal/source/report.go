package source

import (
	"fmt"
	"time"

	"hvdiag/diag"
	"hvdiag/diag/report"
)

// Describe tells a report where its frames came from.
func (s *Source) Describe() report.Source {
	d := report.Source{Name: s.Name, From: s.window.from, Until: s.window.end, Notes: s.Notes()}
	d.Simulated = s.Simulated()
	switch s.Kind {
	case Sim:
		d.Format = "sim"
		return d
	case Adapter:
		d.Format = s.Status().Kind
	default:
		summary := s.Log.Summary()
		d.Format, d.Skipped = summary.Format, summary.Skipped
	}
	// A clock that has not reached this century is one that counts from a zero of its own.
	if date := time.Unix(0, int64(s.window.first)); date.Year() > 2000 {
		d.Recorded = date
	}
	return d
}

// Report puts the source beside what the engine made of it, with advice where that is little.
func (s *Source) Report(snapshot *diag.Snapshot) report.Report {
	if s.Kind == Adapter { // a loss that no frame has followed has not reached the engine
		whole := *snapshot
		whole.Lost = max(whole.Lost, int(s.Status().Lost))
		if whole.Frames == 0 { // nor has a silence that no frame has ended
			whole.At = s.window.elapsed
		}
		snapshot = &whole
	}
	r := report.Report{Source: s.Describe(), Snapshot: snapshot}
	if advice := s.advice(snapshot); advice != "" {
		r.Source.Notes = append(r.Source.Notes, advice)
	}
	if p := snapshot.Profile; snapshot.Dropped > 0 && p != nil && len(p.Model().ECUs) > 0 {
		const dropped = "replies or frames that were dropped, as they were cut, garbled or another vehicle's: %d"
		r.Source.Notes = append(r.Source.Notes, fmt.Sprintf(dropped, snapshot.Dropped))
	}
	return r
}

const useScan = "at an OBD socket a car must be asked, so use hvdiag scan with --allow-write"

func (s *Source) advice(snapshot *diag.Snapshot) string {
	live, heard := s.Kind == Adapter, snapshot.Frames > snapshot.Errors
	anyMake := snapshot.Profile != nil && snapshot.Profile.Model().Fallback
	told := len(snapshot.Readings)+len(snapshot.Findings)+len(snapshot.ECUs) > 0
	switch {
	case !heard && live && s.Status().Trouble == "":
		return "the bus was silent: wake the car, check the wiring and --bitrate, " +
			"and for a pack alone on a bench add --ack; " +
			useScan
	case !heard && s.Kind == Sim:
		return "the car sent nothing; " + useScan
	case !heard:
		return ""
	case snapshot.Profile == nil && live:
		return "frames flow but no vehicle is recognised: probably the wrong bus; " +
			"connect to the one that carries the battery " +
			"(the OBD socket seldom does), and see hvdiag profile list for the vehicles that are known; " + useScan
	case snapshot.Profile == nil:
		return "no vehicle is recognised: probably the wrong bus, or a vehicle that is not in hvdiag profile list; " +
			"if the log is short or filtered, name the vehicle with --profile"
	case !snapshot.Recognised && !told && !anyMake:
		return "no frame is one of profile " + snapshot.Profile.Name +
			": probably the wrong bus or the wrong profile; without --profile the vehicle is detected"
	case live && s.Writer == nil && len(snapshot.Profile.Polls) > 0 && snapshot.Verdict == diag.Inconclusive:
		return "this vehicle gives some readings only on request: add --allow-write to let hvdiag ask for them"
	}
	return ""
}
