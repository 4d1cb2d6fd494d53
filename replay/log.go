// Package replay reads, writes and plays CAN logs. A log is recognised by its content, whatever
// its name, and is read as a stream, in bounded memory.
package replay

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"hvdiag/can"
	"hvdiag/internal/bundle"
	"hvdiag/internal/plain"
	"hvdiag/replay/internal/format"
)

// Log is an open log, and a can.Reader. Of its methods only Progress may be called while another
// goroutine reads.
type Log struct {
	// path is the file's, if it has one, and inside what is still to be found in the zips there.
	path, inside string

	format  string
	source  *source
	frames  can.Reader
	notes   format.Notes
	times   timeline
	first   *can.Frame // read on opening, and not yet given out
	err     error      // what ended the reading
	cleanup []func() error
}

// Summary is what is known of a log from the part read so far. Its text is fit for a terminal.
type Summary struct {
	// Format names the format, such as "candump" or "gvret-csv".
	Format string
	// Skipped counts the lines or records that could not be read as frames.
	Skipped int
	// FirstSkipped gives the place of the first of those, and what was wrong with it.
	FirstSkipped string
	// Warnings tell of a cut, of times that step back, jump or are absent, and of any guess made.
	Warnings []string
	// Simulated is true if the log says that its frames are not a real vehicle's: see Writer.MarkSimulated.
	Simulated bool
}

// Open opens the log in a file. A log in a zip is named as if the zip were a folder, as in
// mail.zip/drive.log; a zip that holds only one stands for it. Its error is one line, which starts
// with the path.
func Open(path string) (*Log, error) {
	outer, inside := bundle.Split(path)
	file, err := os.Open(outer)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", plain.Text(path), explainOpen(err))
	}
	log, err := (&Log{path: outer, inside: inside}).open(file)
	if err != nil {
		file.Close()
		return nil, fmt.Errorf("%s: %w", plain.Text(path), err)
	}
	log.cleanup = append(log.cleanup, file.Close)
	return log, nil
}

func explainOpen(err error) error {
	err = plain.Cause(err)
	if errors.Is(err, fs.ErrPermission) {
		return fmt.Errorf("%w: make the file readable for this user", err)
	}
	return fmt.Errorf("%w: check the name", err)
}

// NewLog reads a log from r, which it does not close. It returns once the first frame has come;
// a log without one is an error that says why.
func NewLog(r io.Reader) (*Log, error) { return new(Log).open(r) }

func (l *Log) open(r io.Reader) (*Log, error) {
	l.first = new(can.Frame)
	err := l.detect(r)
	if err == nil {
		err = l.frames.ReadFrame(l.first)
	}
	if err != nil {
		l.Close()
		return nil, l.explainEmpty(err)
	}
	l.times.begin(l.first, &l.notes)
	return l, nil
}

// explainEmpty says why no first frame came.
func (l *Log) explainEmpty(err error) error {
	switch {
	case !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF):
		return err
	case l.notes.Skipped > 0:
		return fmt.Errorf("no frame of this %s log can be read: %s", l.format, l.notes.FirstSkipped)
	case errors.Is(err, io.ErrUnexpectedEOF):
		return errors.New("the file is cut short before its first frame: copy it again")
	}
	return fmt.Errorf("this %s log holds no CAN frames: record again while the bus is awake", l.format)
}

// ReadFrame reads the next frame, with the time that the file gives it. At the end, even of a
// file that is cut short, it returns io.EOF.
func (l *Log) ReadFrame(f *can.Frame) error {
	if l.err != nil {
		return l.err
	}
	if l.first != nil {
		*f, l.first = *l.first, nil
	} else if err := l.frames.ReadFrame(f); err != nil {
		if errors.Is(err, io.ErrUnexpectedEOF) {
			l.notes.Cut()
			err = io.EOF
		}
		l.err = err
		return err
	}
	l.times.watch(f)
	return nil
}

// Summary tells what has been noticed so far.
func (l *Log) Summary() Summary {
	return Summary{
		Format:       l.format,
		Skipped:      l.notes.Skipped,
		FirstSkipped: l.notes.FirstSkipped,
		Warnings:     append(l.notes.Warnings(), l.times.warnings()...),
		Simulated:    l.notes.Simulated,
	}
}

// Progress returns how many bytes of the file have been read, and its size, or 0 for a pipe.
func (l *Log) Progress() (done, total int64) { return l.source.progress() }

// Close releases the file and whatever was needed to read it.
func (l *Log) Close() error {
	var errs []error
	for _, release := range l.cleanup {
		errs = append(errs, release())
	}
	l.cleanup = nil
	return errors.Join(errs...)
}
