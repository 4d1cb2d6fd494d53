package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"hvdiag/diag"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

type jsonPowerUp struct {
	Outcome   string     `json:"outcome"`
	StoppedAt *string    `json:"stopped_at"`
	Steps     []jsonStep `json:"steps"`
	Suspects  []string   `json:"suspects"`
}

type jsonStep struct {
	Step   string `json:"step"`
	Result string `json:"result"`
}

func powerUpJSON(p diag.PowerUp) jsonPowerUp {
	out := jsonPowerUp{
		Outcome:  cmp.Or(p.Outcome, string(vocab.Unknown)),
		Steps:    each(p.Steps, func(s diag.PowerUpStep) jsonStep { return jsonStep{s.Name, s.Result} }),
		Suspects: append([]string{}, p.Suspects...),
	}
	if p.StoppedAt != "" {
		out.StoppedAt = &p.StoppedAt
	}
	return out
}

// powerUp tells how far the car got.
func (p *sheet) powerUp(s view.Snapshot) {
	stages := s.Stages()
	if len(stages) == 0 {
		return
	}
	p.heading("Power-up: " + s.PowerUpInBrief())
	p.stages(stages)
	if hasHidden(stages) {
		p.table(2, 1, []cell{{"? marks a step that this source does not show.", faint}})
	}
	if suspects := s.Suspects(); suspects != "" {
		p.line(2, suspects)
	}
}

// stages draws the row of steps, in as many even lines as the width asks for.
func (p *sheet) stages(stages []view.Stage) {
	parts := each(stages, p.stage)
	for _, perLine := range []int{10, 5, 4, 2, 1} {
		var lines []string
		for line := range slices.Chunk(parts, perLine) {
			lines = append(lines, "  "+strings.Join(line, " "))
		}
		tooWide := func(line string) bool { return ansi.StringWidth(line) > cmp.Or(p.Width, usualWidth) }
		if perLine == 1 || !slices.ContainsFunc(lines, tooWide) {
			p.WriteString(strings.Join(lines, "\n") + "\n")
			break
		}
	}
}

// stage draws one step, and the line that leads on from it.
func (p *sheet) stage(stage view.Stage) string {
	shown := p.mark(diag.Verdict(stage.Result), stage.Label)
	if stage.Result == vocab.NotReached {
		shown = cell{stage.Label, faint}
	}
	solid, broken := "─", "┄"
	if p.ASCII {
		solid, broken = "-", ".."
	}
	switch text := p.paint(shown.text, shown.color); {
	case stage.Step == vocab.StepSupport:
		return text
	case stage.Onward:
		return text + " " + solid
	default:
		return text + " " + p.paint(broken, faint)
	}
}

func hasHidden(stages []view.Stage) bool {
	return slices.ContainsFunc(stages, func(s view.Stage) bool { return s.Result == vocab.Unknown })
}

// pagePowerUp is the row of steps on a page.
type pagePowerUp struct {
	Brief, Suspects string
	Stages          []pageStage
}

type pageStage struct {
	view.Stage
	Mark, Says string
}

var stageWords = map[vocab.Word]string{vocab.Unknown: "not shown", vocab.NotReached: "not reached"}

func newPagePowerUp(s view.Snapshot) pagePowerUp {
	stages := each(s.Stages(), func(stage view.Stage) pageStage {
		word := cmp.Or(stageWords[stage.Result], string(stage.Result))
		return pageStage{stage, looks[diag.Verdict(stage.Result)].mark, word}
	})
	return pagePowerUp{s.PowerUpInBrief(), s.Suspects(), stages}
}
