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
	"hvdiag/internal/canvas/ink"
	"hvdiag/internal/plain"
)

// reportSaver writes the report for the customer.
type reportSaver struct {
	session *session
	notices *noticeBoard
}

// save writes the HTML report of a live bus as it is shown, or of the whole of a log:
// a customer must not get a pass because the player stood before the fault.
func (sv reportSaver) save() {
	r := report.Report{Source: sv.session.tap.Source(), Snapshot: sv.session.shown}
	if sv.session.source.Simulator != nil {
		r.Source.Name = sv.session.name()
	}
	if sv.session.log != nil {
		if !sv.session.log.Status().Loaded && sv.session.shareRead(sv.session.log.Status()) < 1 {
			sv.notices.say(ink.Warn, "The report covers the whole log: press w again when it has been read.")
			return
		}
		last, err := sv.session.log.Last()
		if err != nil {
			sv.notices.say(ink.Bad, "✗ Not saved: %v", err)
			return
		}
		r.Snapshot = last.Snapshot()
	}
	if err := sv.session.failure(); err != nil {
		r.Source.Notes = append(slices.Clone(r.Source.Notes), "reading ended early: "+err.Error())
	}
	name, err := writeReport(r, sv.notices.now)
	if err != nil {
		sv.notices.say(ink.Bad, "✗ Not saved (%v): start hvdiag in another folder.", plain.Cause(err))
		return
	}
	sv.notices.say(ink.Good, "✓ Saved the report as %s", name)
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
