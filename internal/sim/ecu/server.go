// Package ecu is the diagnostic side of simulated controllers: ISO-TP, sessions, seed and key, and
// data by identifier. It knows no routine and no make: those add their own services and data.
package ecu

import (
	"time"

	"hvdiag/can"
	"hvdiag/can/isotp"
	"hvdiag/internal/sim/control"
	"hvdiag/internal/sim/world"
)

// Server is one controller's end of the ISO-TP link, and its session.
type Server struct {
	Node     world.Node
	Services map[byte]Service
	Data     map[uint16]*Datum
	// SessionEnded, if set, ends what the server's routines hold.
	SessionEnded func()

	Extended, Unlocked bool

	w         *world.World
	control   *control.Controller
	seeds     *world.Random
	link      *isotp.Endpoint
	group     *isotp.Endpoint // hears functional requests, or is nil
	seed      []byte          // the last one given, until a key is tried
	wrongKeys int
	askedAt   time.Duration

	reply   []byte // to be sent at replyAt
	replyAt time.Duration
	// finish is the rest of a request that was answered "pending". It returns nil until it is done.
	finish    func() []byte
	service   byte
	pendingAt time.Duration
}

// Service answers the requests that begin with one byte.
type Service struct {
	Least, Most int                         // a request's length
	Handle      func(request []byte) []byte // returns the reply, or nil for none
}

// Datum is what an identifier reads as.
type Datum struct {
	Bytes []byte
	// Live, if set, gives the bytes at each read, or nil while there are none.
	Live func() []byte
	// Memory can be written too, and needs the key for both.
	Memory bool
}

// The ECUs' timings; our own, within ISO 14229's.
const (
	replyDelay    = 5 * time.Millisecond
	pendingRepeat = 2 * time.Second
	sessionTime   = 5 * time.Second // S3
	resetDelay    = 100 * time.Millisecond
)

// AlsoHear has it answer the requests that are sent to all on a functional id, over its own link.
func (s *Server) AlsoHear(link isotp.Config, functional uint32) {
	link.Receive = functional
	s.group = isotp.NewEndpoint(link)
}

// hear takes a tester's frame. An ECU says nothing of a broken transfer.
func (s *Server) hear(f *can.Frame) {
	request, _ := s.link.Feed(f)
	if request == nil && s.group != nil {
		request, _ = s.group.Feed(f)
	}
	if len(request) > 0 {
		s.askedAt = s.w.Present
		if reply := s.serve(request); reply != nil {
			s.reply, s.replyAt = reply, s.w.Present+replyDelay
		}
	}
}

func (s *Server) serve(request []byte) []byte {
	id := request[0]
	switch service, known := s.Services[id]; {
	case !known:
		return Refuse(id, UnknownService)
	case len(request) < service.Least || len(request) > service.Most:
		return Refuse(id, WrongLength)
	case s.finish != nil && id != testerPresent && !IsStop(request):
		return Refuse(id, busy)
	default:
		return service.Handle(request)
	}
}

func (s *Server) due() (time.Duration, bool) {
	due, ok := s.link.Due()
	if s.reply != nil && !s.link.Sending() && (!ok || s.replyAt < due) {
		return s.replyAt, true
	}
	return due, ok
}

func (s *Server) next(now time.Duration, f *can.Frame) bool {
	if s.reply != nil && now >= s.replyAt && s.link.Send(s.reply) == nil {
		s.reply = nil
	}
	ok, _ := s.link.Next(now, f) // a tester that has gone away is not waited for
	return ok
}

// step goes on with a pending request, and lets an unused session lapse.
func (s *Server) step() {
	switch now := s.w.Now; {
	case s.control.Phase == control.Asleep:
		s.forget()
	case s.reply != nil:
	case s.finish != nil:
		s.askedAt, s.replyAt = now, now
		if s.reply = s.finish(); s.reply != nil {
			s.finish = nil
		} else if now-s.pendingAt >= pendingRepeat {
			s.reply, s.pendingAt = Refuse(s.service, responsePending), now
		}
	case (s.Extended || s.Unlocked) && now-s.askedAt >= sessionTime:
		s.endSession()
	}
}

// Later answers "pending", and leaves the rest to finish, which returns nil until it has the reply.
func (s *Server) Later(service byte, finish func() []byte) []byte {
	s.finish, s.service, s.pendingAt = finish, service, s.w.Now
	return Refuse(service, responsePending)
}

// After answers "pending", and gives the reply once some time has passed.
func (s *Server) After(service byte, delay time.Duration, reply func() []byte) []byte {
	due := s.w.Now + delay
	return s.Later(service, func() []byte {
		if s.w.Now < due {
			return nil
		}
		return reply()
	})
}

// Obey does what a request asks, unless the scenario has the ECUs misbehave. yes is the reply
// that would mean success.
func (s *Server) Obey(yes []byte, do func() []byte) []byte {
	service := yes[0] - positive
	switch s.w.Diagnostics {
	case "refusing":
		return Refuse(service, WrongConditions)
	case "pending":
		return s.Later(service, func() []byte { return nil })
	case "idle":
		return yes
	case "restarting":
		return s.After(service, resetDelay, func() []byte {
			s.restart()
			s.pendingAt = s.w.Now
			return nil
		})
	}
	return do()
}

// endSession locks the ECU and ends what it holds.
func (s *Server) endSession() {
	s.Extended, s.Unlocked, s.seed = false, false, nil
	if s.SessionEnded != nil {
		s.SessionEnded()
	}
}

// forget drops all that an ECU was doing, as a loss of power does.
func (s *Server) forget() {
	s.endSession()
	s.link.Reset()
	s.reply, s.finish, s.wrongKeys = nil, nil, 0
}

func (s *Server) restart() {
	s.forget()
	s.control.Restart(s.Node)
}
