package tui

import (
	"slices"

	tea "charm.land/bubbletea/v2"

	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/routines"
	"hvdiag/tui/internal/feed"
)

// routineRun is a routine under way, and the dialog that shows its progress. The dialog can be
// put aside, since a routine that holds is there to be watched on the panels.
type routineRun struct {
	*feed.Run
	workshop *workshop
	request  routines.Request
	then     *routines.Routine
	stopping bool
}

func (r *routineRun) stop() {
	r.stopping = true
	r.Stop()
}

func (r *routineRun) keys() []binding {
	return []binding{
		r.workshop.stopKey(),
		{keys: "space|r", label: "space", hint: "watch the panels meanwhile", do: only(r.workshop.dialogs.close)},
		r.workshop.dialogs.leaveKey(),
	}
}

func (r *routineRun) doing() string {
	if r.stopping {
		return "Stopping. If it holds something, its stop is being sent."
	}
	return r.Progress().Text
}

func (r *routineRun) page(pen canvas.Pen, width, height int) page {
	p := r.Progress()
	doing := pen.Hang(pen.In(ink.Accent, "▶ "), ink.Strong, r.doing(), width)
	pinned := append([]canvas.Line{rule(pen, width)}, doing...)
	if p.Prompt != "" && !r.stopping {
		label := canvas.Join(pen.In(ink.WarnBadge, " Do now "), canvas.Space(1))
		pinned = append(pinned, pen.Hang(label, ink.Warn, p.Prompt, width)...)
	}
	pinned = append(pinned, timeBar(pen, p.Elapsed, p.Limit, width))
	danger := r.workshop.dangerLines(pen, r.request.Routine, width)
	lines := paragraphs(height-len(pinned), checklistLines(pen, p.Checklist), guardLines(pen, p.Guards, width), danger)
	return page{title: r.request.Routine.Title, tone: ink.Live, lines: lines, pinned: pinned}
}

// status takes the place of the source's row while the routine runs.
func (r *routineRun) status(pen canvas.Pen) canvas.Line {
	p, words := r.Progress(), r.doing()
	if p.Prompt != "" && !r.stopping {
		words = p.Prompt
	}
	line := pen.In(ink.LiveBadge, " ▶ "+r.request.Routine.Name+" ")
	if p.Limit > 0 {
		line = canvas.Join(line, pen.In(ink.Strong, " "+clock(max(p.Limit-p.Elapsed, 0))+" left "))
	}
	return canvas.Join(line, pen.In(ink.Plain, " "+words)).OnClick(func() { r.workshop.dialogs.open(r) })
}

// collectResult shows what came of the routine, once it has ended, and then has the journal read again.
func (w *workshop) collectResult() tea.Cmd {
	if w.run == nil || w.run.Result() == nil {
		return nil
	}
	if run := w.run; run.request.Routine == scanning {
		w.run = nil
		w.showScan(*run.Result())
		return nil
	}
	result := routineResult{Result: *w.run.Result(), workshop: w, routine: w.run.request.Routine, then: w.run.then}
	w.run, w.tabs.searching = nil, false
	w.proved[result.routine.Name] = result.Outcome == routines.Proved
	if result.Warning != "" && !slices.Contains(w.journal.warnings, result.Warning) {
		w.journal.warnings = append(w.journal.warnings, result.Warning)
	}
	w.dialogs.open(result)
	return w.journal.read()
}
