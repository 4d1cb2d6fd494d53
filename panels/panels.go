// Package panels draws the tabs of the screen: a snapshot and a view go in, and text of exactly
// the view's size comes out. It does no I/O and has no clock.
package panels

import (
	"image"
	"slices"

	"hvdiag/diag"
	"hvdiag/internal/canvas"
)

// Tab is one of the panels.
type Tab int

// The tabs.
const (
	HighVoltage Tab = iota
	Devices
	HVIL
	Isolation
	Precharge
	Findings
	Bus
)

// View is what to draw, and how. Every tab is whole from 80 by 20 cells.
type View struct {
	Tab           Tab
	Width, Height int
	Theme         Theme
	// Row is the cursor in the tab's list: a device, an attempt (the latest first), a finding
	// (then come the events and any trouble codes) or a message. Line is the cursor within that row: how
	// far its text is scrolled, or on Bus the plotted signal. Out of range, they count as the nearest end.
	Row, Line int
	// Search keeps, on Bus, the messages with this in their id, their name or a signal's name.
	Search string
	// Resistance shows the battery, on Devices, under load: its sag, and its bricks by resistance.
	Resistance bool
	// Actions are drawn as buttons on every tab but Bus.
	Actions []Action
}

// Action is a key that does something to what is shown, such as "o" for "open contactors".
type Action struct{ Key, Label string }

// Body is a drawn tab.
type Body struct {
	// Text has the view's height in lines, each of its width, with no final newline.
	Text string
	// Rows and Lines are how many values the view's Row and Line can take; 0 if there is no such cursor.
	Rows, Lines int

	spots []spot
}

// Target is what a click asks for: an action's Key if that is set, else this tab with these cursors.
type Target struct {
	Tab       Tab
	Row, Line int
	Key       string
}

// spot is a place that can be clicked.
type spot struct {
	image.Rectangle
	Target
}

// At tells what lies under a cell, counted from the body's top left corner.
func (b Body) At(x, y int) (Target, bool) {
	for _, s := range slices.Backward(b.spots) {
		if image.Pt(x, y).In(s.Rectangle) {
			return s.Target, true
		}
	}
	return Target{}, false
}

// drawer draws into an area.
type drawer interface{ draw(area) }

// tabs makes each tab.
var tabs = map[Tab]func(vehicle, *page) drawer{
	HighVoltage: func(car vehicle, p *page) drawer { return highVoltageTab{car, p} },
	Devices:     func(car vehicle, p *page) drawer { return devicesTab{car, p} },
	HVIL:        func(car vehicle, p *page) drawer { return hvilTab{car, p} },
	Isolation:   func(car vehicle, p *page) drawer { return isolationTab{car, p} },
	Precharge:   func(car vehicle, p *page) drawer { return prechargeTab{car, p} },
	Findings:    func(car vehicle, p *page) drawer { return findingsTab{car, p} },
	Bus:         func(car vehicle, p *page) drawer { return busTab{car, p} },
}

// Draw draws one tab.
func Draw(s *diag.Snapshot, v View) Body {
	c := canvas.New(v.Width, v.Height, canvas.Theme(v.Theme))
	car, p := vehicleOf(s), &page{asked: v}
	if s.Profile == nil && v.Tab != Bus {
		noVehicle{car, p}.draw(c.Area())
	} else if tab, ok := tabs[v.Tab]; ok {
		tab(car, p).draw(c.Area())
	}
	p.body.Text = c.String()
	return p.body
}

// Device names the part in a row of the Devices tab: battery, contactors or one of the profile's
// parts. It is "" if the vehicle is not known.
func Device(s *diag.Snapshot, row int) string {
	parts := vehicleOf(s).parts()
	if len(parts) == 0 {
		return ""
	}
	return string(parts[min(max(row, 0), len(parts)-1)].name)
}
