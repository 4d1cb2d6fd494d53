package routines

import (
	"fmt"
	"slices"

	"hvdiag/internal/plain"
	"hvdiag/internal/view"
	"hvdiag/routines/internal/binding"
	"hvdiag/routines/internal/overhear"
)

// draft is a bindings file in the making.
type draft struct {
	binding.File
	simulated bool
	// opened is the last opening that each ECU was given.
	opened map[*binding.ECU][]binding.Step
}

func newDraft() *draft {
	return &draft{
		File:   binding.File{Routines: map[string]*binding.Routine{}},
		opened: map[*binding.ECU][]binding.Step{},
	}
}

// routine adds a routine, which starts with no ECU in a session.
func (d *draft) routine(name string) *binding.Routine {
	clear(d.opened)
	d.Routines[name] = &binding.Routine{}
	return d.Routines[name]
}

func (d *draft) ecu(e *overhear.Exchange) *binding.ECU {
	i := slices.IndexFunc(d.ECUs, func(ecu *binding.ECU) bool { return ecu.Link.Send == e.Link.Send })
	if i < 0 {
		i, d.ECUs = len(d.ECUs), append(d.ECUs, &binding.ECU{Name: fmt.Sprintf("ecu %03X", e.Link.Send), Link: e.Link})
	}
	return d.ECUs[i]
}

// add appends a step for an exchange, after what the tester had done to get the ECU ready, if that is new.
func (d *draft) add(steps *[]binding.Step, e *overhear.Exchange, step binding.Step) {
	step.ECU = d.ecu(e)
	d.simulated = d.simulated || e.Simulated
	same := func(a, b binding.Step) bool { return a.Unlock == b.Unlock && slices.Equal(a.Request, b.Request) }
	if !slices.EqualFunc(d.opened[step.ECU], e.Opening, same) {
		d.opened[step.ECU] = e.Opening
		for _, opening := range e.Opening {
			opening.ECU = step.ECU
			*steps = append(*steps, opening)
		}
	}
	*steps = append(*steps, step)
}

// send adds the request as it was heard.
func (d *draft) send(steps *[]binding.Step, e *overhear.Exchange) {
	d.add(steps, e, binding.Step{Request: e.Request, Expect: e.Expect()})
}

// finish returns the text, once it has been read back as a whole binding of the routine.
func (d *draft) finish(routine *Routine, s view.Snapshot) ([]byte, error) {
	on := carOf(s)
	d.Profile, d.Learnt = on.Profile, &binding.Learnt{VIN: on.VIN, Simulated: d.simulated, Firmware: on.Firmware}
	if known, err := ProfileBindings(s.Profile); err == nil {
		for _, ecu := range d.ECUs {
			for _, named := range known.file.ECUs {
				if named.Link.Send == ecu.Link.Send {
					ecu.Name = named.Name
				}
			}
		}
	}
	text := d.Format(plain.Text("Learnt by hvdiag from another tester on a "+s.Profile.Title+"."),
		"The bus showed the routine's proof after these requests. They hold no seed and no key.")
	bindings, err := ParseBindings("what was heard", text)
	if err == nil {
		_, err = bindings.Binds(routine)
	}
	if err != nil {
		return nil, fmt.Errorf("hvdiag could not send the same (%w)", err)
	}
	return text, nil
}
