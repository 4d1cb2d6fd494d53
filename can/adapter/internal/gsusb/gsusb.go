package gsusb

import (
	"context"
	"errors"
	"strconv"

	"hvdiag/can/adapter/internal/device"
	"hvdiag/can/adapter/internal/native"
)

var errUnplugged = errors.New("no such candleLight adapter: plug it in, and see `hvdiag ports`; " +
	"if Device Manager shows it without a driver, install WinUSB for it")

// List returns the adapters that are plugged in.
func List() (found []native.Adapter, err error) {
	all, err := paths()
	for number := range all {
		found = append(found, native.Adapter{Name: strconv.Itoa(number), Description: "candleLight adapter"})
	}
	return found, err
}

// Open is a device.Open.
func Open(ctx context.Context, config device.Config, sink device.Sink) (device.Device, device.Info, error) {
	all, err := paths()
	if err != nil {
		return nil, device.Info{}, err
	}
	number, _ := strconv.Atoi(config.Channel)
	if number >= len(all) {
		return nil, device.Info{}, errUnplugged
	}
	// The path has the serial number, so no other adapter is taken for this one after unplugging.
	reopen := func(ctx context.Context, config device.Config, sink device.Sink) (device.Device, device.Info, error) {
		u, err := openUSB(all[number])
		if err != nil {
			return nil, device.Info{}, err
		}
		return start(ctx, u, config, sink)
	}
	d, info, err := reopen(ctx, config, sink)
	info.Reopen = reopen
	return d, info, err
}
