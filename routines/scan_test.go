package routines_test

import (
	"context"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/sim"
	"hvdiag/routines"
)

func TestScanOfEachKindOfCar(t *testing.T) {
	for _, c := range []struct {
		car, setting, want, asks string
		bricks                   int
	}{
		{"obd-egmp", "", "hyundai-egmp pass none none none none", "7E4 22010C", 192},
		{"obd-egmp", "bricks: 132", "hyundai-egmp pass none none none none", "7E4 22010B", 132},
		{"obd-egmp-leak", "", "hyundai-egmp fault codes none none none P0AA6:active isolation.low", "7E4 1902AF", 192},
		{"obd-kona", "", "hyundai-kona pass none none none none", "7E4 190208", 98},
		{"obd-kona", "lid_ohm: open", "hyundai-kona fault codes codes none none P0A0A:active P0A0A:active hvil.open", "7E2 1800FF00", 98},
		{"nissan-leaf", "", "nissan-leaf inconclusive none none", "797 2181", 96},
		{"obd-leaf", "", "nissan-leaf inconclusive none none battery.imbalance", "79B 2102", 96},
		{"bmw-i3", "", "bmw-i3 pass none", "6F1 22F190", 0},
		{"obd-i3", "", "bmw-i3 fault codes 21F0DF:active hvil.open contactor.blocked", "6F1 19020C", 0},
		{"vw-meb", "", "vw-meb pass none none", "18DB33F1 0902", 96},
		{"obd-meb", "", "vw-meb fault codes none 00A52F:active code.00A52F", "17FC007B 1902AF", 96},
		{"obd-unknown", "", "generic-obd fault codes P0A0A:stored hvil.open", "7DF 03", 0},
	} {
		t.Run(c.car+" "+c.setting, func(t *testing.T) {
			t.Parallel()
			s := plug(t, c.car, slices.DeleteFunc([]string{c.setting}, func(s string) bool { return s == "" })...)
			scanned, found := s.scan(t.Context())
			if got := outline(found); got != c.want || scanned.Stopped != "" || len(found.VIN) != 17 || found.Dropped > 0 {
				t.Errorf("got %q, want %q; %+v, VIN %q, %d dropped", got, c.want, scanned, found.VIN, found.Dropped)
			}
			valid := slices.DeleteFunc(found.Bricks, func(b diag.Reading) bool { return b.State != diag.Valid })
			if !slices.Contains(s.requests, c.asks) || len(valid) != c.bricks {
				t.Errorf("%d bricks, want %d; and %q among %q", len(valid), c.bricks, c.asks, s.requests)
			}

			engine, err := diag.New(diag.Options{})
			must(t, err)
			for i := range s.tape {
				engine.Feed(&s.tape[i])
			}
			if again := engine.Snapshot(); outline(again) != c.want || again.VIN != found.VIN {
				t.Errorf("its recording gives %q", outline(again))
			}
		})
	}
}

func TestScanOfCarsThatNobodyListed(t *testing.T) {
	const healthy = "hyundai-egmp pass none none none none"
	pendingForEver := func(s *socket) {
		s.instead = func(request string) ([]string, bool) {
			if s.each = nil; strings.HasPrefix(request, "7E2 1") {
				s.every(time.Second, func() { s.put("7EA#037F" + request[4:6] + "78") })
			}
			return nil, s.each != nil
		}
	}
	for name, c := range map[string]struct {
		car                 string
		arrange             func(*socket)
		want, stopped, note string
		most                int // requests
	}{
		"no VIN": {car: "obd-egmp", want: healthy,
			arrange: func(s *socket) { s.answer(map[string][]string{"7DF 0902": nil}) }},
		"a donor's VIN": {car: "obd-egmp", want: healthy, note: "a part has come from another",
			arrange: func(s *socket) { s.answer(map[string][]string{"7DF 0902": vinReply("7EC", "SJNFAAZE0U6000001")}) }},
		"an ECU refuses and one is silent": {car: "car: {profile: hyundai-egmp, running: true, want: support, silent: pcs}\n",
			want: "hyundai-egmp pass none refused none silent", arrange: func(s *socket) {
				s.answer(map[string][]string{"7E2 1902AF": {"7EA#037F1922"}, "7E2 190208": {"7EA#037F1922"}})
			}},
		"pending for ever": {car: "obd-egmp", want: "hyundai-egmp pass none silent none none", arrange: pendingForEver},
		"asleep": {car: "car: {profile: hyundai-egmp, want: sleep}\n", want: "no profile inconclusive",
			stopped: "unlock the car and switch it on", most: 22},
		"woken by the first requests": {car: "car: {profile: hyundai-egmp, want: sleep}\ntimeline: [{at: 9s, want: support}]\n",
			want: healthy},
		"asleep half way": {car: "car: {profile: vw-meb, running: true}\ntimeline: [{at: 4s, diagnostics: silent}]\n",
			stopped: "has stopped answering"},
		"a flat 12 V battery": {car: "car: {profile: hyundai-egmp, running: true, lv_v: 9.8}\n", stopped: "12 V battery is at 9.8", most: 2},
		"moving":              {car: "car: {profile: vw-meb, running: true, want: drive}\n", want: "vw-meb pass none none", note: "was moving"},
		"another tester": {car: "obd-egmp", stopped: "another tester", most: -1,
			arrange: func(s *socket) { s.every(2*time.Second, func() { s.put("7DF#023E80") }) }},
		"another tester comes": {car: "obd-egmp", stopped: "another tester", most: 3, arrange: func(s *socket) {
			s.instead = func(request string) ([]string, bool) {
				if request == "7E4 1902AF" {
					s.put("7E4#023E80")
				}
				return nil, false
			}
		}},
		"a Tesla's vehicle bus": {car: "healthy", want: "tesla-3y pass", note: "the same as a check", most: -1},
		"the wrong profile": {car: "obd-egmp", stopped: "does not answer as the profile hyundai-kona", most: 2,
			arrange: func(s *socket) { s.naming("hyundai-kona") }},
		"a profile of another address": {car: "obd-egmp", stopped: "does not answer as the profile nissan-leaf", most: 4,
			arrange: func(s *socket) { s.naming("nissan-leaf") }},
		"the right profile": {car: "obd-egmp", want: healthy, arrange: func(s *socket) { s.naming("hyundai-egmp") }},
		"a Taycan": {car: "vw-meb", want: "generic-obd inconclusive refused",
			arrange: func(s *socket) {
				s.answer(map[string][]string{"18DB33F1 0902": vinReply("18DAF101", "WP0ZZZY1ZMSA00001")})
			}},
		"a Taycan with no VIN": {car: "vw-meb", want: "generic-obd inconclusive refused", arrange: func(s *socket) {
			s.answer(map[string][]string{
				"18DB33F1 0902": nil, "17FC007B 221E36": {"17FE007B#05621E366400"}, "17FC007B 221E3B": {"17FE007B#05621E3B0C80"},
			})
		}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := plug(t, c.car)
			if c.arrange != nil {
				c.arrange(s)
			}
			scanned, found := s.scan(t.Context())
			notes := strings.Join(scanned.Notes, "; ")
			if c.want != "" && outline(found) != c.want {
				t.Errorf("got %q, want %q", outline(found), c.want)
			}
			for _, text := range [][2]string{{scanned.Stopped, c.stopped}, {notes, c.note}} {
				if got, want := text[0], text[1]; !strings.Contains(got, want) || want == "" && got != "" {
					t.Errorf("it says %q, want %q", got, want)
				}
			}
			if c.most != 0 && len(s.requests) > max(c.most, 0) || found.At > 45*time.Second {
				t.Errorf("it took %v, and sent %q", found.At, s.requests)
			}
		})
	}
}

func TestASecondScanTrustsNothingOfTheFirst(t *testing.T) {
	for want, then := range map[string]string{
		"no ECU answered": "car: {profile: hyundai-egmp, want: sleep}\n", "two cars are mixed": "obd-egmp-leak",
	} {
		s := plug(t, "obd-egmp")
		s.scan(t.Context())
		must(t, s.car.(*sim.Car).Switch(scenario(t, then)))
		if scanned, _ := s.scan(t.Context()); !strings.Contains(scanned.Stopped, want) {
			t.Errorf("%+v, want %q", scanned, want)
		}
	}
}

func TestScanEndsWhenItIsInterrupted(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	s := plug(t, "obd-egmp")
	s.instead = func(request string) ([]string, bool) {
		if request == "7E2 1902AF" {
			interrupt()
		}
		return nil, false
	}
	scanned, found := s.scan(ctx)
	if last := s.requests[len(s.requests)-1]; scanned.Stopped == "" || last != "7E2 1902AF" || found.ECUs[0].Answer != "none" {
		t.Errorf("%+v, the last request %s, %v", scanned, last, found.ECUs)
	}
}

func TestAPollerKeepsEveryKindOfReadFresh(t *testing.T) {
	for _, car := range []string{"bmw-i3", "nissan-leaf", "vw-meb"} {
		s := plug(t, car)
		poller := routines.NewPoller(s.monitor, s)
		_, err := routines.Scan(t.Context(), poller, s, 0, func(string) {})
		must(t, err)
		s.read(poller, 20*time.Second)
		if r := poller.Snapshot().Reading("pack.voltage"); r.State != diag.Valid || s.changes() != nil {
			t.Errorf("%s: pack voltage is %s; it sent %q", car, r, s.changes())
		}
	}
}
