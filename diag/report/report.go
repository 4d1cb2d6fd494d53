// Package report writes what the engine found: as text for a technician, JSON for scripts, JUnit
// for CI systems, and one HTML page for a customer. All four read the same snapshot, and in each,
// text that came from a file or from the bus stays text.
package report

import (
	"time"

	"hvdiag/diag"
)

// Report is the diagnosis of one source, or the reason why there is none.
type Report struct {
	Source Source
	// Snapshot is the engine's at the source's end. It is nil if Err is set.
	Snapshot *diag.Snapshot
	Err      error
}

// Source says where the frames came from.
type Source struct {
	// Name is what the user called it. Format is the log's, or the kind of adapter, or "sim".
	Name, Format string
	Simulated    bool
	// Recorded is when the first frame was seen, if the source knows the date.
	Recorded time.Time
	// From and Until are the part that the user asked for, after the first frame; 0 is no limit.
	From, Until time.Duration
	// Skipped counts input that could not be read as frames.
	Skipped int
	// Notes are what a reader should know of the source, a sentence each: skipped lines, lost frames.
	Notes []string
}

// duration is how much of the source was judged.
func (r Report) duration() time.Duration { return max(r.Snapshot.At-r.Source.From, 0) }

// family is a root cause with all that follows from it.
type family struct {
	cause        diag.Finding
	consequences []diag.Finding
}

// families groups the faults and warnings by cause, in the snapshot's order. Notes are the
// findings that are only information, and explain nothing worse.
func families(s *diag.Snapshot) (groups []family, notes []diag.Finding) {
	var all []family
	for _, f := range s.Findings {
		if last := len(all) - 1; last >= 0 && all[last].has(f.CausedBy) {
			all[last].consequences = append(all[last].consequences, f)
		} else {
			all = append(all, family{cause: f})
		}
	}
	for _, group := range all {
		if group.cause.Severity == diag.Info && len(group.consequences) == 0 {
			notes = append(notes, group.cause)
		} else {
			groups = append(groups, group)
		}
	}
	return groups, notes
}

func (g family) has(code string) bool {
	for _, f := range g.consequences {
		if f.Code == code {
			return true
		}
	}
	return g.cause.Code == code
}

// ends returns the first and the last of a long list, so that no more than limit remain.
func ends[T any](list []T, limit int) (head, tail []T, omitted int) {
	if len(list) <= limit {
		return list, nil, 0
	}
	return list[:limit/2], list[len(list)-(limit-limit/2):], len(list) - limit
}
