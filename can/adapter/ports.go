package adapter

import (
	"cmp"
	"fmt"
	"strings"

	"hvdiag/can/adapter/internal/native"
	"hvdiag/can/adapter/internal/socketcan"
	"hvdiag/internal/plain"
)

// Port is one way to use something that is plugged in.
type Port struct {
	Source      string // to give to Listen
	Description string
}

// serialPort is what the system knows of a port without opening it.
type serialPort struct {
	name, product string
	usb           string // vendor:product, in hex
}

// signs tell an adapter's protocol from its USB id or from a word in its name.
var signs = []struct{ sign, protocol string }{
	{"ad50:60c4", "slcan"}, {"16d0:117e", "slcan"}, // CANable and CANable 2
	{"canable", "slcan"}, {"cantact", "slcan"}, {"canusb", "slcan"}, {"usbtin", "slcan"}, {"candapter", "slcan"},
	{"weact", "slcan"}, {"usb2canfd", "slcan"}, {"slcan", "slcan"},
	{"obd", "elm"}, {"elm327", "elm"}, {"vlink", "elm"},
	{"gvret", "gvret"}, {"macchina", "gvret"},
}

// Ports lists CAN interfaces, the adapters that vendors' drivers know, and USB and Bluetooth serial
// ports. It opens none and searches no network. A port that does not tell its protocol is listed
// once for each. With an error it still returns all that it found.
func Ports() ([]Port, error) {
	var ports []Port
	for _, each := range socketcan.Interfaces() {
		ports = append(ports, Port{"socketcan:" + plain.Text(each.Name), "CAN interface, " + each.State})
	}
	var failure error
	for _, p := range protocols {
		found, err := p.driven()
		ports, failure = append(ports, found...), cmp.Or(failure, err)
	}
	serials, err := serialPorts()
	if err != nil {
		return ports, fmt.Errorf("cannot list the serial ports (%w): name yours, as in slcan:PORT", plain.Cause(err))
	}
	for _, each := range serials {
		ports = append(ports, each.uses()...)
	}
	return ports, failure
}

// driven lists the adapters that a vendor's driver knows. It is no failure if that is not installed.
func (p protocol) driven() (ports []Port, err error) {
	if p.list == nil {
		return nil, nil
	}
	found, err := p.list()
	for _, each := range found {
		ports = append(ports, Port{p.name + ":" + each.Name, each.Description})
	}
	if err != nil && !native.Absent(err) {
		return ports, fmt.Errorf("cannot list the %s adapters: %w", p.name, err)
	}
	return ports, nil
}

func (s serialPort) uses() (ports []Port) {
	name, description := plain.Text(s.name), plain.Text(cmp.Or(s.product, "serial port"))
	if s.usb != "" {
		description += " (USB " + plain.Text(s.usb) + ")"
	}
	if strings.Contains(strings.ToLower(description), "wican") {
		return []Port{{"slcan:" + name + "@4000000", description}}
	}
	for _, each := range signs {
		if strings.Contains(strings.ToLower(name+" "+description), each.sign) {
			return []Port{{each.protocol + ":" + name, description}}
		}
	}
	for _, p := range protocols {
		if p.serial {
			condition := ", if it speaks " + strings.ToUpper(p.name)
			if p.name == "usbcan" {
				condition = ", if it is a USB-CAN-A"
			}
			ports = append(ports, Port{p.name + ":" + name, description + condition})
		}
	}
	return ports
}
