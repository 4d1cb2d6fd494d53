// Package scan asks a car through its OBD socket who it is, what trouble codes it holds and how it reads. It only
// asks: the engine takes every result from the passing frames, as it would from a recording of them.
package scan

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/diag/profile"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

// Times by the bus's clock, and a speed, all our own.
const (
	// listenFirst is enough to hear another tester, which keeps its session alive every 2 s.
	listenFirst = 2500 * time.Millisecond
	// recogniseLimit is how long a bus with broadcasts has to show its vehicle before anything is sent on it.
	recogniseLimit = 5 * time.Second
	// Watch is how long to read again after the first round: the rules take up to 5 s to be sure of a fault.
	Watch = 6 * time.Second
	// idleStep is the longest wait between two looks at what is due.
	idleStep    = 250 * time.Millisecond
	movingSpeed = 0.5 // km/h
)

// Scanner is one talk with one car.
type Scanner struct {
	*Line
	// Notes are what the user must know of how it went, a sentence each without its stop.
	Notes []string
	// Whole is set once everything has been asked once.
	Whole bool

	say     func(string)
	profile *profile.Profile
	// due has when each read is next made, and answered those that have had a reply.
	due      map[Read]time.Duration
	answered map[Read]bool
	// mute holds the addresses whose last read met silence. If one has never answered, its other reads are left out.
	mute map[Address]bool
}

// New returns a scanner that tells its progress to say. It sends nothing.
func New(car Car, writer can.Writer, say func(string)) *Scanner {
	return &Scanner{
		Line: newLine(car, writer), say: say,
		due: map[Read]time.Duration{}, answered: map[Read]bool{}, mute: map[Address]bool{},
	}
}

func (s *Scanner) note(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(s.Notes, text) {
		s.Notes = append(s.Notes, text)
	}
}

// Broadcasts reports whether a scan ended as the vehicle has no ECU to ask.
func Broadcasts(err error) bool { return errors.Is(err, errBroadcasts) }

// known reports whether the traffic has shown the vehicle's model.
func known(s view.Snapshot) bool {
	return s.Recognised && !s.Profile.Monitor && !s.Profile.Model().Fallback
}

// Run is a whole scan, which goes on reading for a time after its first round.
func (s *Scanner) Run(ctx context.Context, watch time.Duration) error {
	earlier := s.Snapshot().VIN
	if err := s.listen(ctx); err != nil {
		return err
	}
	if err := s.identify(ctx); err != nil {
		return err
	}
	if err := s.readSupply(ctx); err != nil {
		return err
	}
	if _, err := s.Codes(ctx); err != nil {
		return err
	}
	if err := s.sameCar(ctx, earlier); err != nil {
		return err
	}
	s.say("Reading the battery")
	if err := s.round(ctx, s.reads()); err != nil {
		return err
	}
	s.Whole = true
	s.say("Watching the readings")
	err := s.Poll(ctx, watch)
	// Cells that are far apart count only once they have stayed so, and they are read seldom.
	if now := s.Snapshot(); err == nil && len(now.Bricks) > 0 && now.Check(vocab.CheckBattery).Result == diag.Unknown {
		err = s.Poll(ctx, Watch)
	}
	return err
}

// sameCar is for a vehicle that was known before the scan, which may since have gone to sleep or be another.
func (s *Scanner) sameCar(ctx context.Context, earlierVIN string) error {
	broadcast := func(m diag.Message) bool { return len(m.Layouts) > 0 }
	if len(s.alive) == 0 && !slices.ContainsFunc(s.Snapshot().Messages, broadcast) {
		return errNoAnswer
	}
	if earlierVIN == "" {
		return nil
	}
	err := s.RenewVIN(ctx)
	if vin := s.Snapshot().VIN; err == nil && vin != earlierVIN {
		return Stop("the VIN was " + earlierVIN + " and is now " + vin + ", so two cars are mixed: start hvdiag again")
	}
	return err
}

func (s *Scanner) listen(ctx context.Context) error {
	s.say("Listening. Unlock the car and switch it on: a locked one may sound its alarm")
	if err := s.Wait(ctx, listenFirst-s.Snapshot().At); err != nil {
		return err
	}
	now := s.Snapshot()
	for ; now.Frames > 0 && !known(now) && now.At < recogniseLimit; now = s.Snapshot() {
		if err := s.Wait(ctx, idleStep); err != nil {
			return err
		}
	}
	if now.Recognised {
		s.busNumber = now.Bus
	}
	return nil
}

func (s *Scanner) reads() []Read { return Reads(s.profile, s.busNumber) }

// readSupply comes early, so that a flat 12 V battery is spared the rest.
func (s *Scanner) readSupply(ctx context.Context) error {
	if _, ok := s.Snapshot().Number(vocab.LVVoltage); ok {
		return nil
	}
	var reads []Read
	for _, r := range s.profile.Model().RequestsFor(vocab.LVVoltage) {
		reads = appendReads(reads, Targets(s.profile, s.busNumber), r.ECU, r.Request, r.Every)
	}
	return s.round(ctx, reads)
}

func (s *Scanner) round(ctx context.Context, reads []Read) error {
	for _, r := range reads {
		if err := s.read(ctx, r); err != nil {
			return err
		}
	}
	return nil
}

// read makes one read. One that has never had a reply is not made again.
func (s *Scanner) read(ctx context.Context, r Read) error {
	if s.mute[r.Address] && !s.alive[r.Address] {
		return nil
	}
	start := s.bus.Now()
	answers, err := s.ask(ctx, r.Address, []byte(r.Request))
	if s.answered[r] = s.answered[r] || slices.ContainsFunc(answers, positive); s.answered[r] {
		s.due[r] = start + r.Every
	}
	s.mute[r.Address] = len(answers) == 0
	return err
}

// Poll makes each read as it comes due, for a time.
func (s *Scanner) Poll(ctx context.Context, d time.Duration) error {
	reads := slices.DeleteFunc(s.reads(), func(r Read) bool { return !s.answered[r] })
	if len(reads) == 0 {
		return s.Wait(ctx, min(d, Watch))
	}
	for start := s.bus.Now(); s.bus.Now()-start < d; {
		next := slices.MinFunc(reads, func(a, b Read) int { return cmp.Compare(s.due[a], s.due[b]) })
		err := s.Wait(ctx, min(s.due[next]-s.bus.Now(), idleStep))
		if err == nil && s.due[next] <= s.bus.Now() {
			err = s.read(ctx, next)
			s.noteMotion()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// noteMotion does not stop the scan: a read changes nothing, and some faults show only in a drive.
func (s *Scanner) noteMotion() {
	if speed, ok := s.Snapshot().Number(vocab.VehicleSpeed); ok && math.Abs(speed) >= movingSpeed {
		s.note("the car was moving, and replies come one after another, so readings may not fit each other: " +
			"scan again while it stands, and never work hvdiag while you drive")
	}
}
