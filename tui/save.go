package tui

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"time"

	"hvdiag/diag/report"
	"hvdiag/panels"
)

// saveReport writes the HTML report of a live bus as it is shown, or of the whole of a log:
// a customer must not get a pass because the player stood before the fault.
func (m *model) saveReport() {
	r := report.Report{Source: m.tap.Source(), Snapshot: m.shown}
	if m.options.Source.Simulator != nil {
		r.Source.Name = m.sourceName()
	}
	if m.log != nil {
		if !m.log.Status().Loaded && m.shareRead(m.log.Status()) < 1 {
			m.say(panels.Warn, "The report covers the whole log: press w again when it has been read.")
			return
		}
		last, err := m.log.Last()
		if err != nil {
			m.say(panels.Bad, "✗ Not saved: %v", err)
			return
		}
		r.Snapshot = last.Snapshot()
	}
	if err := m.failure(); err != nil {
		r.Source.Notes = append(slices.Clone(r.Source.Notes), "reading ended early: "+err.Error())
	}
	name, err := writeReport(r, m.now)
	if err != nil {
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathErr.Err
		}
		m.say(panels.Bad, "✗ Not saved (%v): start hvdiag in another folder.", err)
		return
	}
	m.say(panels.Good, "✓ Saved the report as %s", name)
}

// writeReport writes to a new file in the working folder, never over one that exists.
func writeReport(r report.Report, now time.Time) (name string, err error) {
	stem := now.Format("hvdiag-20060102-150405")
	name = stem + ".html"
	for n := 2; ; n++ {
		file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if errors.Is(err, fs.ErrExist) {
			name = fmt.Sprintf("%s-%d.html", stem, n)
			continue
		} else if err != nil {
			return "", err
		}
		if err := cmp.Or(report.HTML(file, r), file.Close()); err != nil {
			_ = os.Remove(name) // half a report is worse than none
			return "", err
		}
		return name, nil
	}
}
