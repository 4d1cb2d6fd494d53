package tui

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"hvdiag/diag"
	"hvdiag/panels"
	"hvdiag/routines"
	"hvdiag/tui/internal/text"
)

// routineForm is the dialog before a routine: its guards as they stand, and the typed confirmation.
type routineForm struct {
	routine *routines.Routine
	// then is the routine that this one clears the way for, if any.
	then *routines.Routine
	// guided is the user's choice. shownGuided is the way on screen, which is the one that Enter starts.
	guided, shownGuided bool
	target, typed       string
	// askTarget is set until the target has been entered.
	askTarget bool
	// hold counts into holdTimes.
	hold      int
	complaint string
}

// holdTimes are the limits to choose from for a routine that holds; 0 is its own.
var holdTimes = [...]time.Duration{0, 5 * time.Minute, 15 * time.Minute, time.Hour}

// prepare opens a routine's dialog. Nothing is sent until it has been confirmed there.
func (m *model) prepare(r, then *routines.Routine) {
	if !m.busy() {
		m.frozen = false
		m.sample()
		m.open(&routineForm{routine: r, then: then, askTarget: r.NeedsTarget})
	}
}

func (f *routineForm) field() *string {
	if f.askTarget {
		return &f.target
	}
	return &f.typed
}

func (f *routineForm) request() routines.Request {
	number := strings.NewReplacer("%", "", " ", "", ",", ".").Replace(f.target)
	target, err := strconv.ParseFloat(number, 64)
	if err != nil || math.IsNaN(target) {
		target = 0
	}
	request := routines.Request{Routine: f.routine, Guided: f.shownGuided, Target: target}
	if f.timed() {
		request.Duration = min(holdTimes[f.hold], f.routine.Longest)
	}
	return request
}

// timed reports whether hvdiag will hold something until a time limit.
func (f *routineForm) timed() bool {
	return f.routine.Holds && !f.routine.NeedsTarget && !f.shownGuided
}

// needsName reports whether the routine's name must be typed: where hvdiag itself will change something.
func (f *routineForm) needsName() bool { return !f.shownGuided && !f.routine.ReadsOnly }

// offer is the routine that the first refusing guard says would help.
func (f *routineForm) offer(m *model) *routines.Routine {
	guards := m.guards(f.request())
	if i := slices.IndexFunc(guards, func(g routines.Guard) bool { return g.Result != diag.Pass && g.Offers != "" }); i >= 0 {
		return routineNamed(guards[i].Offers)
	}
	return nil
}

func (f *routineForm) keys(m *model) []binding {
	_, way, whyNot := m.request(f.routine)
	other := "guided instead"
	if f.guided {
		other = "send instead"
	}
	keys := []binding{
		{keys: "enter", label: "enter", hint: "start", do: only(func() { f.submit(m) }), off: way == ""},
		m.closeKey("esc", "cancel"),
		{keys: "+", label: "+", hint: "hold longer", do: only(func() { f.hold = (f.hold + 1) % len(holdTimes) }), off: !f.timed()},
	}
	if offer := f.offer(m); offer != nil {
		keys = append(keys, binding{keys: "right", label: "→", hint: offer.Name + " first", do: only(func() { m.prepare(offer, f.routine) })})
	}
	return append(keys, binding{keys: "tab", label: "tab", hint: other, do: only(func() { f.guided = !f.guided }), off: whyNot != nil || f.routine.ReadsOnly})
}

func (f *routineForm) submit(m *model) {
	request := f.request()
	f.complaint = ""
	switch {
	case request.Check() != nil:
		f.complaint = "The target is a state of charge above 0 and under 100 %."
	case f.askTarget:
		f.askTarget = false
	case f.needsName() && strings.TrimSpace(f.typed) != f.routine.Name:
		f.complaint = "Nothing was sent: that is not the routine's name."
	case !m.busy():
		m.run = &routineRun{Run: m.live.Start(m.ctx, request), request: request, then: f.then}
		m.open(m.run)
	}
}

func (f *routineForm) page(m *model, width, height int) page {
	_, way, whyNot := m.request(f.routine)
	if f.guided {
		way = routines.Guided
	}
	f.shownGuided = way == routines.Guided
	guards := m.guards(f.request())
	pinned := slices.Concat([]text.Line{m.rule(width)}, m.dangerLines(f.routine, width), f.prompt(m, way, guards))
	intro := append(m.pen.Wrap(panels.Strong, f.routine.Purpose, width), m.wayLines(way, whyNot, width)...)
	if f.timed() {
		limit := cmp.Or(f.request().Duration, f.routine.Limit)
		intro = append(intro, m.pen.In(panels.Plain, fmt.Sprintf("It holds for %g min, or until Esc.", limit.Minutes())))
	}
	lines := paragraphs(height-len(pinned), intro, m.guardLines(guards, width))
	return page{title: f.routine.Title, tone: panels.Accent, lines: lines, pinned: pinned}
}

func (f *routineForm) prompt(m *model, way routines.Way, guards []routines.Guard) (lines []text.Line) {
	plain := func(s string) text.Line { return m.pen.In(panels.Plain, s) }
	if f.complaint != "" {
		lines = append(lines, m.pen.In(panels.Bad, "✗ "+f.complaint))
	} else if offer := f.offer(m); offer != nil {
		lines = append(lines, m.pen.In(panels.Warn, "A guard refuses. Press the right arrow to run "+offer.Name+" first.").OnClick(func() { m.press("right") }))
	} else if !f.askTarget && slices.ContainsFunc(guards, func(g routines.Guard) bool { return g.Result != diag.Pass }) {
		lines = append(lines, m.pen.In(panels.Warn, "A guard refuses: it will not start until all of them pass."))
	}
	if f.routine.NeedsTarget {
		lines = append(lines, text.Join(plain("Stop at this state of charge, in %: "), m.input(f.target, f.askTarget)))
	}
	switch {
	case way == "":
		return append(lines, plain("Press Esc to go back."))
	case f.askTarget:
		return lines
	case f.needsName():
		return append(lines, text.Join(plain("Type "), m.pen.In(panels.Accent, f.routine.Name), plain(" and press Enter: "), m.input(f.typed, true)))
	}
	return append(lines, plain("Press Enter to start."))
}
