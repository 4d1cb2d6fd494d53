package decode

import (
	"errors"
	"io"
	"time"

	"hvdiag/can"
	"hvdiag/can/dbc"
)

// Catalogue knows the definitions that apply to a frame. The slice is valid until the next call.
type Catalogue interface {
	Layouts(*can.Frame) []*dbc.Message
}

// Learner is a Catalogue that must see some traffic before it knows them, as the engine does
// to tell the vehicle and its firmware.
type Learner interface {
	Catalogue
	Feed(*can.Frame)
	Advance(time.Duration)
}

// Count is what became of a source's data frames.
type Count struct {
	Frames  int64
	Known   int64 // those with a definition
	Printed int64
}

type run struct {
	Count
	catalogue Catalogue
	learner   Learner // the catalogue, if it is one
	printer   *Printer
	started   bool
	zero      time.Duration // the time of the source's first frame
}

// Run prints a source's frames until it ends. A live source is one that may be slow to give them.
func Run(source can.Reader, live bool, catalogue Catalogue, printer *Printer) (Count, error) {
	r := &run{catalogue: catalogue, printer: printer}
	var err error
	if r.learner, _ = catalogue.(Learner); r.learner != nil {
		err = (&backlog{run: r, live: live}).fill(source)
	}
	for f := new(can.Frame); err == nil; {
		var arrived bool
		if arrived, err = r.take(f, source.ReadFrame(f)); arrived {
			err = r.print(f)
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return r.Count, err
}

// take deals with the result of a read, and reports whether that was a frame.
func (r *run) take(f *can.Frame, result error) (arrived bool, err error) {
	arrived = result == nil
	if !arrived && !errors.Is(result, can.ErrQuiet) {
		return false, result
	}
	if !r.started {
		r.started, r.zero = true, f.Time
	}
	switch {
	case r.learner == nil:
	case arrived:
		r.learner.Feed(f)
	default:
		r.learner.Advance(f.Time)
	}
	return arrived, nil
}

func (r *run) print(f *can.Frame) error {
	if f.Is(can.Remote | can.Error) {
		return nil
	}
	r.Frames++
	definitions := r.catalogue.Layouts(f)
	if len(definitions) == 0 {
		return nil
	}
	r.Known++
	printed, err := r.printer.Print(f, f.Time-r.zero, definitions)
	if printed {
		r.Printed++
	}
	return err
}

// Woken passes over the silence before a bus's first frame, so that times count from that frame.
type Woken struct {
	can.Reader
	awake bool
}

// ReadFrame waits for the first frame, or the end.
func (w *Woken) ReadFrame(f *can.Frame) error {
	for {
		if err := w.Reader.ReadFrame(f); w.awake || !errors.Is(err, can.ErrQuiet) {
			w.awake = true
			return err
		}
	}
}
