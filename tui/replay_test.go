package tui

import (
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/diag"
	"hvdiag/diag/report"
	"hvdiag/internal/testkit/reference"
	"hvdiag/panels"
	"hvdiag/replay"
)

func TestPlayPauseStepAndSpeed(t *testing.T) {
	r := playing(t, record(t, "hvil.lid_open"), report.Source{Name: filepath.Join("logs", "lid.log")})
	r.pass(3 * time.Second)
	r.want("Tesla Model 3/Y · lid.log", "▶ replay  0:03.0", "PASS so far")
	r.keys("space")
	r.pass(time.Minute)
	r.want("‖ paused  0:03.0")
	r.keys("... , left")
	r.want("‖ paused  0:02.2")
	r.keys("+ + space")
	r.pass(0)
	r.pass(time.Second)
	r.want("▶ replay  0:06.2", "×4", "✗ FAULT")
	r.pass(time.Hour)
	r.want("■ end", "✗ FAULT", "play again")
	r.wantNo("stale")
	r.keys("home > >")
	r.wantNo("FAULT")
	r.want("Frame ")
}

func TestOneKeyGoesToTheCauseAndItsPanel(t *testing.T) {
	for code, panel := range map[string]panels.Tab{"hvil.lid_open": panels.HVIL, "isolation.low": panels.Isolation, "precharge.stalled": panels.Precharge} {
		r := playing(t, record(t, code), report.Source{})
		r.keys("n")
		if r.want("paused", "✗ "+code); r.tabs.panel() != panel || r.session.shown.Finding(code) == nil {
			t.Errorf("%s: on tab %d", code, r.tabs.current+1)
		}
	}
	r := playing(t, record(t, "healthy"), report.Source{})
	r.keys("n")
	r.want("There is no finding")
}

func TestJumpsVisitEveryDropoutAndComeRound(t *testing.T) {
	r := playing(t, record(t, "flapping"), report.Source{})
	var seen []int
	for range 30 {
		r.keys("n")
		seen = append(seen, r.session.shown.Loop.Dropouts)
	}
	if seen = slices.Compact(seen); len(seen) < 5 || !slices.Equal(seen[:5], []int{1, 2, 3, 4, 1}) {
		t.Errorf("the jumps came to dropouts %v", seen)
	}
}

func TestASeekShowsWhatPlayingFromTheStartShows(t *testing.T) {
	logs := map[string]func(*testing.T) can.Reader{"capture": func(t *testing.T) can.Reader {
		log, err := replay.Open(reference.Path(t, "captures/tesla/hv-bus-parked.csv"))
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { log.Close() })
		return log
	}}
	for _, name := range []string{"contactor.blocked", "flapping", "precharge.repeated"} {
		logs[name] = func(t *testing.T) can.Reader { return record(t, name) }
	}
	for name, open := range logs {
		t.Run(name, func(t *testing.T) {
			r, random := playing(t, open(t), report.Source{}), rand.New(rand.NewPCG(3, 4))
			sought := map[int]string{}
			for range 12 {
				r.controls.(*playerControls).seek(time.Duration(random.Int64N(int64(r.session.log.Status().End))))
				r.session.log.Step(0) // onto the last frame, if the seek ended in a silence
				sought[r.session.log.Status().Frame] = everything(t, r.session.log.State().Snapshot())
			}
			engine, err := diag.New(diag.Options{History: true})
			if err != nil {
				t.Fatal(err)
			}
			var f can.Frame
			for log, n := open(t), 1; log.ReadFrame(&f) == nil; n++ {
				engine.Feed(&f)
				if got, ok := sought[n]; ok && got != everything(t, engine.Snapshot()) {
					t.Fatalf("after %d frames a seek gives\n%s\nand playing\n%s", n, got, everything(t, engine.Snapshot()))
				}
			}
		})
	}
}

// everything is a snapshot's report, and every panel of it.
func everything(t *testing.T, s *diag.Snapshot) string {
	var all strings.Builder
	if err := report.JSON(&all, report.Report{Snapshot: s}); err != nil {
		t.Fatal(err)
	}
	for tab := panels.HighVoltage; tab <= panels.Bus; tab++ {
		all.WriteString(panels.Draw(s, panels.View{Tab: tab, Width: 120, Height: 36}).Text)
	}
	return all.String()
}

func TestWhatIsWrongWithALogIsShown(t *testing.T) {
	log := record(t, "healthy")
	log.end = errors.New("drive.log: input/output error")
	r := playing(t, log, report.Source{Notes: []string{"skipped 3 lines; the first: line 7", "the file is cut short"}})
	r.want("drive.log: input/output error", "skipped 3 lines; the first: line 7", "3 notices")
	r.pass(newsFor)
	r.want("the file is cut short")
	r.keys("esc")
	r.wantNo("input/output error")
	r.keys("i")
	r.want("input/output error", "line 7", "cut short")
}

func TestALogWithNoTimesCountsFrames(t *testing.T) {
	log := record(t, "healthy")
	log.frames = log.frames[:3000]
	for i := range log.frames {
		log.frames[i].Time, log.frames[i].Flags = 0, can.Untimed
	}
	r := playing(t, log, report.Source{})
	r.pass(time.Second)
	r.want("replay  2,001", "3,000 frames", "Tesla")
}

func TestALongSilenceGoesStaleAndIsSkipped(t *testing.T) {
	log := record(t, "healthy")
	for i, f := range log.frames {
		if f.Time > 4*time.Second {
			log.frames[i].Time += time.Hour
		}
	}
	r := playing(t, log, report.Source{})
	r.pass(8500 * time.Millisecond)
	r.want("stale")
	r.pass(time.Second)
	r.want("replay  1:00:0", "Skipped the rest of a silence of 1:00:00.0")
}

func TestTheReportCoversTheWholeLogAndReplacesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	r := playing(t, record(t, "hvil.lid_open"), report.Source{Name: "lid.log"})
	taken := r.notices.now.Format("hvdiag-20060102-150405.html")
	if err := os.WriteFile(taken, []byte("mine"), 0o600); err != nil {
		t.Fatal(err)
	}
	r.keys("w")
	second := strings.Replace(taken, ".html", "-2.html", 1)
	r.want("Saved the report as " + second)
	if page, _ := os.ReadFile(second); !strings.Contains(string(page), "hvil.lid_open") {
		t.Errorf("the report lacks the fault: %s", page)
	}
	if mine, _ := os.ReadFile(taken); string(mine) != "mine" {
		t.Error("a file was replaced")
	}
}

func TestALogRunsNoRoutine(t *testing.T) {
	r := playing(t, record(t, "contactor.blocked"), report.Source{})
	for _, keys := range []string{"end o", "r", "7 enter"} {
		if r.keys(keys); r.dialogs.current != nil {
			t.Errorf("%s opened a dialog", keys)
		}
		r.want("A log can run no routine")
	}
}
