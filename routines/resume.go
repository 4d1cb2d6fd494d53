package routines

import (
	"bytes"
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"hvdiag/routines/internal/backup"
	"hvdiag/routines/internal/binding"
)

// resume finds the backup of this vehicle, checks the fitted part against it, and returns how many stages of the
// checklist an earlier run has done.
func (r *replacer) resume(ctx context.Context) (done int, err error) {
	if r.request.Guided {
		r.vehicle = r.now.VIN
		if open := r.situation().guidedChecklist(); open != nil {
			r.vehicle, done = open.Vehicle, open.stagesDone()
		}
		return done, nil
	}
	reads := identitySteps(r.binding)
	if err := r.dialogue.step(ctx, reads[0]); err != nil {
		return 0, err
	}
	if r.vehicle = r.text(binding.VehicleName); r.vehicle == "" {
		return 0, r.refuseBackup("the vehicle's identity reads blank")
	}
	open := r.chooseBackup()
	if err := r.loadBackup(); err != nil {
		return 0, err
	}
	if open != nil && open.stagesDone() == swapStage {
		return swapStage, nil // the part may be out of the car, and waiting for the swap asks for it
	}
	if err := r.dialogue.step(ctx, reads[1]); err != nil {
		return 0, err
	}
	return r.stagesThatHold(open)
}

// chooseBackup sets the path of the backup to use, and returns the open checklist that goes with it, or nil.
func (r *replacer) chooseBackup() *Record {
	history, options := r.situation().history, r.runner.options
	open := history.checklist(r.request.Routine.Name, r.result.Way, r.vehicle, options.Source)
	if open != nil && (!open.open() || options.Transient) {
		open = nil
	}
	latest := history.last(func(b *Record) bool {
		return b.Routine == backupName && b.Outcome == Proved && sameVehicle(b.Vehicle, r.vehicle)
	})
	switch {
	case r.request.Backup != "":
		r.backupPath, _ = filepath.Abs(r.request.Backup)
	// A checklist keeps its backup, unless there is a later one of the same old part.
	case latest != nil && (open == nil || latest.Started.After(open.Started) && r.samePart(latest.Backup, open.Backup)):
		r.backupPath = latest.Backup
	case open != nil:
		r.backupPath = open.Backup
	}
	if open == nil || open.Backup != r.backupPath {
		return nil
	}
	return open
}

// stagesThatHold returns how many stages of a checklist, which may be nil, are true of the part that is fitted now.
func (r *replacer) stagesThatHold(open *Record) (int, error) {
	part, fitted := r.binding.Part, r.text(r.binding.Part)
	switch {
	case open == nil && fitted == "":
		return 0, r.refuseBackup(fmt.Sprintf("the %s reads blank, so no swap could be told", part))
	case open == nil && !r.oldPartFitted():
		return 0, r.refuseBackup(fmt.Sprintf("the fitted part is not the one in the backup: "+
			"the %s is %s, and %s has %s", part, fitted, r.backupPath, r.oldPart()))
	case open == nil:
		return 0, nil
	case fitted == "" || r.oldPartFitted():
		return swapStage, nil
	}
	if r.newPart = fitted; fitted != open.part {
		return restoreStage, nil
	}
	return open.stagesDone(), nil
}

func (r *Record) stagesDone() int { return slices.Index(stages, r.Stage) + 1 }

// oldPart returns the serial number that the backup has of the part.
func (r *replacer) oldPart() string { return readable(r.source.Item(r.binding.Part).Data) }

// oldPartFitted goes by the last read of the serial number.
func (r *replacer) oldPartFitted() bool { return r.text(r.binding.Part) == r.oldPart() }

// samePart reports whether two backups are of one part.
func (r *replacer) samePart(path, other string) bool {
	var serials [2][]byte
	for i, path := range []string{path, other} {
		b, err := backup.Load(path)
		if err != nil || b.Item(r.binding.Part) == nil {
			return false
		}
		serials[i] = b.Item(r.binding.Part).Data
	}
	return bytes.Equal(serials[0], serials[1])
}

// loadBackup checks that the backup is whole, is of this vehicle, and has all that will be restored.
func (r *replacer) loadBackup() (err error) {
	if r.backupPath == "" {
		return r.refuseBackup("the journal has none of " + r.vehicle)
	}
	if r.source, err = backup.Load(r.backupPath); err != nil {
		return r.refuseBackup(err.Error())
	}
	for _, name := range neededItems(r.binding) {
		if r.source.Item(name) == nil {
			return r.refuseBackup(fmt.Sprintf("%s lacks %q", r.backupPath, name))
		}
	}
	if of := readable(r.source.Item(binding.VehicleName).Data); !sameVehicle(of, r.vehicle) {
		return r.refuseBackup(fmt.Sprintf("%s is of %s, and this is %s", r.backupPath, of, r.vehicle))
	}
	r.note("backup", r.backupPath)
	return nil
}

// refuseBackup fails the guard backedUp, for what only the ECUs' replies could show.
func (r *replacer) refuseBackup(reading string) error {
	g := noBackup(reading, r.runner.options.Terms)
	g.Name, r.backupPath = backedUp.name, ""
	guards := slices.Clone(r.result.Guards)
	guards[slices.IndexFunc(guards, func(old Guard) bool { return old.Name == g.Name })] = g
	return refusal{g, guards}
}
