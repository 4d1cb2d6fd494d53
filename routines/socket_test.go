package routines_test

import (
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/diag/profile"
	"hvdiag/internal/sim"
	"hvdiag/routines"
)

// socket is the wire between hvdiag and a car's OBD socket.
type socket struct {
	t       *testing.T
	car     can.ReadWriter
	now     time.Duration
	monitor *diag.Monitor

	// requests are those that reached the car, such as "7E4 220101", and tape all that hvdiag saw.
	requests []string
	tape     []can.Frame
	// instead, if set, can answer a request in the car's place. each is called at every read.
	instead func(request string) (frames []string, answered bool)
	each    func()
	queue   []can.Frame
}

// plug returns a socket of a simulated car: a built-in scenario, or the settings of a car that is switched on.
func plug(t *testing.T, name string, settings ...string) *socket {
	t.Helper()
	if !strings.Contains(name, "\n") && name != "healthy" && !strings.HasPrefix(name, "obd-") {
		name = "car: {profile: " + name + ", running: true, want: support}\n"
	}
	car, err := sim.New(scenario(t, name, settings...), sim.Options{Endless: true})
	must(t, err)
	return plugInto(t, car)
}

func plugInto(t *testing.T, car can.ReadWriter) *socket {
	return (&socket{t: t, car: car}).naming()
}

func (s *socket) naming(names ...string) *socket {
	var options diag.Options
	for _, name := range names {
		p, err := profile.Load(name)
		must(s.t, err)
		options.Profiles = append(options.Profiles, p)
	}
	engine, err := diag.New(options)
	must(s.t, err)
	s.monitor = diag.NewMonitor(s, engine)
	return s
}

func (s *socket) ReadFrame(f *can.Frame) (err error) {
	if s.each != nil {
		s.each()
	}
	if len(s.queue) > 0 {
		*f, s.queue = s.queue[0], s.queue[1:]
		f.Time = s.now
	} else {
		err = s.car.ReadFrame(f)
	}
	if s.now = f.Time; err == nil {
		s.tape = append(s.tape, *f)
	}
	return err
}

// requestIn returns the request that a tester's frame holds, or "" for flow control.
func requestIn(f *can.Frame) string {
	data := f.Payload()
	if f.ID == 0x6F1 {
		data = data[1:]
	}
	if data[0]>>4 == 3 {
		return ""
	}
	return fmt.Sprintf("%X %X", f.ID, data[1:min(1+int(data[0]), len(data))])
}

func (s *socket) WriteFrame(f *can.Frame) error {
	request := requestIn(f)
	if request == "" {
		return s.car.WriteFrame(f)
	}
	if s.requests = append(s.requests, request); s.instead != nil {
		if frames, answered := s.instead(request); answered {
			s.put(frames...)
			return nil
		}
	}
	return s.car.WriteFrame(f)
}

func (s *socket) Echo(f *can.Frame) {
	sent := *f
	sent.Flags |= can.Sent
	s.queue = slices.Insert(s.queue, 0, sent)
}

func (s *socket) Bus() uint16 { return 0 }

// put has frames come next, written as ID#DATA.
func (s *socket) put(frames ...string) {
	for _, text := range frames {
		digits, payload, _ := strings.Cut(text, "#")
		id, err := strconv.ParseUint(digits, 16, 32)
		must(s.t, err)
		data, err := hex.DecodeString(payload)
		must(s.t, err)
		f := can.Frame{ID: uint32(id)}
		if f.SetPayload(data); id > can.MaxStandardID {
			f.Flags = can.Extended
		}
		s.queue = append(s.queue, f)
	}
}

// answer has these requests answered with these frames, and those with none met with silence.
func (s *socket) answer(replies map[string][]string) *socket {
	s.instead = func(request string) ([]string, bool) {
		frames, found := replies[request]
		return frames, found
	}
	return s
}

// every does something at that period.
func (s *socket) every(period time.Duration, do func()) {
	var due time.Duration
	s.each = func() {
		if s.now >= due {
			due = s.now + period
			do()
		}
	}
}

// scan scans, and checks what must hold of every scan: it sends only reads.
func (s *socket) scan(ctx context.Context) (routines.Scanned, *diag.Snapshot) {
	s.t.Helper()
	scanned, err := routines.Scan(ctx, s.monitor, s, 0, func(string) {})
	must(s.t, err)
	if others := s.changes(); others != nil {
		s.t.Errorf("a scan sent %q", others)
	}
	return scanned, s.monitor.Snapshot()
}

// changes lists the requests that are no reads.
func (s *socket) changes() (changes []string) {
	reads := []string{"01", "03", "07", "0902", "0A", "1800FF00", "1902", "1904", "21", "22"}
	for _, request := range s.requests {
		_, data, _ := strings.Cut(request, " ")
		if !slices.ContainsFunc(reads, func(read string) bool { return strings.HasPrefix(data, read) }) {
			changes = append(changes, request)
		}
	}
	return changes
}

// outline sums a snapshot up: the profile, the verdict, each ECU's answer, the codes and what is wrong.
func outline(s *diag.Snapshot) string {
	words := []string{"no profile", string(s.Verdict)}
	if s.Profile != nil {
		words[0] = s.Profile.Name
	}
	for _, ecu := range s.ECUs {
		words = append(words, ecu.Answer)
	}
	for _, code := range s.TroubleCodes {
		words = append(words, code.Code+":"+code.Status)
	}
	for _, f := range s.Findings {
		if f.Severity != diag.Info {
			words = append(words, f.Code)
		}
	}
	return strings.Join(words, " ")
}

// silence is a bus with nothing on it.
type silence struct{ now time.Duration }

func (s *silence) ReadFrame(f *can.Frame) error {
	s.now += can.QuietAfter
	f.Time = s.now
	return can.ErrQuiet
}

func (s *silence) WriteFrame(*can.Frame) error { return nil }

// framed cuts a message into ISO-TP frames.
func framed(id, message string) (frames []string) {
	prefix := ""
	if id == "607" {
		prefix = "F1"
	}
	room := 14 - len(prefix)
	if len(message) <= room {
		return []string{fmt.Sprintf("%s#%s%02X%s", id, prefix, len(message)/2, message)}
	}
	frames = []string{fmt.Sprintf("%s#%s1%03X%s", id, prefix, len(message)/2, message[:room-2])}
	for part := range slices.Chunk([]byte(message[room-2:]), room) {
		frames = append(frames, fmt.Sprintf("%s#%s2%X%s", id, prefix, len(frames)%16, part))
	}
	return frames
}

func vinReply(id, vin string) []string { return framed(id, fmt.Sprintf("490201%X", vin)) }

// read lets a time pass.
func (s *socket) read(r can.Reader, d time.Duration) {
	for end := s.now + d; s.now < end; {
		if err := r.ReadFrame(new(can.Frame)); !errors.Is(err, can.ErrQuiet) {
			must(s.t, err)
		}
	}
}
