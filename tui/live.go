package tui

import (
	"time"

	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/prose"
)

// liveControls are the keys and the status of an adapter or the simulator.
type liveControls struct {
	*window
	session  *session
	tabs     *tabSet
	notices  *noticeBoard
	dialogs  *dialogs
	workshop *workshop
}

func (c *liveControls) tick(time.Time) bool { return true }

func (c *liveControls) keys() group {
	freeze := "freeze"
	if c.session.frozen {
		freeze = "go on"
	}
	keys := group{"Live", []binding{
		{keys: "space|p", label: "space", hint: freeze, help: "freeze; recording goes on", do: only(c.toggleFreeze)},
		binding{keys: "N n", label: "n", hint: "next finding", help: "next finding; N goes back",
			do: either(c.tabs.visitFinding)}.hintIf(len(c.session.shown.Findings) > 0),
		{keys: "left|h right|l", label: "← →", help: "previous tab, next tab", do: either(c.tabs.turn)},
	}}
	if car, ok := c.session.source.Simulator.(mender); ok {
		mend := binding{keys: "m", label: "m", hint: "mend", help: "mend the simulated car",
			do: only(func() { c.mend(car) })}
		keys.bindings = append([]binding{mend.hintIf(len(c.session.shown.Findings) > 0)}, keys.bindings...)
	}
	if c.session.source.Simulator != nil {
		choose := binding{keys: "s", label: "s", hint: "simulate a fault", help: "choose the simulated fault",
			do: only(c.chooseScenario)}
		keys.bindings = append([]binding{choose}, keys.bindings...)
	}
	return keys
}

// mender is a Simulator whose car can be repaired while it runs.
type mender interface{ Mend() }

func (c *liveControls) mend(car mender) {
	car.Mend()
	c.session.scenario.Description = "Its parts have been mended."
	c.notices.say(ink.Good, "The parts are mended. What the car has stored must still be cleared.")
}

func (c *liveControls) toggleFreeze() {
	if c.workshop.run != nil {
		c.notices.say(ink.Warn, "The screen stays live while a routine runs.")
		return
	}
	c.session.frozen = !c.session.frozen
	c.session.sample()
}

func (c *liveControls) chooseScenario() {
	if c.workshop.busy() {
		return
	}
	choice := &menu{dialogs: c.dialogs, title: "Simulate a fault"}
	for _, s := range c.session.source.Simulator.Scenarios() {
		choice.items = append(choice.items, item{s.Name, s.Description, func() { c.switchTo(s) }})
	}
	c.dialogs.open(choice)
}

// switchTo starts another simulated car, of which nothing is known yet.
func (c *liveControls) switchTo(s Scenario) {
	if err := c.session.live.Restart(func() error { return c.session.source.Simulator.Switch(s.Name) }); err != nil {
		c.notices.say(ink.Bad, "✗ %v", err)
		return
	}
	c.session.scenario, c.session.frozen, c.session.rate = s, false, rate{}
	c.tabs.visited, c.tabs.cursors = 0, [len(tabs)]cursor{}
	clear(c.workshop.proved)
	c.session.sample()
}

// status is a live source's row:  ● live 0:12.4  listen-only  2,130 frames/s
func (c *liveControls) status(int) canvas.Line {
	if c.workshop.run != nil {
		return c.workshop.run.status(c.pen)
	}
	gap := canvas.Space(2)
	line := canvas.Join(c.state().OnClick(c.toggleFreeze), c.pen.In(ink.Strong, " "+clock(c.session.shown.At)), gap)
	if c.session.source.Adapter == nil {
		return canvas.Join(line, c.pen.In(ink.Muted, c.session.scenario.Description))
	}
	status := c.session.source.Adapter()
	if c.session.transmits {
		line = canvas.Join(line, c.pen.In(ink.Live, status.Mode), gap)
	} else {
		line = canvas.Join(line, c.pen.In(ink.Plain, status.Mode), gap)
	}
	if status.Lost > 0 {
		line = canvas.Join(line, c.pen.In(ink.Warn, "▲ "+prose.Thousands(int(status.Lost))+" lost"), gap)
	}
	return canvas.Join(line, c.pen.In(ink.Muted, prose.Thousands(c.session.rate.perSecond)+" frames/s"))
}

func (c *liveControls) state() canvas.Line {
	ended, _ := c.session.live.Ended()
	switch adapter := c.session.source.Adapter; {
	case c.session.frozen:
		return c.pen.In(ink.WarnBadge, " ‖ frozen ")
	case ended:
		return c.pen.In(ink.MutedBadge, " ■ ended ")
	case adapter == nil:
		return c.pen.In(ink.Good, " ▶ running")
	case !adapter().Connected:
		return c.pen.In(ink.BadBadge, " ✗ unplugged ")
	}
	return c.pen.In(ink.Good, " ● live")
}
