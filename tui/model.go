package tui

import (
	"context"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"

	"hvdiag/diag"
	"hvdiag/panels"
	"hvdiag/routines"
	"hvdiag/tui/internal/feed"
	"hvdiag/tui/internal/text"
)

// tickEvery is how often the snapshot is sampled: as fast as a number can be read.
const tickEvery = 100 * time.Millisecond

type (
	tickMsg time.Time
	quitMsg struct{}
)

// model is the whole state of the screen. Only Bubble Tea's goroutine touches it.
type model struct {
	ctx     context.Context
	options Options
	tap     *feed.Tap
	// One of log and live is set.
	log  *feed.Log
	live *feed.Live

	now time.Time
	// latest is the engine's snapshot, and shown the one on screen: the same, unless it is frozen.
	latest, shown *diag.Snapshot
	frozen        bool
	rate          rate
	scenario      Scenario

	pen           text.Pen
	width, height int
	tab           int
	cursors       [len(tabs)]cursor
	search        string
	searching     bool
	dialog        dialog
	scroll        int // of the dialog
	visited       int // the finding that was last jumped to on a live bus, from 1
	bell          bool
	toast         toast
	noticed       map[string]noticed
	screen        screen

	// run is the routine that is under way, whether or not its dialog is open.
	run      *routineRun
	proved   map[string]bool
	journal  journalMsg
	warnings []string

	quitting bool
	commands []tea.Cmd // to be returned by this Update
}

func newModel(ctx context.Context, o Options, theme panels.Theme) (m *model, err error) {
	m = &model{ctx: ctx, options: o, tap: feed.NewTap(o.Source.Frames, o.Source.Describe), now: time.Now(),
		pen: text.NewPen(theme), noticed: map[string]noticed{}, proved: map[string]bool{}}
	o.Engine.History = true
	if o.Source.Simulator != nil {
		m.scenario = o.Source.Simulator.First()
	}
	if o.Source.Adapter != nil || o.Source.Simulator != nil {
		m.live, err = feed.NewLive(m.tap, o.Engine, o.Routines)
	} else {
		m.log, err = feed.NewLog(o.Engine)
	}
	if err != nil {
		return nil, err
	}
	m.sample()
	return m, nil
}

// read reads the source until the model is closed. It alone runs on another goroutine.
func (m *model) read() {
	if m.live != nil {
		m.live.Read()
	} else {
		m.log.Load(m.tap)
	}
}

// close ends the reading, after a routine that is still under way has sent its stop.
func (m *model) close() {
	if m.log != nil {
		_ = m.log.Close() // the file is a temporary one
		if m.options.Source.Interrupt != nil {
			m.options.Source.Interrupt()
		}
		return
	}
	if m.run != nil {
		m.run.stop()
	}
	m.live.Close()
	m.collectResult()
}

// failure is what ended the source early, if anything did.
func (m *model) failure() error {
	if m.log != nil {
		return m.log.Status().Err
	}
	_, err := m.live.Ended()
	return err
}

// Init does not wait for the terminal's answer, which may never come.
func (m *model) Init() tea.Cmd {
	return tea.Batch(tea.RequestBackgroundColor, m.readJournal(), func() tea.Msg { return tickMsg(time.Now()) })
}

func (m *model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	m.commands = nil
	theme := m.pen.Theme
	switch msg := msg.(type) {
	case tickMsg:
		m.tick(time.Time(msg))
	case tea.KeyPressMsg:
		m.key(msg)
	case tea.PasteMsg:
		m.write(msg.Content)
	case tea.MouseMsg:
		m.mouse(msg)
	case tea.WindowSizeMsg:
		m.width, m.height = msg.Width, msg.Height
	case tea.BackgroundColorMsg:
		theme.Light = !msg.IsDark()
		m.pen = text.NewPen(theme)
	case tea.ColorProfileMsg:
		theme.NoColor = theme.NoColor || msg.Profile <= colorprofile.ASCII
		m.pen = text.NewPen(theme)
	case journalMsg:
		m.journal = msg
	case quitMsg:
		m.quit()
	}
	if m.quitting && m.run == nil {
		return m, tea.Quit
	}
	m.draw()
	return m, tea.Batch(m.commands...)
}

func (m *model) View() tea.View {
	return tea.View{Content: m.screen.content, AltScreen: true, MouseMode: tea.MouseModeCellMotion}
}

func (m *model) tick(now time.Time) {
	m.commands = append(m.commands, tea.Tick(tickEvery, func(t time.Time) tea.Msg { return tickMsg(t) }))
	m.now = now
	watching := m.live != nil
	if m.log != nil {
		before := m.log.Status()
		m.log.Tick(now)
		m.tellOfGap(before)
		watching = before.Playing
	}
	earlier := m.latest
	if m.sample(); feed.Begun(earlier, m.latest) != nil {
		clear(m.proved) // a fault that has come back needs its routines again
	}
	if m.bell && watching && m.latest.Loop.Dropouts > earlier.Loop.Dropouts {
		m.commands = append(m.commands, tea.Raw(string(rune(ansi.BEL))))
		m.say(panels.Bad, "✗ Interlock dropout %d.", m.latest.Loop.Dropouts)
	}
	m.rate.add(m.latest)
	m.collectResult()
}

func (m *model) sample() {
	if m.log != nil {
		m.latest = m.log.State().Snapshot()
	} else {
		m.latest = m.live.Snapshot()
	}
	if !m.frozen {
		m.shown = m.latest
	}
}

// quit ends the program as soon as no routine is under way.
func (m *model) quit() {
	if m.quitting = true; m.run != nil {
		m.run.stop()
		m.open(m.run)
	}
}

// journalMsg holds the latest runs, and those that never ended.
type journalMsg struct {
	records, unfinished []*routines.Record
	err                 error
}

func (m *model) readJournal() tea.Cmd {
	path := m.options.Routines.Journal
	return func() tea.Msg {
		history, err := routines.ReadJournal(path)
		if err != nil {
			return journalMsg{err: err}
		}
		return journalMsg{records: history.Records, unfinished: history.Unfinished()}
	}
}
