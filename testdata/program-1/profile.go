package main

import (
	"iter"
	"time"

	"hvdiag/can/dbc"
	"hvdiag/diag/circuit"
	"hvdiag/diag/profile"
)

var (
	_ func() ([]*profile.Profile, error) = profile.BuiltIn
	_ map[profile.Circuit]bool
	_                       = profile.Circuit{Precharge: *new(string)}
	_                       = profile.Circuit{PrechargeTau: *new(float64)}
	_                       = profile.Circuit{PrechargeResistance: *new(float64)}
	_                       = profile.Circuit{BridgeSwitched: *new(float64)}
	_                       = profile.Circuit{BridgeFixed: *new(float64)}
	_                       = profile.Circuit{PulseLimit: *new(float64)}
	_                       = profile.Circuit{PulseSample: *new(float64)}
	_                       = profile.Circuit{IsolationCycle: *new(float64)}
	_                       = profile.Circuit{DividerTop: *new(float64)}
	_                       = profile.Circuit{DividerBottom: *new(float64)}
	_                       = profile.Circuit{NominalVoltage: *new(float64)}
	_                       = profile.Circuit{Consumption: *new(float64)}
	_ func() profile.Limits = profile.DefaultLimits
	_ map[profile.Limits]bool
	_                                                         = profile.Limits{HVILCurrent: *new(float64)}
	_                                                         = profile.Limits{HVILNode: *new(float64)}
	_                                                         = profile.Limits{HVILTolerance: *new(float64)}
	_                                                         = profile.Limits{HVILOpen: *new(float64)}
	_                                                         = profile.Limits{DischargedVoltage: *new(float64)}
	_                                                         = profile.Limits{DischargeTime: *new(float64)}
	_                                                         = profile.Limits{IsolationLow: *new(float64)}
	_                                                         = profile.Limits{IsolationDegraded: *new(float64)}
	_                                                         = profile.Limits{PoleRatio: *new(float64)}
	_                                                         = profile.Limits{TouchEnergy: *new(float64)}
	_                                                         = profile.Limits{PrechargeDone: *new(float64)}
	_                                                         = profile.Limits{PrechargeRise: *new(float64)}
	_                                                         = profile.Limits{PrechargeEarly: *new(float64)}
	_                                                         = profile.Limits{PrechargeSpread: *new(float64)}
	_                                                         = profile.Limits{BoostTime: *new(float64)}
	_                                                         = profile.Limits{PrechargeAttempts: *new(float64)}
	_                                                         = profile.Limits{WeldRatio: *new(float64)}
	_                                                         = profile.Limits{WeldTime: *new(float64)}
	_                                                         = profile.Limits{StuckRatio: *new(float64)}
	_                                                         = profile.Limits{OpenCurrent: *new(float64)}
	_                                                         = profile.Limits{BrickMax: *new(float64)}
	_                                                         = profile.Limits{BrickMin: *new(float64)}
	_                                                         = profile.Limits{Imbalance: *new(float64)}
	_                                                         = profile.Limits{RestCurrent: *new(float64)}
	_                                                         = profile.Limits{Temperature: *new(float64)}
	_                                                         = profile.Limits{BleedDrop: *new(float64)}
	_                                                         = profile.Limits{MaxCurrent: *new(float64)}
	_                                                         = profile.Limits{LVMin: *new(float64)}
	_ func() iter.Seq2[string, float64]                       = new(profile.Limits).All
	_ func() circuit.Loop                                     = new(profile.Limits).Loop
	_ func(name string, to float64) (relaxed bool, err error) = new(profile.Limits).Set
	_ func(nameOrPath string) (*profile.Profile, error)       = profile.Load
	_ func() []string                                         = profile.Names
	_ map[profile.Poll]bool
	_ = profile.Poll{Request: *new(uint32)}
	_ = profile.Poll{Response: *new(uint32)}
	_ = profile.Poll{Identifier: *new(uint16)}
	_ = profile.Poll{Every: *new(time.Duration)}
	_ profile.Profile
	_                                   = profile.Profile{Name: *new(string)}
	_                                   = profile.Profile{Title: *new(string)}
	_                                   = profile.Profile{Monitor: *new(bool)}
	_                                   = profile.Profile{Limits: *new(profile.Limits)}
	_                                   = profile.Profile{Circuit: *new(profile.Circuit)}
	_                                   = profile.Profile{Messages: *new([]*dbc.Message)}
	_                                   = profile.Profile{Polls: *new([]profile.Poll)}
	_                                   = profile.Profile{Bindings: *new([]byte)}
	_                                   = profile.Profile{Warnings: *new([]string)}
	_ func(part string) bool            = new(profile.Profile).Has
	_ func(name string) *dbc.Message    = new(profile.Profile).Message
	_                                   = new(profile.Profile).Model
	_ func() []string                   = new(profile.Profile).Readings
	_ func(name string) bool            = new(profile.Profile).Reports
	_ func(name string) []string        = new(profile.Profile).Signals
	_ func(name string) ([]byte, error) = profile.Text
)
