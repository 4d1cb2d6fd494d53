package replay

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"hvdiag/can"
	"hvdiag/internal/plain"
	"hvdiag/replay/internal/format"
)

// output is a format that can be written, and the ending of its files.
type output struct {
	name, ending string
	encoder      func(*bufio.Writer, *format.Notes) format.Encoder
}

// Writer writes a log, and is a can.Writer. It is buffered.
type Writer struct {
	encoder format.Encoder
	buffer  *bufio.Writer
	packer  packer // nil if the log is not compressed
	notes   format.Notes
	scratch can.Frame
	closed  bool
}

type packer interface {
	io.WriteCloser
	Flush() error
}

// FormatOf returns the format that a file's name asks for, to be given to NewWriter.
// The name "-" asks for candump.
func FormatOf(path string) (string, error) {
	if path == "-" {
		return "candump", nil
	}
	name, packing := cutPacking(strings.ToLower(path))
	var endings []string
	for _, o := range outputs {
		if filepath.Ext(name) == o.ending {
			return o.name + packing, nil
		}
		endings = append(endings, o.ending)
	}
	return "", fmt.Errorf("%s: the name does not say which format to write: end it in one of %s",
		plain.Text(path), strings.Join(endings, ", "))
}

func cutPacking(name string) (rest, packing string) {
	if ending := filepath.Ext(name); ending == ".gz" || ending == ".zst" {
		return strings.TrimSuffix(name, ending), ending
	}
	return name, ""
}

// NewWriter starts a log on w. The format is "candump", "gvret-csv", "asc" or "pcapng", with
// ".gz" or ".zst" after it for a compressed log.
func NewWriter(w io.Writer, format string) (*Writer, error) {
	name, packing := cutPacking(format)
	for _, o := range outputs {
		if o.name != name {
			continue
		}
		writer := new(Writer)
		switch packing {
		case ".gz":
			writer.packer = gzip.NewWriter(w)
			w = writer.packer
		case ".zst":
			packer, err := zstd.NewWriter(w, zstd.WithEncoderConcurrency(1))
			if err != nil {
				return nil, err
			}
			writer.packer, w = packer, packer
		}
		writer.buffer = bufio.NewWriterSize(w, bufferSize)
		writer.encoder = o.encoder(writer.buffer, &writer.notes)
		return writer, nil
	}
	return nil, fmt.Errorf("cannot write the format %q", format)
}

// WriteFrame writes a frame, or as much of it as the format holds: see Warnings.
func (w *Writer) WriteFrame(f *can.Frame) error {
	if f.Time < 0 || f.Is(can.Untimed) {
		if f.Is(can.Untimed) {
			w.notes.Tally("frames with no time were written with a time of zero: %d")
		} else {
			w.notes.Tally("frames from before time zero were written with a time of zero: %d")
		}
		w.scratch = *f
		f, w.scratch.Time = &w.scratch, 0
	}
	return w.encoder.WriteFrame(f)
}

// NameBusesAs makes the writer call each bus what the log calls it, such as vcan0, and not canN.
// The log must be read by the goroutine that writes.
func (w *Writer) NameBusesAs(log *Log) { w.notes.Names = &log.notes.Buses }

// MarkSimulated makes the log say that its frames are not a real vehicle's, in a way that other
// programs pass over. Call it before the first frame.
func (w *Writer) MarkSimulated() { w.notes.Simulated = true }

// Warnings tells, with counts, what the format could not hold.
func (w *Writer) Warnings() []string { return w.notes.Warnings() }

// Flush hands all frames so far to the underlying writer.
func (w *Writer) Flush() error {
	if err := w.buffer.Flush(); err != nil || w.packer == nil {
		return err
	}
	return w.packer.Flush()
}

// Close ends the log and flushes it. It does not close the underlying writer.
func (w *Writer) Close() error {
	if w.closed {
		return nil
	}
	w.closed = true
	err := w.encoder.End()
	if err == nil {
		err = w.buffer.Flush()
	}
	if w.packer != nil {
		err = errors.Join(err, w.packer.Close())
	}
	return err
}
