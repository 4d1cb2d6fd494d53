package scan

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/can/isotp"
	"hvdiag/can/uds"
	"hvdiag/diag"
	"hvdiag/internal/si"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

// Times by the bus's clock, and counts, all our own.
const (
	replyWait = time.Second            // P2 is 50 ms, and an adapter on Wi-Fi adds far more
	groupWait = 400 * time.Millisecond // of silence, after which every ECU of a group has had its say
	// requestLimit ends a request to which the ECU says "pending" again and again.
	requestLimit = 10 * time.Second
	// testerMemory is how long a frame shows that its id is in use: a session's lifetime.
	testerMemory = 5 * time.Second
	// After so many silences in a row, the car is asked again what it last answered.
	silencesAllowed = 2
	// After so many replies that were pending and never came, an ECU is left alone.
	stallsAllowed = 2
)

// SwitchOn is the advice for a car that does not answer.
const SwitchOn = "unlock the car and switch it on"

// readingServices are all that a Line asks with: OBD's readings, codes and VIN, and KWP's and UDS's codes and reads.
var readingServices = []byte{0x01, 0x03, 0x07, 0x09, 0x0A, 0x13, 0x18, 0x19, 0x21, 0x22}

// Car is a bus whose frames feed an engine.
type Car interface {
	can.Reader
	Snapshot() *diag.Snapshot
}

// Port is a writer that can show its frames to the readers of the bus, and so to the engine and the recording.
type Port interface {
	Echo(*can.Frame)
	// Bus is the one that the user chose, where the adapter has several.
	Bus() uint16
}

// Stop is a reason to send nothing more. Its text says what to do.
type Stop string

func (s Stop) Error() string { return string(s) }

// Rival is the error for another tester, which was heard on that id.
type Rival uint32

func (r Rival) Error() string {
	return fmt.Sprintf("another tester is asking the car on %03X, and two at once garble the replies: unplug it",
		uint32(r))
}

// Line carries requests to a car, one at a time. Before each it looks whether it may go on.
type Line struct {
	car    Car
	writer can.Writer
	bus    *isotp.Bus
	// busNumber is that of the frames, where the adapter has several buses.
	busNumber uint16

	// used holds the ids that it has sent on, and rival is set once another tester has been heard.
	used  map[uint32]bool
	rival error
	// limit is when the request under way is given up, or 0.
	limit time.Duration
	// alive holds the addresses that have answered, even with a refusal, and dead those that are not worth asking.
	alive, dead map[Address]bool
	// stalls counts each one's replies that were pending and never came.
	stalls map[Address]int
	// last was the latest request to get its reply, and silences counts those since that got none.
	last     *Read
	silences int
}

func newLine(car Car, writer can.Writer) *Line {
	l := &Line{
		car: car, writer: writer, used: map[uint32]bool{},
		alive: map[Address]bool{}, dead: map[Address]bool{}, stalls: map[Address]int{},
	}
	if port, ok := writer.(Port); ok {
		l.busNumber = port.Bus()
	}
	l.bus = isotp.NewBus(wire{l}, wire{l})
	return l
}

// wire stands between a line and its bus.
type wire struct{ *Line }

func (w wire) ReadFrame(f *can.Frame) error {
	err := w.car.ReadFrame(f)
	if err == nil && !f.Is(can.Sent|can.Error) && f.Bus == w.busNumber && (isTesters(f) || w.used[f.ID]) {
		w.rival = Rival(f.ID)
	}
	if w.limit > 0 && f.Time > w.limit && (err == nil || errors.Is(err, can.ErrQuiet)) {
		return uds.ErrPending
	}
	return err
}

func (w wire) WriteFrame(f *can.Frame) error {
	w.used[f.ID] = true
	err := w.writer.WriteFrame(f)
	if port, ok := w.writer.(Port); ok && err == nil {
		port.Echo(f)
	}
	return err
}

func (w wire) Expect(g isotp.Group) { Expect(w.writer, g) }

// Expect tells an adapter that must know, as an ELM327 must, whose replies to wait for.
func Expect(writer can.Writer, g isotp.Group) {
	if adapter, ok := writer.(interface{ Expect(isotp.Group) }); ok {
		adapter.Expect(g)
	}
}

// Snapshot returns the diagnosis as it stands.
func (l *Line) Snapshot() view.Snapshot { return view.Of(l.car.Snapshot()) }

// Wait only listens, for a time.
func (l *Line) Wait(ctx context.Context, d time.Duration) error {
	if err := l.bus.CatchUp(); err != nil {
		return err
	}
	for end := l.bus.Now() + d; l.bus.Now() < end && ctx.Err() == nil; {
		if _, err := l.bus.Next(); err != nil {
			return err
		}
	}
	return context.Cause(ctx)
}

// othersUse returns the id, among those that match, on which someone else has sent of late.
func (l *Line) othersUse(s view.Snapshot, matches func(*can.Frame) bool) (id uint32, found bool) {
	for i := range s.Messages {
		f := &s.Messages[i].Last
		if matches(f) && f.Bus == l.busNumber && !f.Is(can.Sent|can.Error) && s.At-f.Time < testerMemory {
			return f.ID, true
		}
	}
	return 0, false
}

func (a Address) carries(f *can.Frame) bool {
	return f.ID == a.Send && f.Is(can.Extended) == a.Extended
}

// objection says why nothing may be sent to an address now.
func (l *Line) objection(to Address) error {
	s := l.Snapshot()
	if id, found := l.othersUse(s, func(f *can.Frame) bool { return isTesters(f) || to.carries(f) }); found {
		return Rival(id)
	}
	if volts, ok := s.Number(vocab.LVVoltage); ok && volts < s.Limits.LVMin {
		return Stop("the 12 V battery is at " + si.Format(volts, "V") + ", and asking keeps the car awake: " +
			"put a charger on it first")
	}
	if known(s) && len(s.Profile.Model().ECUs) == 0 {
		return errBroadcasts
	}
	return l.rival
}

// errBroadcasts means that the vehicle has turned out to be one that is not asked.
var errBroadcasts = errors.New("this vehicle has no ECU to ask")

// Send sends one request of any service, once, and returns what each ECU answered: nothing, if none did.
// An error means that the talk cannot go on.
func (l *Line) Send(ctx context.Context, to Address, request []byte) (answers []uds.Answer, err error) {
	if err := l.bus.CatchUp(); err != nil {
		return nil, err
	}
	if err := l.objection(to); err != nil {
		return nil, err
	}
	l.limit = l.bus.Now() + requestLimit
	defer func() { l.limit = 0 }()
	if to.Vary != 0 {
		answers, err = uds.RequestAll(ctx, l.bus, to.Group(), request, groupWait)
		if errors.Is(err, uds.ErrPending) {
			err = nil
		}
	} else {
		answers, err = l.sendOne(ctx, to.Config, request)
	}
	if errors.Is(err, isotp.ErrNotSent) {
		err = Stop(fmt.Sprintf("the adapter %v: check its wiring, and %s", err, SwitchOn))
	}
	return answers, err
}

func (l *Line) sendOne(ctx context.Context, link isotp.Config, request []byte) ([]uds.Answer, error) {
	client := uds.NewClient(l.bus, link)
	client.Wait = replyWait
	reply, err := client.Request(ctx, request)
	_, refused := errors.AsType[*uds.Refusal](err)
	switch {
	case errors.Is(err, isotp.ErrSilent):
		return nil, nil
	case err == nil, refused, errors.Is(err, uds.ErrPending), garbled(err):
		return []uds.Answer{{Link: link, Reply: reply, Err: err}}, nil
	}
	return nil, err
}

func garbled(err error) bool {
	return errors.Is(err, isotp.ErrSequence) || errors.Is(err, isotp.ErrTimeout) || errors.Is(err, isotp.ErrOverflow)
}

// busy is the refusal that asks for the request again.
const busy = 0x21

// worthRepeating reports whether an ECU may do better at a second try.
func worthRepeating(a uds.Answer) bool {
	refusal, refused := errors.AsType[*uds.Refusal](a.Err)
	return garbled(a.Err) || refused && refusal.Code == busy
}

func positive(a uds.Answer) bool { return a.Err == nil }

// ask is Send for a request that only reads, which may be repeated. It notices a car that has stopped answering.
func (l *Line) ask(ctx context.Context, to Address, request []byte) ([]uds.Answer, error) {
	if !slices.Contains(readingServices, request[0]) {
		return nil, fmt.Errorf("% X is no read, and a scan sends nothing else", request)
	}
	if l.dead[to] {
		return nil, nil
	}
	answers, err := l.Send(ctx, to, request)
	if err == nil && slices.ContainsFunc(answers, worthRepeating) {
		answers, err = l.Send(ctx, to, request)
	}
	switch {
	case err != nil:
		return nil, err
	case len(answers) == 0:
		return nil, l.noteSilence(ctx)
	case slices.ContainsFunc(answers, positive):
		l.last = &Read{Address: to, Request: string(request)}
	case errors.Is(answers[0].Err, uds.ErrPending): // each further request would take as long
		l.stalls[to]++
		l.dead[to] = l.stalls[to] >= stallsAllowed
	}
	l.alive[to], l.silences = true, 0
	return answers, nil
}

// noteSilence tells an ECU that is absent, or ignores a request, from a car that has gone to sleep.
func (l *Line) noteSilence(ctx context.Context) error {
	if l.silences++; l.last == nil || l.silences < silencesAllowed {
		return nil
	}
	for range silencesAllowed {
		if answers, err := l.Send(ctx, l.last.Address, []byte(l.last.Request)); err != nil || len(answers) > 0 {
			l.silences = 0
			return err
		}
	}
	return Stop("the car has stopped answering, and may have gone to sleep: " + SwitchOn)
}
