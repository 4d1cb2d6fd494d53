package routines

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"
)

// Request says what to run. Asking the user to confirm it is the caller's job.
type Request struct {
	Routine *Routine
	Guided  bool
	// Learn has a guided run also listen for the routine's bytes, as Runner.Learn does. It then goes on after its proof
	// until the stop of a hold has been heard, and its Result has a Lesson.
	Learn bool
	// DryRun judges the guards and lists the requests. It sends nothing, and leaves no record.
	DryRun bool
	// Duration, unless 0, replaces the routine's Limit.
	Duration time.Duration
	// Target is the state of charge, in %, at which a discharge ends.
	Target float64
	// Backup is the file that a backup writes or a replacement restores. If empty, backups lie
	// beside the journal, and are found through it.
	Backup string
}

// Check says what is wrong with a request as such. Run checks it too.
func (q Request) Check() error { return q.CheckIn(Terms{}) }

// CheckIn is Check in the user's terms.
func (q Request) CheckIn(terms Terms) error {
	terms = terms.filled()
	switch routine, name := q.Routine, q.Routine.Name; {
	case q.Guided && routine.ReadsOnly:
		return fmt.Errorf("%s cannot be guided, since all it does is ask the ECU: run it with %s", name, terms.Write)
	case q.Guided && routine.Scans:
		return fmt.Errorf("%s cannot be guided, since it must ask the car for its proof: run it with %s",
			name, terms.Write)
	case q.Duration < 0 || q.Duration > routine.Longest:
		return fmt.Errorf("%s runs for at most %s: give a shorter %s", name, spell(routine.Longest), terms.Duration)
	case routine.NeedsTarget && !(q.Target > 0 && q.Target < 100):
		return fmt.Errorf("%s needs the state of charge at which to stop: give %s, above 0 and under 100 %%",
			name, terms.Target)
	case q.Backup == "":
	case q.Guided || name != backupName && !routine.replaces:
		return fmt.Errorf("%s uses no backup file when run so: leave %s out", name, terms.Backup)
	case name == backupName:
		return checkVacant(q.Backup, terms)
	}
	return nil
}

// checkVacant checks that a backup can be made at a path without loss.
func checkVacant(path string, terms Terms) error {
	if _, err := os.Lstat(path); !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s is in the way, and a backup never overwrites: name a new file with %s", path,
			terms.Backup)
	}
	folder := filepath.Dir(path)
	if info, err := os.Stat(folder); err != nil || !info.IsDir() {
		return fmt.Errorf("there is no folder %s for the backup: make it, or name another with %s", folder,
			terms.Backup)
	}
	return nil
}
