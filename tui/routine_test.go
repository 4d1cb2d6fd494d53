package tui

import (
	"os"
	"strings"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"

	"hvdiag/can/adapter"
)

func TestTheScreenLeadsFromBlockedToClosed(t *testing.T) {
	r := driving(t, "healthy")
	r.send(sizes[0])
	r.want("s simulate a fault")
	r.keys("s contactor.blocked enter")
	r.await("✗ blocked")
	r.want("r feim")
	for _, name := range []string{"feim", "clear-isolation", "clear-blocked-contactors"} {
		r.keys("r")
		r.want("Type "+name+" and press Enter", "✓ standing still")
		r.keys(name + " enter")
		r.await("✓ PROVED")
	}
	r.want("blocked →  closed")
	r.keys("esc")
	r.want("positive closed", "FAULT earlier")
	r.send(sizes[1])
	r.keys("7")
	r.want("Journal", "clear-isolation           ✓ PROVED")
}

func (r *rig) wantNothingSent() {
	r.Helper()
	if sent := r.car.requests(); len(sent) > 0 {
		r.Fatalf("sent % X", sent)
	}
}

func TestOnlyTheTypedNameConfirms(t *testing.T) {
	r := driving(t, "parked")
	r.pass(10 * time.Second)
	r.keys("f enter y enter")
	r.want("that is not the routine's name")
	r.keys("backspace")
	r.send(tea.PasteMsg{Content: "force-hvil\r"})
	r.pass(5 * time.Second)
	r.keys("esc")
	r.wantNothingSent()
}

func TestAGuardTurnsRedAndRefuses(t *testing.T) {
	r := driving(t, "contactor.welded")
	r.pass(time.Second)
	r.keys("e")
	r.await("✗ no weld")
	r.want("A guard refuses")
	r.keys("feim enter")
	r.await("✗ REFUSED")
	r.wantNothingSent()
}

func TestAGuardOffersTheRoutineThatHelps(t *testing.T) {
	r := driving(t, "parked")
	r.pass(2 * time.Minute)
	r.keys("e")
	r.want("force-hvil first")
	r.keys("right force-hvil enter")
	r.pass(5 * time.Second)
	r.keys("esc")
	r.await("press r for feim")
	r.keys("r")
	r.want("✓ HVIL seen OK")
}

// holding returns a rig whose car has its interlock forced on.
func holding(t *testing.T) *rig {
	r := driving(t, "parked")
	r.pass(10 * time.Second)
	r.keys("f force-hvil enter")
	r.pass(5 * time.Second)
	return r
}

func (r *rig) stopSent() bool {
	for _, request := range r.car.requests() {
		if request[1] == 0x31 && request[2] == 0x02 { // routine control: stop
			return true
		}
	}
	return false
}

func TestEveryWayOutSendsTheStopFirst(t *testing.T) {
	for name, leave := range map[string]tea.Msg{
		"esc": tea.KeyPressMsg{Code: tea.KeyEscape}, "q": tea.KeyPressMsg{Code: 'q', Text: "q"},
		"ctrl+c": tea.KeyPressMsg{Code: 'c', Mod: tea.ModCtrl}, "signal": quitMsg{},
	} {
		r := holding(t)
		r.keys("3 s") // the panels can be watched, but the car cannot be changed
		r.keys("space")
		r.want("▶ force-hvil", "esc stop", "bell is off")
		if r.stopSent() {
			t.Fatalf("%s: stopped too soon", name)
		}
		if r.send(leave); r.ended {
			t.Fatalf("%s: ended before the stop", name)
		}
		if r.pass(5 * time.Second); !r.stopSent() || r.ended != (name != "esc") || len(r.journal.warnings) > 0 {
			t.Errorf("%s: stop sent %v, ended %v, warnings %q", name, r.stopSent(), r.ended, r.journal.warnings)
		}
	}
}

func TestAHoldEndsAtTheChosenLimit(t *testing.T) {
	r := driving(t, "parked")
	r.pass(10 * time.Second)
	r.keys("f +")
	r.want("holds for 5 min")
	r.keys("force-hvil enter")
	if r.pass(290 * time.Second); r.stopSent() {
		t.Error("stopped too soon")
	}
	if r.await("PROVED"); !r.stopSent() {
		t.Error("never stopped")
	}
}

func TestALostStopIsSaidLoudly(t *testing.T) {
	r := holding(t)
	r.car.mu.Lock()
	r.car.deaf = true
	r.car.mu.Unlock()
	r.keys("esc")
	r.await("WARNING")
	r.keys("esc")
	if r.want("forced on"); len(r.journal.warnings) != 1 {
		t.Errorf("to be printed at the end: %q", r.journal.warnings)
	}
}

func TestAnUnfinishedRunIsShownAtTheStart(t *testing.T) {
	killed := holding(t)
	journal, err := os.ReadFile(killed.journal.path)
	if err != nil {
		t.Fatal(err)
	}
	r := driving(t, "healthy", func(o *Options) {
		o.Routines.Journal = killed.journal.path + ".copy"
		err = os.WriteFile(o.Routines.Journal, journal, 0o600)
	})
	if r.want("force-hvil", "esc dismisses"); err != nil {
		t.Fatal(err)
	}
}

func TestListeningOffersOnlyTheGuidedWay(t *testing.T) {
	r := driving(t, "parked", through(&adapter.Status{Connected: true}))
	r.pass(10 * time.Second)
	r.keys("7 enter")
	r.want("Cannot run", "--allow-write")
	r.keys("enter esc f tab")
	r.want("Guided", "Press Enter to start")
	r.keys("enter")
	r.await("Service Mode")
	r.want("Do now")
	r.wantNothingSent()
}

func TestADischargeAsksForItsTarget(t *testing.T) {
	r := driving(t, "healthy")
	r.pass(30 * time.Second)
	r.keys("2 r discharge enter 150 enter")
	r.want("under 100 %")
	r.keys("backspace backspace backspace 40,5% enter discharge enter")
	if r.workshop.run == nil || r.workshop.run.request.Target != 40.5 {
		t.Fatalf("not started:\n%s", r.text())
	}
}

func TestAReplacementShowsItsChecklistAndPrompt(t *testing.T) {
	r := driving(t, "parked")
	r.pass(10 * time.Second)
	r.keys("7 G up up up up up enter backup enter")
	r.await("✓ PROVED")
	r.keys("esc down enter replace-hvc enter")
	r.await("Do now")
	r.send(sizes[0])
	if r.whole(); !strings.Contains(r.text(), "│ ✓ ") || !strings.Contains(r.text(), "│ ▸ ") {
		t.Errorf("no checklist:\n%s", r.text())
	}
}
