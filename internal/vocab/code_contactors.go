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

// StuckOpen is what a divider test says of a contactor that does not conduct. It is the name of ContactorStuckOpen.
const StuckOpen Word = "stuck_open"
