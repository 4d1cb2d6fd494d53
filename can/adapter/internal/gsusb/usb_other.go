//go:build !windows

package gsusb

import "hvdiag/can/adapter/internal/native"

func paths() ([]string, error) { return nil, native.Instead("candleLight") }

func openUSB(string) (usb, error) { return nil, native.ErrNotHere }
