package tui

import (
	"testing"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
)

func TestScanFromThePanels(t *testing.T) {
	r := driving(t, "obd-egmp-leak")
	r.pass(time.Second)
	r.want("d scan")
	r.keys("d")
	r.await("holds codes")
	r.want("P0AA6", "holds codes", "no codes", "isolation.low")
	r.keys("r")
	r.want("Clear trouble codes")
}

func TestNoScanWithoutAWriter(t *testing.T) {
	r := driving(t, "obd-egmp", func(o *Options) { o.Routines.Writer = nil })
	r.keys("d")
	r.pass(5 * time.Second)
	if r.workshop.run != nil || len(r.car.requests()) > 0 {
		t.Errorf("it sent % X", r.car.requests())
	}
}

func TestAScanThatStopsEarlyIsNoPass(t *testing.T) {
	r := driving(t, "obd-egmp")
	r.keys("d")
	for i := 0; i < 1000 && r.session.live.Snapshot().Verdict != diag.Pass; i++ {
		r.pass(5 * time.Millisecond) // until the first reply with readings, which comes before the codes
	}
	r.workshop.run.Stop()
	r.await("It was ended before")
	if s := view.Of(r.session.live.Snapshot()); s.Verdict != diag.Inconclusive || s.Check(vocab.CheckIsolation).Result != diag.Pass {
		t.Errorf("%s, with %+v", s.Verdict, s.Checks)
	}
}
