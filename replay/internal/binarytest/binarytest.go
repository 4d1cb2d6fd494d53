// Package binarytest holds what the tests of the binary log formats share.
package binarytest

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"

	"hvdiag/can"
	"hvdiag/replay/internal/format"
)

// Result is all that reading a file gave.
type Result struct {
	format.Notes
	Frames []can.Frame
	Cut    bool
	Err    error // a refusal
}

// Open opens a file's bytes. A stream comes in pieces of changing size, as from a pipe.
func Open(binary format.Binary, file []byte, notes *format.Notes) (can.Reader, error) {
	if binary.File != nil {
		return binary.File(bytes.NewReader(file), int64(len(file)), notes)
	}
	stream := bufio.NewReaderSize(&ragged{rest: file}, 64<<10)
	_, _ = stream.Peek(32) // as it was to tell the format
	return binary.Stream(stream, notes)
}

type ragged struct {
	rest  []byte
	reads int
}

func (r *ragged) Read(p []byte) (int, error) {
	if len(r.rest) == 0 {
		return 0, io.EOF
	}
	r.reads++
	n := copy(p[:min(len(p), 1+r.reads%97)], r.rest)
	r.rest = r.rest[n:]
	return n, nil
}

// Read reads a file to its end, and holds each frame to the contract of package format.
func Read(t testing.TB, binary format.Binary, file []byte) *Result {
	t.Helper()
	r := new(Result)
	reader, err := Open(binary, file, &r.Notes)
	for err == nil {
		f := can.Frame{Time: -1, ID: 1 << 31, Lost: 99, Bus: 99, Flags: 0xFF, Len: 99} // all must be overwritten
		if err = reader.ReadFrame(&f); err != nil {
			break
		}
		if f.Len > 64 || f.Len > 8 && !f.Is(can.FD) || f.ID > can.MaxExtendedID || f.Time.Abs() > format.MaxTime ||
			f.ID > can.MaxStandardID && !f.Is(can.Extended|can.Error) || f.Is(can.FD) && f.Is(can.Remote|can.Error) {
			t.Fatalf("an impossible frame: %#v", f)
		}
		clear(f.Data[len(f.Payload()):])
		r.Frames = append(r.Frames, f)
	}
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		r.Cut = true
	case !errors.Is(err, io.EOF):
		r.Err = err
	}
	return r
}

// Trouble gives all that was said of the file, on one line.
func (r *Result) Trouble() string {
	text := r.FirstSkipped
	for _, w := range r.Warnings() {
		text += "; " + w
	}
	if r.Cut {
		text += "; cut short"
	}
	if r.Err != nil {
		text += "; refused: " + r.Err.Error()
	}
	return text
}

// Want checks the frames, and that the trouble holds some words, or for "" that there was none.
func (r *Result) Want(t testing.TB, frames []can.Frame, trouble string) {
	t.Helper()
	if got := r.Trouble(); !strings.Contains(got, trouble) || trouble == "" && got != "" {
		t.Errorf("the trouble is %q, want %q", got, trouble)
	}
	for i := range min(len(frames), len(r.Frames)) {
		if r.Frames[i] != frames[i] {
			t.Fatalf("frame %d is %s, want %s", i, describe(r.Frames[i]), describe(frames[i]))
		}
	}
	if len(r.Frames) != len(frames) {
		t.Errorf("%d frames, want %d", len(r.Frames), len(frames))
	}
}

// WantPart checks that at least so many of the frames came, in order, with no other, and that
// the loss was told.
func (r *Result) WantPart(t testing.TB, frames []can.Frame, least int) {
	t.Helper()
	if len(r.Frames) < least || r.Trouble() == "" {
		t.Errorf("%d frames and the trouble %q, want at least %d and some", len(r.Frames), r.Trouble(), least)
	}
	for _, f := range r.Frames {
		for len(frames) > 0 && frames[0] != f {
			frames = frames[1:]
		}
		if len(frames) == 0 {
			t.Fatalf("an invented frame: %s", describe(f))
		}
	}
}

func describe(f can.Frame) string {
	return fmt.Sprintf("(%d) bus %d %v flags %08b lost %d", f.Time, f.Bus, f, f.Flags, f.Lost)
}

// EveryCut checks that a file cut at any byte gives the first of its frames, and never fewer
// than a shorter cut. Only a cut between records may pass in silence.
func EveryCut(t *testing.T, binary format.Binary, file []byte, frames []can.Frame, records int) {
	t.Helper()
	most, silent := 0, 0
	for size := range file {
		r := Read(t, binary, file[:size])
		if len(r.Frames) < most || len(r.Frames) > len(frames) || r.Err != nil {
			t.Fatalf("cut at %d: %d frames after %d, and %s", size, len(r.Frames), most, r.Trouble())
		}
		most = len(r.Frames)
		r.Want(t, frames[:most], r.Trouble())
		if r.Trouble() == "" {
			silent++
		}
	}
	if most < len(frames)-1 || silent > records {
		t.Errorf("%d of %d frames without the last byte, and %d cuts with no warning", most, len(frames), silent)
	}
}

// Allocated returns the bytes that reading a file allocates, and how many frames it has.
func Allocated(binary format.Binary, file []byte) (size uint64, frames int) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	reader, err := Open(binary, file, new(format.Notes))
	for f := new(can.Frame); err == nil; {
		if err = reader.ReadFrame(f); err == nil {
			frames++
		}
	}
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc, frames
}

// Fuzz holds a format to its contract on any input.
func Fuzz(f *testing.F, binary format.Binary, seeds ...[]byte) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		if binary.Sniff(file) {
			Read(t, binary, file)
		}
	})
}

// Build collects what a builder of package synth writes.
func Build(write func(*bufio.Writer)) []byte {
	var file bytes.Buffer
	w := bufio.NewWriter(&file)
	write(w)
	_ = w.Flush() // a bytes.Buffer does not fail
	return file.Bytes()
}
