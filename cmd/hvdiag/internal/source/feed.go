package source

import (
	"errors"
	"io"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/routines"
)

// Feed gives an engine all of the source. If that has a Writer, the vehicle is also asked for the
// readings that it gives only on request.
func (s *Source) Feed(engine *diag.Engine) (err error) {
	switch {
	case s.Writer == nil && s.Kind == Adapter && s.window.from == 0:
		return engine.FeedAll(&fromFirstFrame{Reader: s})
	case s.Writer == nil:
		return engine.FeedAll(s.Reader)
	}
	var f can.Frame
	poller := routines.NewPoller(diag.NewMonitor(s, engine), s.Writer)
	for err == nil || errors.Is(err, can.ErrQuiet) {
		err = poller.ReadFrame(&f)
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// fromFirstFrame leaves out the silence before a bus wakes, so that a report's times are those of its recording.
type fromFirstFrame struct {
	can.Reader
	woken bool
}

func (r *fromFirstFrame) ReadFrame(f *can.Frame) error {
	err := r.Reader.ReadFrame(f)
	for !r.woken && errors.Is(err, can.ErrQuiet) {
		err = r.Reader.ReadFrame(f)
	}
	r.woken = true
	return err
}
