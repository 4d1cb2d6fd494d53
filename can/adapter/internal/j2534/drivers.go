package j2534

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

const helperName = "hvdiag-j2534.exe"

// driver is an entry of the registry.
type driver struct {
	name   string // for a source
	title  string
	path   string
	narrow bool // it is registered as 32-bit
}

var separators = regexp.MustCompile(`[^\pL\pN]+`)

// shorten makes a name that needs no quotes.
func shorten(title string) string {
	return strings.Trim(separators.ReplaceAllString(strings.ToLower(title), "-"), "-")
}

// add gives each driver a name of its own. Of one that comes in both widths, the first stays.
func add(drivers []driver, d driver) []driver {
	otherWidth := func(other driver) bool { return other.title == d.title && other.narrow != d.narrow }
	if slices.ContainsFunc(drivers, otherWidth) {
		return drivers
	}
	d.name = shorten(d.title)
	sameName := func(other driver) bool { return other.name == d.name }
	for n := 2; d.name == "" || slices.ContainsFunc(drivers, sameName); n++ {
		d.name = shorten(fmt.Sprint(d.title, " ", n))
	}
	return append(drivers, d)
}

func find(name string) (driver, error) {
	drivers, err := registered()
	if err != nil {
		return driver{}, err
	}
	return choose(drivers, name)
}

// choose takes a driver's whole name, or a part that no other has.
func choose(drivers []driver, name string) (driver, error) {
	if len(drivers) == 0 {
		return driver{}, errors.New("no J2534 driver for CAN is installed: " +
			"install the one from the device's maker, for version 04.04")
	}
	var fitting []driver
	var names []string
	name = shorten(name)
	for _, d := range drivers {
		if d.name == name {
			return d, nil
		}
		if names = append(names, "j2534:"+d.name); name != "" && strings.Contains(d.name, name) {
			fitting = append(fitting, d)
		}
	}
	switch list := strings.Join(names, " or "); len(fitting) {
	case 0:
		return driver{}, fmt.Errorf("no J2534 driver has that name: "+
			"install the one from the device's maker, or give %s", list)
	case 1:
		return fitting[0], nil
	default:
		return driver{}, fmt.Errorf("several J2534 drivers fit that name: give %s", list)
	}
}
