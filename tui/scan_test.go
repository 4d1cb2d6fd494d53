package tui

import (
	"testing"
	"time"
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
