package overhear_test

import (
	"bytes"
	"fmt"
	"slices"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/routines/internal/overhear"
)

func hear(t *testing.T, frames ...string) (exchanges []*overhear.Exchange) {
	var l overhear.Listener
	for i, text := range frames {
		f, err := can.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		f.Time = time.Duration(i) * 900 * time.Millisecond
		if e := l.Feed(&f); e != nil {
			exchanges = append(exchanges, e)
		}
	}
	return slices.DeleteFunc(exchanges, func(e *overhear.Exchange) bool { return !e.Real() })
}

func TestAConversationOn29BitIDs(t *testing.T) {
	const tester, ecu = "18DA10F1#", "18DAF110#"
	heard := hear(t,
		tester+"0210035555555555", ecu+"025003",
		tester+"0227115555555555", ecu+"046711CAFE", tester+"042712BEEF555555", ecu+"026712",
		tester+"023E805555555555",
		tester+"1008310102030405", ecu+"300000", tester+"2106075555555555",
		ecu+"037F3178", "123#FF", "123#FF", "123#FF", ecu+"057101020301")
	last := heard[len(heard)-1]
	got := fmt.Sprintf("%d: %s; pad %02X, session % X, unlock %02X",
		len(heard), last, last.Link.Pad, last.Opening[0].Request, last.Opening[1].Unlock)
	const want = "4: 18DA10F1 [31 01 02 03 04 05 06 07], answered by 18DAF110 [71 01 02 03 01]; pad 55, session 10 03, unlock 11"
	if got != want || len(heard[1].Reply) != 2 || len(heard[2].Request) != 2 {
		t.Errorf("got %s, after %s and %s", got, heard[1], heard[2])
	}
}

func TestAWrongKeyAndALapsedSessionOpenNothing(t *testing.T) {
	start := []string{"602#0431010203", "612#0471010203"}
	wrongKey := []string{"602#022705", "612#046705CAFE", "602#042706BEEF", "612#037F2735"}
	lapsed := append([]string{"602#021003", "612#025003"}, slices.Repeat([]string{"123#FF"}, 8)...)
	for _, before := range [][]string{wrongKey, lapsed} {
		if heard := hear(t, append(before, start...)...); heard[len(heard)-1].Opening != nil {
			t.Errorf("after %q: %+v", before, heard[len(heard)-1].Opening)
		}
	}
}

func TestABroadcastIsNoRequest(t *testing.T) {
	if heard := hear(t, "300#0431010203", "300#0431010203", "300#0431010203", "301#021101", "301#801101"); len(heard) > 0 {
		t.Errorf("heard %s", heard)
	}
}

func FuzzListener(f *testing.F) {
	f.Add([]byte("\x00\x04\x31\x01\x02\x03\x00\x00\x00\x01\x05\x71\x01\x02\x03\x01\x00\x00"))
	f.Add([]byte("\x00\x02\x27\x05\x00\x00\x00\x00\x00\x01\x04\x67\x05\xCA\xFE\x00\x00\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		var l overhear.Listener
		var heard []*overhear.Exchange
		for chunk := range slices.Chunk(data, 9) {
			frame := can.Frame{ID: 0x7DE + uint32(chunk[0]%4)}
			frame.SetPayload(chunk[1:])
			if e := l.Feed(&frame); e != nil {
				heard = append(heard, e)
			}
		}
		for _, e := range heard {
			if e.Request[0] == 0x27 && (len(e.Request) > 2 || e.Accepted() && len(e.Reply) > 2) {
				t.Errorf("a seed or key is kept: %s", e)
			}
			if e.Accepted() && !bytes.HasPrefix(e.Reply, e.Expect()) {
				t.Errorf("%s is not what it expects", e)
			}
			e.Acts()
			e.Read()
			e.Write()
			e.Stops(heard[0])
		}
	})
}
