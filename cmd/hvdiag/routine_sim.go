package main

import (
	"context"
	"errors"

	"hvdiag/can"
	"hvdiag/cmd/hvdiag/internal/source"
	"hvdiag/internal/sim"
	"hvdiag/routines"
)

func routineSimulatorBindings() (*routines.Bindings, error) {
	return routines.ParseBindings("the simulator's bindings", sim.Bindings())
}

func routineSimulatorKey(_ context.Context, level byte, seed []byte) ([]byte, error) {
	return sim.Key(level, seed), nil
}

// routineWarmUp runs a simulated car to its scenario's end, where it has its fault.
func routineWarmUp(ctx context.Context, src *source.Source, monitor routines.Monitor) error {
	if src.Kind != source.Sim {
		return nil
	}
	scenario, err := sim.Load(simName(src.Name))
	if err != nil {
		return err
	}
	var f can.Frame
	for f.Time < scenario.Duration && ctx.Err() == nil {
		if err := monitor.ReadFrame(&f); err != nil && !errors.Is(err, can.ErrQuiet) {
			return err
		}
	}
	return nil
}
