package vocab

// The findings about the bus and the controllers on it.
const (
	ECUSilent Code = "ecu.silent"

	BusErrors  Code = "bus.errors"
	BusPartial Code = "bus.partial"
)
