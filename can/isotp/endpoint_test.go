package isotp

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"hvdiag/can"
)

var tester = Config{Send: 0x7E0, Receive: 0x7E8, Pad: 0xAA}

func frame(t testing.TB, at time.Duration, text string) *can.Frame {
	t.Helper()
	f, err := can.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	f.Time = at
	return &f
}

func feed(t *testing.T, e *Endpoint, at time.Duration, text string) {
	t.Helper()
	if _, err := e.Feed(frame(t, at, text)); err != nil {
		t.Fatal(err)
	}
}

// drain returns the frames that are due.
func drain(e *Endpoint, now time.Duration) (frames []string, err error) {
	for {
		var f can.Frame
		ok, err := e.Next(now, &f)
		if !ok {
			return frames, err
		}
		frames = append(frames, f.String())
	}
}

func wantFrames(t *testing.T, e *Endpoint, now time.Duration, want ...string) {
	t.Helper()
	if got, err := drain(e, now); err != nil || !slices.Equal(got, want) {
		t.Fatalf("at %v: sent %q, %v; want %q", now, got, err, want)
	}
}

func counting(n int) []byte {
	message := make([]byte, n)
	for i := range message {
		message[i] = byte(i)
	}
	return message
}

// sending returns an endpoint that has sent the first frame of 30 bytes, at time 0.
func sending(t *testing.T) *Endpoint {
	t.Helper()
	e := NewEndpoint(tester)
	if err := e.Send(counting(30)); err != nil {
		t.Fatal(err)
	}
	wantFrames(t, e, 0, "7E0#101E000102030405")
	return e
}

func TestSingleFrames(t *testing.T) {
	for want, config := range map[string]Config{
		"7E0#0322F18CAAAAAAAA":      tester,
		"7E0#0322F18C":              {Send: 0x7E0, Unpadded: true},
		"18DA10F1#0322F18C00000000": {Send: 0x18DA10F1, Extended: true},
	} {
		e := NewEndpoint(config)
		if err := e.Send([]byte{0x22, 0xF1, 0x8C}); err != nil {
			t.Fatal(err)
		}
		wantFrames(t, e, 0, want)
	}
}

func TestSendRefuses(t *testing.T) {
	e := NewEndpoint(tester)
	if e.Send(nil) == nil || e.Send(make([]byte, MaxLength+1)) == nil || sending(t).Send([]byte{1}) == nil {
		t.Error("an empty message, one too long, or one on top of another was taken")
	}
}

func TestBlockSizeAndGapHoldAcrossBlocks(t *testing.T) {
	const ms = time.Millisecond
	e := sending(t)
	feed(t, e, 20*ms, "7E8#30020A")
	wantFrames(t, e, 20*ms, "7E0#21060708090A0B0C")
	wantFrames(t, e, 30*ms-1)
	wantFrames(t, e, 30*ms, "7E0#220D0E0F10111213")
	feed(t, e, 31*ms, "7E8#30020A")
	wantFrames(t, e, 39*ms)
	wantFrames(t, e, 40*ms, "7E0#231415161718191A")
	wantFrames(t, e, 50*ms, "7E0#241B1C1DAAAAAAAA")
	if _, busy := e.Due(); busy {
		t.Error("still busy after the last frame")
	}
}

func TestGapBytes(t *testing.T) {
	for b, want := range map[byte]time.Duration{
		0x00: 0, 0x7F: maxGap, 0xF1: 100 * time.Microsecond, 0xF9: 900 * time.Microsecond,
		0x80: maxGap, 0xF0: maxGap, 0xFA: maxGap, 0xFF: maxGap,
	} {
		if got := decodeGap(b); got != want {
			t.Errorf("STmin %02X is %v, want %v", b, got, want)
		}
	}
	for gap := time.Duration(0); gap <= maxGap; gap += 37 * time.Microsecond {
		if got := decodeGap(encodeGap(gap)); got < gap || got >= gap+time.Millisecond {
			t.Fatalf("a gap of %v is asked for as %v", gap, got)
		}
	}
}

func TestWaitRestartsThePatienceButNotForEver(t *testing.T) {
	e := sending(t)
	var now time.Duration
	for range maxWaits {
		now += patience - 1
		wantFrames(t, e, now)
		if _, err := e.Feed(frame(t, now, "7E8#310000")); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := e.Feed(frame(t, now, "7E8#310000")); !errors.Is(err, ErrFlow) {
		t.Errorf("got %v", err)
	}
}

func TestSendingFails(t *testing.T) {
	for text, want := range map[string]error{
		"7E8#320000":      ErrOverflow,
		"7E8#330000":      ErrFlow,
		"7E8#3000":        ErrTimeout, // too short to count
		"7E9#300000":      ErrTimeout,
		"000007E8#300000": ErrTimeout,
	} {
		e := sending(t)
		_, early := e.Feed(frame(t, 0, text))
		frames, late := drain(e, patience)
		if err := errors.Join(early, late); !errors.Is(err, want) || frames != nil || e.Sending() {
			t.Errorf("after %s: %v and %q, want %v", text, err, frames, want)
		}
	}
}

func TestReceivingFails(t *testing.T) {
	e := NewEndpoint(tester)
	feed(t, e, 0, "7E8#1014000102030405")
	wantFrames(t, e, 0, "7E0#300000AAAAAAAAAA")
	if _, err := e.Feed(frame(t, 0, "7E8#220D0E0F10111213")); !errors.Is(err, ErrSequence) {
		t.Errorf("a lost frame: %v", err)
	}

	feed(t, e, 0, "7E8#1014000102030405")
	wantFrames(t, e, 0, "7E0#300000AAAAAAAAAA")
	if _, err := drain(e, patience); !errors.Is(err, ErrTimeout) || e.Receiving() {
		t.Errorf("silence: %v", err)
	}

	feed(t, e, 0, "7E8#1000000010000102") // 4,096 bytes
	wantFrames(t, e, 0, "7E0#320000AAAAAAAAAA")
}

// Any message gets across in both directions at once, whatever each side asks for, and no frame
// comes sooner than was asked.
func TestAnyMessageCrosses(t *testing.T) {
	random := rand.New(rand.NewPCG(15765, 2))
	config := func(send, receive uint32) Config {
		return Config{
			Send: send, Receive: receive, Pad: byte(random.Uint32()), Unpadded: random.IntN(2) == 0,
			BlockSize: uint8(random.IntN(256) >> random.IntN(9)), Gap: time.Duration(random.Int64N(int64(maxGap)) >> random.IntN(30)),
		}
	}
	for length := 1; length <= MaxLength; length++ {
		ends := [2]*Endpoint{NewEndpoint(config(1, 2)), NewEndpoint(config(2, 1))}
		var sent [2][]byte
		for i, n := range [2]int{length, 1 + random.IntN(200)} {
			for range n {
				sent[i] = append(sent[i], byte(random.Uint32()))
			}
			if err := ends[i].Send(sent[i]); err != nil {
				t.Fatal(err)
			}
		}
		if got := exchange(t, ends); !bytes.Equal(got[0], sent[0]) || !bytes.Equal(got[1], sent[1]) {
			t.Fatalf("%d bytes between %+v and %+v came out changed", length, ends[0].config, ends[1].config)
		}
	}
}

// exchange runs two endpoints until both rest, and returns what arrived from each.
func exchange(t *testing.T, ends [2]*Endpoint) (got [2][]byte) {
	var now time.Duration
	var last [2]time.Duration
	var f can.Frame
	for {
		from, soonest := -1, time.Duration(0)
		for i, e := range ends {
			if due, ok := e.Due(); ok && (from < 0 || due < soonest) {
				from, soonest = i, due
			}
		}
		if from < 0 {
			return got
		}
		now = max(now, soonest)
		if ok, err := ends[from].Next(now, &f); !ok {
			t.Fatalf("nothing to send when it was due: %v", err)
		}
		if f.Data[0]&0xF0 == consecutiveFrame {
			if now-last[from] < ends[1-from].config.Gap {
				t.Fatalf("a gap of %v, where %v was asked for", now-last[from], ends[1-from].config.Gap)
			}
			last[from] = now
		}
		message, err := ends[1-from].Feed(&f)
		if err != nil {
			t.Fatal(err)
		}
		got[from] = append(got[from], message...)
	}
}
