//go:build !windows

package j2534

import "hvdiag/can/adapter/internal/native"

func registered() ([]driver, error) {
	return nil, native.NotHere("J2534 drivers are for Windows: " +
		"use an OBDLink or another adapter here (see `hvdiag ports`)")
}

func loadLibrary(string) (*native.Library, error) { return nil, native.ErrNotHere }

func startHelper(driver) (link, error) { return link{}, native.ErrNotHere }
