package tui

import (
	"slices"
	"strings"

	"hvdiag/panels"
	"hvdiag/routines"
)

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

func (m *model) routineKeys() group {
	hint := ""
	if next := m.suggestion(); next != nil && m.live != nil {
		hint = next.Name
	}
	if m.run != nil {
		hint = "show " + m.run.request.Routine.Name
	}
	keys := group{"Routines", []binding{
		m.stopKey(),
		{keys: "r", label: "r", hint: hint, help: "the finding's or device's", do: only(m.offerRoutines)},
		binding{keys: "enter", label: "enter", hint: "start", off: m.panel() != routinesPanel,
			do: only(func() { m.prepare(routines.Catalogue()[m.row()], nil) })}.hintIf(m.live != nil),
	}}
	for _, b := range buttons {
		keys.bindings = append(keys.bindings, binding{keys: b.key, label: b.key, help: b.label, do: only(func() { m.prepare(routineNamed(b.routine), nil) })})
	}
	return keys
}

// stopKey comes before any other use of Esc.
func (m *model) stopKey() binding {
	return binding{keys: "esc", label: "esc", hint: "stop", help: "stop the routine that runs", off: m.run == nil, do: only(func() { m.run.stop() })}
}

// actions are the buttons of the present panel.
func (m *model) actions() (actions []panels.Action) {
	if m.live != nil {
		var here button
		if i := slices.IndexFunc(buttons, func(b button) bool { return b.panel == m.panel() }); i >= 0 {
			here = buttons[i]
			actions = append(actions, panels.Action{Key: here.key, Label: here.label})
		}
		if own := m.deviceRoutines(); len(own) > 0 {
			actions = append(actions, panels.Action{Key: "r", Label: summarise(own, m.width/5)})
		} else if next := m.suggestion(); next != nil && next.Name != here.routine {
			actions = append(actions, panels.Action{Key: "r", Label: next.Name})
		}
	}
	if m.panel() == panels.HVIL {
		label := "bell is off"
		if m.bell {
			label = "bell is on"
		}
		actions = append(actions, panels.Action{Key: "b", Label: label})
	}
	return actions
}

// summarise names as many routines as fit in about a width, and counts the rest.
func summarise(list []*routines.Routine, width int) string {
	label := list[0].Name
	for i, r := range list[1:] {
		if len(label)+len(r.Name) > width {
			return label + " and " + thousands(len(list)-1-i) + " more"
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

// deviceRoutines are those of the selected device, while HV Devices is shown.
func (m *model) deviceRoutines() []*routines.Routine {
	if m.panel() != panels.Devices {
		return nil
	}
	device := panels.Device(m.shown, m.cursors[m.tab].row)
	return slices.DeleteFunc(routines.Catalogue(), func(r *routines.Routine) bool { return !slices.Contains(r.Parts, device) })
}

// suggestion is the routine that comes next for the selected finding, or else for the present ones.
// It is nil on HV Devices, where the same key is the device's.
func (m *model) suggestion() *routines.Routine {
	if m.panel() == panels.Devices {
		return nil
	}
	if f := m.selectedFinding(); f != nil && len(f.Routines) > 0 && f.Active {
		if next := m.unproved(f.Routines); next != nil {
			return next
		}
	}
	return m.nextRoutine()
}

// nextRoutine is the first that the present findings name, causes first, and that has not been proved yet.
func (m *model) nextRoutine() *routines.Routine {
	var names []string
	for _, f := range m.shown.Findings {
		if f.Active {
			names = append(names, f.Routines...)
		}
	}
	return m.unproved(names)
}

func (m *model) unproved(names []string) *routines.Routine {
	for _, name := range names {
		if routine := routineNamed(name); routine != nil && !m.proved[name] {
			return routine
		}
	}
	return nil
}

func (m *model) offerRoutines() {
	if m.busy() {
		return
	}
	if own := m.deviceRoutines(); len(own) > 0 {
		choice := &menu{title: "Routines of this device"}
		for _, r := range own {
			choice.items = append(choice.items, item{r.Name, r.Purpose, func() { m.prepare(r, nil) }})
		}
		m.open(choice)
	} else if next := m.suggestion(); next != nil {
		m.prepare(next, nil)
	} else {
		m.tab = tabOf(routinesPanel)
	}
}

// request is how a routine would run: sent if it can be, else guided, with the reason. The way is "" if it cannot run at all.
func (m *model) request(r *routines.Routine) (request routines.Request, way routines.Way, whyNot error) {
	way, whyNot = m.live.Runner().Way(r, m.latest)
	if whyNot != nil && !r.ReadsOnly {
		way = routines.Guided
	}
	return routines.Request{Routine: r, Guided: way == routines.Guided}, way, whyNot
}

// guards are judged on the car as it is, even while the screen is frozen.
func (m *model) guards(request routines.Request) []routines.Guard {
	return m.live.Runner().Guards(request, m.latest)
}

// sentence makes one of an error's text.
func sentence(s string) string {
	if s != "" && !strings.HasPrefix(s, "hvdiag") && s[0] >= 'a' && s[0] <= 'z' && routineNamed(strings.Fields(s)[0]) == nil {
		s = strings.ToUpper(s[:1]) + s[1:]
	}
	return strings.TrimSuffix(s, ".") + "."
}
