package binding

import (
	"bytes"

	"go.yaml.in/yaml/v3"
)

// Learnt says on which car a file's bytes were heard.
type Learnt struct {
	VIN string
	// Simulated is set if that was the simulated car.
	Simulated bool
	// Firmware describes, by CAN id, the form of the car's messages.
	Firmware map[string]string
}

// OnlyForSimulator reports whether the file's identifiers are made up, and may mean anything to a real ECU.
func (f *File) OnlyForSimulator() bool { return f.Simulator || f.Learnt != nil && f.Learnt.Simulated }

// IsSimulatorSeed reports whether a seed starts as all of the simulated car's do.
func IsSimulatorSeed(seed []byte) bool { return bytes.HasPrefix(seed, []byte("SIM")) }

func (p *parser) learnt(n *yaml.Node) *Learnt {
	fields := p.fields(n, "learnt", "vin", "simulated", "firmware")
	learnt := &Learnt{Firmware: map[string]string{}}
	if vin := fields["vin"]; vin != nil && vin.Value != "" {
		learnt.VIN = p.text(vin, "vin")
	}
	if flag := fields["simulated"]; flag != nil && flag.Decode(&learnt.Simulated) != nil {
		p.fail(flag, "simulated must be true or false")
	}
	for _, entry := range p.pairs(fields["firmware"], "firmware") {
		learnt.Firmware[entry.key.Value] = entry.value.Value
	}
	return learnt
}
