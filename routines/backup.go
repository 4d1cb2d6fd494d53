package routines

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/plain"
	"hvdiag/routines/internal/binding"
)

// guidedBackupMemory is how long a backup made in Service Mode counts for a guided replacement,
// where only the source tells one vehicle from another. Ours: a working day.
const guidedBackupMemory = 12 * time.Hour

// vacant checks that a backup can be made at a path without loss.
func vacant(path string) error {
	if _, err := os.Lstat(path); !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s is in the way, and a backup never overwrites: name a new file with --backup", path)
	}
	if info, err := os.Stat(filepath.Dir(path)); err != nil || !info.IsDir() {
		return fmt.Errorf("there is no folder %s for the backup: make it, or name another with --backup", filepath.Dir(path))
	}
	return nil
}

func backupKept(r *run) proof {
	if r.request.Guided {
		return func(*diag.Snapshot) verdict {
			return conclude(Unproved, "Make the backup in Service Mode, and see there that it succeeds. The car keeps it, and the bus shows nothing of it.")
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
		return conclude(Failed, "There is no backup: %s. Name another file with --backup.", err)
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
var backedUp = guard{name: "a backup of this vehicle", atStart: true, judge: func(v *view) Guard {
	made := v.history.last(func(r *Record) bool { return r.Routine == backupName && r.Backup != "" })
	if v.request.Guided {
		if open := v.history.checklist(v.request.Routine.Name, "", v.source); open != nil && open.open() {
			return pass("as when this checklist began")
		}
		made = v.history.last(func(r *Record) bool {
			return r.Routine == backupName && r.Source == v.source && time.Since(r.Started) < guidedBackupMemory &&
				slices.Contains([]Outcome{Proved, Unproved}, r.Outcome)
		})
	}
	switch {
	case v.request.Backup != "" && !v.request.Guided:
		return pass("%s; it is matched with the vehicle at the start", plain.Text(v.request.Backup))
	case made == nil:
		return noBackup("the journal has none")
	case made.Way == Guided:
		return pass("made in Service Mode %s; hvdiag has not seen it", ago(time.Since(made.Started)))
	}
	return pass("the latest is of %s, %s", plain.Text(made.Vehicle), ago(time.Since(made.Started)))
}}

func noBackup(reading string) Guard {
	return fail(plain.Text(reading), "run backup while the old part is still in the car, or give its file to `hvdiag routine run` with --backup").offering(backupName)
}
