package binding

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"hvdiag/can"
	"hvdiag/can/isotp"
	"hvdiag/internal/document"
	"hvdiag/internal/plain"
)

// Limits of ours, far above real use.
const (
	MaxSize  = 1 << 20 // bytes in a file
	maxSteps = 256     // in a list
	maxECUs  = 64
)

// Broadcast are the ids on which every ECU listens (ISO 15765-4).
var Broadcast = []uint32{0x7DF, 0x18DB33F1}

// Parse reads a bindings file that may bind the routines named. An error gives line and cure.
func Parse(name string, text []byte, routines []string) (*File, error) {
	p := &parser{file: &File{Name: plain.Text(name), Routines: map[string]*Routine{}}}
	if len(text) > MaxSize {
		return nil, fmt.Errorf("%s is over 1 MiB, so not a bindings file: check the path", p.file.Name)
	}
	var t tree
	if err := document.Decode(text, version, &t); err != nil {
		return nil, fmt.Errorf("%s: %s", p.file.Name, plain.Text(err.Error()))
	}
	top := p.fields(t.root, "the file", "version", "profile", "simulator", "ecus", "routines", "learnt")
	if n := top["profile"]; n != nil {
		p.file.Profile = p.text(n, "profile")
	}
	if n := top["simulator"]; n != nil && n.Decode(&p.file.Simulator) != nil {
		p.fail(n, "simulator must be true or false")
	}
	if n := top["learnt"]; n != nil {
		p.file.Learnt = p.learnt(n)
	}
	for _, entry := range p.pairs(top["ecus"], "ecus") {
		if p.err == nil {
			p.ecu(entry)
		}
	}
	for _, entry := range p.pairs(top["routines"], "routines") {
		if !slices.Contains(routines, entry.key.Value) {
			p.fail(entry.key, "there is no routine %q: use a name from `hvdiag routine list`", entry.key.Value)
		}
		if p.err == nil {
			p.file.Routines[entry.key.Value] = p.routine(entry)
		}
	}
	if p.err != nil {
		return nil, p.err
	}
	return p.file, nil
}

// tree is a YAML document as it is. Its nodes know their lines, and numbers keep their spelling.
type tree struct{ root *yaml.Node }

func (t *tree) UnmarshalYAML(root *yaml.Node) error {
	t.root = root
	return nil
}

func (p *parser) ecu(entry pair) {
	ecu := &ECU{Name: p.text(entry.key, "an ECU's name")}
	fields := p.fields(entry.value, "an ECU", "request", "response", "pad")
	if fields["request"] == nil || fields["response"] == nil {
		p.fail(entry.key, "%s needs both its ids, as in {request: 0x602, response: 0x612}", ecu.Name)
		return
	}
	link := &ecu.Link
	link.Send = uint32(p.number(fields["request"], "request", can.MaxExtendedID))
	link.Receive = uint32(p.number(fields["response"], "response", can.MaxExtendedID))
	link.Extended = link.Send > can.MaxStandardID
	if pad := fields["pad"]; pad != nil {
		if link.Unpadded = pad.Value == "none"; !link.Unpadded {
			link.Pad = byte(p.number(pad, "pad", 0xFF))
		}
	}
	switch {
	case link.Send == link.Receive:
		p.fail(entry.key, "%s has one id for request and response: give each its own", ecu.Name)
	case link.Extended != (link.Receive > can.MaxStandardID):
		p.fail(entry.key, "%s has one 11-bit and one 29-bit id: check both", ecu.Name)
	case slices.Contains(Broadcast, link.Send):
		p.fail(entry.key, "0x%X reaches every ECU at once: give the request id of %s alone", link.Send, ecu.Name)
	case len(p.file.ECUs) == maxECUs:
		p.fail(entry.key, "over %d ECUs: split the file", maxECUs)
	}
	p.file.ECUs = append(p.file.ECUs, ecu)
}

// ecuNamed returns the ECU that n names, or else the fallback.
func (p *parser) ecuNamed(n *yaml.Node, fallback *ECU) *ECU {
	if n == nil {
		return fallback
	}
	i := slices.IndexFunc(p.file.ECUs, func(e *ECU) bool { return e.Name == n.Value })
	if i < 0 {
		p.fail(n, "there is no ECU %q: add it under ecus", n.Value)
		return nil
	}
	return p.file.ECUs[i]
}

func (p *parser) routine(entry pair) *Routine {
	name, keys := entry.key.Value, []string{"ecu", "steps", "stop"}
	replaces := strings.HasPrefix(name, "replace-")
	if replaces {
		keys = append(keys, "part", "prepare")
	}
	fields := p.fields(entry.value, name, keys...)
	ecu := p.ecuNamed(fields["ecu"], nil)
	r := &Routine{File: p.file, Line: entry.key.Line}
	r.Prepare = p.steps(fields["prepare"], ecu, false)
	r.Steps = p.steps(fields["steps"], ecu, replaces)
	r.Stop = p.steps(fields["stop"], ecu, false)
	if n := fields["part"]; n != nil {
		r.Part = p.text(n, "part")
	}
	if len(r.Steps) == 0 {
		p.fail(entry.key, "%s has no steps: list them under steps, or remove the routine", name)
	}
	return r
}

func (p *parser) steps(n *yaml.Node, ecu *ECU, mayRestore bool) (steps []Step) {
	if n == nil || n.Tag == "!!null" {
		return nil
	}
	if n.Kind != yaml.SequenceNode || len(n.Content) > maxSteps {
		p.fail(n, "want a list of at most %d steps, each starting with a dash", maxSteps)
		return nil
	}
	for _, item := range n.Content {
		if p.err != nil {
			return nil
		}
		step := p.step(resolve(item), ecu)
		if step.Restore != "" && !mayRestore {
			p.fail(item, "restore belongs in the steps of a replacement: remove it here")
		}
		namesake := func(s Step) bool { return s.Name == step.Name && !same(s, step) }
		if step.Name != "" && slices.ContainsFunc(steps, namesake) {
			p.fail(item, "two reads are called %q: give this one another name with as", step.Name)
		}
		steps = append(steps, step)
	}
	return steps
}

func same(a, b Step) bool { return a.ECU == b.ECU && bytes.Equal(a.Request, b.Request) }

func (p *parser) step(n *yaml.Node, ecu *ECU) Step {
	fields := p.fields(n, "a step", "session", "unlock", "send", "read", "restore", "expect", "as", "ecu")
	s := Step{ECU: p.ecuNamed(fields["ecu"], ecu)}
	absent := func(key string) bool { return fields[key] == nil }
	kinds := slices.DeleteFunc([]string{"session", "unlock", "send", "read", "restore"}, absent)
	switch {
	case len(kinds) != 1:
		p.fail(n, "a step needs exactly one of session, unlock, send, read and restore: start each step with a dash")
	case s.ECU == nil:
		p.fail(n, "this step has no ECU: give the routine an ecu")
	default:
		p.action(&s, kinds[0], fields[kinds[0]])
	}
	if p.err != nil {
		return Step{}
	}
	if len(s.Request) == 3 && s.Request[0] == readData {
		s.Name = cmp.Or(standardNames[s.Identifier()], fmt.Sprintf("%s %04X", s.ECU.Name, s.Identifier()))
	}
	if as := fields["as"]; as != nil {
		if s.Name == "" {
			p.fail(as, "as names what a read step reads: remove it here")
		}
		s.Name = p.text(as, "as")
	}
	if expect := fields["expect"]; expect != nil {
		if s.Expect = p.bytes(expect, "expect", isotp.MaxLength); s.Request == nil {
			p.fail(expect, "expect goes with send, read or session: remove it here")
		} else if positive := s.Request[0] + 0x40; s.Expect[0] != positive {
			p.fail(expect, "a positive reply to %02X starts with %02X: start expect so", s.Request[0], positive)
		}
	}
	return s
}

// standardNames are those of reads that have no name of their own.
var standardNames = map[uint16]string{VINIdentifier: VehicleName}

func (p *parser) action(s *Step, kind string, n *yaml.Node) {
	switch kind {
	case "session":
		s.Request = []byte{sessionControl, byte(p.number(n, kind, 0x7F))}
	case "unlock":
		if s.Unlock = byte(p.number(n, kind, 0x7D)); s.Unlock%2 == 0 {
			p.fail(n, "unlock takes the odd level that asks for the seed, such as 0x05")
		}
	case "read":
		identifier := p.number(n, kind, 0xFFFF)
		s.Request = []byte{readData, byte(identifier >> 8), byte(identifier)}
	case "restore":
		s.Restore = p.text(n, kind)
	case "send":
		s.Request = p.bytes(n, kind, isotp.MaxLength)
		withSubFunction := []byte{sessionControl, ecuReset, 0x19, securityAccess, 0x28, 0x31, 0x3E, 0x85}
		if slices.Contains(withSubFunction, s.Request[0]) && len(s.Request) > 1 && s.Request[1] >= 0x80 {
			p.fail(n, "sub-function %02X asks for no reply, and hvdiag must have one: send %02X", s.Request[1],
				s.Request[1]-0x80)
		}
	}
}
