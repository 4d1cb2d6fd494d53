package tui

import (
	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"hvdiag/diag"
	"hvdiag/internal/canvas/ink"
	"hvdiag/panels"
)

// bell rings on each interlock dropout, for a technician who is under the car and cannot see the screen.
type bell struct {
	notices *noticeBoard
	on      bool
}

func (b *bell) toggle() {
	if b.on = !b.on; b.on {
		b.notices.say(ink.Accent, "The bell is on: it rings on each interlock dropout.")
	} else {
		b.notices.say(ink.Accent, "The bell is off.")
	}
}

// ring returns the command that rings, if a dropout began between two snapshots.
func (b *bell) ring(earlier, latest *diag.Snapshot) tea.Cmd {
	if !b.on || latest.Loop.Dropouts <= earlier.Loop.Dropouts {
		return nil
	}
	b.notices.say(ink.Bad, "✗ Interlock dropout %d.", latest.Loop.Dropouts)
	return tea.Raw(string(rune(ansi.BEL)))
}

// action is the bell's button.
func (b *bell) action() panels.Action {
	if b.on {
		return panels.Action{Key: "b", Label: "bell is on"}
	}
	return panels.Action{Key: "b", Label: "bell is off"}
}
