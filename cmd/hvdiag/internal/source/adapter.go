package source

import (
	"fmt"
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/can/adapter"
	"hvdiag/cmd/hvdiag/internal/settings"
)

func (s *Source) openAdapter(cfg *settings.Settings, o Options) error {
	options := adapter.Options{Bitrate: cfg.Bitrate, Ack: cfg.Ack, IDs: o.IDs, Bus: max(cfg.Bus, 0)}
	var listener *adapter.Listener
	if o.Transmit {
		conn, err := adapter.Connect(s.Name, options)
		if err != nil {
			return err
		}
		listener, s.Writer = &conn.Listener, conn
	} else {
		var err error
		if listener, err = adapter.Listen(s.Name, options); err != nil {
			return err
		}
	}
	s.watch = &watch{frames: listener, status: listener.Status, notify: o.Notify}
	s.Reader, s.Status, s.closers = s.watch, listener.Status, append(s.closers, listener)
	return nil
}

const (
	watchEvery = 100 * time.Millisecond
	maxRemarks = 6 // an adapter that keeps failing must not fill the report
)

// watch remembers an adapter's notice and troubles, so that one which has passed still explains
// the gap that it left.
type watch struct {
	frames  can.Reader
	status  func() adapter.Status
	notify  func(string)
	next    time.Duration
	remarks []string
}

func (w *watch) ReadFrame(f *can.Frame) error {
	err := w.frames.ReadFrame(f)
	if f.Time >= w.next {
		w.next = f.Time + watchEvery
		w.look()
	}
	return err
}

func (w *watch) look() adapter.Status {
	status := w.status()
	for _, remark := range [...]string{status.Notice, status.Trouble} {
		if remark == "" || len(w.remarks) == maxRemarks || slices.Contains(w.remarks, remark) {
			continue
		}
		if w.remarks = append(w.remarks, remark); w.notify != nil {
			w.notify(remark)
		}
	}
	return status
}

func (w *watch) notes() []string {
	status := w.look()
	notes := slices.Clone(w.remarks)
	if status.Trouble != "" && !slices.Contains(notes, status.Trouble) {
		notes = append(notes, status.Trouble)
	} else if status.Trouble == "" &&
		slices.ContainsFunc(notes, func(note string) bool { return note != status.Notice }) {
		notes = append(notes, "the adapter's trouble had passed by the end")
	}
	if status.Lost > 0 {
		notes = append(notes, fmt.Sprintf("frames lost on the way from the bus: at least %d", status.Lost))
	}
	return notes
}
