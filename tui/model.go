package tui

import (
	"cmp"
	"context"
	"path/filepath"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"

	"hvdiag/can/adapter"
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
	"hvdiag/panels"
	"hvdiag/tui/internal/feed"
)

// tickEvery is how often the snapshot is sampled: as fast as a number can be read.
const tickEvery = 100 * time.Millisecond

type (
	tickMsg time.Time
	quitMsg struct{}
)

// model joins the parts of the screen, and passes Bubble Tea's messages on to them. Only Bubble Tea's
// goroutine touches it, or any of its parts.
type model struct {
	ctx context.Context
	*window
	notices  *noticeBoard
	bell     *bell
	journal  *journal
	tasks    *tasks
	switcher *switcher

	// These belong to the source, and attach makes them.
	session  *session
	tabs     *tabSet
	dialogs  *dialogs
	workshop *workshop
	controls controls

	screen   screen
	quitting bool
	// closeErr is the first failure to close a source, such as a recording that could not be finished.
	closeErr error
	commands []tea.Cmd // to be returned by this Update
}

// controls are what differs between a log and a live source.
type controls interface {
	keys() group
	// status describes the source in at most a width.
	status(width int) canvas.Line
	// tick lets time pass, and reports whether the user is watching it pass.
	tick(now time.Time) (watching bool)
}

func newModel(ctx context.Context, o Options, theme panels.Theme) (*model, error) {
	s, err := newSession(o)
	if err != nil {
		return nil, err
	}
	m := &model{ctx: ctx, window: &window{pen: canvas.Pen{Theme: canvas.Theme(theme)}}}
	m.notices = &noticeBoard{window: m.window, now: time.Now()}
	m.bell, m.journal = &bell{notices: m.notices}, &journal{path: o.Routines.Journal}
	m.tasks = &tasks{}
	m.switcher = &switcher{Connector: o.Connect, ctx: ctx, notices: m.notices, tasks: m.tasks,
		ports: adapter.Ports, replace: m.replace}
	if s.log != nil {
		m.switcher.folder = filepath.Dir(s.tap.Source().Name)
	}
	m.attach(s)
	return m, nil
}

// attach shows a session.
func (m *model) attach(s *session) {
	m.session = s
	m.tabs = &tabSet{window: m.window, session: s, notices: m.notices}
	m.dialogs = &dialogs{window: m.window, tabs: m.tabs}
	m.workshop = &workshop{window: m.window, ctx: m.ctx, session: s, tabs: m.tabs, dialogs: m.dialogs,
		notices: m.notices, journal: m.journal, proved: map[string]bool{}}
	m.switcher.session, m.switcher.dialogs, m.switcher.workshop = s, m.dialogs, m.workshop
	if s.log != nil {
		m.controls = &playerControls{window: m.window, session: s, tabs: m.tabs, notices: m.notices}
	} else {
		m.controls = &liveControls{m.window, s, m.tabs, m.notices, m.dialogs, m.workshop}
	}
}

// replace closes the present source, and shows another. No routine may be under way.
func (m *model) replace(s *session) {
	err := m.session.close()
	m.attach(s)
	m.tasks.read(s)
	m.notices.post(nil) // what was dismissed for the last source may hold for this one too
	if m.closeErr = cmp.Or(m.closeErr, err); err != nil {
		m.notices.say(ink.Bad, "✗ %v", err)
	}
}

// close ends the reading, after a routine that is still under way has sent its stop.
func (m *model) close() {
	if m.workshop.run != nil {
		m.workshop.run.stop()
	}
	m.closeErr = cmp.Or(m.closeErr, m.session.close())
	m.workshop.collectResult()
}

// Init does not wait for the terminal's answer, which may never come.
func (m *model) Init() tea.Cmd {
	return tea.Batch(tea.RequestBackgroundColor, m.journal.read(), func() tea.Msg { return tickMsg(time.Now()) })
}

func (m *model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	m.commands = nil
	switch msg := msg.(type) {
	case tickMsg:
		m.tick(time.Time(msg))
	case tea.KeyPressMsg:
		m.key(msg)
	case tea.PasteMsg:
		m.write(msg, msg.Content)
	case tea.MouseMsg:
		m.mouse(msg)
	case tea.WindowSizeMsg:
		m.width, m.height = msg.Width, msg.Height
	case tea.BackgroundColorMsg:
		m.pen.Light = !msg.IsDark()
	case tea.ColorProfileMsg:
		m.pen.NoColor = m.pen.NoColor || msg.Profile <= colorprofile.ASCII
	case journalMsg:
		m.journal.journalMsg = msg
	case quitMsg:
		m.quit()
	}
	if m.quitting && m.workshop.run == nil {
		return m, tea.Quit
	}
	m.draw()
	return m, tea.Batch(m.commands...)
}

// start has Bubble Tea run a command, if there is one.
func (m *model) start(command tea.Cmd) {
	if command != nil {
		m.commands = append(m.commands, command)
	}
}

func (m *model) tick(now time.Time) {
	m.start(tea.Tick(tickEvery, func(t time.Time) tea.Msg { return tickMsg(t) }))
	m.notices.now = now
	s := m.session
	earlier, watching := s.latest, m.controls.tick(now)
	if s.sample(); feed.Begun(earlier, s.latest) != nil {
		clear(m.workshop.proved) // a fault that has come back needs its routines again
	}
	if watching {
		m.start(m.bell.ring(earlier, s.latest))
	}
	s.rate.add(s.latest)
	m.start(m.workshop.collectResult())
	if d, ok := m.dialogs.current.(ticker); ok {
		d.tick(now)
	}
}

func (m *model) View() tea.View {
	return tea.View{Content: m.screen.content, AltScreen: true, MouseMode: tea.MouseModeCellMotion}
}

// quit ends the program as soon as no routine is under way.
func (m *model) quit() {
	if m.quitting = true; m.workshop.run != nil {
		m.workshop.run.stop()
		m.dialogs.open(m.workshop.run)
	}
}
