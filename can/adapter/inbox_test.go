package adapter

import (
	"errors"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/device"
)

// stoppedInbox has a host clock that moves only when the test moves it.
func stoppedInbox() (*inbox, *time.Duration) {
	in, now := newInbox(protocol{}), today
	in.now = func() time.Duration { return now }
	in.connected(device.Info{})
	return in, &now
}

func TestAFullQueueDropsTheOldestAndCountsThem(t *testing.T) {
	in, _ := stoppedInbox()
	in.Gap()
	for id := range uint32(queueSize + 10) {
		in.Frame(&can.Frame{ID: id, Flags: can.Extended}, device.Stamp{})
	}
	var f can.Frame
	for id := uint32(10); id < queueSize+10; id++ {
		if err := in.read(&f); err != nil || f.ID != id || (f.Lost != 0) != (id == 10) || f.Lost%11 != 0 {
			t.Fatalf("want frame %d, got %d with %d lost: %v", id, f.ID, f.Lost, err)
		}
	}
	if status := in.status(); status.Lost != 11 || !strings.Contains(status.Trouble, "computer is too slow") {
		t.Errorf("%+v", status)
	}
}

func TestSilenceIsNotAnnouncedForTimeThatWasNotLookedAt(t *testing.T) {
	in, now := stoppedInbox()
	in.polling()
	*now += 300 * ms // the receiving goroutine is starved
	var f can.Frame
	if err := in.read(&f); !errors.Is(err, can.ErrQuiet) || f.Time != today {
		t.Errorf("%v at %v", err, f.Time-today)
	}
	in.polling()
	in.polling()
	if err := in.read(&f); !errors.Is(err, can.ErrQuiet) || f.Time != *now {
		t.Errorf("after a read that found nothing: %v at %v", err, f.Time-today)
	}
}

func TestTroubleComesAndGoes(t *testing.T) {
	in, now := stoppedInbox()
	arrive := func() { in.Frame(&can.Frame{}, device.Stamp{}) }
	for i, step := range []struct {
		after time.Duration
		event func()
		want  string
	}{
		{100 * ms, func() {}, ""},
		{time.Second, func() {}, "bus is silent"},
		{0, in.BusError, "wrong bit rate"},
		{0, arrive, ""},
		{time.Second, in.BusError, ""}, // errors among good frames are not the bit rate
		{0, in.Overflow, "adapter is too slow"},
		{11 * time.Second, arrive, ""},
		{3 * time.Second, func() {}, "needs --ack"},
		{0, func() { in.disconnected(errors.New("gone\x1b")) }, `reconnecting: gone\x1b`},
		{0, func() { in.connected(device.Info{Mode: device.Transmit}) }, ""},
		{time.Second, func() {}, ""}, // the first request may still be to come
		{2 * time.Second, func() {}, "bus is silent"},
	} {
		*now += step.after
		step.event()
		if got := in.status().Trouble; !strings.Contains(got, step.want) || (got == "") != (step.want == "") {
			t.Errorf("step %d: %q, want %q", i, got, step.want)
		}
	}
}

func TestAFrameAllocatesNothing(t *testing.T) {
	in := newInbox(protocol{})
	var f can.Frame
	if n := testing.AllocsPerRun(100, func() {
		in.polling()
		in.Frame(&f, device.Stamp{Valid: true})
		_ = in.read(&f)
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}
