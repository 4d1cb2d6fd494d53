package scan

import (
	"context"
	"fmt"
	"slices"

	"hvdiag/can/isotp"
	"hvdiag/diag/profile"
)

// triesPerProfile is how many of a profile's reads are spent on finding out whether the car is that one. Ours.
const triesPerProfile = 2

const errNoAnswer = Stop("no ECU answered: " + SwitchOn + ", and check the adapter and its bit rate")

// The standard requests: the VIN, by OBD and by UDS, and the list of readings, which every OBD ECU must answer.
var (
	obdVIN    = []byte{0x09, 0x02}
	udsVIN    = []byte{0x22, 0xF1, 0x90}
	supported = []byte{0x01, 0x00}
)

// identify settles which profile the rest of the scan follows. The engine decides that, from the replies.
func (s *Scanner) identify(ctx context.Context) error {
	now := s.Snapshot()
	candidates, err := profile.BuiltIn()
	if err != nil {
		return err
	}
	vehicle := now.Profile != nil && !now.Profile.Monitor
	// Only the user's choice gives a profile that the traffic has not shown.
	named := vehicle && !now.Recognised && (!now.Profile.Model().Fallback || now.Frames == 0)
	if named || known(now) {
		if candidates = []*profile.Profile{now.Profile}; len(now.Profile.Model().ECUs) == 0 {
			return errBroadcasts
		}
	}
	if err := s.search(ctx, candidates, named); err != nil {
		return err
	}
	woken, err := s.woken(ctx)
	if woken && err == nil {
		err = s.search(ctx, candidates, named)
	}
	if err != nil {
		return err
	}
	return s.settle(ctx, named)
}

// woken reports whether a car that gave no VIN answers better now: the first requests may have woken its gateway.
func (s *Scanner) woken(ctx context.Context) (bool, error) {
	if now := s.Snapshot(); known(now) || now.VIN != "" {
		return false, nil
	}
	silent := len(s.alive) == 0
	err := s.askAll(ctx, obdVIN)
	if err == nil && len(s.alive) == 0 {
		err = s.askAll(ctx, supported)
	}
	return s.Snapshot().VIN != "" || silent && len(s.alive) > 0, err
}

func (s *Scanner) search(ctx context.Context, candidates []*profile.Profile, named bool) error {
	s.say("Asking for the VIN")
	if err := s.askAll(ctx, obdVIN); err != nil {
		return err
	}
	for _, p := range candidates {
		if err := s.askVIN(ctx, p, nil); err != nil {
			return err
		}
	}
	vin := s.Snapshot().VIN
	s.say("Finding out which model this is")
	// The make's own come first. The VIN may be a donor's, or from a plant that no list has, so the others are tried
	// too; but a reply of the right length is then not proof enough.
	asked := map[Read]bool{}
	for _, own := range []bool{true, false} {
		for _, p := range candidates {
			identity := &p.Model().Identity
			if identity.Fits(vin) != own || identity.Excludes(vin) {
				continue
			}
			if err := s.try(ctx, p, !own && vin != "" && !named, asked); err != nil {
				return err
			}
		}
	}
	return nil
}

// askAll asks every ECU that follows OBD, with ids of 11 bits and then of 29, until the VIN is known.
func (s *Scanner) askAll(ctx context.Context, request []byte) error {
	for _, extended := range []bool{false, true} {
		g := isotp.OBD(extended)
		if g.Bus = s.busNumber; s.Snapshot().VIN != "" {
			break
		}
		if _, err := s.ask(ctx, Address{g.Config, g.Vary}, request); err != nil {
			return err
		}
	}
	return nil
}

// askVIN asks a profile's ECUs one by one, until it is known: with the request given, or else each with its own.
func (s *Scanner) askVIN(ctx context.Context, p *profile.Profile, request []byte) error {
	for _, t := range Targets(p, s.busNumber) {
		if request != nil {
			t.vin = request
		}
		if t.vin == nil || t.Vary != 0 || request != nil && !s.alive[t.Address] || s.Snapshot().VIN != "" {
			continue
		}
		if err := s.probe(ctx, t.Address, t.vin); err != nil {
			return err
		}
	}
	return nil
}

// try makes the reads that can show the car to be of a profile.
func (s *Scanner) try(ctx context.Context, p *profile.Profile, byContent bool, asked map[Read]bool) error {
	var reads []Read
	telltales := p.Model().Telltales(byContent)
	for _, r := range telltales[:min(len(telltales), triesPerProfile)] {
		reads = appendReads(reads, Targets(p, s.busNumber), r.ECU, r.Request, 0)
	}
	unanswered := map[Address]bool{}
	for _, r := range reads {
		if known(s.Snapshot()) || asked[r] || unanswered[r.Address] {
			continue
		}
		if err := s.probe(ctx, r.Address, []byte(r.Request)); err != nil {
			return err
		}
		asked[r], unanswered[r.Address] = true, !s.alive[r.Address]
	}
	return nil
}

// probe asks an address that this car may not have. An id that the car itself sends on is left alone.
func (s *Scanner) probe(ctx context.Context, to Address, request []byte) error {
	if _, taken := s.othersUse(s.Snapshot(), to.carries); taken {
		return nil
	}
	_, err := s.ask(ctx, to, request)
	return err
}

// settle takes the engine's word for the vehicle, unless the user has named one that the car contradicts.
func (s *Scanner) settle(ctx context.Context, named bool) error {
	now := s.Snapshot()
	if len(s.alive) == 0 && !known(now) {
		return errNoAnswer
	}
	if s.profile = now.Profile; s.profile == nil || s.profile.Monitor {
		s.profile, _ = profile.Load(fallbackProfile) // it is built in, and all of those have loaded
	}
	model := s.profile.Model()
	unproved := !known(now) && len(model.Telltales(false)) > 0
	if named && (model.Identity.Excludes(now.VIN) || unproved && len(now.Readings) == 0) {
		return Stop(fmt.Sprintf("the car does not answer as the profile %s says, and would be misread by it: "+
			"name no profile, and it is detected", s.profile.Name))
	}
	if named && unproved {
		s.note("the car's replies do not confirm the profile %s, so its readings may be wrong", s.profile.Name)
	}
	if err := s.askVIN(ctx, s.profile, udsVIN); err != nil {
		return err
	}
	switch vin := s.Snapshot().VIN; {
	case vin == "":
		s.say(s.profile.Title + ", with no VIN")
	case len(model.Identity.Prefixes) > 0 && !model.Identity.Fits(vin):
		s.note("the VIN is not one that hvdiag knows for this make: " +
			"if it is not the car's, a part has come from another")
		fallthrough
	default:
		s.say(s.profile.Title + ", VIN " + vin)
	}
	s.dropAbsent()
	return nil
}

// fallbackProfile has the standard requests.
const fallbackProfile = "generic-obd"

// dropAbsent leaves out the other addresses of an ECU that has answered at one.
func (s *Scanner) dropAbsent() {
	targets := Targets(s.profile, s.busNumber)
	for _, t := range targets {
		elsewhere := func(other Target) bool { return other.Name == t.Name && s.alive[other.Address] }
		if t.Vary == 0 && !s.alive[t.Address] && slices.ContainsFunc(targets, elsewhere) {
			s.dead[t.Address] = true
		}
	}
}
