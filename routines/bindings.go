package routines

import (
	"fmt"
	"io"
	"os"
	"slices"

	"hvdiag/diag/profile"
	"hvdiag/internal/plain"
	"hvdiag/routines/internal/binding"
)

// Bindings say which bytes routines send, and to which ECU. They cannot touch a guard.
type Bindings struct{ file *binding.File }

// LoadBindings reads a bindings file. An error gives the line and its cure.
func LoadBindings(path string) (*Bindings, error) {
	f, err := os.Open(path)
	var text []byte
	if err == nil {
		defer f.Close()
		text, err = io.ReadAll(io.LimitReader(f, binding.MaxSize+1))
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read the bindings file %s: %w; check the path", path, plain.Cause(err))
	}
	return ParseBindings(path, text)
}

// ParseBindings reads the text of a bindings file. The name is for errors.
func ParseBindings(name string, text []byte) (*Bindings, error) {
	file, err := binding.Parse(name, text, names())
	if err != nil {
		return nil, err
	}
	return &Bindings{file}, nil
}

// ProfileBindings returns a profile's own bindings, which may bind nothing.
func ProfileBindings(p *profile.Profile) (*Bindings, error) {
	if p == nil || len(p.Bindings) == 0 {
		return &Bindings{&binding.File{}}, nil
	}
	return ParseBindings("the bindings of "+p.Name, p.Bindings)
}

// Binds reports whether the routine is in the file, and if so what its binding still lacks.
func (b *Bindings) Binds(routine *Routine) (bound bool, err error) {
	if b.file.Routines[routine.Name] == nil {
		return false, nil
	}
	return true, complete(routine, b.file.Routines[routine.Name])
}

// IDs returns the CAN ids of the ECUs, which an adapter that filters must let through.
func (b *Bindings) IDs() []uint32 {
	ids := []uint32{binding.Broadcast[0]}
	for _, ecu := range b.file.ECUs {
		ids = append(ids, ecu.Link.Send, ecu.Link.Receive)
	}
	return ids
}

// complete checks that a binding has what its routine needs, and nothing that it must not have.
func complete(routine *Routine, b *binding.Routine) error {
	does := func(effect binding.Effect) bool { return hasStep(b, effect) }
	named := func(s binding.Step) bool { return s.Name != "" }
	switch {
	case routine.Scans:
		return b.Errorf("%s takes no binding, since its bytes follow from the profile's ECUs: remove it", routine.Name)
	case routine.ReadsOnly && does(binding.Acts):
		return b.Errorf("%s has no guards, so it may only read: remove the steps that do more", routine.Name)
	case routine.ReadsOnly && !does(binding.Reads),
		routine.Name == backupName && !slices.ContainsFunc(b.Steps, named):
		return b.Errorf("%s reads nothing: add a step such as {read: 0xF190, as: vehicle}", routine.Name)
	case routine.Holds && len(b.Stop) == 0:
		return b.Errorf("%s holds, so it needs the steps that end it: list them under stop", routine.Name)
	case routine.replaces:
		return completeReplacement(routine, b)
	}
	return nil
}

// hasStep reports whether a binding, which may be nil, has a step with that effect.
func hasStep(b *binding.Routine, effect binding.Effect) bool {
	return b != nil && slices.ContainsFunc(b.All(), func(s binding.Step) bool { return s.Effect() == effect })
}

func completeReplacement(routine *Routine, b *binding.Routine) error {
	backup := b.File.Routines[backupName]
	if backup == nil || b.Part == "" {
		return b.Errorf("%s needs backup bound in the same file, and part: "+
			"the name of the read there that gives the part's serial number", routine.Name)
	}
	for _, name := range neededItems(b) {
		if _, ok := backup.Read(name); !ok {
			return b.Errorf("%s needs %q from the backup: give backup a read step with as: %s", routine.Name, name,
				name)
		}
	}
	return nil
}

// neededItems names what a replacement takes from the backup.
func neededItems(b *binding.Routine) []string {
	needed := []string{binding.VehicleName, b.Part}
	for _, step := range b.Steps {
		if step.Restore != "" {
			needed = append(needed, step.Restore)
		}
	}
	return needed
}

// ecus returns the ECUs that a binding speaks to.
func ecus(b *binding.Routine) (ecus []*binding.ECU) {
	if b == nil {
		return nil
	}
	for _, step := range slices.Concat(identitySteps(b), b.All()) {
		if !slices.Contains(ecus, step.ECU) {
			ecus = append(ecus, step.ECU)
		}
	}
	return ecus
}
