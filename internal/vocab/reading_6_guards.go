package vocab

// The readings that only the routines' guards need.
var (
	// A brake that is moving, faulty or in a service mode counts as Released.
	ParkingBrake = word("vehicle.parking_brake", "parking brake", Parked, Released)
	VehiclePower = word("vehicle.power", "vehicle power", Off, Standby, Drive)
	// VehicleAlerts is valid while every page of the alerts is coming, so that one which is not raised is known to be
	// clear.
	VehicleAlerts = word("vehicle.alerts", "the car's list of alerts", Heard)
)

// The words of those readings.
const (
	Parked   Word = "parked"
	Released Word = "released"
	Off      Word = "off"
	Heard    Word = "heard"
)
