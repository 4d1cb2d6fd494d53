package tui

import (
	"context"
	"time"

	"charm.land/bubbles/v2/spinner"

	"hvdiag/can/adapter"
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
)

// Connector lets the user change the source from the screen.
type Connector struct {
	// Open opens what the command line would take as a source, and returns the Source, Engine and Routines
	// for it. It is called on a goroutine of its own. The context ends the opening, but not the open source.
	Open func(ctx context.Context, name string) (Options, error)
	// Transmits is set if Open gives adapters a Writer, which the dialog then says.
	Transmits bool
}

// switcher changes the source. The present one stays until the next has opened.
type switcher struct {
	*Connector
	ctx      context.Context
	session  *session
	dialogs  *dialogs
	notices  *noticeBoard
	workshop *workshop
	tasks    *tasks
	// folder is where the file picker was last, and ports lists the adapters.
	folder string
	ports  func() ([]adapter.Port, error)
	// replace shows a new session in place of the present one.
	replace func(*session)
}

func (sw *switcher) key() binding {
	if sw.Connector == nil {
		return binding{off: true}
	}
	return binding{keys: "c", label: "c", hint: "connect", help: "connect, or open a log", do: only(sw.begin)}
}

func (sw *switcher) begin() {
	if run := sw.workshop.run; run != nil {
		sw.notices.say(ink.Warn, "%s is running: stop it with Esc before you connect.", run.request.Routine.Name)
		return
	}
	sw.dialogs.open(&sourceList{switcher: sw})
}

// backKey returns to the list of sources.
func (sw *switcher) backKey() binding {
	return binding{keys: "esc", label: "esc", hint: "back", do: only(sw.begin)}
}

// connect opens a source, once the user has agreed to end a recording. Back is the dialog that asked.
func (sw *switcher) connect(name string, back dialog) {
	a := &attempt{switcher: sw, name: name, back: back, spinner: spinner.New(spinner.WithSpinner(spinner.Line))}
	if sw.session.recording() == "" {
		a.start()
	}
	sw.dialogs.open(a)
}

// attempt is the dialog while a source opens. It first asks, if that would end a recording, and it tells of a failure.
type attempt struct {
	switcher *switcher
	name     string
	back     dialog
	spinner  spinner.Model
	// opened and cancel are set while the source is opening.
	opened  chan opened
	cancel  context.CancelFunc
	failure error
}

// opened is how the opening of a source ended.
type opened struct {
	session *session
	err     error
}

func (a *attempt) start() {
	ctx, cancel := context.WithCancel(a.switcher.ctx)
	result, open, name := make(chan opened), a.switcher.Open, a.name
	a.opened, a.cancel, a.failure = result, cancel, nil
	a.switcher.tasks.start(func() {
		var s *session
		o, err := open(ctx, name)
		if err == nil {
			s, err = newSession(o)
		}
		select {
		case result <- opened{s, err}:
		case <-ctx.Done():
			if s != nil {
				s.discard()
			}
		}
	})
}

func (a *attempt) tick(time.Time) {
	a.spinner, _ = a.spinner.Update(a.spinner.Tick())
	select {
	case result := <-a.opened:
		a.cancel()
		if a.opened, a.failure = nil, result.err; result.err == nil {
			a.switcher.replace(result.session)
		}
	default:
	}
}

func (a *attempt) giveUp() {
	if a.cancel != nil {
		a.cancel()
	}
	a.switcher.dialogs.open(a.back)
}

func (a *attempt) keys() []binding {
	hint := "end the recording and connect"
	if a.failure != nil {
		hint = "try again"
	}
	return []binding{
		{keys: "enter", label: "enter", hint: hint, do: only(a.start), off: a.opened != nil},
		{keys: "esc", label: "esc", hint: "back", do: only(a.giveUp)},
	}
}

func (a *attempt) page(pen canvas.Pen, width, _ int) page {
	p, present := page{title: "Connect", tone: ink.Accent}, a.switcher.session
	switch {
	case a.opened != nil:
		p.lines = pen.Hang(pen.In(ink.Accent, a.spinner.View()+" "), ink.Strong, "Opening "+a.name, width)
	case a.failure != nil:
		p.tone, p.lines = ink.Bad, pen.Hang(pen.In(ink.Bad, "✗ "), ink.Strong, a.failure.Error(), width)
		p.lines = append(append(p.lines, nil), pen.Wrap(ink.Plain, "The screen stays on "+present.name()+".", width)...)
	default:
		warning := "Opening " + a.name + " ends the recording to " + present.recording() + ". The file is kept."
		p.tone, p.lines = ink.Warn, pen.Hang(pen.In(ink.Warn, "▲ "), ink.Strong, warning, width)
		p.pinned = []canvas.Line{nil, pen.In(ink.Plain, "Press Enter to go on, or Esc to keep recording.")}
	}
	return p
}
