package vocab

// Step is one of those that every vehicle goes through to bring high voltage up.
type Step string

// The steps.
const (
	StepSupply      Step = "supply"
	StepControllers Step = "controllers"
	StepBattery     Step = "battery"
	StepInterlock   Step = "interlock"
	StepIsolation   Step = "isolation"
	StepContactors  Step = "contactors"
	StepRequest     Step = "request"
	StepPrecharge   Step = "precharge"
	StepClosed      Step = "closed"
	StepSupport     Step = "support"
)

// Steps lists them in order.
var Steps = []Step{
	StepSupply, StepControllers, StepBattery, StepInterlock, StepIsolation,
	StepContactors, StepRequest, StepPrecharge, StepClosed, StepSupport,
}

// Label is what a row of steps calls it.
func (s Step) Label() string {
	if s == StepSupply {
		return "12 V"
	}
	return string(s)
}

// How a power-up can turn out, beside Unknown.
const (
	Up       Word = "up"
	Stopped  Word = "stopped"
	NotAsked Word = "not_asked"
)

// The results of a step, beside Fault and Unknown.
const (
	Pass       Word = "pass"
	Warning    Word = "warning"
	NotReached Word = "not_reached"
)
