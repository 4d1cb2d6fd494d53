package routines

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"time"

	"hvdiag/internal/plain"
)

// Limits of ours on what is kept of a journal, which itself grows for ever.
const (
	maxRecords   = 1000
	maxExchanges = 200     // of one run
	maxBytes     = 200     // characters of one exchange
	maxLine      = 1 << 18 // bytes
)

// History is what the journal holds.
type History struct {
	Path string
	// Records are the latest runs, oldest first. Omitted counts those before them, and Skipped
	// the lines that could not be read, such as one cut by a power failure.
	Records          []*Record
	Omitted, Skipped int
}

// Record is one run. Its text comes from a file, so make it plain before printing it.
type Record struct {
	Run     string    `json:"run"`
	Started time.Time `json:"started"`
	Routine string    `json:"routine"`
	Source  string    `json:"source"`
	Profile string    `json:"profile"`
	Way     Way       `json:"way"`
	// Outcome is empty for a run that never ended.
	Outcome   Outcome           `json:"outcome"`
	Summary   string            `json:"summary"`
	Warning   string            `json:"warning,omitempty"`
	Before    map[string]string `json:"before,omitempty"`
	After     map[string]string `json:"after,omitempty"`
	Values    []Value           `json:"values,omitempty"`
	Exchanges []Exchange        `json:"exchanges,omitempty"`
	// Stage is the last that a replacement finished. Backup is the file that it uses, or that a
	// backup wrote, and Vehicle the one that this is of.
	Stage   string `json:"stage,omitempty"`
	Backup  string `json:"backup,omitempty"`
	Vehicle string `json:"vehicle,omitempty"`

	seen      wallSightings
	car       *car   // nil in a journal of the first release
	part      string // the serial number of a replacement's new part
	transient bool
	shown     bool // as unfinished, before a later run
}

// Exchange is a request or a reply. A long one is cut short here, though whole in the file.
type Exchange struct {
	Time    time.Time `json:"time"`
	Request bool      `json:"request"`
	ECU     string    `json:"ecu"`
	Bytes   string    `json:"bytes"`
}

// ReadJournal reads the journal at a path, or the default one. One that is not there is empty.
func ReadJournal(path string) (h *History, err error) {
	if path == "" {
		if path, err = defaultJournal(); err != nil {
			return nil, err
		}
	}
	h = &History{Path: path}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return h, nil
	case err == nil && !info.Mode().IsRegular():
		err = errNotAFile
	case err == nil:
		var f *os.File
		if f, err = os.Open(path); err == nil {
			defer f.Close()
			err = h.read(f)
		}
	}
	if err != nil {
		return nil, journalFailure("use", path, err)
	}
	return h, nil
}

func (h *History) read(file io.Reader) error {
	lines := bufio.NewReaderSize(file, maxLine)
	for {
		line, more, err := lines.ReadLine()
		for more && err == nil {
			line = []byte("too long")
			_, more, err = lines.ReadLine()
		}
		if text := strings.TrimSpace(strings.TrimPrefix(string(line), "\uFEFF")); text != "" {
			var e entry
			bad := json.Unmarshal([]byte(text), &e)
			if e.Version > journalVersion {
				return fmt.Errorf("it has version %d, which takes a newer hvdiag", e.Version)
			}
			if bad != nil || e.Version != journalVersion {
				h.Skipped++
			} else {
				h.add(&e)
			}
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

func (h *History) add(e *entry) {
	if e.Event == intentEvent {
		h.begin(e)
		return
	}
	r := h.last(func(r *Record) bool { return r.Run == e.Run })
	switch {
	case r == nil:
		h.Skipped++
		return
	case e.Event == endEvent:
		r.Outcome, r.Summary, r.Warning = e.Outcome, e.Summary, e.Warning
		r.After, r.Values, r.seen = e.After, e.Values, e.Seen
	case e.Event == stageEvent:
		r.Stage = e.Stage
	case len(r.Exchanges) < maxExchanges:
		if len(e.Bytes) > maxBytes {
			e.Bytes = e.Bytes[:maxBytes] + " ..."
		}
		r.Exchanges = append(r.Exchanges, Exchange{e.Time, e.Event == requestEvent, e.ECU, e.Bytes})
	}
	r.Backup, r.Vehicle = cmp.Or(e.Backup, r.Backup), cmp.Or(e.Vehicle, r.Vehicle)
	r.car, r.part = cmp.Or(e.Car, r.car), cmp.Or(e.Part, r.part)
}

func (h *History) begin(e *entry) {
	for _, run := range e.Follows {
		if r := h.last(func(r *Record) bool { return r.Run == run }); r != nil {
			r.shown = true
		}
	}
	if len(h.Records) == maxRecords {
		h.Records, h.Omitted = slices.Delete(h.Records, 0, 1), h.Omitted+1
	}
	h.Records = append(h.Records, &Record{
		Run: e.Run, Started: e.Time, Routine: e.Routine, Source: e.Source, Profile: e.Profile, Way: e.Way,
		Before: e.Before, transient: e.Transient || releasedTransient(e),
	})
}

// releasedTransient migrates an intent of the first release, in which only the source's name marked a transient car.
func releasedTransient(e *entry) bool { return strings.HasPrefix(e.Source, "sim:") }

// last returns the latest record that matches, or nil.
func (h *History) last(matches func(*Record) bool) *Record {
	for _, r := range slices.Backward(h.Records) {
		if matches(r) {
			return r
		}
	}
	return nil
}

func (h *History) lastOn(source string) *Record {
	return h.last(func(r *Record) bool { return r.Source == source })
}

// Unfinished returns the runs to show at a start: each that never ended, until another run has
// followed it, and each replacement whose checklist is still open.
func (h *History) Unfinished() (records []*Record) {
	for _, r := range h.Records {
		if r.Outcome == "" && !r.shown || r.open() && r == h.checklist(r.Routine, r.Way, r.Vehicle, r.Source) {
			records = append(records, r)
		}
	}
	return records
}

// open reports whether the run left a checklist to go on with.
func (r *Record) open() bool {
	return r.Stage != "" && r.Stage != stages[len(stages)-1] && !r.transient
}

// checklist returns the latest run of a replacement that finished a stage on a vehicle. Where the vehicle could not be
// read, the source stands for it. A guided checklist has seen less than one that was sent, so they are kept apart.
func (h *History) checklist(routine string, way Way, vehicle, source string) *Record {
	return h.last(func(r *Record) bool {
		return r.Routine == routine && r.Stage != "" && (r.Way == Guided) == (way == Guided) &&
			sameVehicle(r.Vehicle, vehicle) && (vehicle != "" || r.Source == source)
	})
}

// Notice says, of an unfinished run, what it is and what to do about it. It is plain text.
func (r *Record) Notice() string {
	notice := fmt.Sprintf("%s on %s, started %s, ", r.Routine, r.Source, r.Started.Local().Format("2006-01-02 15:04"))
	routine, _ := Named(r.Routine)
	switch {
	case r.open():
		notice += fmt.Sprintf("is unfinished after %q: run it again to resume", r.Stage)
	case routine != nil && routine.Holds:
		notice += "never ended, so its stop may not have been sent: " + routine.active
	default:
		notice += "never ended: check the car's state before going on"
	}
	return plain.Text(notice)
}
