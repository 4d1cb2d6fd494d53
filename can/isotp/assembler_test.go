package isotp

import (
	"bytes"
	"encoding/hex"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
)

func TestAssembler(t *testing.T) {
	for name, c := range map[string]struct{ frames, want string }{
		"padding is dropped":         {"0362F18CAAAAAAAA", "62F18C"},
		"filler of the last frame":   {"100A62F18C414243 300000 2144454647555555", "62F18C41424344454647"},
		"a last frame with no pad":   {"1008000102030405 210607", "0001020304050607"},
		"a lost frame":               {"1014000102030405 220D0E0F10111213 21060708090A0B0C", ""},
		"a repeated frame":           {"1014000102030405 21060708090A0B0C 21060708090A0B0C 220D0E0F10111213", ""},
		"no first frame":             {"2144454647555555", ""},
		"a new message ends the old": {"100A62F18C414243 027E00 2144454647555555", "7E00"},
		"a short frame is ignored":   {"100A62F18C414243 2144", ""},
		"a length that lies":         {"0562F1 00AAAAAAAAAAAAAA 1007000102030405 2106", ""},
		"a long one cut short":       {"1101000102030405 21060708090A0B0C 027E00", "7E00"},
	} {
		var a Assembler
		var got []string
		for text := range strings.FieldsSeq(c.frames) {
			payload, _ := hex.DecodeString(text)
			if message, done := a.Feed(payload); done {
				got = append(got, strings.ToUpper(hex.EncodeToString(message)))
			}
		}
		if !slices.Equal(got, strings.Fields(c.want)) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestAssemblerCopiesAndAllocatesNothing(t *testing.T) {
	first, next := []byte{0x10, 8, 0, 1, 2, 3, 4, 5}, []byte{0x21, 6, 7}
	var a Assembler
	a.Feed(first)
	b := a
	a.Feed([]byte{3, 9, 9, 9})
	if message, _ := b.Feed(next); !bytes.Equal(message, counting(8)) {
		t.Errorf("the copy gave % X", message)
	}
	if n := testing.AllocsPerRun(100, func() { a.Feed(first); a.Feed(next) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

// Whatever comes, an endpoint sends only whole frames, hears what a listener hears, and comes to rest.
func FuzzEndpoint(f *testing.F) {
	f.Add([]byte("\x08\x10\x0Aabcdef\x08\x21ghijUUU\x03\x30\x02\xF5"), uint16(40))
	f.Add([]byte("\x03\x31\x00\x00\x03\x32\x00\x00\x04\x03\x7F\x31\x78"), uint16(4095))
	f.Add([]byte("\x08\x10\x00\x00\x00\x10\x00ab\xF2\x21a"), uint16(1))
	f.Fuzz(func(t *testing.T, script []byte, length uint16) {
		e := NewEndpoint(Config{Send: 1, Receive: 2, BlockSize: uint8(length % 3)})
		_ = e.Send(make([]byte, length))
		var listener Assembler
		var now time.Duration
		flush := func() {
			var out can.Frame
			for ok, _ := e.Next(now, &out); ok; ok, _ = e.Next(now, &out) {
				if out.Len != frameSize || out.ID != 1 {
					t.Fatalf("sent %v", out)
				}
			}
		}
		for len(script) > 0 {
			flush()
			size := min(int(script[0]&0x0F), len(script)-1)
			now += time.Duration(script[0]>>4) * 100 * time.Millisecond
			in := can.Frame{ID: 2, Time: now}
			in.SetPayload(script[1 : 1+size])
			script = script[1+size:]
			heard, _ := listener.Feed(in.Payload())
			if message, _ := e.Feed(&in); message != nil && len(message) <= len(listener.buffer) && !bytes.Equal(message, heard) {
				t.Fatalf("the endpoint got % X, and the listener % X", message, heard)
			}
		}
		for range MaxLength {
			if _, busy := e.Due(); !busy {
				return
			}
			now += patience
			flush()
		}
		t.Fatal("it never comes to rest")
	})
}

func TestAssemblerCountsWhatItDrops(t *testing.T) {
	for frames, want := range map[string]int{
		"0362F18C 100A62F18C414243 300000 2144454647555555":  0,
		"1014000102030405 220D0E0F10111213 230D0E0F10111213": 1, // once, however much follows
		"100A62F18C414243 027E00":                            1,
		"2144454647555555 2244454647555555 027E00 2144":      2,
		"0562F1 0562F1":    2,
		"100A62F18C414243": 1,
	} {
		var a Assembler
		for text := range strings.FieldsSeq(frames) {
			payload, _ := hex.DecodeString(text)
			a.Feed(payload)
		}
		if a.Cut(); a.Dropped() != want {
			t.Errorf("%s: %d dropped, want %d", frames, a.Dropped(), want)
		}
	}
}

func TestPrefixedMessagesOfEveryLength(t *testing.T) {
	link := Config{Send: 0x6F1, Receive: 0x607, Prefix: Prefix{Used: true, Send: 0x07, Receive: 0xF1}, BlockSize: 3}
	for _, length := range []int{1, 6, 7, 11, 12, 17, 18, 599, MaxLength} {
		from, to := NewEndpoint(link), NewEndpoint(link.Reverse())
		var listener Assembler
		var got, heard []byte
		_ = from.Send(counting(length))
		for f := new(can.Frame); from.Sending(); {
			if ok, err := from.Next(0, f); !ok || f.Data[0] != 0x07 {
				t.Fatalf("%d bytes: sent %v, %v", length, f, err)
			}
			got, _ = to.Feed(f)
			heard, _ = listener.FeedPrefixed(f.Payload())
			if f.Data[0] = 0x12; f.Data[1]&kindBits == consecutiveFrame { // the same, for another ECU
				_, _ = to.Feed(f)
				listener.FeedPrefixed(f.Payload())
			}
			if ok, _ := to.Next(0, f); ok {
				_, _ = from.Feed(f)
			}
		}
		if !bytes.Equal(got, counting(length)) || !bytes.Equal(heard, got) {
			t.Errorf("%d bytes came as %d, and were heard as %d", length, len(got), len(heard))
		}
	}
}
