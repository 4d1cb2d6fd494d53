package main

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"github.com/spf13/cobra"

	"hvdiag/cmd/hvdiag/internal/settings"
	"hvdiag/cmd/hvdiag/internal/source"
	"hvdiag/diag"
	"hvdiag/internal/sim"
	"hvdiag/tui"
)

// addScreenFlags adds the flags that only the panels have.
func addScreenFlags(cmd *cobra.Command) { addRoutineFlags(cmd) }

// runScreen shows a source on the panels. Standard output is a terminal.
func runScreen(cmd *cobra.Command, name string) error {
	cfg, err := loadSettings(cmd)
	if err != nil {
		return err
	}
	sources := &screenSources{cmd: cmd, cfg: cfg}
	options, err := sources.open(cmd.Context(), name, cfg)
	if err != nil {
		return err
	}
	options.ASCII, options.Connect = cfg.ASCII, &tui.Connector{Open: sources.connect, Transmits: cfg.AllowWrite}
	warnings, err := tui.Run(cmd.Context(), options)
	for _, warning := range warnings {
		say(cmd.ErrOrStderr(), "WARNING: %s", warning)
	}
	if err == nil && len(warnings) > 0 {
		return exitFault
	}
	return err
}

// openForScreen opens a source and puts it in the options. A signal ends the opening, but not
// the open source, on which a routine may yet have to send its stop and hear the reply.
func openForScreen(ctx context.Context, name string, cfg *settings.Settings, o *tui.Options) (*source.Source, error) {
	engine, err := diag.New(o.Engine)
	if err != nil {
		return nil, err
	}
	lasting, interrupt := context.WithCancel(context.WithoutCancel(ctx))
	defer context.AfterFunc(ctx, interrupt)()

	var recordErr atomic.Value
	kind := source.KindOf(name)
	src, err := source.Open(lasting, name, cfg, source.Options{
		Transmit: kind == source.Sim || kind == source.Adapter && cfg.AllowWrite,
		IDs:      append(engine.IDs(), routineIDs(o.Routines, o.Engine.Profiles)...),
		Endless:  true, RealTime: true,
		RecordFailed: func(err error) { recordErr.Store(err) },
	})
	if err != nil {
		interrupt()
		return nil, err
	}
	o.Routines.Writer = src.Writer
	o.Source = tui.Source{Frames: src, Describe: src.Describe,
		Interrupt: interrupt, Progress: src.Progress, Adapter: src.Status}
	if cfg.Record != "" {
		o.Source.Recording = func() (string, error) {
			failure, _ := recordErr.Load().(error)
			return cfg.Record, failure
		}
	}
	if src.Car != nil {
		first, err := sim.Load(simName(name))
		if err != nil {
			return nil, errors.Join(err, src.Close())
		}
		o.Source.Simulator = screenCar{src.Car, first}
	}
	return src, nil
}

// screenCar lets the screen change the simulated car's scenario.
type screenCar struct {
	car   *sim.Car
	first *sim.Scenario
}

// showcase heads the list of scenarios: no fault, and the one that routines repair.
var showcase = []string{"healthy", "contactor.blocked"}

func (c screenCar) First() tui.Scenario {
	return tui.Scenario{Name: c.first.Name, Description: c.first.Description}
}

// all holds the user's own scenario too, in place of a built-in one of that name.
func (c screenCar) all() []*sim.Scenario {
	all := sim.All()
	if i := slices.IndexFunc(all, func(s *sim.Scenario) bool { return s.Name == c.first.Name }); i >= 0 {
		all[i] = c.first
	} else {
		all = append(all, c.first)
	}
	place := func(s *sim.Scenario) uint { return uint(slices.Index(showcase, s.Name)) } // -1 comes last
	slices.SortStableFunc(all, func(a, b *sim.Scenario) int { return cmp.Compare(place(a), place(b)) })
	return all
}

func (c screenCar) Scenarios() (list []tui.Scenario) {
	for _, s := range c.all() {
		list = append(list, tui.Scenario{Name: s.Name, Description: s.Description})
	}
	return list
}

func (c screenCar) Mend() { c.car.Mend() }

func (c screenCar) Switch(name string) error {
	all := c.all()
	return c.car.Switch(all[slices.IndexFunc(all, func(s *sim.Scenario) bool { return s.Name == name })])
}
