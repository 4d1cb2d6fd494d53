package main

import (
	"context"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/diag/profile"
	"hvdiag/routines"
)

var (
	_ map[routines.Bindings]bool
	_ func(routine *routines.Routine) (bound bool, err error) = new(routines.Bindings).Binds
	_ func() []uint32                                         = new(routines.Bindings).IDs
	_ routines.Way                                            = routines.Bound
	_                                                         = map[bool]int{false: 0, routines.Bound == "bound": 1}
	_ func() []*routines.Routine                              = routines.Catalogue
	_ map[routines.Exchange]bool
	_                  = routines.Exchange{Time: *new(time.Time)}
	_                  = routines.Exchange{Request: *new(bool)}
	_                  = routines.Exchange{ECU: *new(string)}
	_                  = routines.Exchange{Bytes: *new(string)}
	_ routines.Outcome = routines.Failed
	_                  = map[bool]int{false: 0, routines.Failed == "failed": 1}
	_ map[routines.Guard]bool
	_              = routines.Guard{Name: *new(string)}
	_              = routines.Guard{Result: *new(diag.Verdict)}
	_              = routines.Guard{Reading: *new(string)}
	_              = routines.Guard{Advice: *new(string)}
	_              = routines.Guard{Offers: *new(string)}
	_ routines.Way = routines.Guided
	_              = map[bool]int{false: 0, routines.Guided == "guided": 1}
	_ routines.History
	_                                     = routines.History{Path: *new(string)}
	_                                     = routines.History{Records: *new([]*routines.Record)}
	_                                     = routines.History{Omitted: *new(int)}
	_                                     = routines.History{Skipped: *new(int)}
	_ func() (records []*routines.Record) = new(routines.History).Unfinished
	_ routines.Key
	_                                               = routines.Key(*new(func(ctx context.Context, level byte, seed []byte) ([]byte, error)))
	_ func(program string) (routines.Key, error)    = routines.KeyCommand
	_ func(path string) (*routines.Bindings, error) = routines.LoadBindings
	_ map[routines.Monitor]bool
	_ routines.Monitor = (interface {
		Snapshot() *diag.Snapshot
		can.Reader
	})(nil)
	_ func(*can.Frame) error                                                    = (*new(routines.Monitor)).ReadFrame
	_ func() *diag.Snapshot                                                     = (*new(routines.Monitor)).Snapshot
	_ func(name string) (*routines.Routine, error)                              = routines.Named
	_ func(monitor routines.Monitor, writer can.Writer) *routines.Poller        = routines.NewPoller
	_ func(monitor routines.Monitor, options routines.Options) *routines.Runner = routines.NewRunner
	_ routines.Outcome                                                          = routines.NotRun
	_                                                                           = map[bool]int{false: 0, routines.NotRun == "not_run": 1}
	_ routines.Options
	_ = routines.Options{Source: *new(string)}
	_ = routines.Options{Writer: *new(can.Writer)}
	_ = routines.Options{Bindings: *new([]*routines.Bindings)}
	_ = routines.Options{Key: *new(routines.Key)}
	_ = routines.Options{SimulatorKey: *new(routines.Key)}
	_ = routines.Options{Journal: *new(string)}
	_ map[routines.Outcome]bool
	_                                                            = routines.Outcome(*new(string))
	_ func(name string, text []byte) (*routines.Bindings, error) = routines.ParseBindings
	_ routines.Poller
	_                                                      = routines.Poller{Monitor: *new(routines.Monitor)}
	_ func(f *can.Frame) error                             = new(routines.Poller).ReadFrame
	_ func() *diag.Snapshot                                = value[routines.Poller]().Snapshot
	_ func(p *profile.Profile) (*routines.Bindings, error) = routines.ProfileBindings
	_ routines.Progress
	_                                                    = routines.Progress{Text: *new(string)}
	_                                                    = routines.Progress{Prompt: *new(string)}
	_                                                    = routines.Progress{Elapsed: *new(time.Duration)}
	_                                                    = routines.Progress{Limit: *new(time.Duration)}
	_                                                    = routines.Progress{Guards: *new([]routines.Guard)}
	_                                                    = routines.Progress{Checklist: *new([]routines.Stage)}
	_ routines.Outcome                                   = routines.Proved
	_                                                    = map[bool]int{false: 0, routines.Proved == "proved": 1}
	_ func(path string) (h *routines.History, err error) = routines.ReadJournal
	_ routines.Outcome                                   = routines.Ready
	_                                                    = map[bool]int{false: 0, routines.Ready == "ready": 1}
	_ routines.Record
	_                  = routines.Record{Run: *new(string)}
	_                  = routines.Record{Started: *new(time.Time)}
	_                  = routines.Record{Routine: *new(string)}
	_                  = routines.Record{Source: *new(string)}
	_                  = routines.Record{Profile: *new(string)}
	_                  = routines.Record{Way: *new(routines.Way)}
	_                  = routines.Record{Outcome: *new(routines.Outcome)}
	_                  = routines.Record{Summary: *new(string)}
	_                  = routines.Record{Warning: *new(string)}
	_                  = routines.Record{Before: *new(map[string]string)}
	_                  = routines.Record{After: *new(map[string]string)}
	_                  = routines.Record{Values: *new([]routines.Value)}
	_                  = routines.Record{Exchanges: *new([]routines.Exchange)}
	_                  = routines.Record{Stage: *new(string)}
	_                  = routines.Record{Backup: *new(string)}
	_                  = routines.Record{Vehicle: *new(string)}
	_ func() string    = new(routines.Record).Notice
	_ routines.Outcome = routines.Refused
	_                  = map[bool]int{false: 0, routines.Refused == "refused": 1}
	_ map[routines.Request]bool
	_              = routines.Request{Routine: *new(*routines.Routine)}
	_              = routines.Request{Guided: *new(bool)}
	_              = routines.Request{DryRun: *new(bool)}
	_              = routines.Request{Duration: *new(time.Duration)}
	_              = routines.Request{Target: *new(float64)}
	_              = routines.Request{Backup: *new(string)}
	_ func() error = value[routines.Request]().Check
	_ routines.Result
	_ = routines.Result{Way: *new(routines.Way)}
	_ = routines.Result{Outcome: *new(routines.Outcome)}
	_ = routines.Result{Summary: *new(string)}
	_ = routines.Result{Warning: *new(string)}
	_ = routines.Result{Guards: *new([]routines.Guard)}
	_ = routines.Result{Before: *new([]diag.Reading)}
	_ = routines.Result{After: *new([]diag.Reading)}
	_ = routines.Result{Values: *new([]routines.Value)}
	_ = routines.Result{Plan: *new([]string)}
	_ = routines.Result{Checklist: *new([]routines.Stage)}
	_ routines.Routine
	_ = routines.Routine{Name: *new(string)}
	_ = routines.Routine{Title: *new(string)}
	_ = routines.Routine{Purpose: *new(string)}
	_ = routines.Routine{Danger: *new(string)}
	_ = routines.Routine{Parts: *new([]string)}
	_ = routines.Routine{ReadsOnly: *new(bool)}
	_ = routines.Routine{Holds: *new(bool)}
	_ = routines.Routine{NeedsTarget: *new(bool)}
	_ = routines.Routine{Limit: *new(time.Duration)}
	_ = routines.Routine{Longest: *new(time.Duration)}
	_ routines.Runner
	_ func(request routines.Request, s *diag.Snapshot) []routines.Guard                                     = new(routines.Runner).Guards
	_ func(ctx context.Context, request routines.Request, progress func(routines.Progress)) routines.Result = new(routines.Runner).Run
	_ func() []*routines.Record                                                                             = new(routines.Runner).Unfinished
	_ func(routine *routines.Routine, s *diag.Snapshot) (routines.Way, error)                               = new(routines.Runner).Way
	_ routines.Way                                                                                          = routines.Simulated
	_                                                                                                       = map[bool]int{false: 0, routines.Simulated == "simulated": 1}
	_ map[routines.Stage]bool
	_                  = routines.Stage{Name: *new(string)}
	_                  = routines.Stage{Done: *new(bool)}
	_ routines.Outcome = routines.Unproved
	_                  = map[bool]int{false: 0, routines.Unproved == "unproved": 1}
	_ map[routines.Value]bool
	_ = routines.Value{Name: *new(string)}
	_ = routines.Value{Text: *new(string)}
	_ map[routines.Way]bool
	_ = routines.Way(*new(string))
)
