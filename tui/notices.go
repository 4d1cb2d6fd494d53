package tui

import (
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"

	"hvdiag/panels"
	"hvdiag/tui/internal/text"
)

const (
	// newsFor is how long a message stays in the footer: time to read a line twice.
	newsFor = 5 * time.Second
	// bannerRows is the most that a banner takes; the rest is behind the i key.
	bannerRows = 4
)

// toast is a message about what the user just did.
type toast struct {
	tone  panels.Tone
	text  string
	until time.Time
}

func (m *model) say(tone panels.Tone, format string, args ...any) {
	m.toast = toast{tone, fmt.Sprintf(format, args...), m.now.Add(newsFor)}
}

// notice is something to know about the source or the journal. An urgent one is a banner until it
// is dismissed; any other shows in the footer for a moment. All stay behind the i key while they hold.
type notice struct {
	text   string
	urgent bool
}

// noticed is what the user has had of a notice.
type noticed struct {
	until     time.Time
	dismissed bool
}

// kind is the same for a notice whose counts have changed.
func (n notice) kind() string {
	return strings.Join(strings.FieldsFunc(n.text, unicode.IsDigit), "")
}

// notices returns those that hold now, and forgets the others, so that a trouble that returns is shown again.
func (m *model) notices() (notices []notice) {
	add := func(text string, urgent bool) {
		if text != "" {
			notices = append(notices, notice{text, urgent})
		}
	}
	addError := func(err error, urgent bool) {
		if err != nil {
			add(err.Error(), urgent)
		}
	}
	for _, warning := range m.warnings {
		add(warning, true)
	}
	addError(m.failure(), true)
	if m.options.Source.Recording != nil {
		_, failure := m.options.Source.Recording()
		addError(failure, true)
	}
	if m.options.Source.Adapter != nil {
		status := m.options.Source.Adapter()
		add(status.Trouble, true)
		add(status.Notice, false)
		if p := m.latest.Profile; p != nil && len(p.Polls) > 0 && m.options.Routines.Writer == nil {
			add("this vehicle gives some readings only on request: add --allow-write to let hvdiag ask for them", false)
		}
	} else if m.log != nil {
		for _, note := range m.tap.Source().Notes {
			add(note, false)
		}
	}
	for _, record := range m.journal.unfinished {
		add(record.Notice(), true)
	}
	addError(m.journal.err, false)

	kept := map[string]noticed{}
	for _, n := range notices {
		kept[n.kind()] = m.noticed[n.kind()]
	}
	m.noticed = kept
	return notices
}

// news is the footer's message, if there is one. Notices take their turns.
func (m *model) news(notices []notice) text.Line {
	if m.now.Before(m.toast.until) {
		return m.pen.In(m.toast.tone, " "+m.toast.text)
	}
	for _, n := range notices {
		seen := m.noticed[n.kind()]
		if n.urgent || seen.dismissed || m.dialog != nil {
			continue
		}
		if seen.until.IsZero() {
			seen.until = m.now.Add(newsFor)
			m.noticed[n.kind()] = seen
		}
		if m.now.Before(seen.until) {
			return m.pen.In(panels.Warn, " ▲ "+n.text).OnClick(func() { m.press("i") })
		}
	}
	return nil
}

// banner is the rows above the status that hold the urgent notices.
func (m *model) banner(notices []notice) []text.Line {
	var lines []text.Line
	for _, n := range notices {
		if n.urgent && !m.noticed[n.kind()].dismissed {
			lines = append(lines, m.pen.Hang(m.pen.In(panels.Warn, "▲ "), panels.Strong, n.text, m.width-4)...)
		}
	}
	if len(lines) == 0 {
		return nil
	}
	keys := "esc dismisses"
	if len(lines) > bannerRows {
		lines, keys = lines[:bannerRows], "i shows the rest · "+keys
	}
	lines = m.pen.Box(panels.Warn, nil, m.pen.In(panels.Muted, keys), lines, m.width)
	for i := range lines {
		lines[i] = lines[i].OnClick(m.dismiss)
	}
	return lines
}

// dismiss puts away the notices that are showing, or else the search.
func (m *model) dismiss() {
	if !slices.ContainsFunc(m.notices(), func(n notice) bool { return n.urgent && !m.noticed[n.kind()].dismissed }) {
		m.search = ""
	}
	for kind := range m.noticed {
		m.noticed[kind] = noticed{dismissed: true}
	}
}
