package adapter

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestPortsAreNamedFromSysfs(t *testing.T) {
	root := t.TempDir()
	for _, p := range []struct{ name, below, vendor, id, product string }{
		{"ttyACM0", "1-1:1.0", "16d0", "117e", ""},
		{"ttyUSB0", "1-2:1.0/ttyUSB0", "0403", "6015", "OBDLink \x1bSX"},
		{"ttyUSB1", "1-3:1.0/ttyUSB1", "10c4", "ea60", "CP2102"},
		{"ttyS0", "serial8250", "", "", ""},
	} {
		usb, entry := filepath.Join(root, "devices", p.name), filepath.Join(root, "tty", p.name)
		must(t, os.MkdirAll(filepath.Join(usb, p.below), 0o700))
		must(t, os.MkdirAll(entry, 0o700))
		must(t, os.Symlink(filepath.Join(usb, p.below), filepath.Join(entry, "device")))
		for name, text := range map[string]string{"idVendor": p.vendor, "idProduct": p.id, "product": p.product} {
			must(t, os.WriteFile(filepath.Join(usb, name), []byte(text+"\n"), 0o600))
		}
	}
	found, err := serialPortsIn(filepath.Join(root, "tty"))
	must(t, err)
	var got []Port
	for _, port := range found {
		got = append(got, port.uses()...)
	}
	want := []Port{
		{"slcan:/dev/ttyACM0", "serial port (USB 16d0:117e)"},
		{"elm:/dev/ttyUSB0", `OBDLink \x1bSX (USB 0403:6015)`},
		{"slcan:/dev/ttyUSB1", "CP2102 (USB 10c4:ea60), if it speaks SLCAN"},
		{"gvret:/dev/ttyUSB1", "CP2102 (USB 10c4:ea60), if it speaks GVRET"},
		{"elm:/dev/ttyUSB1", "CP2102 (USB 10c4:ea60), if it speaks ELM"},
		{"usbcan:/dev/ttyUSB1", "CP2102 (USB 10c4:ea60), if it is a USB-CAN-A"},
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
