// Package tui is the screen: the tabs of package panels, with a player for logs, the state of a
// live adapter, and the dialogs that run routines. It samples the engine's snapshot on a tick;
// a frame is never a message.
package tui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	tea "charm.land/bubbletea/v2"

	"hvdiag/can"
	"hvdiag/can/adapter"
	"hvdiag/diag"
	"hvdiag/diag/report"
	"hvdiag/panels"
	"hvdiag/routines"
)

// Options says what to show, and how.
type Options struct {
	Source Source
	Engine diag.Options
	// Routines has no Writer where the screen is to listen only.
	Routines routines.Options
	ASCII    bool
	// Connect, if set, gives the screen a key that changes the source.
	Connect *Connector
}

// Source is where frames come from. With an Adapter or a Simulator it is live; else it is a log.
type Source struct {
	Frames can.Reader
	// Describe is called only between reads.
	Describe func() report.Source
	// Interrupt makes a read of a log return, if it can block as one of a pipe does.
	Interrupt func()
	// Close, if set, is called once the screen has done with the source.
	Close func() error
	// Progress, if set, tells how much of a log has been read. The total is 0 where it is not known.
	Progress func() (done, total int64)

	Adapter   func() adapter.Status
	Simulator Simulator
	// Recording, if set, gives the file that the frames go to, and why they no longer do.
	Recording func() (path string, failure error)
}

// Simulator is a simulated car whose fault can be changed.
type Simulator interface {
	// First is the scenario that runs at the start, and Scenarios are all that can be chosen.
	First() Scenario
	Scenarios() []Scenario
	// Switch is called between reads.
	Switch(name string) error
}

// Scenario is a simulated car's story.
type Scenario struct{ Name, Description string }

// Run shows the screen until the user quits or ctx ends. However it ends, a routine that holds
// sends its stop first, so the source must outlive ctx. The warnings say what routines may have
// left active, and must be shown to the user.
func Run(ctx context.Context, o Options) (warnings []string, err error) {
	ctx, abandon := context.WithCancel(ctx) // a source that is still opening at the end
	defer abandon()
	m, err := newModel(ctx, o, themeFor(o.ASCII))
	if err != nil {
		return nil, err
	}
	program := tea.NewProgram(m, tea.WithoutSignalHandler())
	defer context.AfterFunc(ctx, func() { program.Send(quitMsg{}) })()

	m.tasks.crashed = func() { program.Send(tea.Quit()) }
	m.tasks.read(m.session)
	_, err = program.Run()
	if ctx.Err() != nil && !errors.Is(err, tea.ErrProgramPanic) {
		err = nil // the terminal has gone, and the signal says so
	} else if err != nil {
		err = fmt.Errorf("the screen failed (%w): hvdiag check gives the same diagnosis without one", err)
	}
	err = cmp.Or(err, m.session.failure())
	m.close()
	m.tasks.finish()
	return m.journal.warnings, cmp.Or(err, m.closeErr)
}

// themeFor is the theme to start with. If the terminal tells its background later, that counts.
func themeFor(ascii bool) panels.Theme {
	colours := os.Getenv("COLORFGBG") // as "0;15", from rxvt and Konsole
	return panels.Theme{
		ASCII:   ascii,
		NoColor: os.Getenv("NO_COLOR") != "",
		Light:   strings.HasSuffix(colours, ";7") || strings.HasSuffix(colours, ";15"),
	}
}
