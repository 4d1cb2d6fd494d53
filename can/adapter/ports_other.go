//go:build !linux && !windows

package adapter

import (
	"path/filepath"
	"strings"
)

// serialPorts lists names alone, since macOS gives USB details only to cgo. Of each port's two
// names it takes the one that does not wait for a carrier.
func serialPorts() (ports []serialPort, err error) {
	names, err := filepath.Glob("/dev/cu*")
	for _, name := range names {
		if !strings.Contains(name, "Bluetooth-Incoming") && !strings.Contains(name, "debug") {
			ports = append(ports, serialPort{name: name})
		}
	}
	return ports, err
}
