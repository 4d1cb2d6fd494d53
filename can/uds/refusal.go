package uds

import "fmt"

// Refusal is a negative reply.
type Refusal struct {
	Service, Code byte
}

// Error gives the reply's bytes, its name in ISO 14229-1, and what to do about it.
func (r *Refusal) Error() string {
	why, known := refusals[r.Code]
	switch {
	case known:
	case r.Code >= 0x81 && r.Code <= 0xEF:
		why = reason{"a condition is not met", refusals[0x22].advice}
	default:
		why = reason{"a code of the maker's own", "look it up in the maker's service information"}
	}
	return fmt.Sprintf("refused with 7F %02X %02X (%s): %s", r.Service, r.Code, why.name, why.advice)
}

type reason struct{ name, advice string }

const (
	checkBytes   = "check the request against this ECU's firmware"
	checkSession = "open the right session first; if it was open, the ECU has restarted or let it lapse"
	checkSupply  = "check the low-voltage battery and its charger"
	standStill   = "stop the car and put it in park"
)

var refusals = map[byte]reason{
	0x10: {"general reject", "look at the ECU's alerts for the reason"},
	0x11: {"service not supported", checkBytes},
	0x12: {"sub-function not supported", checkBytes},
	0x13: {"incorrect message length or invalid format", checkBytes},
	0x14: {"response too long", "ask for less at a time"},
	0x21: {"busy, repeat request", "wait a few seconds and run it again"},
	0x22: {"conditions not correct", "the ECU wants the car in another state, so look at its alerts and contactors"},
	0x24: {"request sequence error", "a step before this one is missing or out of order"},
	0x25: {"no response from subnet component", "check the supply and wiring of the part behind this ECU"},
	0x26: {"failure prevents execution of requested action", "repair the fault that the ECU holds first"},
	0x31: {"request out of range", "this firmware does not know that identifier or value, " +
		"so check it and try no others"},
	0x33: {"security access denied", "unlock the right level first"},
	0x34: {"authentication required", "this ECU takes it only from the maker's own tool"},
	0x35: {"invalid key", "check the key program before another try, since wrong keys lock the ECU"},
	0x36: {"exceeded number of attempts", "the ECU has locked itself, so leave it powered, wait, " +
		"and check the key program"},
	0x37: {"required time delay not expired", "leave the ECU powered and wait before another try"},
	0x70: {"upload or download not accepted", checkBytes},
	0x71: {"transfer data suspended", checkSupply},
	0x72: {"general programming failure", "the ECU could not write its memory, so " + checkSupply},
	0x73: {"wrong block sequence counter", checkBytes},
	0x7E: {"sub-function not supported in active session", checkSession},
	0x7F: {"service not supported in active session", checkSession},
	0x86: {"temperature too high", "let it cool"},
	0x87: {"temperature too low", "let it warm up"},
	0x88: {"vehicle speed too high", standStill},
	0x8C: {"transmission range not in neutral", "select neutral or park"},
	0x8F: {"brake switch not closed", "hold the brake pedal down"},
	0x90: {"shifter lever not in park", standStill},
	0x92: {"voltage too high", checkSupply},
	0x93: {"voltage too low", checkSupply},
	0x94: {"resource temporarily not available", "wait a few seconds and run it again"},
}
