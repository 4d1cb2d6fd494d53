package routines

import (
	"context"
	"fmt"
	"strings"

	"hvdiag/routines/internal/binding"
)

// The simulator's identifiers are made up, and may mean anything to a real ECU. So bindings that are marked as the
// simulator's send no key, and nothing that acts, to an ECU that has not shown a seed of the simulator's.

// simulatorLevel is the security level that the simulator has.
const simulatorLevel = 0x05

// In the first release every simulated car had one identity, which is no VIN. Now each has a VIN that begins alike.
const releasedIdentity, simulatedVIN = "SIMULATED00000001", "0HVTEST"

// sameVehicle compares two identities. What is stored under the released one is of any simulated car, as it was then.
func sameVehicle(a, b string) bool {
	return a == b || a == releasedIdentity && strings.HasPrefix(b, simulatedVIN) ||
		b == releasedIdentity && strings.HasPrefix(a, simulatedVIN)
}

// checkSeed notes a seed of the simulator's, and refuses any other where the bindings are for the simulator.
func (d *dialogue) checkSeed(s *session, seed []byte) error {
	s.simulated = binding.IsSimulatorSeed(seed)
	if file := d.run.binding.File; file.OnlyForSimulator() && !s.simulated {
		return fmt.Errorf("%s is for the simulator, and this ECU is not simulated: "+
			"give bindings that are for this vehicle", file.Name)
	}
	return nil
}

// unlock sends seed and key. An ECU that is unlocked already sends a seed of zeros, which does not show whether it is
// simulated; where that matters, its session is ended, so that it locks and sends a true seed.
func (d *dialogue) unlock(ctx context.Context, s *session, level byte) error {
	key := func(seed []byte) ([]byte, error) {
		if err := d.checkSeed(s, seed); err != nil {
			return nil, err
		}
		return d.key(ctx, level, seed)
	}
	if err := s.client.Unlock(ctx, level, key); err != nil || s.simulated || !d.run.binding.File.OnlyForSimulator() {
		return err
	}
	for _, request := range [][]byte{binding.EndSession(), s.opening} {
		if request == nil {
			continue
		}
		if _, err := s.client.Request(ctx, request); err != nil {
			return err
		}
	}
	if err := s.client.Unlock(ctx, level, key); err != nil || s.simulated {
		return err
	}
	return d.checkSeed(s, nil)
}

// checkSimulated asks for a seed before a step that acts, if the simulator's bindings have not asked for one yet.
func (d *dialogue) checkSimulated(ctx context.Context, s *session, step binding.Step) error {
	if !d.run.binding.File.OnlyForSimulator() || s.simulated || step.Effect() != binding.Acts {
		return nil
	}
	reply, err := s.client.Request(ctx, binding.AskSeed(simulatorLevel))
	if err != nil {
		return err
	}
	return d.checkSeed(s, reply[2:])
}
