// Package source opens whatever the user names as a SOURCE: a log, standard input, the simulated
// car or an adapter, behind the filters and the recording that the common flags ask for.
package source

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"hvdiag/can"
	"hvdiag/can/adapter"
	"hvdiag/cmd/hvdiag/internal/settings"
	"hvdiag/internal/bundle"
	"hvdiag/internal/sim"
	"hvdiag/replay"
)

// Kind is a kind of source.
type Kind int

// A File can be read again; a Pipe is a log that cannot, such as standard input.
const (
	File Kind = iota
	Pipe
	Sim
	Adapter
)

// KindOf tells what kind of source a name is, without opening it.
func KindOf(name string) Kind {
	switch {
	case name == "-":
		return Pipe
	case strings.HasPrefix(name, simPrefix):
		return Sim
	case adapter.IsAddress(name):
		return Adapter
	}
	if info, err := os.Stat(name); err == nil && info.Mode()&os.ModeNamedPipe != 0 {
		return Pipe
	}
	return File
}

// Options is what a command needs of a source, beyond the user's settings.
type Options struct {
	// Transmit asks for a Writer. A log refuses.
	Transmit bool
	// IDs are worth passing, for adapters that must filter; nil is all.
	IDs []uint32
	// Endless and RealTime are for the simulated car, which otherwise runs as fast as it is read,
	// to its scenario's end or for the duration that the user gave.
	Endless, RealTime bool
	// Progress, if set, is called now and then as a log is read.
	Progress func(done, total int64)
	// Notify, if set, hears of an adapter's notice and of its troubles as they come.
	Notify func(string)
	// RecordFailed, if set, hears once of a recording that fails, and the source reads on without
	// it. Otherwise ReadFrame returns that error. Close returns it either way.
	RecordFailed func(error)
}

// Source is an open source. A frame that the filters leave out comes as can.ErrQuiet with its
// time, so that the reader's clock counts from the source's first frame and keeps running.
type Source struct {
	can.Reader
	Name string
	Kind Kind
	// Writer is nil unless Options.Transmit was set.
	Writer can.Writer
	// Log is a File's or a Pipe's, Car a Sim's and Status an Adapter's.
	Log    *replay.Log
	Car    *sim.Car
	Status func() adapter.Status

	window  *window
	pipe    *pipe
	watch   *watch
	closers []io.Closer
}

// Open opens a source. When ctx ends, a File gives an error, as what was read of it is not the
// whole; any other gives io.EOF.
func Open(ctx context.Context, name string, cfg *settings.Settings, o Options) (*Source, error) {
	s := &Source{Name: name, Kind: KindOf(name)}
	if err := checkRecord(name, cfg); err != nil {
		return nil, err
	}
	var err error
	switch s.Kind {
	case Sim:
		err = s.openSim(cfg, o)
	case Adapter:
		err = s.openAdapter(cfg, o)
	default:
		err = s.openLog(ctx, cfg, o)
	}
	if err == nil && s.Writer != nil {
		p := &port{Reader: s.Reader, Writer: s.Writer, bus: uint16(max(cfg.Bus, 0))}
		s.Reader, s.Writer = p, p
	}
	if err == nil {
		s.window = newWindow(ctx, s, cfg, o.Progress)
		s.Reader, s.closers = s.window, append(s.closers, s.window)
		err = s.record(cfg, o.RecordFailed)
	}
	if err != nil {
		_ = s.Close() // the first error is the one to tell
		return nil, err
	}
	return s, nil
}

// Close closes the source and its recording.
func (s *Source) Close() error {
	var first error
	for _, c := range slices.Backward(s.closers) {
		if err := c.Close(); first == nil {
			first = err
		}
	}
	s.closers = nil
	return first
}

// Simulated tells whether the frames are the simulated car's, at first hand or from a log that says so.
func (s *Source) Simulated() bool { return s.Kind == Sim || s.Log != nil && s.Log.Summary().Simulated }

// Progress says how much of a log has been read. The total is 0 where it is not known.
func (s *Source) Progress() (done, total int64) {
	if s.Log == nil {
		return 0, 0
	}
	return s.Log.Progress()
}

// Notes says, a line each, what the user should know of what has been read: skipped lines, lost
// frames, an adapter's trouble. Like Describe, it is for the goroutine that reads, before Close.
func (s *Source) Notes() []string {
	switch {
	case s.watch != nil:
		return s.watch.notes()
	case s.Log != nil:
		return s.logNotes()
	}
	return nil
}

// RefuseInput returns an error if writing to output would destroy one of the inputs, by whatever
// name or link it is reached. The input "-" is standard input.
func RefuseInput(output string, inputs ...string) error {
	target, err := os.Stat(output)
	if err != nil || !target.Mode().IsRegular() {
		return nil
	}
	for _, input := range inputs {
		file, _ := bundle.Split(strings.TrimPrefix(input, simPrefix)) // for a log in a zip, the zip
		info, err := os.Stat(file)
		if input == "-" {
			info, err = os.Stdin.Stat()
		}
		if err == nil && os.SameFile(info, target) {
			return fmt.Errorf("%s is also an input, and writing would destroy it: choose another name", output)
		}
	}
	return nil
}
