package vocab

import "strings"

// Code names a kind of finding. It is an Area, a dot and a name, such as "hvil.lid_open".
type Code string

// Area is a family of findings or of readings: the part of their names before the dot.
type Area string

// The areas. Each alert of a car that belongs to no other finding has a code in AreaAlert, and each such
// trouble code one in AreaCode. AreaBrick has only readings.
const (
	AreaHVIL      Area = "hvil"
	AreaIsolation Area = "isolation"
	AreaPrecharge Area = "precharge"
	AreaContactor Area = "contactor"
	AreaBattery   Area = "battery"
	AreaPyro      Area = "pyro"
	AreaLV        Area = "lv"
	AreaECU       Area = "ecu"
	AreaBus       Area = "bus"
	AreaAlert     Area = "alert"
	AreaCode      Area = "code"
	AreaBrick     Area = "brick"
)

// Code returns the area's code of that name, such as HVILLidOpen for AreaHVIL and LidOpen.
func (a Area) Code(name Word) Code { return Code(string(a) + "." + string(name)) }

// Area returns the family that the code belongs to.
func (c Code) Area() Area {
	area, _, _ := strings.Cut(string(c), ".")
	return Area(area)
}

// Name returns the code without its area.
func (c Code) Name() Word {
	_, name, _ := strings.Cut(string(c), ".")
	return Word(name)
}
