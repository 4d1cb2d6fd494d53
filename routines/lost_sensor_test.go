package routines_test

import (
	"testing"

	"hvdiag/routines"
)

func TestALostSensorRefusesToLiftABlock(t *testing.T) {
	for _, sensor := range []string{"bricks", "temperature"} {
		t.Run(sensor, func(t *testing.T) {
			r := newRig(t, "contactor.blocked", "lost_sensor: "+sensor)
			r.run("clear-blocked-contactors", routines.Refused, "sensor.implausible")
		})
	}
}

func TestARestartThatLeavesTheFaultHasFailed(t *testing.T) {
	r := newRig(t, "controller.fault")
	r.run("reset-bms", routines.Failed, "fault state again")
}
