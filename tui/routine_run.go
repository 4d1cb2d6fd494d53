package tui

import (
	"slices"

	"hvdiag/panels"
	"hvdiag/routines"
	"hvdiag/tui/internal/feed"
	"hvdiag/tui/internal/text"
)

// routineRun is a routine under way, and the dialog that shows its progress. The dialog can be
// put aside, since a routine that holds is there to be watched on the panels.
type routineRun struct {
	*feed.Run
	request  routines.Request
	then     *routines.Routine
	stopping bool
}

func (r *routineRun) stop() {
	r.stopping = true
	r.Stop()
}

func (r *routineRun) keys(m *model) []binding {
	return []binding{
		m.stopKey(),
		{keys: "space|r", label: "space", hint: "watch the panels meanwhile", do: only(func() { m.dialog = nil })},
		m.leaveKey(),
	}
}

func (r *routineRun) doing() string {
	if r.stopping {
		return "Stopping. If it holds something, its stop is being sent."
	}
	return r.Progress().Text
}

func (r *routineRun) page(m *model, width, height int) page {
	p := r.Progress()
	pinned := append([]text.Line{m.rule(width)}, m.pen.Hang(m.pen.In(panels.Accent, "▶ "), panels.Strong, r.doing(), width)...)
	if p.Prompt != "" && !r.stopping {
		pinned = append(pinned, m.pen.Hang(text.Join(m.pen.In(panels.WarnBadge, " Do now "), text.Space(1)), panels.Warn, p.Prompt, width)...)
	}
	pinned = append(pinned, m.timeBar(p.Elapsed, p.Limit, width))
	lines := paragraphs(height-len(pinned), m.checklistLines(p.Checklist), m.guardLines(p.Guards, width), m.dangerLines(r.request.Routine, width))
	return page{title: r.request.Routine.Title, tone: panels.Live, lines: lines, pinned: pinned}
}

// status takes the place of the source's row while the routine runs.
func (r *routineRun) status(m *model) text.Line {
	p, words := r.Progress(), r.doing()
	if p.Prompt != "" && !r.stopping {
		words = p.Prompt
	}
	line := m.pen.In(panels.LiveBadge, " ▶ "+r.request.Routine.Name+" ")
	if p.Limit > 0 {
		line = text.Join(line, m.pen.In(panels.Strong, " "+clock(max(p.Limit-p.Elapsed, 0))+" left "))
	}
	return text.Join(line, m.pen.In(panels.Plain, " "+words)).OnClick(func() { m.open(r) })
}

// collectResult shows what came of the routine, once it has ended.
func (m *model) collectResult() {
	if m.run == nil || m.run.Result() == nil {
		return
	}
	result := routineResult{*m.run.Result(), m.run.request.Routine, m.run.then}
	m.run, m.searching = nil, false
	m.proved[result.routine.Name] = result.Outcome == routines.Proved
	if result.Warning != "" && !slices.Contains(m.warnings, result.Warning) {
		m.warnings = append(m.warnings, result.Warning)
	}
	m.commands = append(m.commands, m.readJournal())
	m.open(result)
}

// routineResult is the dialog after a routine: the outcome, before and after, and what comes next.
type routineResult struct {
	routines.Result
	routine, then *routines.Routine
}

// next is the routine to go on with: another if this one did its job, else the same again.
func (r routineResult) next(m *model) *routines.Routine {
	switch {
	case r.Outcome != routines.Proved:
		return r.routine
	case r.then != nil:
		return r.then
	}
	return m.nextRoutine()
}

func (r routineResult) keys(m *model) []binding {
	keys := []binding{m.closeKey("esc|enter|space", "close"), m.leaveKey()}
	if next := r.next(m); next == r.routine {
		keys = append(keys, binding{keys: "r", label: "r", hint: "try again", do: only(func() { m.prepare(next, r.then) })})
	} else if next != nil {
		keys = append(keys, binding{keys: "r", label: "r", hint: next.Name, do: only(func() { m.prepare(next, nil) })})
	}
	return keys
}

func (r routineResult) page(m *model, width, height int) page {
	frame, badge, word := outcomeStyle(r.Outcome)
	var warning, guards, values, pinned []text.Line
	if r.Outcome == routines.Refused {
		guards = m.guardLines(r.Guards, width)
	}
	label := func(tone panels.Tone, word string) text.Line {
		return text.Join(m.pen.In(tone, " "+word+" "), text.Space(1))
	}
	if r.Warning != "" {
		frame, warning = panels.Bad, m.pen.Hang(label(panels.BadBadge, "▲ WARNING"), panels.Bad, r.Warning, width)
	}
	for _, v := range r.Values {
		values = append(values, m.pen.Hang(m.pen.In(panels.Muted, v.Name+": "), panels.Strong, v.Text, width)...)
	}
	if next := r.next(m); next != nil && next != r.routine {
		pinned = []text.Line{m.rule(width), text.Join(m.pen.In(panels.Plain, "Next: press "), m.pen.In(panels.Accent, "r"),
			m.pen.In(panels.Plain, " for "+next.Name+".")).OnClick(func() { m.press("r") })}
	}
	lines := paragraphs(height-len(pinned), warning, m.pen.Hang(label(badge, word), panels.Strong, sentence(r.Summary), width),
		m.checklistLines(r.Checklist), values, m.comparison(r.Before, r.After, width), guards)
	return page{title: r.routine.Title, tone: frame, lines: lines, pinned: pinned}
}
