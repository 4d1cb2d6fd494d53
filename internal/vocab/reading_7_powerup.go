package vocab

// The readings that the power-up needs beside those of its areas.
var (
	BrickSum = derived(number("pack.brick_sum", "sum of the bricks", "V", 0, 0))
	// MissingController is the name of one that should talk and does not, or None.
	MissingController = word("controller.missing", "missing controller")
	// HVILDriveUnits is what the drive units say together, with HVIL over CAN.
	HVILDriveUnits = word("hvil.drive_units", "drive units' connectors", Closed, Open, Disabled)
	// VehicleModel takes the place of the profile's title, where a profile fits more than one model.
	VehicleModel = word("vehicle.model", "model")
)
