package format

import (
	"fmt"
	"slices"

	"hvdiag/internal/plain"
)

// SimulatedMark is the comment by which a log says that it is simulated, where its format has comments.
const SimulatedMark = "Simulated by hvdiag: not a recording of a vehicle"

// maxWarnings is how many different warnings are kept, so that memory stays bounded.
const maxWarnings = 20

// Notes is what a reader or writer has to say about one file. The zero value is ready for use.
type Notes struct {
	// Skipped counts the lines or records that should have been frames and could not be read.
	Skipped int
	// FirstSkipped says where the first was, and what was wrong with it.
	FirstSkipped string
	// Buses numbers the buses of a format that names them.
	Buses Buses
	// Names gives a writer the names of the buses. It may be nil.
	Names *Buses
	// Simulated is set by a reader that finds the mark of a simulated log, and tells a writer to make it.
	Simulated bool

	warnings []warning
}

type warning struct {
	text  string
	count int // 0 for a plain warning; else text has a %d for it
}

// Skip counts one line or record that could not be read. The first is kept, and starts with its
// place: Skip("byte %d: a frame of %d bytes", offset, n).
func (n *Notes) Skip(format string, args ...any) {
	if n.Skipped++; n.Skipped == 1 {
		n.FirstSkipped = plain.Text(fmt.Sprintf(format, args...))
	}
}

// Warn notes something about the file as a whole. The same text is kept once.
func (n *Notes) Warn(format string, args ...any) {
	n.find(plain.Text(fmt.Sprintf(format, args...)))
}

// Tally counts one more case of a warning, whose text has a %d for the count.
// It allocates nothing after the first.
func (n *Notes) Tally(text string) {
	if w := n.find(text); w != nil {
		w.count++
	}
}

// Cut notes that the file ends in the middle of something.
func (n *Notes) Cut() { n.Warn("the file is cut short: it was read as far as it goes") }

func (n *Notes) find(text string) *warning {
	i := slices.IndexFunc(n.warnings, func(w warning) bool { return w.text == text })
	if i < 0 {
		if i = len(n.warnings); i == maxWarnings {
			return nil
		}
		n.warnings = append(n.warnings, warning{text: text})
	}
	return &n.warnings[i]
}

// Warnings returns the warnings in the order in which they first arose.
func (n *Notes) Warnings() []string {
	var texts []string
	for _, w := range n.warnings {
		if w.count > 0 {
			w.text = fmt.Sprintf(w.text, w.count)
		}
		texts = append(texts, w.text)
	}
	return texts
}
