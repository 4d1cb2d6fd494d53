package vocab

// The findings about a part that is weak, but has not failed yet.
const (
	BatteryWeakBrick Code = "battery.weak_brick"
	IsolationFalling Code = "isolation.falling"
)
