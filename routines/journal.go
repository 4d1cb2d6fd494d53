package routines

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/plain"
)

const journalVersion = 1

// The events of a run, in the order in which they come.
const (
	intentEvent  = "intent"
	requestEvent = "request"
	replyEvent   = "reply"
	stageEvent   = "stage"
	endEvent     = "end"
)

// entry is a line of the journal.
type entry struct {
	Version int       `json:"version"`
	Time    time.Time `json:"time"`
	Run     string    `json:"run"`
	Event   string    `json:"event"`
	Routine string    `json:"routine"`

	// Of an intent. Follows lists the unfinished runs that had been shown by then.
	Source    string   `json:"source,omitempty"`
	Profile   string   `json:"profile,omitempty"`
	Way       Way      `json:"way,omitempty"`
	Transient bool     `json:"transient,omitempty"`
	Follows   []string `json:"follows,omitempty"`
	// Of a request or a reply.
	ECU   string `json:"ecu,omitempty"`
	Bytes string `json:"bytes,omitempty"`
	// Of a stage of a replacement, or of the end of a backup.
	Stage   string `json:"stage,omitempty"`
	Backup  string `json:"backup,omitempty"`
	Vehicle string `json:"vehicle,omitempty"`
	// Of a stage and an end: the car on the bus, and the serial number of the new part once that is in.
	Car  *car   `json:"car,omitempty"`
	Part string `json:"part,omitempty"`
	// Of an end.
	Outcome Outcome       `json:"outcome,omitempty"`
	Summary string        `json:"summary,omitempty"`
	Warning string        `json:"warning,omitempty"`
	Values  []Value       `json:"values,omitempty"`
	Seen    wallSightings `json:"seen,omitzero"`
	// Of an intent and an end.
	Guards []Guard           `json:"guards,omitempty"`
	Before map[string]string `json:"before,omitempty"`
	After  map[string]string `json:"after,omitempty"`
}

func spelled(readings []diag.Reading) map[string]string {
	values := map[string]string{}
	for _, r := range readings {
		values[r.Name] = r.String()
	}
	return values
}

// defaultJournal returns the journal's path in the user's state folder.
func defaultJournal() (string, error) {
	folder := os.Getenv("XDG_STATE_HOME")
	var err error
	switch {
	case filepath.IsAbs(folder):
	case runtime.GOOS == "windows":
		folder, err = os.UserCacheDir() // %LocalAppData%
	case runtime.GOOS == "darwin":
		folder, err = os.UserConfigDir() // ~/Library/Application Support
	default:
		folder, err = os.UserHomeDir()
		folder = filepath.Join(folder, ".local", "state")
	}
	if err != nil {
		return "", fmt.Errorf("there is no state folder for the journal (%w)", err)
	}
	return filepath.Join(folder, "hvdiag", "journal.jsonl"), nil
}

// journal appends one run's entries to the file.
type journal struct {
	file         *os.File
	path         string
	run, routine string
	begun        bool // the intent is on disk
	torn         bool // the file does not end with a whole line
}

// openJournal opens the journal at a path, or the default one, whose folder it makes.
func openJournal(path, routine string) (j *journal, err error) {
	if path == "" {
		if path, err = defaultJournal(); err != nil {
			return nil, err
		}
		_ = os.MkdirAll(filepath.Dir(path), 0o700) // if it fails, so does what follows
	}
	j = &journal{path: path, run: rand.Text()[:10], routine: routine}
	if j.file, err = os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o600); err != nil {
		return nil, j.failure(err)
	}
	if info, err := j.file.Stat(); err == nil && info.Size() > 0 {
		var last [1]byte
		_, err := j.file.ReadAt(last[:], info.Size()-1)
		j.torn = err != nil || last[0] != '\n'
	}
	syncFolder(path)
	return j, nil
}

// syncFolder makes a new file's name last, where the system allows that.
func syncFolder(path string) {
	if folder, err := os.Open(filepath.Dir(path)); err == nil {
		_ = folder.Sync()
		folder.Close()
	}
}

// add appends an entry with one write, so that two programs' lines do not mix. All but requests
// and replies are also synced: those outlive a kill as they are, and must not hold up an exchange.
func (j *journal) add(e entry) error {
	e.Version, e.Time, e.Run, e.Routine = journalVersion, time.Now(), j.run, j.routine
	line, err := json.Marshal(e)
	if err != nil {
		return j.failure(err)
	}
	if j.torn {
		line = append([]byte{'\n'}, line...)
	}
	_, err = j.file.Write(append(line, '\n'))
	if j.torn = err != nil; err == nil && e.Event != requestEvent && e.Event != replyEvent {
		err = j.file.Sync()
	}
	if err != nil {
		return j.failure(err)
	}
	j.begun = true
	return nil
}

var errNotAFile = errors.New("it is not a plain file")

func (j *journal) failure(err error) error { return journalFailure("write", j.path, err) }

func journalFailure(verb, path string, err error) error {
	return fmt.Errorf("cannot %s the journal %s: %w", verb, path, plain.Cause(err))
}

// adviseOnJournal adds the cure to an error of the journal's, which may be nil.
func adviseOnJournal(err error, terms Terms) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w; mend that, or name another file with %s", err, terms.Journal)
}
