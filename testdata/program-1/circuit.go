package main

import (
	"hvdiag/diag/circuit"
)

var (
	_ func(from float64, target float64, tau float64, seconds float64) float64 = circuit.Approach
	_ map[circuit.Bridge]bool
	_                                                                           = circuit.Bridge{Reference: *new(float64)}
	_ func(pack float64, high float64, low float64) circuit.Poles               = value[circuit.Bridge]().Solve
	_ func(pack float64, rest float64, switched float64) circuit.Poles          = value[circuit.Bridge]().SolveOne
	_ func(p circuit.Poles) float64                                             = value[circuit.Bridge]().Source
	_ func(volts float64, top float64, bottom float64) float64                  = circuit.Divided
	_ func(expected float64, readings [4]float64) (first string, second string) = circuit.DividerTest
	_ func(pack float64, link float64, resistor float64) float64                = circuit.Load
	_ map[circuit.Loop]bool
	_                                                                                             = circuit.Loop{Current: *new(float64)}
	_                                                                                             = circuit.Loop{Node: *new(float64)}
	_                                                                                             = circuit.Loop{Tolerance: *new(float64)}
	_                                                                                             = circuit.Loop{Open: *new(float64)}
	_                                                                                             = circuit.Loop{Nodes: *new(int)}
	_ func(out circuit.Probe, internal circuit.Probe, lid circuit.Probe, in circuit.Probe) string = value[circuit.Loop]().Classify
	_ func(top float64, in float64) float64                                                       = value[circuit.Loop]().Excess
	_ func(nodes int, step float64) (low float64, high float64)                                   = value[circuit.Loop]().Expected
	_ func() int                                                                                  = value[circuit.Loop]().MostNodes
	_ func(volts float64) int                                                                     = value[circuit.Loop]().NodesFor
	_ func(pack float64) float64                                                                  = circuit.MaxYCapacitance
	_ func(ohms ...float64) float64                                                               = circuit.Parallel
	_ map[circuit.Poles]bool
	_                = circuit.Poles{Positive: *new(float64)}
	_                = circuit.Poles{Negative: *new(float64)}
	_ func() float64 = value[circuit.Poles]().Total
	_ map[circuit.Precharge]bool
	_                = circuit.Precharge{Voltage: *new(float64)}
	_                = circuit.Precharge{Resistance: *new(float64)}
	_                = circuit.Precharge{Capacitance: *new(float64)}
	_ func() float64 = value[circuit.Precharge]().Energy
	_ func() float64 = value[circuit.Precharge]().MeanPower
	_ func() float64 = value[circuit.Precharge]().PeakCurrent
	_ func() float64 = value[circuit.Precharge]().PeakPower
	_ func() float64 = value[circuit.Precharge]().Tau
	_ map[circuit.Probe]bool
	_ = circuit.Probe{Volts: *new(float64)}
	_ = circuit.Probe{Step: *new(float64)}
	_ map[circuit.Pulse]bool
	_                                                                                                                                = circuit.Pulse{Limit: *new(float64)}
	_                                                                                                                                = circuit.Pulse{Sample: *new(float64)}
	_                                                                                                                                = circuit.Pulse{Amplitude: *new(float64)}
	_ func(pack float64, high float64, low float64) circuit.Poles                                                                    = value[circuit.Pulse]().Solve
	_ func(p circuit.Poles) float64                                                                                                  = value[circuit.Pulse]().Source
	_ func(high float64, low float64) float64                                                                                        = value[circuit.Pulse]().Total
	_ int                                                                                                                            = circuit.Settling
	_                                                                                                                                = map[bool]int{false: 0, circuit.Settling == 5: 1}
	_ func(volts float64, capacitance float64) (joules float64, amperes float64)                                                     = circuit.Touch
	_ func(solve func(pack float64, high float64, low float64) circuit.Poles, pack float64, high float64, low float64) circuit.Poles = circuit.Uncertainty
	_ func(measured float64, known float64) float64                                                                                  = circuit.Without
)
