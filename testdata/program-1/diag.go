package main

import (
	"time"

	"hvdiag/can"
	"hvdiag/can/dbc"
	"hvdiag/diag"
	"hvdiag/diag/profile"
)

var (
	_ map[diag.Basis]bool
	_            = diag.Basis(*new(string))
	_ diag.Basis = diag.Both
	_            = map[bool]int{false: 0, diag.Both == "both": 1}
	_ map[diag.Check]bool
	_                 = diag.Check{Name: *new(string)}
	_                 = diag.Check{Result: *new(diag.Verdict)}
	_                 = diag.Check{Required: *new(bool)}
	_                 = diag.Check{Possible: *new(bool)}
	_                 = diag.Check{Why: *new(string)}
	_ func() []string = diag.Codes
	_ diag.Engine
	_ func(t time.Duration)             = new(diag.Engine).Advance
	_ func() *diag.Engine               = new(diag.Engine).Clone
	_ func(f *can.Frame)                = new(diag.Engine).Feed
	_ func() []uint32                   = new(diag.Engine).IDs
	_ func(f *can.Frame) []*dbc.Message = new(diag.Engine).Layouts
	_ func() time.Duration              = new(diag.Engine).Now
	_ func() *diag.Snapshot             = new(diag.Engine).Snapshot
	_ map[diag.Event]bool
	_ = diag.Event{At: *new(time.Duration)}
	_ = diag.Event{Text: *new(string)}
	_ map[diag.Evidence]bool
	_                            = diag.Evidence{Reading: *new(diag.Reading)}
	_                            = diag.Evidence{Expected: *new(string)}
	_ func(words ...string) bool = value[diag.Evidence]().Is
	_ func() string              = value[diag.Evidence]().String
	_ diag.Verdict               = diag.Fail
	_                            = map[bool]int{false: 0, diag.Fail == "fault": 1}
	_ diag.Severity              = diag.Fault
	_                            = map[bool]int{false: 0, diag.Fault == "fault": 1}
	_ diag.Finding
	_               = diag.Finding{Code: *new(string)}
	_               = diag.Finding{Severity: *new(diag.Severity)}
	_               = diag.Finding{Basis: *new(diag.Basis)}
	_               = diag.Finding{Check: *new(string)}
	_               = diag.Finding{Part: *new(string)}
	_               = diag.Finding{Active: *new(bool)}
	_               = diag.Finding{Count: *new(int)}
	_               = diag.Finding{First: *new(time.Duration)}
	_               = diag.Finding{Last: *new(time.Duration)}
	_               = diag.Finding{Summary: *new(string)}
	_               = diag.Finding{Effect: *new(string)}
	_               = diag.Finding{Detail: *new(map[string]diag.Value)}
	_               = diag.Finding{CausedBy: *new(string)}
	_               = diag.Finding{Evidence: *new([]diag.Evidence)}
	_               = diag.Finding{NextSteps: *new([]string)}
	_               = diag.Finding{Routines: *new([]string)}
	_ diag.State    = diag.Implausible
	_               = map[bool]int{false: 0, diag.Implausible == "implausible": 1}
	_ diag.Verdict  = diag.Inconclusive
	_               = map[bool]int{false: 0, diag.Inconclusive == "inconclusive": 1}
	_ diag.Severity = diag.Info
	_               = map[bool]int{false: 0, diag.Info == "info": 1}
	_ map[diag.Leak]bool
	_ = diag.Leak{Level: *new(string)}
	_ = diag.Leak{Location: *new(string)}
	_ = diag.Leak{Pole: *new(string)}
	_ = diag.Leak{Placed: *new(bool)}
	_ = diag.Leak{StackPosition: *new(float64)}
	_ = diag.Leak{Brick: *new(int)}
	_ = diag.Leak{Cycle: *new(time.Duration)}
	_ = diag.Leak{Covers: *new(string)}
	_ = diag.Leak{SystemOK: *new(bool)}
	_ diag.Loop
	_            = diag.Loop{Class: *new(string)}
	_            = diag.Loop{SeenOK: *new(bool)}
	_            = diag.Loop{OKAt: *new(time.Duration)}
	_            = diag.Loop{Dropouts: *new(int)}
	_            = diag.Loop{Spans: *new([]diag.Span)}
	_ diag.Basis = diag.Measured
	_            = map[bool]int{false: 0, diag.Measured == "measured": 1}
	_ diag.Message
	_               = diag.Message{Last: *new(can.Frame)}
	_               = diag.Message{Count: *new(int)}
	_               = diag.Message{Period: *new(time.Duration)}
	_               = diag.Message{Layouts: *new([]*dbc.Message)}
	_               = diag.Message{History: *new([]diag.Payload)}
	_ func() string = new(diag.Message).Kind
	_ map[diag.Monitor]bool
	_ func(f *can.Frame) error                                   = new(diag.Monitor).ReadFrame
	_ func() *diag.Snapshot                                      = new(diag.Monitor).Snapshot
	_ func(options diag.Options) (*diag.Engine, error)           = diag.New
	_ func(source can.Reader, engine *diag.Engine) *diag.Monitor = diag.NewMonitor
	_ diag.State                                                 = diag.NotAvailable
	_                                                            = map[bool]int{false: 0, diag.NotAvailable == "not_available": 1}
	_ diag.Options
	_              = diag.Options{Profiles: *new([]*profile.Profile)}
	_              = diag.Options{HVILNodes: *new(int)}
	_              = diag.Options{Limits: *new(map[string]float64)}
	_              = diag.Options{Require: *new([]string)}
	_              = diag.Options{History: *new(bool)}
	_ diag.Verdict = diag.Pass
	_              = map[bool]int{false: 0, diag.Pass == "pass": 1}
	_ map[diag.Payload]bool
	_ = diag.Payload{At: *new(time.Duration)}
	_ = diag.Payload{Len: *new(uint8)}
	_ = diag.Payload{Data: *new([8]byte)}
	_ diag.Precharge
	_ = diag.Precharge{Start: *new(time.Duration)}
	_ = diag.Precharge{Duration: *new(time.Duration)}
	_ = diag.Precharge{Outcome: *new(string)}
	_ = diag.Precharge{Measured: *new(bool)}
	_ = diag.Precharge{PackVoltage: *new(float64)}
	_ = diag.Precharge{PeakVoltage: *new(float64)}
	_ = diag.Precharge{Ratio: *new(float64)}
	_ = diag.Precharge{Tau: *new(float64)}
	_ = diag.Precharge{Curve: *new([]diag.Sample)}
	_ = diag.Precharge{Fast: *new([]diag.Sample)}
	_ = diag.Precharge{Slow: *new([]diag.Sample)}
	_ = diag.Precharge{Steps: *new([]diag.Step)}
	_ map[diag.Reading]bool
	_                            = diag.Reading{Name: *new(string)}
	_                            = diag.Reading{Label: *new(string)}
	_                            = diag.Reading{Value: *new(diag.Value)}
	_                            = diag.Reading{Unit: *new(string)}
	_                            = diag.Reading{State: *new(diag.State)}
	_                            = diag.Reading{At: *new(time.Duration)}
	_                            = diag.Reading{Error: *new(float64)}
	_                            = diag.Reading{AtLeast: *new(bool)}
	_                            = diag.Reading{AtMost: *new(bool)}
	_                            = diag.Reading{Low: *new(float64)}
	_                            = diag.Reading{High: *new(float64)}
	_ func(words ...string) bool = value[diag.Reading]().Is
	_ func() string              = value[diag.Reading]().String
	_ diag.Basis                 = diag.Reported
	_                            = map[bool]int{false: 0, diag.Reported == "reported": 1}
	_ map[diag.Sample]bool
	_ = diag.Sample{At: *new(time.Duration)}
	_ = diag.Sample{Value: *new(float64)}
	_ map[diag.Severity]bool
	_ = diag.Severity(*new(string))
	_ diag.Snapshot
	_                                 = diag.Snapshot{At: *new(time.Duration)}
	_                                 = diag.Snapshot{Untimed: *new(bool)}
	_                                 = diag.Snapshot{Frames: *new(int)}
	_                                 = diag.Snapshot{Dropped: *new(int)}
	_                                 = diag.Snapshot{Errors: *new(int)}
	_                                 = diag.Snapshot{Lost: *new(int)}
	_                                 = diag.Snapshot{Profile: *new(*profile.Profile)}
	_                                 = diag.Snapshot{Monitor: *new(*profile.Profile)}
	_                                 = diag.Snapshot{Recognised: *new(bool)}
	_                                 = diag.Snapshot{Bus: *new(uint16)}
	_                                 = diag.Snapshot{Limits: *new(profile.Limits)}
	_                                 = diag.Snapshot{Relaxed: *new([]string)}
	_                                 = diag.Snapshot{Verdict: *new(diag.Verdict)}
	_                                 = diag.Snapshot{Checks: *new([]diag.Check)}
	_                                 = diag.Snapshot{Readings: *new([]diag.Reading)}
	_                                 = diag.Snapshot{Bricks: *new([]diag.Reading)}
	_                                 = diag.Snapshot{Findings: *new([]diag.Finding)}
	_                                 = diag.Snapshot{Alerts: *new([]string)}
	_                                 = diag.Snapshot{Loop: *new(diag.Loop)}
	_                                 = diag.Snapshot{Leak: *new(diag.Leak)}
	_                                 = diag.Snapshot{Precharges: *new([]diag.Precharge)}
	_                                 = diag.Snapshot{Events: *new([]diag.Event)}
	_                                 = diag.Snapshot{PrechargesOmitted: *new(int)}
	_                                 = diag.Snapshot{EventsOmitted: *new(int)}
	_                                 = diag.Snapshot{Traces: *new(map[string][]diag.Sample)}
	_                                 = diag.Snapshot{Messages: *new([]diag.Message)}
	_ func(code string) *diag.Finding = new(diag.Snapshot).Finding
	_ func(name string) diag.Reading  = new(diag.Snapshot).Reading
	_ map[diag.Span]bool
	_            = diag.Span{From: *new(time.Duration)}
	_            = diag.Span{To: *new(time.Duration)}
	_ diag.State = diag.Stale
	_            = map[bool]int{false: 0, diag.Stale == "stale": 1}
	_ map[diag.State]bool
	_ = diag.State(*new(string))
	_ map[diag.Step]bool
	_              = diag.Step{At: *new(time.Duration)}
	_              = diag.Step{Reading: *new(string)}
	_              = diag.Step{Word: *new(string)}
	_ diag.Verdict = diag.Unknown
	_              = map[bool]int{false: 0, diag.Unknown == "unknown": 1}
	_ diag.State   = diag.Unreported
	_              = map[bool]int{false: 0, diag.Unreported == "unreported": 1}
	_ diag.State   = diag.Unseen
	_              = map[bool]int{false: 0, diag.Unseen == "unseen": 1}
	_ diag.State   = diag.Valid
	_              = map[bool]int{false: 0, diag.Valid == "valid": 1}
	_ map[diag.Value]bool
	_ = diag.Value{Number: *new(float64)}
	_ = diag.Value{Word: *new(string)}
	_ map[diag.Verdict]bool
	_               = diag.Verdict(*new(string))
	_ diag.Verdict  = diag.Warn
	_               = map[bool]int{false: 0, diag.Warn == "warning": 1}
	_ diag.Severity = diag.Warning
	_               = map[bool]int{false: 0, diag.Warning == "warning": 1}
)
