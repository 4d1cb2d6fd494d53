package adapter

import (
	"strings"

	"go.bug.st/serial/enumerator"
)

func serialPorts() (ports []serialPort, err error) {
	list, err := enumerator.GetDetailedPortsList()
	for _, each := range list {
		port := serialPort{name: each.Name, product: each.Product}
		if each.IsUSB {
			port.usb = strings.ToLower(each.VID + ":" + each.PID)
		}
		ports = append(ports, port)
	}
	return ports, err
}
