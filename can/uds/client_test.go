package uds_test

import (
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/can/isotp"
	"hvdiag/can/uds"
	"hvdiag/internal/testkit/reference"
	"hvdiag/replay"
)

// recording plays an ECU's side of a recorded talk in virtual time. The tester must send exactly
// the recorded frames, and the ECU's then follow with their recorded delays.
type recording struct {
	t          testing.TB
	link       isotp.Config
	frames     []can.Frame
	now, shift time.Duration
}

func (r *recording) ReadFrame(f *can.Frame) error {
	r.now += can.QuietAfter
	if len(r.frames) == 0 || r.frames[0].ID == r.link.Send || r.frames[0].Time+r.shift > r.now {
		f.Time = r.now
		return can.ErrQuiet
	}
	*f, r.frames = r.frames[0], r.frames[1:]
	r.now = max(r.now-can.QuietAfter, f.Time+r.shift)
	f.Time = r.now
	return nil
}

func (r *recording) WriteFrame(f *can.Frame) error {
	i := slices.IndexFunc(r.frames, func(f can.Frame) bool { return f.ID == r.link.Send })
	if i < 0 || r.frames[i].String() != f.String() {
		r.t.Fatalf("sent %v, which is not what the recorded tester sent next", f)
	}
	r.shift, r.frames = r.now-r.frames[i].Time, r.frames[i+1:]
	return nil
}

func (r *recording) client() *uds.Client { return uds.NewClient(isotp.NewBus(r, r), r.link) }

var (
	generic = isotp.Config{Send: 0x7E0, Receive: 0x7E8, Pad: 0xAA}
	kona    = isotp.Config{Send: 0x7E4, Receive: 0x7EC}
)

func logged(t *testing.T, path string, link isotp.Config) *recording {
	t.Helper()
	log, err := replay.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	r := &recording{t: t, link: link}
	for {
		var f can.Frame
		if err := log.ReadFrame(&f); errors.Is(err, io.EOF) {
			return r
		} else if err != nil {
			t.Fatal(err)
		}
		f.Bus = 0
		r.frames = append(r.frames, f)
	}
}

// scripted makes a recording of lines such as "0.5 7E8#025003".
func scripted(t testing.TB, link isotp.Config, lines ...string) *recording {
	t.Helper()
	r := &recording{t: t, link: link}
	for _, line := range lines {
		seconds, text, _ := strings.Cut(line, " ")
		f, err := can.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		f.Time, _ = time.ParseDuration(seconds + "s")
		r.frames = append(r.frames, f)
	}
	return r
}

func ask(t *testing.T, c *uds.Client, request string) (string, error) {
	t.Helper()
	message, _ := hex.DecodeString(request)
	reply, err := c.Request(t.Context(), message)
	return fmt.Sprintf("%X", reply), err
}

func wantReply(t *testing.T, c *uds.Client, request, want string) {
	t.Helper()
	if got, err := ask(t, c, request); got != want || err != nil {
		t.Fatalf("%s got %s, %v; want %s", request, got, err, want)
	}
}

func TestPendingTwiceThenSuccess(t *testing.T) {
	r := logged(t, "testdata/19-pending.log", generic)
	wantReply(t, r.client(), "31011234", "7101123400")
	if r.now < 8*time.Second {
		t.Errorf("done after %v", r.now)
	}
}

func TestPaddingIsNotData(t *testing.T) {
	data, err := logged(t, "testdata/20-padding.log", generic).client().Read(t.Context(), 0xF18C)
	if string(data) != "ABCDEFG" || err != nil {
		t.Errorf("got %q, %v", data, err)
	}
}

func TestRealKonaRelayTest(t *testing.T) {
	c := logged(t, reference.Path(t, "captures/kona/uds-relay-test.asc"), kona).client()
	wantReply(t, c, "2FF03103", "6FF03103")
	wantReply(t, c, "3E00", "7E00")
	wantReply(t, c, "2FF03100", "6FF03100")
}

func TestRealKonaRefusesTheStop(t *testing.T) {
	c := logged(t, reference.Path(t, "captures/kona/uds-relay-test-stop-refused.asc"), kona).client()
	wantReply(t, c, "3E00", "7E00")
	wantReply(t, c, "2FF03203", "6FF03203")
	_, err := ask(t, c, "2FF03200")
	refusal, ok := errors.AsType[*uds.Refusal](err)
	if !ok || *refusal != (uds.Refusal{Service: 0x2F, Code: 0x7F}) || !strings.Contains(err.Error(), "service not supported in active session") {
		t.Errorf("got %v", err)
	}
}

func TestSessionReplyMayBeBare(t *testing.T) {
	for _, reply := range []string{"025003AAAAAAAAAA", "065003003201F4AA"} {
		if _, err := scripted(t, generic, "0 7E0#021003AAAAAAAAAA", "0.01 7E8#"+reply).client().Request(t.Context(), []byte{0x10, 0x03}); err != nil {
			t.Errorf("%s: %v", reply, err)
		}
	}
}

const start = "0 7E0#0431011234AAAAAA"

// A second request would fail the test, as the recording has only one.
func TestSilenceIsNotAnsweredByResending(t *testing.T) {
	if _, err := ask(t, scripted(t, generic, start).client(), "31011234"); !errors.Is(err, isotp.ErrSilent) {
		t.Errorf("silent: %v", err)
	}
	r := scripted(t, generic, start, "0.03 7E8#037F3178", "5.5 7E8#0471011234")
	if _, err := ask(t, r.client(), "31011234"); !errors.Is(err, uds.ErrPending) {
		t.Errorf("silent after pending: %v", err)
	}
}

func TestPendingHasAnOverallLimit(t *testing.T) {
	lines := []string{start}
	for i := range 1000 {
		lines = append(lines, fmt.Sprint(i, " 7E8#037F3178"))
	}
	r := scripted(t, generic, lines...)
	if _, err := ask(t, r.client(), "31011234"); !errors.Is(err, uds.ErrPending) || r.now < 30*time.Second || r.now > 100*time.Second {
		t.Errorf("%v after %v", err, r.now)
	}
}

func TestRepliesToOtherRequestsAreNotTaken(t *testing.T) {
	r := scripted(t, generic, start, "0.01 7E8#027E00", "0.02 7E8#037F2231", "0.03 7E8#057101999901", "0.04 7E8#027101",
		"0.05 7E8#017F", "0.06 7E9#057101123400", "0.07 7E8#057101123401")
	wantReply(t, r.client(), "31011234", "7101123401")
}

func TestUnlock(t *testing.T) {
	const askSeed, seed, key = "0 7E0#022705AAAAAAAAAA", "0.01 7E8#0467051122", "0.02 7E0#042706EEDDAAAAAA"
	invert := func(seed []byte) ([]byte, error) { return []byte{^seed[0], ^seed[1]}, nil }

	c := scripted(t, generic, askSeed, seed, key, "0.03 7E8#026706").client()
	var traced []string
	c.Trace = func(_ bool, message []byte) error {
		traced = append(traced, fmt.Sprintf("%X", message))
		return nil
	}
	if err := c.Unlock(t.Context(), 5, invert); err != nil || !slices.Equal(traced, []string{"2705", "6705", "2706", "6706"}) {
		t.Errorf("%v, with the trace %q, which must hold no seed or key", err, traced)
	}

	err := scripted(t, generic, askSeed, seed, key, "0.03 7E8#037F2735").client().Unlock(t.Context(), 5, invert)
	if err == nil || !strings.Contains(err.Error(), "invalid key") {
		t.Errorf("a wrong key: %v", err)
	}
	if err := scripted(t, generic, askSeed, "0.01 7E8#0467050000").client().Unlock(t.Context(), 5, nil); err != nil {
		t.Errorf("unlocked already: %v", err)
	}
	if err := scripted(t, generic, askSeed, "0.01 7E8#026705").client().Unlock(t.Context(), 5, nil); err == nil {
		t.Error("no seed passed for unlocked")
	}
}

func TestAFailedTraceHoldsTheRequestBack(t *testing.T) {
	c, full := scripted(t, generic).client(), errors.New("disk full")
	c.Trace = func(bool, []byte) error { return full }
	if err := c.Write(t.Context(), 0xF190, []byte{1}); !errors.Is(err, full) {
		t.Errorf("got %v", err)
	}
}

// noise answers with whatever it is given, and counts the requests.
type noise struct {
	script   []byte
	now      time.Duration
	requests int
}

func (n *noise) ReadFrame(f *can.Frame) error {
	n.now += 100 * time.Millisecond
	if *f = (can.Frame{ID: generic.Receive, Time: n.now}); n.requests == 0 || len(n.script) == 0 {
		return can.ErrQuiet
	}
	f.SetPayload(n.script[:min(8, len(n.script))])
	n.script = n.script[f.Len:]
	return nil
}

func (n *noise) WriteFrame(f *can.Frame) error {
	if f.Data[0] < 0x20 {
		n.requests++
	}
	return nil
}

func FuzzReplies(f *testing.F) {
	f.Add([]byte("\x03\x7F\x22\x78UUUU\x10\x0A\x62\xF1\x8CABC\x21DEFGUUU"))
	f.Add([]byte("\x02\x62\xF1UUUUU\x03\x7F\x22\x31"))
	f.Fuzz(func(t *testing.T, script []byte) {
		bus := &noise{script: script}
		_, err := uds.NewClient(isotp.NewBus(bus, bus), generic).Read(t.Context(), 0xF18C)
		if bus.requests != 1 || err != nil && err.Error() == "" {
			t.Fatalf("%d requests, %v", bus.requests, err)
		}
	})
}
