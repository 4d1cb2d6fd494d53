package diag_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/diag/report"
	"hvdiag/internal/testkit/reference"
)

// matrix is a message of alerts as the published layouts have it.
type matrix struct {
	id           uint32
	unit         string
	first, pages int // it has no page number if pages is 0
}

var matricesOf2020 = []matrix{
	{0x320, "BMS", 1, 5}, {0x3A4, "PCS", 1, 2}, {0x31E, "CP", 1, 4}, {0x340, "VCFRONT", 1, 8}, {0x3AA, "HVP", 1, 0},
	{0x356, "DI", 1, 0}, {0x357, "DI", 65, 0}, {0x35A, "DI", 129, 0}, {0x35B, "DI", 193, 0},
	{0x3A5, "DIS", 1, 0}, {0x3B5, "DIS", 65, 0}, {0x3C5, "DIS", 129, 0}, {0x3E5, "DIS", 193, 0},
}

var matricesOf2026 = []matrix{{0x3AA, "HVP", 1, 2}, {0x356, "DIF", 1, 4}, {0x3A7, "DIR", 1, 4}}

// bits yields each alert's number, and a frame that raises it alone.
func (m matrix) bits(yield func(int, can.Frame) bool) {
	pageBits, pages := 4*min(m.pages, 1), max(m.pages, 1)
	if m.pages > 0 && reference.IsLong() {
		pages = 16
	}
	for i := range pages * (64 - pageBits) {
		f := can.Frame{ID: m.id, Len: 8}
		put(&f, 0, pageBits, float64(i/(64-pageBits)))
		put(&f, pageBits+i%(64-pageBits), 1, 1)
		if !yield(m.first+i, f) {
			return
		}
	}
}

// as2026 gives the real capture the length of 0x132 and the paged matrices that late firmware has.
func as2026(t *testing.T) []can.Frame {
	frames := edited(capture(t, vehicleBus), 0x132, func(f *can.Frame) { f.Len = 6 })
	frames = slices.DeleteFunc(frames, func(f can.Frame) bool { return f.ID == 0x356 || f.ID == 0x3AA })
	for _, m := range matricesOf2026 {
		page := func(at float64) can.Frame {
			return with(fmt.Sprintf("%03X#0000000000000000", m.id), 0, 4, float64(int(2*at)%m.pages))
		}
		frames = merged(frames, traffic(6.9, sender{0.5, 0, page}))
	}
	return frames
}

func textOf(t *testing.T, s *diag.Snapshot) string {
	t.Helper()
	var text bytes.Buffer
	if err := report.Text(&text, report.Style{}, report.Report{Snapshot: s}); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestNoBitOfAnyMatrixIsDropped(t *testing.T) {
	t.Parallel()
	for _, car := range []struct {
		frames   []can.Frame
		matrices []matrix
	}{{capture(t, vehicleBus), matricesOf2020}, {as2026(t), matricesOf2026}} {
		healthy := newEngine(t, diag.Options{})
		for i := range car.frames {
			healthy.Feed(&car.frames[i])
		}
		if s := healthy.Snapshot(); len(s.Findings) > 0 {
			t.Fatalf("the car is not healthy to begin with: %v", s.Findings)
		}
		for _, m := range car.matrices {
			for number, f := range m.bits {
				engine := healthy.Clone()
				f.Time = healthy.Now()
				engine.Feed(&f)
				s := engine.Snapshot()
				if len(s.Alerts) != 1 || !strings.HasPrefix(s.Alerts[0], m.unit+"_") ||
					!strings.HasPrefix(s.Alerts[0][len(m.unit)+2:], fmt.Sprintf("%03d", number)) {
					t.Fatalf("alert %d of %s gives %v", number, m.unit, s.Alerts)
				}
				cited := len(s.Findings) == 1 && slices.ContainsFunc(s.Findings[0].Evidence, func(e diag.Evidence) bool {
					return e.Name == "alert."+s.Alerts[0]
				})
				if text := textOf(t, s); !cited || strings.Contains(text, "Nothing wrong") {
					t.Fatalf("%s is not reported:\n%s", s.Alerts[0], text)
				}
			}
		}
	}
}

// raising sets alerts of the BMS in each of a capture's matrices.
func raising(frames []can.Frame, numbers ...int) []can.Frame {
	return edited(frames, 0x320, func(f *can.Frame) {
		for _, n := range numbers {
			if int(f.Data[0]&0x0F) == (n-1)/60 {
				put(f, 4+(n-1)%60, 1, 1)
			}
		}
	})
}

func TestThirtyAlertsMakeAShortReport(t *testing.T) {
	numbers := []int{20, 24, 29, 30, 35, 37, 55, 63, 64, 65, 66, 67, 69, 70, 71, 74, 79, 80, 81, 82, 83, 85, 86, 87, 89, 94, 136, 170, 172, 176}
	s := diagnose(t, raising(capture(t, vehicleBus), numbers...)).Snapshot
	findings, _, _ := strings.Cut(textOf(t, s), "Last readings")
	if lines := strings.Count(findings, "\n"); len(s.Alerts) != 30 || s.Findings[0].Code != "isolation.low" || lines > 110 {
		t.Errorf("%d alerts take %d lines:\n%s", len(s.Alerts), lines, findings)
	}
}

func TestTheAlertsThatTheCarBlamesAreTheCause(t *testing.T) {
	frames := raising(capture(t, vehicleBus), 35, 81, 89)
	if cause := diagnose(t, frames).Finding("contactor.blocked").CausedBy; cause != "isolation.low" {
		t.Errorf("with no log frame the cause is %q", cause)
	}
	blames := func(number float64) string {
		log := with("53F#5180000000000000", 20, 9, number)
		log.Time = 2 * time.Second
		return diagnose(t, merged(raising(frames, 36), []can.Frame{log})).Finding("contactor.blocked").CausedBy
	}
	if own, joined := blames(89), blames(36); own != "alert.BMS_a089_SW_VcFront_MIA" || joined != "hvil.open" {
		t.Errorf("the causes are %q and %q", own, joined)
	}
}

func TestAnUnverifiedLogRaisesNothing(t *testing.T) {
	log := frame("53F#2380000000000000")
	log.Time = time.Second
	diagnose(t, merged(capture(t, vehicleBus), []can.Frame{log})).is("tesla-3y", diag.Pass).finds()
}

func TestANumberMeansWhatItDoesOnThatFirmware(t *testing.T) {
	diagnose(t, raising(capture(t, vehicleBus), 163)).finds("alert.BMS_a163")
	if r := diagnose(t, raising(as2026(t), 163)).finds(); !strings.Contains(r.Finding("alert.BMS_a163").Summary, "export") {
		t.Errorf("findings %v", r.Findings)
	}
}

func TestAnAlertOfADeadLinkCountsOnlyOnceTheContactorsAreClosed(t *testing.T) {
	const unsupported = "alert.VCFRONT_a180_12VNotSupported"
	until := func(end time.Duration) result {
		return diagnose(t, edited(capture(t, vehicleBus), 0x340, func(f *can.Frame) {
			if f.Data[0] == 2 && f.Time < end {
				put(f, 63, 1, 1)
			}
		}))
	}
	if r := until(time.Second).finds(); r.Finding(unsupported) == nil {
		t.Errorf("findings %v", r.Findings)
	}
	if r := until(time.Minute).finds(unsupported); len(r.Findings) != 1 {
		t.Errorf("findings %v", r.Findings)
	}
}

func TestAWeakBrickIsABatteryFaultInPlainWords(t *testing.T) {
	r := diagnose(t, capture(t, "cases/40-tesla-a079.log")).is("tesla-3y", diag.Fail)
	f := r.Finding("alert.BMS_a079_Max_Charge_Level_Exceeded")
	if f.Check != "battery" || f.CausedBy != r.Findings[0].Code || !strings.HasPrefix(f.Summary, "The pack refuses to charge") {
		t.Errorf("findings %v", r.Findings)
	}
}

func TestALeafThatAsksForAStop(t *testing.T) {
	if f := diagnose(t, capture(t, "cases/44-leaf-failsafe.log")).Finding("alert.stop_request"); f == nil || f.Severity != diag.Warning {
		t.Errorf("got %v", f)
	}
}

func TestRealPCSAlone(t *testing.T) {
	r := diagnose(t, capture(t, "captures/tesla/pcs-alone.csv")).is("tesla-3y", diag.Inconclusive)
	if f := r.Finding("bus.partial"); f == nil || !strings.Contains(f.Summary, "PCS on its own") || len(r.Findings) != 6 {
		t.Fatalf("findings %v", r.Findings)
	}
	for _, name := range []string{"a021_hvpMia", "a022_bmsMia", "a023_cpMia", "a024_vcfrontMia", "a031_uiMia"} {
		if f := r.Finding("alert.PCS_" + name); f == nil || !strings.HasPrefix(f.Summary, "The PCS cannot hear") {
			t.Errorf("%s: %v", name, f)
		}
	}
}

func TestRealFailedPrechargesOfAPCS(t *testing.T) {
	r := diagnose(t, capture(t, "captures/tesla/pcs-failed-precharge.csv"), named(t, "tesla-3y")).
		finds("alert.PCS_a043_hvBusPrechargeFailure", "alert.PCS_a035_lvBusUv")
	f := r.Findings[0]
	if f.Count != 4 || len(f.Evidence) != 4 {
		t.Fatalf("got %+v", f)
	}
	for i, volts := range []float64{11.8, 9.8, 440} {
		within(t, f.Evidence[i+1].Label, f.Evidence[i+1].Number, volts, 0.05)
	}
}

// answering is a Kona's BMS giving one list of codes each second.
func answering(replies ...string) (frames []can.Frame) {
	for i, reply := range replies {
		for _, f := range []can.Frame{frame("7E4#031902AF00000000"), frame("7EC#" + reply)} {
			f.Time = time.Duration(i) * time.Second
			frames = append(frames, f)
		}
	}
	return frames
}

func TestTroubleCodesBecomeFindings(t *testing.T) {
	for _, c := range []struct {
		replies  []string
		code     string
		severity diag.Severity
		active   bool
	}{
		{[]string{"075902FF0AA6002F"}, "isolation.low", diag.Fault, true},
		{[]string{"075902FF0AA60028"}, "isolation.low", diag.Fault, false},
		{[]string{"075902FF0AA6002F", "035902FFAAAAAAAA"}, "isolation.low", diag.Fault, false},
		{[]string{"075902FF0AA2002F"}, "contactor.stuck_open", diag.Fault, true},
		{[]string{"075902FF0AA10028"}, "contactor.welded", diag.Fault, false},
		{[]string{"075902FF1B77002F"}, "code.P1B77", diag.Fault, true},
		{[]string{"075902FF1FFF0028"}, "code.P1FFF", diag.Info, false},
		{[]string{"075902FF1FFF0028", "075902FF1FFF002F"}, "code.P1FFF", diag.Warning, true},
	} {
		r := diagnose(t, answering(c.replies...), named(t, "hyundai-kona"))
		if len(r.Findings) != 1 {
			t.Errorf("%v: findings %v", c.replies, r.Findings)
			continue
		}
		f := r.Findings[0]
		cited := slices.ContainsFunc(f.Evidence, func(e diag.Evidence) bool { return strings.HasPrefix(e.Name, "code.P") })
		if f.Code != c.code || f.Severity != c.severity || f.Active != c.active || f.Summary == "" || !cited {
			t.Errorf("%v: got %+v", c.replies, f)
		}
	}
	diagnose(t, answering("075902FF0AA60050"), named(t, "hyundai-kona")).is("hyundai-kona", diag.Inconclusive).finds()
}
