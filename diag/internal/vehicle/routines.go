package vehicle

import (
	"go.yaml.in/yaml/v3"

	"hvdiag/internal/vocab"
)

// Routines says which routines a vehicle has. The zero value says that this is not known.
type Routines struct {
	all   bool
	bound map[string]any
}

// TakeRoutines works them out from the profile's bindings file, whose mistakes are reported where it is run. The
// catalogue was made for a Model 3's design of pack, which shows by its loop's voltages or has a weld-sense divider.
// Any other vehicle has only those that it binds.
func (m *Model) TakeRoutines(bindings []byte, divider bool) {
	if m.Routines.all = divider || len(bindings) > 0 && m.Reports(vocab.HVILOut); m.Routines.all {
		return
	}
	var file struct{ Routines map[string]any }
	if yaml.Unmarshal(bindings, &file) == nil {
		m.Routines.bound = file.Routines
	}
}

// Has reports whether the vehicle is known to have a routine.
func (r Routines) Has(name string) bool {
	_, bound := r.bound[name]
	return r.all || bound
}

// Lacks reports whether its routines are known, and this is not among them.
func (r Routines) Lacks(name string) bool { return len(r.bound) > 0 && !r.Has(name) }
