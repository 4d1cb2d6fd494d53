package ledger

import (
	"time"

	"hvdiag/internal/vocab"
)

// keptEvents is how many events a snapshot lists.
const keptEvents = 200

// Event is a change worth a line in the story of a source.
type Event struct {
	At   time.Duration
	Text string
}

// event is an Event whose text is not yet joined, as that would allocate.
type event struct {
	at time.Duration
	// Either a finding began, or something took a new word.
	began *Kind
	lead  string
	word  vocab.Word
}

// Tell adds an event whose text is a lead and a word, such as "contactors " and Closed.
func (l *Ledger) Tell(now time.Duration, lead string, word vocab.Word) {
	l.events.Add(event{at: now, lead: lead, word: word}, keptEvents)
}

// Events returns the first and the latest events, and how many were left out between.
func (l *Ledger) Events() (events []Event, omitted int) {
	events = make([]Event, len(l.events.Items))
	for i, e := range l.events.Items {
		if e.began != nil {
			events[i] = Event{e.at, string(e.began.Severity) + ": " + string(e.began.Code)}
		} else {
			events[i] = Event{e.at, e.lead + e.word.Plain()}
		}
	}
	return events, l.events.Omitted
}
