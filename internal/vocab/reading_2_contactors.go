package vocab

var contactorWords = []Word{Open, Closing, Closed, Opening, Blocked, Welded}

// The readings of the contactors, and of the link and the low-voltage battery beside them.
var (
	LinkVoltage = number("link.voltage", "link voltage", "V", -50, 1100)
	LVVoltage   = number("lv.voltage", "low-voltage battery", "V", 1, 60)

	ContactorSet       = word("contactor.set", "pack contactors", contactorWords...)
	ContactorPositive  = word("contactor.positive", "positive contactor", contactorWords...)
	ContactorNegative  = word("contactor.negative", "negative contactor", contactorWords...)
	ContactorPrecharge = word("contactor.precharge", "precharge relay", contactorWords...)
	ContactorRequest   = word("contactor.request", "contactor request", Open, Close)
	ContactorWeld      = word("contactor.weld", "weld flag", None, Positive, Negative, Both, Unknown)
	BlockReason        = word("contactor.block_reason", "reason for blocking")
	FastChargeSet      = word("fastcharge.set", "fast-charge contactors", contactorWords...)
	FastChargePositive = word("fastcharge.positive", "positive fast-charge contactor", contactorWords...)
	FastChargeNegative = word("fastcharge.negative", "negative fast-charge contactor", contactorWords...)
	FastChargeVoltage  = number("fastcharge.voltage", "fast-charge link voltage", "V", -1100, 1100)
	// The four measurements of the last divider test.
	Divider = [4]Reading{
		number("divider.voltage_1", "divider test, both open", "V", -1, 30),
		number("divider.voltage_2", "divider test, contactor 1 closed, path 2", "V", -1, 30),
		number("divider.voltage_3", "divider test, contactor 1 closed, path 3", "V", -1, 30),
		number("divider.voltage_4", "divider test, both closed", "V", -1, 30),
	}
)
