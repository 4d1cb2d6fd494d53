package vocab

// Check is one of the questions that every report answers, such as whether the interlock is sound.
type Check string

// The checks.
const (
	CheckHVIL       Check = "hvil"
	CheckIsolation  Check = "isolation"
	CheckContactors Check = "contactors"
	CheckPrecharge  Check = "precharge"
	CheckBattery    Check = "battery"
)

// Checks lists them in the order of a report.
var Checks = []Check{CheckHVIL, CheckIsolation, CheckContactors, CheckPrecharge, CheckBattery}
