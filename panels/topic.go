package panels

import (
	"strconv"

	"hvdiag/diag"
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
	"hvdiag/panels/internal/chart"
)

// topic chooses findings.
type topic func(*diag.Finding) bool

func anything(*diag.Finding) bool { return true }

// inArea is the topic of an area's codes.
func inArea(area vocab.Area) topic {
	return func(f *diag.Finding) bool { return view.Area(f) == area }
}

// withCode is the topic of one code.
func withCode(code vocab.Code) topic {
	return func(f *diag.Finding) bool { return view.Code(f) == code }
}

// ofCheck is the topic of the findings that count against a check, or are in the area of that name.
func ofCheck(check vocab.Check) topic {
	return func(f *diag.Finding) bool { return view.Check(f) == check || view.Area(f) == vocab.Area(check) }
}

// worst returns the finding of a topic that matters most, or nil: a present fault, a past one, a
// present warning and so on. Among equals it is the first, and so a cause before its consequences.
func (car vehicle) worst(about topic) (worst *diag.Finding) {
	for i := range car.Findings {
		f := &car.Findings[i]
		if about(f) && (worst == nil || weight(f) > weight(worst)) {
			worst = f
		}
	}
	return worst
}

func weight(f *diag.Finding) int {
	if f.Active {
		return 2*int(severities[f.Severity]) + 1
	}
	return 2 * int(severities[f.Severity])
}

// present returns the worst of a topic's faults and warnings that last, or unknown if there is none.
func (car vehicle) present(about topic) health {
	f := car.worst(func(f *diag.Finding) bool { return f.Active && f.Severity != diag.Info && about(f) })
	if f == nil {
		return unknown
	}
	return severities[f.Severity]
}

// past says that a topic had a fault or a warning which has gone, if so.
func (car vehicle) past(room area, about topic) (span, bool) {
	f := car.worst(func(f *diag.Finding) bool { return !f.Active && f.Severity != diag.Info && about(f) })
	if f == nil {
		return span{}, false
	}
	mark := styles[warned].mark
	text := fitting(room, mark+" "+string(f.Severity)+" earlier", mark+" earlier", mark+"earlier")
	return canvas.In(ink.Warn, text), true
}

// lasting returns the finding with that code while it lasts, else nil.
func (car vehicle) lasting(code vocab.Code) *diag.Finding {
	if f := car.Finding(code); f != nil && f.Active {
		return f
	}
	return nil
}

// root follows a finding up to its first cause within a topic, as far as those causes last.
func (car vehicle) root(f *diag.Finding, about topic) *diag.Finding {
	for range car.Findings {
		if cause := car.lasting(view.Cause(f)); cause != nil && about(cause) {
			f = cause
		}
	}
	return f
}

// timing says when a finding began, how often, and whether it lasts.
func (car vehicle) timing(f *diag.Finding) string {
	text := "since " + chart.Clock(f.First)
	switch {
	case car.Untimed && f.Active:
		text = "present"
	case car.Untimed:
		text = "gone now"
	case !f.Active:
		text = "gone at " + chart.Clock(f.Last)
	}
	if f.Count > 1 {
		text += ", " + strconv.Itoa(f.Count) + " times"
	}
	return text
}

// depth counts the causes above a finding.
func (car vehicle) depth(f *diag.Finding) (depth int) {
	for f = car.Finding(view.Cause(f)); f != nil && depth < len(car.Findings); f = car.Finding(view.Cause(f)) {
		depth++
	}
	return depth
}
