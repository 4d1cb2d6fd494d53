package routines

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"hvdiag/internal/plain"
	"hvdiag/internal/view"
	"hvdiag/routines/internal/binding"
)

// guidedBackupMemory is how long a backup counts for a guided replacement, which cannot look into it.
// Ours: a working day.
const guidedBackupMemory = 12 * time.Hour

func backupKept(r *run) proof {
	if r.request.Guided {
		return func(view.Snapshot) verdict {
			return conclude(Unproved, "Make the backup in Service Mode, and see there that it succeeds. "+
				"The car keeps it, and the bus shows nothing of it.")
		}
	}
	return r.afterSteps(r.saveBackup)
}

func (r *run) saveBackup() verdict {
	r.read.Made, r.read.Profile = time.Now(), r.now.Profile.Name
	path := r.request.Backup
	if path == "" {
		folder := filepath.Join(filepath.Dir(r.journal.path), "backups")
		_ = os.Mkdir(folder, 0o700) // if it fails, so does what follows
		path = filepath.Join(folder, r.read.Made.Format("2006-01-02-150405-")+r.journal.run+".json")
	}
	path, err := filepath.Abs(path)
	if err == nil {
		err = r.read.Save(path)
	}
	if err != nil {
		return conclude(Failed, "There is no backup: %s. Name another file with %s.", err,
			r.runner.options.Terms.Backup)
	}
	syncFolder(path)
	r.backupPath = path
	size := 0
	for _, item := range r.read.Items {
		size += len(item.Data)
	}
	r.note("file", path)
	text := fmt.Sprintf("Done: %d items, %d bytes, saved and read back.", len(r.read.Items), size)
	if r.vehicle = r.text(binding.VehicleName); r.vehicle == "" {
		return conclude(Proved, "%s It names no vehicle, so no replacement will take it.", text)
	}
	r.note(binding.VehicleName, r.vehicle)
	return conclude(Proved, "%s", text)
}

// text returns what was last read under a name; empty if nothing was, or it was blank.
func (r *run) text(name string) string {
	if item := r.read.Item(name); item != nil {
		return readable(item.Data)
	}
	return ""
}

// backedUp is all that can be judged without asking the car. A bound run then reads which
// vehicle this is, and refuses by the same name if the backup is of another.
var backedUp = guard{name: "a backup of this vehicle", atStart: true, judge: func(v *situation) Guard {
	counts := func(r *Record) bool {
		otherCar := r.car != nil && r.car.VIN != "" && v.VIN != "" && r.car.VIN != v.VIN
		return r.Backup != "" && !otherCar
	}
	if v.request.Guided {
		if v.guidedChecklist() != nil {
			return pass("as when this checklist began")
		}
		now := carOf(v.Snapshot)
		counts = func(r *Record) bool {
			return r.car.is(now) && time.Since(r.Started) < guidedBackupMemory &&
				(r.Outcome == Proved || r.Outcome == Unproved) && (now.VIN != "" || r.Source == v.options.Source)
		}
	}
	made := v.history.last(func(r *Record) bool { return r.Routine == backupName && counts(r) })
	switch {
	case v.request.Backup != "" && !v.request.Guided:
		return pass("%s; it is matched with the vehicle at the start", plain.Text(v.request.Backup))
	case made == nil:
		return noBackup("the journal has none of this vehicle", v.options.Terms)
	case made.Way == Guided:
		return pass("made in Service Mode %s; hvdiag has not seen it", ago(time.Since(made.Started)))
	}
	return pass("the latest is of %s, %s", plain.Text(made.Vehicle), ago(time.Since(made.Started)))
}}

// guidedChecklist returns the guided checklist that is open on this car, or nil.
func (v *situation) guidedChecklist() *Record {
	name, source := v.request.Routine.Name, v.options.Source
	last := cmp.Or(v.history.checklist(name, Guided, v.VIN, source), v.history.checklist(name, Guided, "", source))
	if last == nil || !last.open() || v.options.Transient {
		return nil
	}
	// The pack may be a new one by now, so a VIN is enough. The first release did not record the car.
	if last.Vehicle != "" || last.car == nil || last.car.is(carOf(v.Snapshot)) {
		return last
	}
	return nil
}

func noBackup(reading string, terms Terms) Guard {
	advice := "run backup while the old part is still in the car, or give its file to `hvdiag routine run` with "
	return fail(plain.Text(reading), advice+terms.Backup).offering(backupName)
}
