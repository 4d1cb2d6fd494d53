// Package logfile writes all the frames of a source to the log that the user named: whole or not
// at all, and never over a file unless told to.
package logfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"hvdiag/can"
	"hvdiag/internal/plain"
	"hvdiag/replay"
)

// Target is a log to be written.
type Target struct {
	// Path names the file and, by its ending, the format. "-" is Stdout.
	Path      string
	Stdout    io.Writer
	Overwrite bool
	// Live passes frames on as they come.
	Live bool
	// Names, if set, is the log whose names the buses keep. If that is simulated, so is this one.
	Names *replay.Log
	// Simulated makes the log say that its frames are not a real vehicle's.
	Simulated bool
}

// Check returns the errors that can be told before anything is read.
func (t Target) Check() error {
	if _, err := replay.FormatOf(t.Path); err != nil || t.Path == "-" {
		return err
	}
	switch info, err := os.Stat(t.Path); {
	case err == nil && info.IsDir():
		return fmt.Errorf("%s is a folder: name a file", t.Path)
	case err == nil && info.Mode().IsRegular() && !t.Overwrite:
		return t.explain(fs.ErrExist)
	}
	return nil
}

// Write writes the frames up to the reader's end, and returns what the format could not hold.
func (t Target) Write(r can.Reader) (warnings []string, err error) {
	if err := t.Check(); err != nil {
		return nil, err
	}
	if t.Path == "-" {
		return t.copy(t.Stdout, r)
	}
	file, finish, err := t.create()
	if err != nil {
		return nil, t.explain(err)
	}
	warnings, err = t.copy(file, r)
	err = cmp.Or(err, t.explain(file.Close()))
	return warnings, cmp.Or(err, t.explain(finish(err == nil)))
}

// create opens the file. Once that is closed, finish keeps it or undoes all.
func (t Target) create() (file *os.File, finish func(keep bool) error, err error) {
	info, err := os.Stat(t.Path)
	final := t.Path
	switch {
	case err == nil && !info.Mode().IsRegular(): // a named pipe or a device
		file, err = os.OpenFile(t.Path, os.O_WRONLY, 0)
		return file, func(bool) error { return nil }, err
	case err == nil && t.Overwrite: // the old file stays until the new one is whole
		if final, err = filepath.EvalSymlinks(t.Path); err != nil {
			return nil, nil, err
		}
		if file, err = os.CreateTemp(filepath.Dir(final), ".hvdiag-*"); err == nil {
			_ = file.Chmod(info.Mode().Perm()) // a memory card has no modes
		}
	default:
		file, err = os.OpenFile(t.Path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	}
	return file, func(keep bool) (err error) {
		if keep && file.Name() != final {
			err = os.Rename(file.Name(), final)
		}
		if !keep || err != nil {
			return cmp.Or(err, os.Remove(file.Name()))
		}
		return nil
	}, err
}

func (t Target) copy(to io.Writer, r can.Reader) (warnings []string, err error) {
	format, _ := replay.FormatOf(t.Path) // Check has seen to it
	w, err := replay.NewWriter(to, format)
	if err != nil {
		return nil, err
	}
	if t.Names != nil {
		w.NameBusesAs(t.Names)
	}
	if t.Simulated || t.Names != nil && t.Names.Summary().Simulated {
		w.MarkSimulated()
	}
	var out interface {
		can.Writer
		io.Closer
	} = w
	if t.Live {
		out = &prompt{w: w}
	}
	for f := new(can.Frame); err == nil || errors.Is(err, can.ErrQuiet); {
		if err = r.ReadFrame(f); err == nil {
			err = t.explain(out.WriteFrame(f))
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	err = cmp.Or(err, t.explain(out.Close()))
	return w.Warnings(), err
}

// explain words an error of writing.
func (t Target) explain(err error) error {
	if err == nil {
		return nil
	}
	err = plain.Cause(err)
	switch {
	case t.Path == "-":
		return fmt.Errorf("cannot write to standard output: %w", err)
	case errors.Is(err, fs.ErrExist):
		return fmt.Errorf("%s exists: choose another name, or add --overwrite", t.Path)
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("cannot write %s: its folder does not exist; make it first", t.Path)
	}
	return fmt.Errorf("cannot write %s: %w; choose another place", t.Path, err)
}
