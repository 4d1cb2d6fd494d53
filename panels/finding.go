package panels

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"hvdiag/diag"
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/prose"
	"hvdiag/internal/si"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
	"hvdiag/panels/internal/widget"
)

// findingDetail is one finding in full.
type findingDetail struct{ car vehicle }

var (
	bases = map[diag.Basis]string{
		diag.Reported: "the car reports it",
		diag.Measured: "worked out from the readings; the car does not report it",
		diag.Both:     "the car reports it, and the readings agree",
	}
	effects = map[vocab.Effect]string{
		vocab.EffectNone:       "none on the car",
		vocab.EffectLessCharge: "the car charges less, or not at all",
		vocab.EffectLessPower:  "the car has less power",
		vocab.EffectNoRestart:  "the car will not restart",
		vocab.EffectPowerOff:   "the car powers off",
		vocab.EffectShutDown:   "the car shuts down at once",
	}
)

func (d findingDetail) addTo(s *widget.Sheet, f *diag.Finding) {
	const indent = 9
	s.Paragraph(strong(f.Summary))
	if f.CausedBy != "" {
		s.Paragraph(canvas.In(ink.Warn, "It follows from "+f.CausedBy+": mend that first."))
	}
	if len(f.NextSteps) > 0 {
		s.Heading("Next steps")
	}
	for n, step := range f.NextSteps {
		s.Item(4, accent(strconv.Itoa(n+1)+"."), plain(step))
	}
	if len(f.Evidence) > 0 {
		d.evidence(s, f.Evidence)
	}
	s.Gap()
	when := d.car.timing(f)
	if !f.Active && !d.car.Untimed {
		when = "began at " + d.car.when(f.First) + ", " + when
	}
	s.Item(indent, muted("when"), plain(when))
	s.Item(indent, muted("basis"), plain(bases[f.Basis]))
	s.Item(indent, muted("effect"), plain(effects[view.Effect(f)]))
	var details []string
	for _, key := range slices.Sorted(maps.Keys(f.Detail)) {
		v := f.Detail[key]
		if v.Word == "" {
			v.Word = si.Format(v.Number, "")
		}
		details = append(details, prose.Spaced(key+": "+v.Word))
	}
	s.Item(indent, muted("detail"), plain(strings.Join(details, ", ")))
}

// evidence adds a table of each reading as it stood then, beside what it should have been.
func (d findingDetail) evidence(s *widget.Sheet, evidence []diag.Evidence) {
	const least = 14 // cells for the last column
	labels, values := 0, 0
	for _, e := range evidence {
		labels = max(labels, s.Measure.Width(plain(e.Label))+2)
		values = max(values, s.Measure.Width(plain(e.String()))+2)
	}
	values = min(values, s.Measure.W/2)
	labels = max(min(labels, s.Measure.W-values-least), 10)
	s.Gap()
	s.Custom(func(row area) {
		row.Text(0, 0, accent("Evidence"))
		row.Text(labels, 0, muted("was"))
		row.Text(labels+values, 0, muted("should be"))
	})
	for _, e := range evidence {
		s.Columns([]int{0, labels, labels + values}, muted(e.Label), strong(e.String()), plain(e.Expected))
	}
}
