// Package source opens whatever the user names as a SOURCE: a log, standard input, the simulated
// car or an adapter, behind the filters and the recording that the common flags ask for.
package source

import (
	"context"
	"fmt"

	"hvdiag/can"
	"hvdiag/cmd/hvdiag/internal/settings"
)

// Options is what a command needs of a source, beyond the user's settings.
type Options struct {
	// Transmit asks for a Writer. A log refuses.
	Transmit bool
	// IDs are worth passing, for adapters that must filter; nil is all.
	IDs []uint32
	// Endless and RealTime are for the simulated car, which otherwise runs to its scenario's
	// end as fast as it is read.
	Endless, RealTime bool
	// Progress, if set, is called now and then as a log is read.
	Progress func(done, total int64)
}

// Source is an open source. A frame that the filters leave out comes as can.ErrQuiet with its
// time, so that the reader's clock counts from the source's first frame and keeps running.
type Source struct {
	can.Reader
	Name string
	// Writer is nil unless Options.Transmit was set.
	Writer can.Writer
}

// Open opens a source. When ctx ends, a live one gives io.EOF and a file an error.
func Open(_ context.Context, name string, _ *settings.Settings, _ Options) (*Source, error) {
	return nil, fmt.Errorf("%s: this build reads no sources", name)
}

// Close closes the source and its recording.
func (s *Source) Close() error { return nil }

// Notes says, a line each, what the user should know of what has been read: skipped lines,
// lost frames, an adapter's trouble.
func (s *Source) Notes() []string { return nil }

// Progress says how much of a log has been read. The total is 0 where it is not known.
func (s *Source) Progress() (done, total int64) { return 0, 0 }
