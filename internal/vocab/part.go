package vocab

// Part is a piece of the high-voltage system: where a finding says to look.
type Part string

// The parts that every vehicle has.
const (
	PartBattery    Part = "battery"
	PartContactors Part = "contactors"
	PartHVIL       Part = "hvil"
)

// The parts that a vehicle has if its profile lists them. The HVC is the high-voltage controller, and the PCS the
// converter between the link and the low-voltage battery.
const (
	PartHVC            Part = "hvc"
	PartPCS            Part = "pcs"
	PartPyro           Part = "pyro"
	PartShunt          Part = "shunt"
	PartFastCharge     Part = "fastcharge"
	PartPrechargeRelay Part = "precharge_relay"
	PartCompressor     Part = "compressor"
	PartChargePort     Part = "charge_port"
	PartRearDrive      Part = "rear_drive"
	PartFrontDrive     Part = "front_drive"
	PartThirdDrive     Part = "third_drive"
)

// OptionalParts are those that a profile can list.
var OptionalParts = []Part{
	PartHVC,
	PartPCS,
	PartPyro,
	PartShunt,
	PartFastCharge,
	PartPrechargeRelay,
	PartCompressor,
	PartChargePort,
	PartRearDrive,
	PartFrontDrive,
	PartThirdDrive,
}

var partWords = map[Part]string{
	PartHVIL:       "interlock loop",
	PartHVC:        "HV controller",
	PartPCS:        "PCS (converter and charger)",
	PartPyro:       "pyro fuse",
	PartFastCharge: "fast-charge contactors",
	PartRearDrive:  "rear drive unit",
	PartFrontDrive: "front drive unit",
	PartThirdDrive: "third drive unit",
}

// Plain names the part in ordinary words.
func (p Part) Plain() string {
	if words := partWords[p]; words != "" {
		return words
	}
	return Word(p).Plain()
}
