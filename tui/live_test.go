package tui

import (
	"errors"
	"testing"
	"time"

	"hvdiag/can/adapter"
)

// through makes the simulated car a real one, behind an adapter that only listens.
func through(status *adapter.Status) func(*Options) {
	return func(o *Options) {
		o.Source.Simulator, o.Routines.Writer = nil, nil
		o.Source.Adapter = func() adapter.Status { return *status }
	}
}

func TestTheAdaptersStateIsShown(t *testing.T) {
	status := adapter.Status{Connected: true, Mode: "listen-only", Notice: "this adapter cannot be silenced"}
	var failure error
	r := driving(t, "healthy", through(&status), func(o *Options) {
		o.Source.Recording = func() (string, error) { return "today.log", failure }
	})
	r.send(sizes[0])
	r.pass(3 * time.Second)
	r.want("socketcan:can0", "● live", "listen-only", "● REC today", "cannot be silenced")
	r.wantNo("SIMULATOR")

	status.Connected, status.Lost, status.Trouble = false, 1234, "the adapter is unplugged: plug it in again"
	failure = errors.New("cannot record to today.log: the disk is full")
	r.pass(time.Second)
	r.whole()
	r.want("✗ unplugged", "listen-only", "1,234 lost", "plug it in again", "NOT RECORDING", "the disk is full")

	r.keys("esc")
	r.wantNo("plug it in again")
	trouble := status.Trouble
	status.Trouble = ""
	r.pass(time.Second)
	status.Trouble = trouble
	r.pass(time.Second)
	r.want("plug it in again")
}

func TestFreezingHoldsTheScreenButNotTheDiagnosis(t *testing.T) {
	r := driving(t, "hvil.lid_open")
	r.pass(3 * time.Second)
	r.keys("space")
	frozen := r.text()
	if r.pass(5 * time.Second); r.text() != frozen {
		t.Errorf("the frozen screen changed:\n%s", r.text())
	}
	r.want("frozen", "PASS")
	r.keys("space")
	r.want("FAULT")
}

func TestTheBellRingsOnceForEachDropout(t *testing.T) {
	r := driving(t, "flapping")
	r.pass(5 * time.Second)
	r.keys("b space")
	for range 11 {
		r.pass(time.Second)
	}
	if r.bells != 2 {
		t.Errorf("%d bells for the two dropouts since it was switched on", r.bells)
	}
}

func TestAnotherScenarioIsAFreshDiagnosis(t *testing.T) {
	r := driving(t, "healthy")
	r.keys("s nonsense enter")
	r.want("Nothing matches")
	r.keys("esc s hvil.open enter")
	r.await("FAULT")
	r.want("sim:hvil.open", "SIMULATOR")
	r.keys("s")
	r.click("▸ healthy")
	r.await("PASS")
	if len(r.session.shown.Findings) > 0 {
		t.Errorf("left over: %v", r.session.shown.Findings)
	}
}

func TestAMendedCarKeepsItsPastFault(t *testing.T) {
	r := driving(t, "flapping")
	r.await("FAULT")
	r.keys("m")
	r.want("parts are mended")
	r.pass(3 * time.Second)
	for range 8 {
		r.pass(time.Second)
		r.want("FAULT earlier")
	}
}
