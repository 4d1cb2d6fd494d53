package tui

import (
	"errors"
	"slices"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/view"
	"hvdiag/replay/player"
	"hvdiag/tui/internal/feed"
)

// session is one open source, and what is known of the car on it.
type session struct {
	source Source
	// transmits is set if routines and polls can be sent.
	transmits bool
	tap       *feed.Tap
	// One of log and live is set.
	log  *feed.Log
	live *feed.Live

	// latest is the engine's snapshot, and shown the one on screen: the same, unless it is frozen.
	latest, shown *diag.Snapshot
	frozen        bool
	rate          rate
	scenario      Scenario
	// done is closed when the reading has ended.
	done chan struct{}
}

// newSession takes over the source, and closes it if it fails.
func newSession(o Options) (s *session, err error) {
	s = &session{source: o.Source, transmits: o.Routines.Writer != nil, done: make(chan struct{})}
	s.tap = feed.NewTap(o.Source.Frames, o.Source.Describe)
	o.Engine.History = true
	if o.Source.Simulator != nil {
		s.scenario = o.Source.Simulator.First()
	}
	if o.Source.Adapter != nil || o.Source.Simulator != nil {
		s.live, err = feed.NewLive(s.tap, o.Engine, o.Routines)
	} else {
		s.log, err = feed.NewLog(o.Engine)
	}
	if err != nil {
		return nil, errors.Join(err, s.release())
	}
	s.sample()
	return s, nil
}

// read reads the source until the session is closed. It alone runs on another goroutine.
func (s *session) read() {
	defer close(s.done)
	if s.live != nil {
		s.live.Read()
	} else {
		s.log.Load(s.tap)
	}
}

// close ends the reading, and closes the source. A routine that is under way must have been told to stop.
func (s *session) close() error {
	if s.live != nil {
		s.live.Close()
	} else {
		_ = s.log.Close() // the file is a temporary one
		if s.source.Interrupt != nil {
			s.source.Interrupt()
		}
	}
	<-s.done
	return s.release()
}

// discard closes a session that was never read.
func (s *session) discard() {
	if s.log != nil {
		_ = s.log.Close()
	}
	_ = s.release() // nobody is waiting to hear of it
}

func (s *session) release() error {
	if s.source.Close == nil {
		return nil
	}
	return s.source.Close()
}

// recording is the file that the frames are going to, or "".
func (s *session) recording() string {
	if s.source.Recording != nil {
		if path, failure := s.source.Recording(); failure == nil {
			return path
		}
	}
	return ""
}

// failure is what ended the source early, if anything did.
func (s *session) failure() error {
	if s.log != nil {
		return s.log.Status().Err
	}
	_, err := s.live.Ended()
	return err
}

func (s *session) sample() {
	if s.log != nil {
		s.latest = s.log.State().Snapshot()
	} else {
		s.latest = s.live.Snapshot()
	}
	if !s.frozen {
		s.shown = s.latest
	}
}

func (s *session) vehicle() string {
	switch shown := s.shown; {
	case shown.Profile == nil && shown.Frames == 0:
		return "no frames yet"
	case shown.Profile == nil:
		return "vehicle not recognised"
	case shown.Monitor != nil:
		return view.Of(shown).Title() + " + " + shown.Monitor.Title
	}
	return view.Of(s.shown).Title()
}

func (s *session) name() string {
	if s.source.Simulator != nil {
		return "sim:" + s.scenario.Name
	}
	if name := s.tap.Source().Name; name != "-" {
		return name
	}
	return "standard input"
}

// silentAfter is twice the period of a vehicle's slowest status messages.
const silentAfter = 2 * time.Second

// silent reports whether frames have stopped coming, when an old pass must not look like a present one.
func (s *session) silent() bool {
	recent := func(msg diag.Message) bool { return s.shown.At-msg.Last.Time < silentAfter }
	return !slices.ContainsFunc(s.shown.Messages, recent)
}

// shareRead is how much of the log has been read, or 1 if that cannot be told.
func (s *session) shareRead(status player.Status) float64 {
	if !status.Loaded && s.source.Progress != nil {
		if done, total := s.source.Progress(); total > 0 {
			return min(float64(done)/float64(total), 1)
		}
	}
	return 1
}

// notices are what the user should know of the source at present.
func (s *session) notices() (list noticeList) {
	list.addError(s.failure(), urgent)
	if s.source.Recording != nil {
		_, failure := s.source.Recording()
		list.addError(failure, urgent)
	}
	if s.source.Adapter != nil {
		status := s.source.Adapter()
		list.add(status.Trouble, urgent)
		list.add(status.Notice, passing)
		if p := s.latest.Profile; p != nil && len(p.Polls) > 0 && !s.transmits {
			list.add("this vehicle gives some readings only on request: "+
				"add --allow-write to let hvdiag ask for them", passing)
		}
	} else if s.log != nil {
		for _, note := range s.tap.Source().Notes {
			list.add(note, passing)
		}
	}
	return list
}

// rate counts frames by the second of the source's clock.
type rate struct {
	perSecond, frames int
	at                time.Duration
}

func (r *rate) add(s *diag.Snapshot) {
	if passed := s.At - r.at; passed >= time.Second {
		*r = rate{int(float64(s.Frames-r.frames) / passed.Seconds()), s.Frames, s.At}
	}
}
