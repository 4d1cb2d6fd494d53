package vocab

// The findings about the contactors and their precharge.
const (
	ContactorWelded          Code = "contactor.welded"
	ContactorStuckOpen       Code = "contactor.stuck_open"
	ContactorBlocked         Code = "contactor.blocked"
	ContactorDroppedOut      Code = "contactor.dropped_out"
	ContactorOpenedUnderLoad Code = "contactor.opened_under_load"

	PrechargeNoRise      Code = "precharge.no_rise"
	PrechargeStalled     Code = "precharge.stalled"
	PrechargeTooSlow     Code = "precharge.too_slow"
	PrechargeTooFast     Code = "precharge.too_fast"
	PrechargeClosedEarly Code = "precharge.closed_early"
	PrechargeRepeated    Code = "precharge.repeated"
)
