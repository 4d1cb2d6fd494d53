package tui

import (
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"

	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
)

const (
	// newsFor is how long a message stays in the footer: time to read a line twice.
	newsFor = 5 * time.Second
	// bannerRows is the most that a banner takes; the rest is behind the i key.
	bannerRows = 4
)

// noticeBoard decides which messages the user sees, and for how long.
type noticeBoard struct {
	*window
	now     time.Time
	toast   toast
	current noticeList
	seen    map[string]noticed // by kind
}

// toast is a message about what the user just did.
type toast struct {
	tone  ink.Ink
	text  string
	until time.Time
}

func (b *noticeBoard) say(tone ink.Ink, format string, args ...any) {
	b.toast = toast{tone, fmt.Sprintf(format, args...), b.now.Add(newsFor)}
}

// notice is something to know about the source or the journal. An urgent one is a banner until it
// is dismissed; any other shows in the footer for a moment. All stay behind the i key while they hold.
type notice struct {
	text   string
	urgent bool
}

// The two values of notice.urgent.
const urgent, passing = true, false

// noticeList gathers notices.
type noticeList []notice

func (l *noticeList) add(text string, urgent bool) {
	if text != "" {
		*l = append(*l, notice{text, urgent})
	}
}

func (l *noticeList) addError(err error, urgent bool) {
	if err != nil {
		l.add(err.Error(), urgent)
	}
}

// noticed is until when a notice shows, and whether the user has dismissed it.
type noticed struct {
	until     time.Time
	dismissed bool
}

// kind is the same for a notice whose counts have changed.
func (n notice) kind() string {
	return strings.Join(strings.FieldsFunc(n.text, unicode.IsDigit), "")
}

// post sets the notices that hold now, and forgets the others, so that a trouble that returns is shown again.
func (b *noticeBoard) post(list noticeList) {
	kept := map[string]noticed{}
	for _, n := range list {
		kept[n.kind()] = b.seen[n.kind()]
	}
	b.current, b.seen = list, kept
}

// news is the footer's message, if there is one. Notices take their turns, but not behind a dialog.
func (b *noticeBoard) news(dialogOpen bool) canvas.Line {
	if b.now.Before(b.toast.until) {
		return b.pen.In(b.toast.tone, " "+b.toast.text)
	}
	for _, n := range b.current {
		seen := b.seen[n.kind()]
		if n.urgent || seen.dismissed || dialogOpen {
			continue
		}
		if seen.until.IsZero() {
			seen.until = b.now.Add(newsFor)
			b.seen[n.kind()] = seen
		}
		if b.now.Before(seen.until) {
			return b.pen.In(ink.Warn, " ▲ "+n.text).AsKey("i")
		}
	}
	return nil
}

// banner is the rows above the status that hold the urgent notices.
func (b *noticeBoard) banner() []canvas.Line {
	var lines []canvas.Line
	for _, n := range b.current {
		if b.inBanner(n) {
			lines = append(lines, b.pen.Hang(b.pen.In(ink.Warn, "▲ "), ink.Strong, n.text, b.width-4)...)
		}
	}
	if len(lines) == 0 {
		return nil
	}
	keys := "esc dismisses"
	if len(lines) > bannerRows {
		lines, keys = lines[:bannerRows], "i shows the rest · "+keys
	}
	lines = b.pen.Box(ink.Warn, nil, b.pen.In(ink.Muted, keys), lines, b.width)
	for i := range lines {
		lines[i] = lines[i].OnClick(func() { b.dismiss() })
	}
	return lines
}

func (b *noticeBoard) inBanner(n notice) bool { return n.urgent && !b.seen[n.kind()].dismissed }

// dismiss puts away the notices that are showing, and reports whether there was a banner.
func (b *noticeBoard) dismiss() bool {
	banner := slices.ContainsFunc(b.current, b.inBanner)
	for kind := range b.seen {
		b.seen[kind] = noticed{dismissed: true}
	}
	return banner
}
