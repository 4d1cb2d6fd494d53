package vocab

// The findings about the isolation.
const (
	IsolationLow         Code = "isolation.low"
	IsolationDegraded    Code = "isolation.degraded"
	IsolationTouchEnergy Code = "isolation.touch_energy"
)
