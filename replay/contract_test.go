package replay_test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/internal/testkit/reference"
	"hvdiag/replay"
)

// readAll reads a log to its end.
func readAll(t testing.TB, r io.Reader) ([]can.Frame, replay.Summary) {
	t.Helper()
	frames, summary, err := tryAll(r)
	if err != nil {
		t.Fatal(err)
	}
	return frames, summary
}

func tryAll(r io.Reader) ([]can.Frame, replay.Summary, error) {
	log, err := replay.NewLog(r)
	if err != nil {
		return nil, replay.Summary{}, err
	}
	defer log.Close()
	var frames []can.Frame
	// The frame is used again and starts dirty, so a field that a reader leaves alone shows.
	f := can.Frame{Time: -1, ID: 0xBAD, Lost: 9, Bus: 9, Flags: 0xFF, Len: 9}
	for {
		if err := log.ReadFrame(&f); errors.Is(err, io.EOF) {
			return frames, log.Summary(), nil
		} else if err != nil {
			return frames, log.Summary(), err
		}
		kept := f
		clear(kept.Data[len(kept.Payload()):])
		frames = append(frames, kept)
	}
}

func readFile(t testing.TB, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

// matchExpected compares frames with lines in candump log form, without our own reader of it.
func matchExpected(t *testing.T, frames []can.Frame, expected []byte) {
	t.Helper()
	lines := strings.Split(strings.TrimSpace(string(expected)), "\n")
	if len(frames) != len(lines) {
		t.Errorf("got %d frames, want %d", len(frames), len(lines))
	}
	for i := range min(len(frames), len(lines)) {
		var seconds, micros time.Duration
		var bus, frame string
		if _, err := fmt.Sscanf(lines[i], "(%d.%d) %s %s", &seconds, &micros, &bus, &frame); err != nil {
			t.Fatal(err)
		}
		// python-can's filler id is too large for a standard one, so we read it as extended.
		if strings.HasPrefix(frame, "4444444#") {
			frame = "0" + frame
		}
		f := frames[i]
		if off := f.Time - seconds*time.Second - micros*time.Microsecond; off.Abs() > time.Microsecond ||
			!strings.HasSuffix(bus, fmt.Sprint("can", f.Bus)) || f.String() != frame {
			t.Fatalf("frame %d is (%.6f) can%d %v, want %s", i+1, f.Time.Seconds(), f.Bus, f, lines[i])
		}
	}
}

func TestEveryPublicLogGivesItsExpectedFrames(t *testing.T) {
	for _, pattern := range []string{"cases/*.expected", "corpus/*/*.expected"} {
		paths, _ := filepath.Glob(reference.Path(t, pattern))
		if len(paths) == 0 {
			t.Fatalf("nothing matches %s", pattern)
		}
		for _, path := range paths {
			name := strings.TrimSuffix(path, ".expected")
			t.Run(filepath.Base(name), func(t *testing.T) {
				frames, _ := readAll(t, strings.NewReader(string(readFile(t, name))))
				matchExpected(t, frames, readFile(t, path))
			})
		}
	}
}
