package panels

import (
	"slices"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
	"hvdiag/panels/internal/chart"
)

// vehicle answers what the drawings ask of a snapshot. It draws nothing, and changes nothing.
type vehicle struct{ view.Snapshot }

func vehicleOf(s *diag.Snapshot) vehicle { return vehicle{view.Of(s)} }

// Each part of the system has its own questions.

func (car vehicle) power() powerPath     { return powerPath{car} }
func (car vehicle) loop() interlock      { return interlock{car} }
func (car vehicle) isolation() isolation { return isolation{car} }
func (car vehicle) traffic() traffic     { return traffic{car} }
func (car vehicle) charts() charts       { return charts{car} }
func (car vehicle) verdict() verdict     { return verdict{car} }

// reports tells whether the vehicle or its monitor has a signal for any of the readings.
func (car vehicle) reports(names ...vocab.Reading) bool {
	reported := func(name vocab.Reading) bool { return car.Reading(name).State != diag.Unreported }
	return slices.ContainsFunc(names, reported)
}

// when gives a time, where the log has any.
func (car vehicle) when(t time.Duration) string {
	if car.Untimed {
		return "no time"
	}
	return chart.Clock(t)
}
