package scan

import (
	"context"

	"hvdiag/can/isotp"
)

// RenewVIN asks for the VIN again, where the car has given one: nothing else shows that the adapter has been moved to
// another car of the same model. It follows Run.
func (s *Scanner) RenewVIN(ctx context.Context) error {
	if s.Snapshot().VIN == "" {
		return nil
	}
	var reads []Read
	for _, t := range Targets(s.profile, s.busNumber) {
		if t.Vary != 0 || !s.alive[t.Address] {
			continue
		}
		if t.vin == nil {
			t.vin = udsVIN
		}
		g := isotp.OBD(t.Extended)
		if g.Bus = s.busNumber; reads == nil {
			reads = append(reads, Read{Address: Address{g.Config, g.Vary}, Request: string(obdVIN)})
		}
		reads = append(reads, Read{Address: t.Address, Request: string(t.vin)})
	}
	for _, r := range reads {
		if err := s.probe(ctx, r.Address, []byte(r.Request)); err != nil {
			return err
		}
	}
	return nil
}
