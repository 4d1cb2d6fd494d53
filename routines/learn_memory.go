package routines

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/view"
	"hvdiag/internal/vocab"
	"hvdiag/routines/internal/binding"
	"hvdiag/routines/internal/overhear"
)

// A backup and a replacement have no effect in the car's broadcasts. Their proof is in the replies themselves. The
// data is only compared: none of it goes into the bindings.

const (
	// backupPause is the silence that ends a backup. Ours: a session's lifetime.
	backupPause = 5 * time.Second
	// maxLabel is the longest serial or part number, in bytes; a longer item is memory. Ours: a Tesla's have up to 20.
	maxLabel = 32
)

// item is an identifier of one ECU, as it was last read.
type item struct {
	*overhear.Exchange
	name string
	data []byte
}

func (i item) step() binding.Step { return binding.Step{Request: i.Request, Name: i.name} }

func (i item) isMemory() bool { return len(i.data) > maxLabel }

// items is what a tester has read, in the order in which it first did.
type items []item

func itemName(x *overhear.Exchange, identifier uint16) string {
	return fmt.Sprintf("%03X %04X", x.Link.Send, identifier)
}

func itemsIn(exchanges []*overhear.Exchange) (read items) {
	for _, x := range exchanges {
		identifier, data, ok := x.Read()
		if !ok || x.Functional() {
			continue
		}
		next := item{x, itemName(x, identifier), data}
		// The first ECU to give the VIN stands for the vehicle.
		if vehicle := read.named(binding.VehicleName); identifier == binding.VINIdentifier &&
			(vehicle == nil || vehicle.Link.Send == x.Link.Send) {
			next.name = binding.VehicleName
		}
		if old := read.named(next.name); old != nil {
			old.data = data
		} else {
			read = append(read, next)
		}
	}
	return read
}

func (read items) named(name string) *item {
	if i := slices.IndexFunc(read, func(i item) bool { return i.name == name }); i >= 0 {
		return &read[i]
	}
	return nil
}

// asBackup returns a draft whose backup reads them all.
func (read items) asBackup() (*draft, error) {
	switch vehicle := read.named(binding.VehicleName); {
	case vehicle == nil || readable(vehicle.data) == "":
		return nil, errors.New("no backup was heard that reads the VIN (22 F1 90), so it would be of no vehicle")
	case !slices.ContainsFunc(read, item.isMemory):
		return nil, errors.New("no backup was heard that reads an ECU's memory")
	}
	d := newDraft()
	b := d.routine(backupName)
	for _, i := range read {
		d.add(&b.Steps, i.Exchange, i.step())
	}
	return d, nil
}

// acting returns those that may have changed something.
func acting(exchanges []*overhear.Exchange) []*overhear.Exchange {
	return slices.DeleteFunc(slices.Clone(exchanges), func(x *overhear.Exchange) bool {
		return !x.Real() || !x.Acts() || x.Refused()
	})
}

func judgeBackup(t *trial, s view.Snapshot) (*draft, error) {
	if s.At-t.lastAt < backupPause {
		return nil, nil
	}
	if acts := acting(t.exchanges); len(acts) > 0 {
		return nil, fmt.Errorf("a backup only reads, and the tester did more (%s)", acts[0])
	}
	failed := func(x *overhear.Exchange) bool { return x.Real() && !x.Accepted() }
	if i := slices.IndexFunc(t.exchanges, failed); i >= 0 {
		return nil, fmt.Errorf("the backup was not whole (%s)", t.exchanges[i])
	}
	return itemsIn(t.exchanges).asBackup()
}

// replacementJudge wants a backup, the car going down, another serial number, the memory as it was, and a sound car.
func replacementJudge(routine *Routine) judge {
	down := -1 // how many exchanges had come when the car went down
	judged := 0
	var sound proof
	return func(t *trial, s view.Snapshot) (*draft, error) {
		if down < 0 && s.Reading(vocab.ContactorSet).State == diag.Stale {
			down = len(t.exchanges)
		}
		if down < 0 || down == len(t.exchanges) {
			t.lacks = "the car was not seen to go down and come back with a new part"
			quiet := s.At - t.lastAt
			if quiet > routine.Limit || down < 0 && quiet > guidedLimit && len(acting(t.exchanges)) == 0 {
				return nil, errors.New(t.lacks)
			}
			return nil, nil
		}
		if judged != len(t.exchanges) { // the check begins after the last request
			judged, sound = len(t.exchanges), carSound(observer(routine, s))
			t.lacks = ""
		}
		switch v := sound(s); {
		case v.state != final && s.At-t.lastAt < soundFor+listenLimit:
			return nil, nil
		case v.outcome != Proved:
			return nil, errors.New(withoutStop(v.text))
		}
		return draftReplacement(routine, t.exchanges[:down], t.exchanges[down:])
	}
}

func draftReplacement(routine *Routine, before, after []*overhear.Exchange) (*draft, error) {
	old, now := itemsIn(before), itemsIn(after)
	d, err := old.asBackup()
	if err != nil {
		return nil, fmt.Errorf("%w. Let hvdiag hear the backup too, before the swap", err)
	}
	b := d.routine(routine.Name)
	switch acts := acting(before); {
	case len(acts) > 1:
		return nil, severalError(acts)
	case len(acts) == 1 && (!acts[0].Accepted() || acts[0].Functional()):
		return nil, fmt.Errorf("hvdiag could not send the same (%s)", acts[0])
	case len(acts) == 1:
		d.send(&b.Prepare, acts[0])
	}
	clear(d.opened) // the power-down ends every session

	restored := map[string]bool{}
	for _, x := range acting(after) {
		identifier, data, _ := x.Write()
		name := itemName(x, identifier)
		if was := old.named(name); data == nil || was == nil || !bytes.Equal(was.data, data) {
			return nil, fmt.Errorf("a request after the swap does not write back what the backup read (%s)", x)
		}
		restored[name] = true
		d.add(&b.Steps, x, binding.Step{Restore: name})
	}
	for _, i := range now {
		switch was := old.named(i.name); {
		case was == nil:
		case bytes.Equal(was.data, i.data):
			if i.isMemory() && !restored[i.name] {
				d.add(&b.Steps, i.Exchange, i.step())
			}
		case i.name == binding.VehicleName:
			return nil, errors.New("the vehicle changed meanwhile")
		case i.isMemory() || restored[i.name]:
			return nil, fmt.Errorf("the memory %s does not read as it did before the swap", i.name)
		case b.Part == "" && readable(i.data) != "":
			b.Part = i.name
		}
	}
	switch {
	case b.Part == "":
		return nil, errors.New("no serial number was read that the swap had changed")
	case len(b.Steps) == 0:
		return nil, errors.New("no memory was restored or read after the swap")
	}
	return d, nil
}
