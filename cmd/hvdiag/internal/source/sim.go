package source

import (
	"slices"
	"strings"

	"hvdiag/cmd/hvdiag/internal/settings"
	"hvdiag/internal/sim"
)

const simPrefix = "sim:"

func (s *Source) openSim(cfg *settings.Settings, o Options) error {
	scenario, err := sim.Load(strings.TrimPrefix(s.Name, simPrefix))
	if err != nil {
		return err
	}
	options := sim.Options{Endless: o.Endless || cfg.Duration > 0, RealTime: o.RealTime}
	if s.Car, err = sim.New(scenario, options); err != nil {
		return err
	}
	if s.Reader = s.Car; o.Transmit {
		s.Writer = s.Car
	}
	return nil
}

func isScenario(name string) bool {
	return slices.ContainsFunc(sim.All(), func(s *sim.Scenario) bool { return s.Name == name })
}
