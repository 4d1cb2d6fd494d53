package main

import (
	"context"

	"hvdiag/can"
	"hvdiag/can/adapter"
	"hvdiag/diag"
	"hvdiag/diag/report"
	"hvdiag/routines"
	"hvdiag/tui"
)

var (
	_ tui.Options
	_                                                                         = tui.Options{Source: *new(tui.Source)}
	_                                                                         = tui.Options{Engine: *new(diag.Options)}
	_                                                                         = tui.Options{Routines: *new(routines.Options)}
	_                                                                         = tui.Options{ASCII: *new(bool)}
	_ func(ctx context.Context, o tui.Options) (warnings []string, err error) = tui.Run
	_ map[tui.Scenario]bool
	_ = tui.Scenario{Name: *new(string)}
	_ = tui.Scenario{Description: *new(string)}
	_ map[tui.Simulator]bool
	_ tui.Simulator = (interface {
		First() tui.Scenario
		Scenarios() []tui.Scenario
		Switch(name string) error
	})(nil)
	_ func() tui.Scenario     = (*new(tui.Simulator)).First
	_ func() []tui.Scenario   = (*new(tui.Simulator)).Scenarios
	_ func(name string) error = (*new(tui.Simulator)).Switch
	_ tui.Source
	_ = tui.Source{Frames: *new(can.Reader)}
	_ = tui.Source{Describe: *new(func() report.Source)}
	_ = tui.Source{Interrupt: *new(func())}
	_ = tui.Source{Progress: *new(func() (done int64, total int64))}
	_ = tui.Source{Adapter: *new(func() adapter.Status)}
	_ = tui.Source{Simulator: *new(tui.Simulator)}
	_ = tui.Source{Recording: *new(func() (path string, failure error))}
)
