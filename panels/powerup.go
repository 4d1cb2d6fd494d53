package panels

import (
	"slices"

	"hvdiag/diag"
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

// stepRow is the power-up as a row of steps: how far the car got, and where it stopped.
type stepRow struct {
	car  vehicle
	page *page
	// past is set if no reading is current.
	past bool
}

func newStepRow(car vehicle, page *page) stepRow {
	current := func(r diag.Reading) bool { return r.State == diag.Valid }
	return stepRow{car, page, !slices.ContainsFunc(car.Readings, current)}
}

// stepTabs has the tab that tells most of a step that holds.
var stepTabs = map[vocab.Step]Tab{
	vocab.StepControllers: Bus,
	vocab.StepBattery:     Devices,
	vocab.StepInterlock:   HVIL,
	vocab.StepIsolation:   Isolation,
	vocab.StepPrecharge:   Precharge,
}

// draw takes one line from the top of an area, or two where one is too short, and returns the rest.
func (row stepRow) draw(a area) area {
	stages := row.car.Stages()
	if len(stages) == 0 || row.car.Profile.Monitor {
		return a
	}
	var all []span
	for _, stage := range stages {
		all = append(all, row.spans(stage)...)
	}
	lines := either(a.Width(all...) < a.W, 1, 2)
	top, rest := a.SplitY(lines)
	y := 0
	for part := range slices.Chunk(stages, (len(stages)+lines-1)/lines) {
		line := top.Row(y).From(1, 0)
		for _, stage := range part {
			line = row.drawStage(line, stage)
		}
		if y++; y == lines {
			row.drawOutcome(line)
		}
	}
	return rest
}

// drawStage returns what is left of the line.
func (row stepRow) drawStage(line area, stage view.Stage) area {
	spans := row.spans(stage)
	place, rest := line.SplitX(min(line.Width(spans...), line.W))
	place.Text(0, 0, spans...)
	if stage.Result == vocab.Fault || stage.Result == vocab.Warning {
		row.page.link(place, Target{Tab: Findings})
	} else if tab, ok := stepTabs[stage.Step]; ok {
		row.page.link(place, Target{Tab: tab})
	}
	return rest
}

func (row stepRow) spans(stage view.Stage) []span {
	h := verdicts[diag.Verdict(stage.Result)]
	label := h.marked(stage.Label)
	switch {
	case stage.Result == vocab.NotReached:
		label = muted(stage.Label)
	case stage.Result == vocab.Pass && row.past: // it held then, which says nothing of now
		label = muted(styles[noted].mark + " " + stage.Label)
	case string(stage.Step) == row.car.PowerUp.StoppedAt:
		label = h.badge(stage.Label)
	}
	switch {
	case stage.Step == vocab.StepSupport:
		return []span{label}
	case stage.Onward:
		return []span{label, plain(" ─ ")}
	}
	return []span{label, canvas.In(ink.Faint, " ┄ ")}
}

// drawOutcome says how the power-up turned out at the right of a line, if there is room.
func (row stepRow) drawOutcome(line area) {
	if row.car.PowerUpOutcome() == vocab.Stopped { // the row itself says where
		return
	}
	brief := row.car.PowerUpInBrief()
	opened := row.car.Is(vocab.ContactorSet, vocab.Open, vocab.Opening)
	if row.car.PowerUpOutcome() == vocab.Up && (row.past || opened) {
		brief += " earlier"
	}
	if text := muted(brief + " "); line.Width(text)+2 <= line.W {
		line.Text(line.W-line.Width(text), 0, text)
	}
}
