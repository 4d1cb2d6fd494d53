package tui

import (
	"time"

	"hvdiag/diag"
	"hvdiag/panels"
	"hvdiag/tui/internal/text"
)

func (m *model) liveKeys() group {
	freeze := "freeze"
	if m.frozen {
		freeze = "go on"
	}
	keys := group{"Live", []binding{
		{keys: "space|p", label: "space", hint: freeze, help: "freeze; recording goes on", do: only(m.toggleFreeze)},
		binding{keys: "N n", label: "n", hint: "next finding", help: "next finding; N goes back", do: either(m.visitFinding)}.hintIf(len(m.shown.Findings) > 0),
		{keys: "left|h right|l", label: "← →", help: "previous tab, next tab", do: either(m.turnTab)},
	}}
	if m.options.Source.Simulator != nil {
		choose := binding{keys: "s", label: "s", hint: "simulate a fault", help: "choose the simulated fault", do: only(m.chooseScenario)}
		keys.bindings = append([]binding{choose}, keys.bindings...)
	}
	return keys
}

func (m *model) toggleFreeze() {
	if m.run != nil {
		m.say(panels.Warn, "The screen stays live while a routine runs.")
		return
	}
	m.frozen = !m.frozen
	m.sample()
}

// visitFinding goes round the findings, each on its own panel.
func (m *model) visitFinding(by int) {
	count := len(m.shown.Findings)
	if count == 0 {
		m.say(panels.Muted, "There is no finding.")
		return
	}
	m.visited = (max(m.visited+by, 0)+count-1)%count + 1
	m.showFinding(&m.shown.Findings[m.visited-1])
}

// busy tells the user why the car cannot be acted on, if it cannot.
func (m *model) busy() bool {
	if m.log != nil {
		m.say(panels.Warn, "A log can run no routine: connect an adapter, or try the simulator.")
		return true
	}
	if ended, _ := m.live.Ended(); ended {
		m.say(panels.Warn, "The source has ended: start hvdiag again.")
		return true
	}
	if m.run != nil {
		m.open(m.run)
	}
	return m.run != nil
}

func (m *model) chooseScenario() {
	if m.busy() {
		return
	}
	choice := &menu{title: "Simulate a fault"}
	for _, s := range m.options.Source.Simulator.Scenarios() {
		choice.items = append(choice.items, item{s.Name, s.Description, func() { m.switchTo(s) }})
	}
	m.open(choice)
}

// switchTo starts another simulated car, of which nothing is known yet.
func (m *model) switchTo(s Scenario) {
	if err := m.live.Restart(func() error { return m.options.Source.Simulator.Switch(s.Name) }); err != nil {
		m.say(panels.Bad, "✗ %v", err)
		return
	}
	m.scenario, m.frozen, m.visited, m.rate, m.cursors = s, false, 0, rate{}, [len(tabs)]cursor{}
	clear(m.proved)
	m.sample()
}

// liveStatus is a live source's row:  ● live 0:12.4  listen-only  2,130 frames/s
func (m *model) liveStatus() text.Line {
	if m.run != nil {
		return m.run.status(m)
	}
	gap := text.Space(2)
	line := text.Join(m.liveState().OnClick(m.toggleFreeze), m.pen.In(panels.Strong, " "+clock(m.shown.At)), gap)
	if m.options.Source.Adapter == nil {
		return text.Join(line, m.pen.In(panels.Muted, m.scenario.Description))
	}
	status := m.options.Source.Adapter()
	if m.options.Routines.Writer != nil {
		line = text.Join(line, m.pen.In(panels.Live, status.Mode), gap)
	} else {
		line = text.Join(line, m.pen.In(panels.Plain, status.Mode), gap)
	}
	if status.Lost > 0 {
		line = text.Join(line, m.pen.In(panels.Warn, "▲ "+thousands(int(status.Lost))+" lost"), gap)
	}
	return text.Join(line, m.pen.In(panels.Muted, thousands(m.rate.perSecond)+" frames/s"))
}

func (m *model) liveState() text.Line {
	ended, _ := m.live.Ended()
	switch adapter := m.options.Source.Adapter; {
	case m.frozen:
		return m.pen.In(panels.WarnBadge, " ‖ frozen ")
	case ended:
		return m.pen.In(panels.MutedBadge, " ■ ended ")
	case adapter == nil:
		return m.pen.In(panels.Good, " ▶ running")
	case !adapter().Connected:
		return m.pen.In(panels.BadBadge, " ✗ unplugged ")
	}
	return m.pen.In(panels.Good, " ● live")
}

// rate counts frames by the second of the source's clock.
type rate struct {
	perSecond, frames int
	at                time.Duration
}

func (r *rate) add(s *diag.Snapshot) {
	if passed := s.At - r.at; passed >= time.Second {
		*r = rate{int(float64(s.Frames-r.frames) / passed.Seconds()), s.Frames, s.At}
	}
}
