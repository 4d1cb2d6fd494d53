package adapter

import (
	"fmt"
	"testing"
)

func TestIsAddress(t *testing.T) {
	for source, want := range map[string]bool{
		"slcan:COM3": true, "ELM://x": true, "panda:": true,
		`C:\logs\a.asc`: false, "slcan": false, "./slcan:1.log": false, "sim:healthy": false, "-": false,
	} {
		if IsAddress(source) != want {
			t.Errorf("IsAddress(%q) is not %v", source, want)
		}
	}
}

var addresses = map[string]string{
	"socketcan:can0":                   "|0||can0",
	"slcan://a.invalid":                "|0|a.invalid:3333|",
	"usbcan:COM3":                      "COM3|0||",
	"slcan:/dev/ttyACM0":               "/dev/ttyACM0|0||",
	`elm:\\.\COM12@500000`:             `\\.\COM12|500000||`,
	"gvret:/dev/by-path/pci-0000:00:1": "/dev/by-path/pci-0000:00:1|0||",
	"gvret://a.invalid":                "|0|a.invalid:23|",
	"elm://a.invalid/":                 "|0|a.invalid:35000|",
	"panda://[::1]":                    "|0|[::1]:1338|",
	"socketcand://a.invalid/vcan1":     "|0|a.invalid:29536|vcan1",
	"socketcand://a.invalid:5/can0":    "|0|a.invalid:5|can0",
}

func TestParseAddress(t *testing.T) {
	for source, want := range addresses {
		_, c, err := parseAddress(source)
		if got := fmt.Sprint(c.Port, "|", c.Baud, "|", c.Host, "|", c.Channel); err != nil || got != want {
			t.Errorf("%s gives %s, %v", source, got, err)
		}
	}
}

func TestThereIsNoDefaultHostOrPort(t *testing.T) {
	for _, source := range []string{
		"panda:", "panda://", "panda://:1338", "panda:a.invalid", "elm:", "elm://", "gvret://:23", "gvret://a.invalid:0", "elm://a.invalid:",
		"gvret://a.invalid:99999", "gvret://a.invalid/can0", "slcan:", "usbcan://a.invalid", "slcan:COM3@fast", "slcan:\x1b",
		"socketcan:", "socketcand:can0", "socketcand://a.invalid", "socketcand:///can0", "socketcand://a.invalid/can0%20%3E",
	} {
		_, _, err := parseAddress(source)
		refused(t, err, "is not a whole address: write ")
	}
}

func FuzzParseAddress(f *testing.F) {
	for source := range addresses {
		f.Add(source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		if _, c, err := parseAddress(source); err != nil {
			refused(t, err)
		} else if c.Where() == "" || c.Host != "" && c.Host[0] == ':' {
			t.Errorf("%q leads nowhere: %+v", source, c)
		}
	})
}
