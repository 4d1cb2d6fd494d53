package uds_test

import (
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/can/isotp"
	"hvdiag/can/uds"
)

func TestExtendedAddressing(t *testing.T) {
	i3 := isotp.Config{Send: 0x6F1, Receive: 0x607, Prefix: isotp.Prefix{Used: true, Send: 0x07, Receive: 0xF1}}
	r := scripted(t, i3, "0 6F1#070322DD69000000", "0.01 607#F40562DD690000", // to another tester
		"0.02 607#F1100762DD690102", "0.02 6F1#0730000000000000", "0.03 607#F1210304FFFFFFFF")
	wantReply(t, r.client(), "22DD69", "62DD6901020304")
}

func TestReadingServicesTakeOnlyTheirOwnReply(t *testing.T) {
	for _, c := range []struct{ request, stale, reply string }{
		{"019A", "410D00", "419A06"}, {"010C0D", "419A06", "410D00"}, {"0902", "490401", "490201"},
		{"03", "4700", "4300"}, {"07", "4A00", "4700"}, {"0A", "4300", "4A01C129"},
		{"1800FF00", "5902FF", "5800"}, {"1902AF", "5904FF", "5902FF"}, {"2101", "610200", "610100"},
	} {
		single := func(message string) string { return fmt.Sprintf("%02X%s", len(message)/2, message) }
		r := scripted(t, isotp.Config{Send: 0x7E0, Receive: 0x7E8, Unpadded: true},
			"0 7E0#"+single(c.request), "0.01 7E8#"+single(c.stale), "0.02 7E8#"+single(c.reply))
		wantReply(t, r.client(), c.request, c.reply)
	}
}

func TestAnnouncedPendingTime(t *testing.T) {
	for announced, want := range map[string]error{"07D0": nil, "01F4": uds.ErrPending, "0000": uds.ErrPending} {
		c := scripted(t, generic, "0 7E0#021003AAAAAAAAAA", "0.01 7E8#0650030032"+announced,
			start, "0.03 7E8#037F3178", "19 7E8#0471011234").client()
		wantReply(t, c, "1003", "50030032"+announced)
		if _, err := ask(t, c, "31011234"); !errors.Is(err, want) {
			t.Errorf("with P2* %s: %v", announced, err)
		}
	}
}

func TestWaitBoundsSilence(t *testing.T) {
	r := scripted(t, generic, start)
	c := r.client()
	c.Wait = 300 * time.Millisecond
	if _, err := ask(t, c, "31011234"); !errors.Is(err, isotp.ErrSilent) || r.now > time.Second {
		t.Errorf("%v after %v", err, r.now)
	}
}

// crowd plays ECUs that answer a functional request, and notes the flow controls.
type crowd struct {
	*recording
	flows []string
}

func TestRequestAll(t *testing.T) {
	wide := isotp.OBD(false)
	wide.Vary, wide.Known = 0xFF, []isotp.Config{{Send: 0x79B, Receive: 0x7BB}}
	for name, c := range map[string]struct {
		group               isotp.Group
		frames, flows, want []string
	}{
		"nobody": {group: isotp.OBD(false), frames: []string{"0 7DF#02019A0000000000"}},
		"interleaved": {
			isotp.OBD(true),
			[]string{"0 18DB33F1#02019A0000000000", "0.01 18DAF1DA#1008419A01020304", "0.01 18DAF1DB#1008419A11121314",
				"0.02 18DAF1DB#211516AAAAAAAAAA", "0.02 18DAF1DA#210506AAAAAAAAAA"},
			[]string{"18DADAF1#3000000000000000", "18DADBF1#3000000000000000"},
			[]string{"18DADBF1 419A111213141516 <nil>", "18DADAF1 419A010203040506 <nil>"},
		},
		"cut, pending, late and foreign": {
			wide,
			[]string{"0 7DF#02019A0000000000", "0.01 7AA#1122334455667788", "0.01 7BB#1010419A01020304", "0.02 7EA#037F0178",
				"0.02 7EB#037F0178", "0.03 7BB#2205060708090A0B", "0.04 7EC#1010419A01020304", "4 7EA#03419A07"},
			[]string{"79B#3000000000000000", "7E4#3000000000000000"},
			[]string{"7E2 419A07 <nil>", fmt.Sprint("7E3  ", uds.ErrPending), fmt.Sprint("79B  ", isotp.ErrSequence),
				fmt.Sprint("7E4  ", isotp.ErrTimeout)},
		},
	} {
		bus := &crowd{recording: scripted(t, c.group.Config, c.frames...)}
		all, err := uds.RequestAll(t.Context(), isotp.NewBus(bus, bus), c.group, []byte{0x01, 0x9A}, 300*time.Millisecond)
		var got []string
		for _, a := range all {
			got = append(got, fmt.Sprintf("%X %X %v", a.Link.Send, a.Reply, a.Err))
		}
		if err != nil || !slices.Equal(got, c.want) || !slices.Equal(bus.flows, c.flows) {
			t.Errorf("%s: got %q, %v, with the flow controls %q", name, got, err, bus.flows)
		}
	}
}

func (c *crowd) WriteFrame(f *can.Frame) error {
	if f.ID == c.link.Send {
		return c.recording.WriteFrame(f)
	}
	c.flows = append(c.flows, f.String())
	return nil
}
