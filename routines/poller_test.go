package routines_test

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/can/isotp"
	"hvdiag/diag"
	"hvdiag/diag/profile"
	"hvdiag/routines"
)

// polledBMS is a Monitor over one ECU that answers reads, whose snapshot a test sets.
type polledBMS struct {
	snapshot diag.Snapshot
	ecu      *isotp.Endpoint
	answer   func(request []byte) []byte
	sent     []string
	replies  int // that went out whole
}

func newPolledBMS() *polledBMS {
	return &polledBMS{
		ecu: isotp.NewEndpoint(isotp.Config{Send: 0x7EC, Receive: 0x7E4, Pad: 0xAA}),
		snapshot: diag.Snapshot{Recognised: true, Profile: &profile.Profile{Polls: []profile.Poll{
			{Request: 0x7E4, Response: 0x7EC, Identifier: 0x0101, Every: time.Second},
			{Request: 0x7E4, Response: 0x7EC, Identifier: 0x0102, Every: 5 * time.Second},
		}}},
		answer: func(request []byte) []byte { return append([]byte{0x62, request[1], request[2]}, make([]byte, 59)...) },
	}
}

func (b *polledBMS) Snapshot() *diag.Snapshot { return new(b.snapshot) }

func (b *polledBMS) ReadFrame(f *can.Frame) error {
	b.snapshot.At += can.QuietAfter
	if ok, _ := b.ecu.Next(b.snapshot.At, f); !ok {
		f.Time = b.snapshot.At
		return can.ErrQuiet
	}
	if !b.ecu.Sending() {
		b.replies++
	}
	return nil
}

func (b *polledBMS) WriteFrame(f *can.Frame) error {
	b.sent = append(b.sent, f.String())
	if request, _ := b.ecu.Feed(f); request != nil && b.answer != nil {
		return b.ecu.Send(b.answer(request))
	}
	return nil
}

func (b *polledBMS) poll(t *testing.T, d time.Duration) {
	t.Helper()
	b.through(t, b, d)
}

func (b *polledBMS) through(t *testing.T, monitor routines.Monitor, d time.Duration) {
	t.Helper()
	poller := routines.NewPoller(monitor, b)
	var f can.Frame
	for b.snapshot.At < d {
		if err := poller.ReadFrame(&f); !errors.Is(err, can.ErrQuiet) {
			must(t, err)
		}
	}
}

func (b *polledBMS) count(frame string) int { return strings.Count(strings.Join(b.sent, " "), frame) }

// The frames are those that a real Kona's BMS is known to answer.
const read0101, read0102, flow = "7E4#0322010100000000", "7E4#0322010200000000", "7E4#3000000000000000"

func TestThePollerSendsOnlyTheProfilesReads(t *testing.T) {
	b := newPolledBMS()
	b.poll(t, 10900*time.Millisecond)
	if b.count(read0101) != 10 || b.count(read0102) != 2 || b.count(flow) != 12 || len(b.sent) != 24 || b.replies != 12 {
		t.Errorf("%d whole replies after %q", b.replies, b.sent)
	}
}

func TestWhenThePollerMaySend(t *testing.T) {
	traffic := func(ids ...uint32) (messages []diag.Message) {
		for _, id := range ids {
			messages = append(messages, diag.Message{Last: can.Frame{ID: id, Time: time.Second}})
		}
		return messages
	}
	for name, c := range map[string]struct {
		set  func(s *diag.Snapshot)
		want bool
	}{
		"no vehicle":               {func(s *diag.Snapshot) { s.Profile, s.Recognised = nil, false }, false},
		"named, on a quiet socket": {func(s *diag.Snapshot) { s.Recognised, s.Messages = false, traffic(0x7EC, 0x7E8, 0x7EA, 0x7EB, 0x100) }, true},
		"named, on another car":    {func(s *diag.Snapshot) { s.Recognised, s.Messages = false, traffic(0x132, 0x20A, 0x212, 0x232) }, false},
		"another tester":           {func(s *diag.Snapshot) { s.Messages = traffic(0x7E4) }, false},
	} {
		b := newPolledBMS()
		c.set(&b.snapshot)
		if b.poll(t, 4*time.Second); len(b.sent) > 0 != c.want {
			t.Errorf("%s: sent %q", name, b.sent)
		}
	}
}

func TestThePollerDoesNotPester(t *testing.T) {
	for name, c := range map[string]struct {
		answer func([]byte) []byte
		most   int
	}{
		"silent":   {nil, 20},
		"refusing": {func([]byte) []byte { return []byte{0x7F, 0x22, 0x31} }, 4},
		"pending":  {func([]byte) []byte { return []byte{0x7F, 0x22, 0x78} }, 4},
	} {
		b := newPolledBMS()
		b.answer = c.answer
		b.poll(t, 20*time.Second)
		if len(b.sent) > c.most || b.count(read0101) < 2 || !slices.Contains(b.sent, read0102) {
			t.Errorf("%s: sent %q", name, b.sent)
		}
	}
}

// A Kona's OBD socket is silent until it is asked.
func TestPolledRepliesBecomeReadings(t *testing.T) {
	kona, err := profile.Load("hyundai-kona")
	must(t, err)
	for _, named := range [][]*profile.Profile{{kona}, nil} {
		b := newPolledBMS()
		usual := b.answer
		b.answer = func(request []byte) []byte {
			if request[2] != 0x01 {
				return []byte{0x7F, 0x22, 0x31}
			}
			reply := usual(request)
			copy(reply[3:], []byte{0xFF, 0xF7, 0xE7, 0xFF})
			reply[60], reply[61] = 0x02, 0xEE // 750 kΩ
			return reply
		}
		engine, err := diag.New(diag.Options{Profiles: named})
		must(t, err)
		monitor := diag.NewMonitor(b, engine)
		b.through(t, monitor, 8*time.Second)
		got := monitor.Snapshot().Reading("isolation.resistance")
		if named == nil && len(b.sent) > 0 || named != nil && (got.State != diag.Valid || got.Number != 750e3) {
			t.Errorf("named %v: isolation is %s after %d frames", named != nil, got, len(b.sent))
		}
	}
}

// polling gives the simulated car a profile that also reads an identifier of its BMS, all the time.
type polling struct{ *diag.Monitor }

func (p polling) Snapshot() *diag.Snapshot {
	s := p.Monitor.Snapshot()
	s.Profile = new(*s.Profile)
	s.Profile.Polls = []profile.Poll{{Request: 0x602, Response: 0x612, Identifier: 0xF014, Every: time.Millisecond}}
	return s
}

func TestARoutineAndThePollerTakeTurns(t *testing.T) {
	r := newRig(t, running)
	r.runner = routines.NewRunner(routines.NewPoller(polling{r.monitor}, r), r.options)
	r.run("open-contactors", routines.Proved, "")
	if r.count("22F014") < 100 {
		t.Errorf("polled only %d times", r.count("22F014"))
	}
}
