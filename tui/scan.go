package tui

import (
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/panels"
	"hvdiag/routines"
)

// scanning stands for a scan among the routines, so that it is shown and stopped as they are.
var scanning = &routines.Routine{Name: "scan", Title: "Scan through the OBD socket", ReadsOnly: true}

func (w *workshop) scanKey() binding {
	shown := w.session.shown
	due := shown.Profile == nil || len(shown.ECUs) == 0 && len(shown.Profile.Model().ECUs) > 0
	key := binding{keys: "d", label: "d", hint: "scan", help: "scan: read the trouble codes", do: only(w.scan)}
	return key.hintIf(w.session.live != nil && due)
}

// scan needs no confirmation, as it only reads.
func (w *workshop) scan() {
	switch {
	case w.session.log != nil:
		w.notices.say(ink.Warn, "A log cannot be asked: connect an adapter with c.")
	case !w.session.transmits:
		w.notices.say(ink.Warn, "A scan sends requests: start hvdiag with --allow-write.")
	case !w.busy():
		w.session.frozen = false
		w.run = &routineRun{Run: w.session.live.Scan(w.ctx), workshop: w, request: routines.Request{Routine: scanning}}
		w.dialogs.open(w.run)
	}
}

// showScan shows what the ECUs answered. A scan that stopped, or has something to say, gets a dialog.
func (w *workshop) showScan(result routines.Result) {
	w.dialogs.close()
	if w.session.sample(); len(w.session.shown.ECUs) > 0 {
		w.tabs.current = tabOf(panels.Findings)
		*w.tabs.cursor() = cursor{row: len(w.session.shown.Findings) + 1}
	}
	if result.Summary != "" {
		w.dialogs.open(scanResult{w, result})
	}
}

// scanResult is the dialog that shows what a scan found.
type scanResult struct {
	workshop *workshop
	routines.Result
}

func (r scanResult) keys() []binding {
	return []binding{
		r.workshop.dialogs.closeKey("esc|enter|space", "close"), r.workshop.dialogs.leaveKey(),
		{keys: "d", label: "d", hint: "scan again", do: only(r.workshop.scan)},
	}
}

func (r scanResult) page(pen canvas.Pen, width, _ int) page {
	p := page{title: "The scan is done", tone: ink.Accent, lines: pen.Wrap(ink.Plain, r.Summary, width)}
	if r.Outcome != routines.Proved {
		p.title, p.tone = "The scan stopped", ink.Warn
	}
	return p
}
