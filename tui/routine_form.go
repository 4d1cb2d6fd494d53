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
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/routines"
)

// routineForm is the dialog before a routine: its guards as they stand, and the typed confirmation.
type routineForm struct {
	workshop *workshop
	routine  *routines.Routine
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
func (w *workshop) prepare(r, then *routines.Routine) {
	if !w.busy() {
		w.session.frozen = false
		w.session.sample()
		w.dialogs.open(&routineForm{workshop: w, routine: r, then: then, askTarget: r.NeedsTarget})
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
	request := routines.Request{Routine: f.routine, Guided: f.shownGuided, Learn: f.shownGuided, Target: target}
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

func refuses(g routines.Guard) bool { return g.Result != diag.Pass }

// offer is the routine that the first refusing guard says would help.
func (f *routineForm) offer() *routines.Routine {
	guards := f.workshop.guards(f.request())
	offers := func(g routines.Guard) bool { return refuses(g) && g.Offers != "" }
	if i := slices.IndexFunc(guards, offers); i >= 0 {
		return routineNamed(guards[i].Offers)
	}
	return nil
}

func (f *routineForm) keys() []binding {
	_, way, whyNot := f.workshop.request(f.routine)
	other := "guided instead"
	if f.guided {
		other = "send instead"
	}
	keys := []binding{
		{keys: "enter", label: "enter", hint: "start", do: only(func() { f.submit() }), off: way == ""},
		f.workshop.dialogs.closeKey("esc", "cancel"),
		{keys: "+", label: "+", hint: "hold longer",
			do: only(func() { f.hold = (f.hold + 1) % len(holdTimes) }), off: !f.timed()},
	}
	if offer := f.offer(); offer != nil {
		keys = append(keys, binding{keys: "right", label: "→", hint: offer.Name + " first",
			do: only(func() { f.workshop.prepare(offer, f.routine) })})
	}
	return append(keys, binding{keys: "tab", label: "tab", hint: other,
		do: only(func() { f.guided = !f.guided }), off: whyNot != nil || !f.routine.Guidable()})
}

func (f *routineForm) submit() {
	request := f.request()
	f.complaint = ""
	switch {
	case request.Check() != nil:
		f.complaint = "The target is a state of charge above 0 and under 100 %."
	case f.askTarget:
		f.askTarget = false
	case f.needsName() && strings.TrimSpace(f.typed) != f.routine.Name:
		f.complaint = "Nothing was sent: that is not the routine's name."
	default:
		f.workshop.start(request, f.then)
	}
}

func (f *routineForm) page(pen canvas.Pen, width, height int) page {
	_, way, whyNot := f.workshop.request(f.routine)
	if f.guided {
		way = routines.Guided
	}
	f.shownGuided = way == routines.Guided
	guards := f.workshop.guards(f.request())
	prompt := f.prompt(pen, way, guards)
	danger := f.workshop.dangerLines(pen, f.routine, width)
	pinned := slices.Concat([]canvas.Line{rule(pen, width)}, danger, prompt)
	intro := append(pen.Wrap(ink.Strong, f.routine.Purpose, width), wayLines(pen, way, whyNot, width)...)
	if f.timed() {
		limit := cmp.Or(f.request().Duration, f.routine.Limit)
		intro = append(intro, pen.In(ink.Plain, fmt.Sprintf("It holds for %g min, or until Esc.", limit.Minutes())))
	}
	lines := paragraphs(height-len(pinned), intro, guardLines(pen, guards, width))
	return page{title: f.routine.Title, tone: ink.Accent, lines: lines, pinned: pinned}
}

func (f *routineForm) prompt(pen canvas.Pen, way routines.Way, guards []routines.Guard) (lines []canvas.Line) {
	plain := func(s string) canvas.Line { return pen.In(ink.Plain, s) }
	if f.complaint != "" {
		lines = append(lines, pen.In(ink.Bad, "✗ "+f.complaint))
	} else if offer := f.offer(); offer != nil {
		advice := "A guard refuses. Press the right arrow to run " + offer.Name + " first."
		lines = append(lines, pen.In(ink.Warn, advice).AsKey("right"))
	} else if f.routine.Scans && way != "" && slices.ContainsFunc(guards, refuses) {
		lines = append(lines, pen.In(ink.Warn,
			"It scans the car first, and clears nothing unless all guards pass then."))
	} else if !f.askTarget && slices.ContainsFunc(guards, refuses) {
		lines = append(lines, pen.In(ink.Warn, "A guard refuses: it will not start until all of them pass."))
	}
	if f.routine.NeedsTarget {
		target := input(pen, f.target, f.askTarget)
		lines = append(lines, canvas.Join(plain("Stop at this state of charge, in %: "), target))
	}
	switch {
	case way == "":
		return append(lines, plain("Press Esc to go back."))
	case f.askTarget:
		return lines
	case f.needsName():
		name := pen.In(ink.Accent, f.routine.Name)
		return append(lines, canvas.Join(plain("Type "), name, plain(" and press Enter: "), input(pen, f.typed, true)))
	}
	return append(lines, plain("Press Enter to start."))
}
