package replay

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
)

// feed is a source that blocks while it is empty, as a pipe does.
type feed chan error

func (s feed) ReadFrame(f *can.Frame) error {
	*f = can.Frame{Time: 1500 * time.Millisecond, ID: 0x132, Len: 2, Data: [64]byte{0x10, 0x27}}
	return <-s
}

func feedOf(results ...error) feed {
	s := make(feed, len(results))
	for _, err := range results {
		s <- err
	}
	return s
}

const recordedLine = "1.500000) can0 132#1027\n"

func recording(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestRecordPassesEverythingOnAndWritesOnlyFrames(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.log")
	results := []error{nil, can.ErrQuiet, nil, io.EOF}
	r, err := Record(feedOf(results...), path, false)
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range results {
		if err := r.ReadFrame(new(can.Frame)); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
	if err := errors.Join(r.Close(), r.Close()); err != nil {
		t.Error(err)
	}
	if text := recording(t, path); strings.Count(text, recordedLine) != 2 || strings.Count(text, "\n") != 2 {
		t.Errorf("got %q", text)
	}
}

func TestRecordReplacesAFileOnlyWhenTold(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.log")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := Record(feedOf(), path, false); !errors.Is(err, fs.ErrExist) || recording(t, path) != "old" {
		t.Errorf("got %v, and %q", err, recording(t, path))
	}
	if r, err := Record(feedOf(), path, true); err != nil || r.Close() != nil || recording(t, path) != "" {
		t.Errorf("got %v, and %q", err, recording(t, path))
	}
}

func TestRecordWritesWholeLinesWhileTheSourceIsStalled(t *testing.T) {
	const frames = 20_000 // several buffers
	path, source := filepath.Join(t.TempDir(), "a.log"), feedOf(make([]error, frames)...)
	r, err := Record(source, path, false)
	if err != nil {
		t.Fatal(err)
	}
	for i := range frames {
		if err := r.ReadFrame(new(can.Frame)); err != nil {
			t.Fatal(err)
		}
		if i%1000 == 0 {
			r.mu.Lock()
			if text := recording(t, path); text != "" && !strings.HasSuffix(text, recordedLine) {
				t.Errorf("a kill now would leave half a line after %d bytes", len(text))
			}
			r.mu.Unlock()
		}
	}
	go func() { _ = r.ReadFrame(new(can.Frame)) }()
	defer close(source)
	defer r.Close()
	for deadline := time.Now().Add(30 * time.Second); strings.Count(recording(t, path),
		recordedLine) != frames; time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("the last frames were never written")
		}
	}
}

func TestRecordNamesAFullDisk(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("this system has no /dev/full")
	}
	source := make(feed)
	close(source) // frames for ever
	r, err := Record(source, "/dev/full", false)
	for err == nil {
		err = r.ReadFrame(new(can.Frame))
	}
	if !strings.Contains(err.Error(), "/dev/full: the disk is full") || !errors.Is(r.Close(), err) {
		t.Errorf("got %v, then %v", err, r.Close())
	}
}
