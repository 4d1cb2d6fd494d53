package adapter

import (
	"os"
	"path/filepath"
	"strings"
)

// serialPorts reads sysfs itself, because the serial library's list opens and resets every
// built-in port, which may be the console.
func serialPorts() ([]serialPort, error) { return serialPortsIn("/sys/class/tty") }

func serialPortsIn(class string) (ports []serialPort, err error) {
	for _, pattern := range []string{"ttyACM*", "ttyUSB*", "rfcomm*"} {
		entries, err := filepath.Glob(filepath.Join(class, pattern))
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			ports = append(ports, describePort(entry))
		}
	}
	return ports, nil
}

// describePort finds the USB device, which is one or two folders above the port's own.
func describePort(entry string) serialPort {
	port := serialPort{name: "/dev/" + filepath.Base(entry)}
	folder, err := filepath.EvalSymlinks(filepath.Join(entry, "device"))
	read := func(name string) string {
		text, _ := os.ReadFile(filepath.Join(folder, name)) // any of them may be absent
		return strings.TrimSpace(string(text))
	}
	for up := 0; err == nil && up < 2 && port.usb == ""; up++ {
		if folder = filepath.Dir(folder); read("idVendor") != "" {
			port.usb, port.product = read("idVendor")+":"+read("idProduct"), read("product")
		}
	}
	return port
}
