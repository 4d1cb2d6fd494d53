package j2534

import (
	"strings"
	"testing"
)

func TestDriversAreChosenByName(t *testing.T) {
	var drivers []driver
	for _, d := range []driver{
		{title: "Mongoose Pro", path: "wide"},
		{title: "Mongoose Pro", path: "narrow", narrow: true},
		{title: "Mongoose Pro ISO/CAN", path: "iso", narrow: true},
		{title: "OpenPort 2.0", path: "first", narrow: true},
		{title: "OpenPort 2.0", path: "second", narrow: true},
	} {
		drivers = add(drivers, d)
	}
	for name, want := range map[string]string{
		"mongoose-pro": "wide", "Mongoose Pro ISO/CAN": "iso", "ISO": "iso", "openport-2-0": "first", "openport-2-0-2": "second",
		"mongoose": "several", "vcx": "or give j2534:mongoose-pro or", "?": "no J2534 driver has",
	} {
		if d, err := choose(drivers, name); d.path != want && (err == nil || !strings.Contains(err.Error(), want)) {
			t.Errorf("%s gives %+v, %v", name, d, err)
		}
	}
	if _, err := choose(nil, "any"); err == nil || !strings.Contains(err.Error(), "install") {
		t.Errorf("with no driver: %v", err)
	}
}
