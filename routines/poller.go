package routines

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/can/isotp"
	"hvdiag/diag"
	"hvdiag/diag/profile"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
	"hvdiag/routines/internal/scan"
)

// Times by the bus's clock, and a count, all our own.
const (
	pollListen  = time.Second            // before the first request, to hear what else is on the bus
	pollReview  = 250 * time.Millisecond // between looks at whether to poll
	pollWait    = time.Second            // for a reply to begin
	pollPending = 5 * time.Second        // after a "pending" reply, once: P2* of ISO 14229-2
	pollRefused = 10 * time.Second       // before asking again what the ECU has refused
	pollAbsent  = 30 * time.Second       // before asking again an ECU that has never answered, while others do
	pollFlat    = time.Minute            // before asking again a car whose 12 V battery was low
	// strayIDs is how many ids of its own a gateway may send to a socket that has only diagnostics.
	strayIDs = 3
)

// Poller is a Monitor that also asks the vehicle for the readings that it gives only on request.
// It sends nothing but the profile's reads and their flow control; the engine
// takes the replies from the passing frames. It asks only a vehicle that is recognised by its
// traffic, or that the user has named where nothing but diagnostics reaches the socket, and keeps
// quiet while another tester talks to that ECU.
type Poller struct {
	Monitor
	writer can.Writer

	now, review time.Duration
	allowed     []scan.Read // at the last review
	// absent has when an address that never answered may be tried again, and is 0 for one that has.
	absent    map[scan.Address]time.Duration
	due       map[scan.Read]time.Duration
	endpoints map[isotp.Config]*isotp.Endpoint

	asking   *isotp.Endpoint // nil unless a reply is owed
	poll     scan.Read
	deadline time.Duration
	pending  bool
	held     bool // by a routine, which has the ECU to itself
	frame    can.Frame

	// The lookout is here since a poller sees the bus all the time, and a runner only when it is asked.
	lookout lookout
}

// NewPoller returns a poller over a monitor. Read from it in place of the monitor, and give it to NewRunner.
func NewPoller(monitor Monitor, writer can.Writer) *Poller {
	return &Poller{
		Monitor: monitor, writer: writer,
		absent: map[scan.Address]time.Duration{},
		due:    map[scan.Read]time.Duration{}, endpoints: map[isotp.Config]*isotp.Endpoint{},
	}
}

// ReadFrame reads the monitor, and sends what is due. A request that cannot be sent is no error:
// the reading goes stale, and the adapter says what is wrong.
func (p *Poller) ReadFrame(f *can.Frame) error {
	err := p.Monitor.ReadFrame(f)
	if err != nil && !errors.Is(err, can.ErrQuiet) {
		return err
	}
	p.now = max(p.now, f.Time)
	switch {
	case p.asking != nil && err == nil:
		p.hear(f)
	case p.asking == nil && !p.held:
		p.ask()
	}
	if p.asking != nil {
		p.transmit()
	}
	return err
}

// ask queues the read that is most overdue, if any is.
func (p *Poller) ask() {
	if p.now >= p.review {
		s := p.Snapshot()
		p.review = p.now + pollReview
		p.allowed = slices.DeleteFunc(allowedPolls(s), func(r scan.Read) bool { return p.absent[r.Address] > p.now })
		p.lookout.look(view.Of(s))
	}
	if len(p.allowed) == 0 {
		return
	}
	poll := slices.MinFunc(p.allowed, func(a, b scan.Read) int { return cmp.Compare(p.due[a], p.due[b]) })
	if p.due[poll] > p.now {
		return
	}
	link := poll.Config
	if p.endpoints[link] == nil {
		p.endpoints[link] = isotp.NewEndpoint(link)
	}
	pair(p.writer, link) // for a writer that knows only of pairs
	isotp.Announce(p.writer, link)
	p.asking, p.poll, p.deadline, p.pending = p.endpoints[link], poll, p.now+pollWait, false
	p.due[poll] = p.now + poll.Every
	p.asking.Reset()
	_ = p.asking.Send([]byte(poll.Request)) // at most three bytes, and it is at rest
}

func (p *Poller) hear(f *can.Frame) {
	reply, err := p.asking.Feed(f)
	negative := len(reply) >= 3 && reply[0] == 0x7F && reply[1] == p.poll.Request[0]
	if len(reply) > 0 {
		p.absent[p.poll.Address] = 0
	}
	switch {
	case negative && reply[2] == 0x78:
		if !p.pending {
			p.deadline, p.pending = p.now+pollPending, true
		}
	case negative:
		p.asking, p.due[p.poll] = nil, p.now+max(p.poll.Every, pollRefused)
	case err != nil, len(reply) > 0 && reply[0] == p.poll.Request[0]+0x40:
		p.asking = nil
	}
}

func (p *Poller) transmit() {
	due, err := p.asking.Next(p.now, &p.frame)
	if due {
		err = p.writer.WriteFrame(&p.frame)
	}
	// A long reply gets a little longer to end.
	if err != nil || p.now >= p.deadline && (!p.asking.Receiving() || p.now >= p.deadline+pollPending) {
		p.asking = nil
		p.passOver(p.poll.Address)
	}
}

// passOver keeps an ECU that this car may not have from holding up those that have answered.
func (p *Poller) passOver(a scan.Address) {
	until, known := p.absent[a]
	if (!known || until > 0) && slices.Contains(slices.Collect(maps.Values(p.absent)), 0) {
		p.absent[a], p.review = p.now+pollAbsent, p.now
	}
}

// allowedPolls returns the reads that may be sent as the bus now is.
func allowedPolls(s *diag.Snapshot) []scan.Read {
	if s.Profile == nil || s.At < pollListen {
		return nil
	}
	reads, supply := polls(s.Profile, s.Bus), view.Of(s).Reading(vocab.LVVoltage)
	known := supply.State == diag.Valid || supply.State == diag.Stale
	flat := known && supply.Number < s.Limits.LVMin && s.At-supply.At < pollFlat
	if len(reads) == 0 || flat || !s.Recognised && !onlyDiagnostics(s, reads) {
		return nil
	}
	tester := map[uint32]bool{}
	return slices.DeleteFunc(reads, func(r scan.Read) bool {
		if _, looked := tester[r.Send]; !looked {
			tester[r.Send] = otherTester(view.Of(s), r.Send) != nil
		}
		return tester[r.Send]
	})
}

// polls lists a profile's reads that go to one ECU, those whose replies its DBC files describe among them.
func polls(p *profile.Profile, bus uint16) []scan.Read {
	var reads []scan.Read
	if p.Model() != nil { // one that a program has built has only Polls
		reads = slices.DeleteFunc(scan.Reads(p, bus), func(r scan.Read) bool { return r.Vary != 0 })
	}
	for _, poll := range p.Polls {
		link := isotp.Config{Send: poll.Request, Receive: poll.Response, Bus: bus}
		link.Extended = poll.Request > can.MaxStandardID
		request := string([]byte{0x22, byte(poll.Identifier >> 8), byte(poll.Identifier)})
		r := scan.Read{Address: scan.Address{Config: link}, Request: request, Every: poll.Every}
		if !slices.Contains(reads, r) {
			reads = append(reads, r)
		}
	}
	return reads
}

// onlyDiagnostics reports whether the bus is free of broadcasts that the named profile does not
// know, which would be those of another vehicle.
func onlyDiagnostics(s *diag.Snapshot, reads []scan.Read) bool {
	strays := 0
	for i := range s.Messages {
		f := &s.Messages[i].Last
		// ISO 15765-4, with 11 and 29 bits
		diagnostic := 0x7DF <= f.ID && f.ID <= 0x7EF || 0x18DA0000 <= f.ID && f.ID <= 0x18DBFFFF
		polled := slices.ContainsFunc(reads, func(r scan.Read) bool { return f.ID == r.Send || f.ID == r.Receive })
		if !diagnostic && !polled && !f.Is(can.Error) && len(s.Messages[i].Layouts) == 0 {
			strays++
		}
	}
	return strays <= strayIDs
}
