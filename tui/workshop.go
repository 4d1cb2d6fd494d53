package tui

import (
	"context"
	"slices"

	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/prose"
	"hvdiag/internal/view"
	"hvdiag/panels"
	"hvdiag/routines"
)

// workshop offers the routines that fit what is shown, and runs one at a time.
type workshop struct {
	*window
	ctx     context.Context
	session *session
	tabs    *tabSet
	dialogs *dialogs
	notices *noticeBoard
	journal *journal

	// run is the routine that is under way, whether or not its dialog is open.
	run *routineRun
	// proved holds, by name, those that have done their job since the last fault began.
	proved map[string]bool
}

// busy tells the user why the car cannot be acted on, if it cannot.
func (w *workshop) busy() bool {
	if w.session.log != nil {
		w.notices.say(ink.Warn, "A log can run no routine: connect an adapter, or try the simulator.")
		return true
	}
	if ended, _ := w.session.live.Ended(); ended {
		w.notices.say(ink.Warn, "The source has ended: start hvdiag again.")
		return true
	}
	if w.run != nil {
		w.dialogs.open(w.run)
	}
	return w.run != nil
}

// start runs a routine that the user has confirmed. Then is the one that it clears the way for, if any.
func (w *workshop) start(request routines.Request, then *routines.Routine) {
	if !w.busy() {
		w.run = &routineRun{Run: w.session.live.Start(w.ctx, request), workshop: w, request: request, then: then}
		w.dialogs.open(w.run)
	}
}

// button is a routine with a key of its own, drawn on the panel where Service Mode has it.
type button struct {
	panel               panels.Tab
	key, routine, label string
}

var buttons = []button{
	{panels.HighVoltage, "o", "open-contactors", "open contactors"},
	{panels.HVIL, "f", "force-hvil", "force HVIL on"},
	{panels.Isolation, "e", "feim", "measure outside (FEIM)"},
}

func (w *workshop) keys() group {
	hint := ""
	if next := w.suggestion(); next != nil && w.session.live != nil {
		hint = next.Name
	}
	if w.run != nil {
		hint = "show " + w.run.request.Routine.Name
	}
	keys := group{"Routines", []binding{
		w.stopKey(),
		w.scanKey(),
		{keys: "r", label: "r", hint: hint, help: "the finding's or device's", do: only(w.offerRoutines)},
		binding{keys: "enter", label: "enter", hint: "start", off: w.tabs.panel() != routinesPanel,
			do: only(func() { w.prepare(w.selected(), nil) })}.hintIf(w.session.live != nil),
	}}
	for _, b := range buttons {
		keys.bindings = append(keys.bindings, binding{keys: b.key, label: b.key,
			help: b.label, off: w.lacks(routineNamed(b.routine)),
			do: only(func() { w.prepare(routineNamed(b.routine), nil) })})
	}
	return keys
}

// stopKey comes before any other use of Esc.
func (w *workshop) stopKey() binding {
	return binding{keys: "esc", label: "esc", hint: "stop", help: "stop the routine that runs", off: w.run == nil,
		do: only(func() { w.run.stop() })}
}

// actions are the buttons of the present panel.
func (w *workshop) actions() (actions []panels.Action) {
	if w.session.live != nil {
		var here button
		shown := func(b button) bool { return b.panel == w.tabs.panel() && !w.lacks(routineNamed(b.routine)) }
		if i := slices.IndexFunc(buttons, shown); i >= 0 {
			here = buttons[i]
			actions = append(actions, panels.Action{Key: here.key, Label: here.label})
		}
		if own := w.deviceRoutines(); len(own) > 0 {
			actions = append(actions, panels.Action{Key: "r", Label: summarise(own, w.width/5)})
		} else if next := w.suggestion(); next != nil && next.Name != here.routine {
			actions = append(actions, panels.Action{Key: "r", Label: next.Name})
		}
	}
	return actions
}

// summarise names as many routines as fit in about a width, and counts the rest.
func summarise(list []*routines.Routine, width int) string {
	label := list[0].Name
	for i, r := range list[1:] {
		if len(label)+len(r.Name) > width {
			return label + " and " + prose.Thousands(len(list)-1-i) + " more"
		}
		label += ", " + r.Name
	}
	return label
}

// routineNamed returns nil for a name that the catalogue lacks, as a user's profile may give.
func routineNamed(name string) *routines.Routine {
	routine, _ := routines.Named(name)
	return routine
}

// lacks reports whether the car is known not to have a routine, and the user has no bytes for it either.
func (w *workshop) lacks(r *routines.Routine) bool {
	if !view.Lacks(w.session.shown.Profile, r.Name) {
		return false
	}
	return w.session.live == nil || !w.session.live.Runner().Binds(r, w.session.shown)
}

// catalogue has the routines that the car may have.
func (w *workshop) catalogue() []*routines.Routine {
	if own := slices.DeleteFunc(routines.Catalogue(), w.lacks); len(own) > 0 {
		return own
	}
	return routines.Catalogue() // a user's profile may bind only names that the catalogue lacks
}

// selected is the routine under the cursor of the Routines tab.
func (w *workshop) selected() *routines.Routine {
	catalogue := w.catalogue()
	return catalogue[within(w.tabs.row(), len(catalogue))]
}

// deviceRoutines are those of the selected device, while HV Devices is shown.
func (w *workshop) deviceRoutines() []*routines.Routine {
	if w.tabs.panel() != panels.Devices {
		return nil
	}
	device := panels.Device(w.session.shown, w.tabs.cursor().row)
	other := func(r *routines.Routine) bool { return !slices.Contains(r.Parts, device) }
	return slices.DeleteFunc(w.catalogue(), other)
}

// suggestion is the routine that comes next for the selected finding, or else for the present ones.
// It is nil on HV Devices, where the same key is the device's.
func (w *workshop) suggestion() *routines.Routine {
	if w.tabs.panel() == panels.Devices {
		return nil
	}
	if f := w.tabs.selectedFinding(); f != nil && len(f.Routines) > 0 && f.Active {
		if next := w.unproved(f.Routines); next != nil {
			return next
		}
	}
	return w.nextRoutine()
}

// nextRoutine is the first that the present findings name, causes first, and that has not been proved yet.
func (w *workshop) nextRoutine() *routines.Routine {
	var names []string
	for _, f := range w.session.shown.Findings {
		for _, name := range f.Routines {
			// A stored trouble code is a past finding, and can still block the car.
			if r := routineNamed(name); f.Active || r != nil && r.Scans {
				names = append(names, name)
			}
		}
	}
	return w.unproved(names)
}

func (w *workshop) unproved(names []string) *routines.Routine {
	for _, name := range names {
		if routine := routineNamed(name); routine != nil && !w.proved[name] {
			return routine
		}
	}
	return nil
}

func (w *workshop) offerRoutines() {
	if w.busy() {
		return
	}
	if own := w.deviceRoutines(); len(own) > 0 {
		choice := &menu{dialogs: w.dialogs, title: "Routines of this device"}
		for _, r := range own {
			choice.items = append(choice.items, item{r.Name, r.Purpose, func() { w.prepare(r, nil) }})
		}
		w.dialogs.open(choice)
	} else if next := w.suggestion(); next != nil {
		w.prepare(next, nil)
	} else {
		w.tabs.current = tabOf(routinesPanel)
	}
}

// request is how a routine would run: sent if it can be, else guided, with the reason.
// The way is "" if it cannot run at all.
func (w *workshop) request(r *routines.Routine) (request routines.Request, way routines.Way, whyNot error) {
	way, whyNot = w.session.live.Runner().Way(r, w.session.latest)
	if whyNot != nil && r.Guidable() {
		way = routines.Guided
	}
	return routines.Request{Routine: r, Guided: way == routines.Guided}, way, whyNot
}

// guards are judged on the car as it is, even while the screen is frozen.
func (w *workshop) guards(request routines.Request) []routines.Guard {
	return w.session.live.Runner().Guards(request, w.session.latest)
}
