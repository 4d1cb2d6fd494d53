//go:build !linux

package socketcan

import (
	"context"
	"errors"

	"hvdiag/can/adapter/internal/device"
)

// Open is a device.Open.
func Open(context.Context, device.Config, device.Sink) (device.Device, device.Info, error) {
	return nil, device.Info{}, errors.New("only Linux has SocketCAN: " +
		"use a serial adapter (see `hvdiag ports`), or socketcand://HOST/can0 to reach a Linux computer")
}

// Interfaces lists the CAN interfaces.
func Interfaces() []Interface { return nil }
