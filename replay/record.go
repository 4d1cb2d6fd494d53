package replay

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"sync"
	"syscall"
	"time"

	"hvdiag/can"
	"hvdiag/internal/plain"
)

// flushEvery is the most that a recording loses when the process is killed.
const flushEvery = 200 * time.Millisecond

// Recorder is a can.Reader that also writes the frames it reads to a candump log.
type Recorder struct {
	source can.Reader
	file   *wholeLines

	mu     sync.Mutex
	writer *Writer
	flush  *time.Timer // runs even while the source blocks
	dirty  bool
	closed bool
	err    error
}

// Record starts a log of the frames that are read from r through the Recorder. Unless told to
// overwrite, it refuses a file that exists, with an error that wraps fs.ErrExist.
func Record(r can.Reader, path string, overwrite bool) (*Recorder, error) {
	file, err := createRecording(path, overwrite)
	if err != nil {
		return nil, &recordError{path, err}
	}
	rec := &Recorder{source: r, file: &wholeLines{File: file}}
	if rec.writer, err = NewWriter(rec.file, "candump"); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	rec.flush = time.AfterFunc(flushEvery, rec.flushNow)
	return rec, nil
}

func createRecording(path string, overwrite bool) (*os.File, error) {
	flags := os.O_CREATE | os.O_EXCL
	if overwrite {
		flags = os.O_CREATE | os.O_TRUNC
	}
	// A pipe, /dev/null and their like hold nothing that could be lost; a folder fails by itself.
	if info, err := os.Stat(path); err == nil && info.Mode()&(fs.ModeNamedPipe|fs.ModeCharDevice|fs.ModeDir) != 0 {
		flags = 0
	}
	return os.OpenFile(path, os.O_WRONLY|flags, 0o666)
}

// MarkSimulated is Writer.MarkSimulated for the recording.
func (r *Recorder) MarkSimulated() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.writer.MarkSimulated()
}

// ReadFrame reads from the source. Once the log cannot be written, it returns that error.
func (r *Recorder) ReadFrame(f *can.Frame) error {
	err := r.source.ReadFrame(f)
	r.mu.Lock()
	defer r.mu.Unlock()
	if err != nil || r.err != nil || r.closed {
		return cmp.Or(r.err, err)
	}
	if !r.dirty {
		r.dirty = true
		r.flush.Reset(flushEvery)
	}
	return r.note(r.writer.WriteFrame(f))
}

func (r *Recorder) flushNow() {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.dirty && !r.closed {
		r.dirty = false
		_ = r.note(r.writer.Flush()) // the next ReadFrame returns it
	}
}

// note keeps the first failure, and returns it.
func (r *Recorder) note(err error) error {
	if err != nil && r.err == nil {
		r.err = &recordError{r.file.Name(), err}
	}
	return r.err
}

// Close ends the log, and reports whether all of it reached the disk. It leaves the source open,
// and may be called beside ReadFrame.
func (r *Recorder) Close() error {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.closed {
		return r.err
	}
	r.closed = true
	r.flush.Stop()
	return r.note(cmp.Or(r.writer.Close(), r.file.Close()))
}

// wholeLines is a file that always ends with a whole line. Half of one could pass for a
// shorter frame.
type wholeLines struct {
	*os.File
	size int64
	tail []byte
}

func (w *wholeLines) Write(b []byte) (int, error) {
	w.tail = append(w.tail, b...)
	end := bytes.LastIndexByte(w.tail, '\n') + 1
	n, err := w.File.Write(w.tail[:end])
	w.size += int64(bytes.LastIndexByte(w.tail[:n], '\n') + 1)
	if err != nil {
		_ = w.Truncate(w.size) // not every kind of file can
		return 0, err
	}
	w.tail = append(w.tail[:0], w.tail[end:]...)
	return len(b), nil
}

// Close first syncs, as some file systems tell of a full disk only then.
func (w *wholeLines) Close() error {
	var err error
	if info, statErr := w.Stat(); statErr == nil && info.Mode().IsRegular() {
		err = w.Sync()
	}
	return cmp.Or(err, w.File.Close())
}

// recordError says why a recording failed, and what to do.
type recordError struct {
	path  string
	cause error
}

func (e *recordError) Unwrap() error { return e.cause }

func (e *recordError) Error() string {
	cause := plain.Cause(e.cause)
	why := fmt.Sprintf("%v: choose another name or place", cause)
	switch {
	case errors.Is(cause, fs.ErrExist):
		why = "it already exists: choose another name, or give --overwrite"
	case errors.Is(cause, fs.ErrNotExist):
		why = "no such folder: create it, or choose another place"
	case isDiskFull(cause):
		why = "the disk is full (no space left): what was written so far is kept; " +
			"free some space, or record to another disk"
	}
	return fmt.Sprintf("cannot record to %s: %s", plain.Text(e.path), why)
}

func isDiskFull(err error) bool {
	const handleDiskFull, diskFull = syscall.Errno(39), syscall.Errno(112) // from winerror.h
	if runtime.GOOS == "windows" {
		return errors.Is(err, handleDiskFull) || errors.Is(err, diskFull)
	}
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT)
}
