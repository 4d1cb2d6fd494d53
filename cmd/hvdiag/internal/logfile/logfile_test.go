package logfile

import (
	"bufio"
	"io"
	"testing"
	"time"

	"hvdiag/can"
)

// feed gives the frames sent to it, and ends when it is closed.
type feed chan can.Frame

func (frames feed) ReadFrame(f *can.Frame) error {
	var open bool
	if *f, open = <-frames; !open {
		return io.EOF
	}
	return nil
}

func TestLiveFramesDoNotWaitForMore(t *testing.T) {
	r, w := io.Pipe()
	defer time.AfterFunc(time.Minute, func() { w.Close() }).Stop()
	frames, done := make(feed), make(chan error)
	go func() {
		_, err := Target{Path: "-", Stdout: w, Live: true}.Write(frames)
		done <- err
	}()
	lines := bufio.NewScanner(r)
	for range 2 {
		frames <- can.Frame{Time: time.Second, ID: 0x132}
		if !lines.Scan() || lines.Text() != "(0000000001.000000) can0 132#" {
			t.Fatalf("got %q", lines.Text())
		}
	}
	close(frames)
	if err := <-done; err != nil {
		t.Error(err)
	}
}
