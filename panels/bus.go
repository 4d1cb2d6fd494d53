package panels

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"hvdiag/diag"
	"hvdiag/panels/internal/ink"
	"hvdiag/panels/internal/widget"
)

// bus lists every message, the chosen one's signals, and a plot of the chosen signal.
func (p *page) bus(a area) {
	search := strings.ToLower(strings.TrimSpace(p.view.Search))
	var found []*diag.Message
	for i := range p.Messages {
		if m := &p.Messages[i]; named(m, search) || len(signalsOf(m, search)) > 0 {
			found = append(found, m)
		}
	}
	cursor := p.row(len(found))
	top, a := a.SplitY(1)
	p.busHeader(top.Inset(1, 0), len(found))
	if len(found) == 0 {
		why := "No frame has come yet."
		if len(p.Messages) > 0 {
			why = "No message has that in its id, its name or the name of a signal."
		}
		widget.Notice(a, unknown.say(why))
		return
	}
	chosen := signalsOf(found[cursor], either(named(found[cursor], search), "", search))
	var list, signals, plot area
	if a.W >= 110 {
		list, signals = a.SplitX(a.W * 12 / 25)
		signals, plot = signals.SplitY(min(max(len(chosen)+3, a.H/3), a.H-between(8, 40, a.H, 24)))
	} else {
		list, plot = a.SplitY(a.H - between(7, 35, a.H, 16))
		list, signals = list.SplitX(a.W / 2)
	}
	p.messageList(list, found, cursor)
	p.message(signals, plot, found[cursor], chosen, cursor)
}

// named reports whether a message's id or name holds the search, which is in lower case.
func named(m *diag.Message, search string) bool {
	if search == "" || strings.Contains(strings.ToLower(id(m)), strings.TrimPrefix(search, "0x")) {
		return true
	}
	for _, layout := range m.Layouts {
		if strings.Contains(strings.ToLower(layout.Name), search) {
			return true
		}
	}
	return false
}

func id(m *diag.Message) string { return string(m.Last.AppendID(nil)) }

func (p *page) busHeader(row area, found int) {
	rate := 0.0
	for i := range p.Messages {
		if m := &p.Messages[i]; m.Period > 0 && !p.silent(m) {
			rate += 1 / m.Period.Seconds()
		}
	}
	counts := p.traffic()
	if rate > 0 {
		counts += fmt.Sprintf(", %.0f a second", rate)
	}
	x := 0
	if p.view.Search == "" {
		x = row.Text(0, 0, strong(count(len(p.Messages), "message")))
	} else {
		x = row.Text(0, 0, muted("search "), accent(p.view.Search), strong(fmt.Sprintf("  %d of %s", found, count(len(p.Messages), "message"))))
	}
	row.From(x+2, 0).Right(0, muted(counts))
}

// stale reports whether three of a message's periods, and at least a second, have passed since a time.
func (p *page) stale(m *diag.Message, since time.Duration) bool {
	return !p.Untimed && p.At-since > max(3*m.Period, time.Second)
}

func (p *page) silent(m *diag.Message) bool { return p.stale(m, m.Last.Time) }

// column is one of the message list's.
type column struct {
	title string
	width int
	right bool
	text  func(*diag.Message) string
}

// columns returns those that fit the width. The name takes what the others leave.
func (p *page) columns(width int) []column {
	var digits [8]byte
	idWidth, buses := 3, false
	for i := range p.Messages {
		last := &p.Messages[i].Last
		idWidth = max(idWidth, len(last.AppendID(digits[:0])))
		buses = buses || last.Bus != p.Messages[0].Last.Bus
	}
	columns := []column{{"id", idWidth, false, id}, {"name", 0, false, either(width < 80+idWidth, nameOrData, messageName)}, {"rate", 7, true, p.rate}, {"age", 6, true, p.messageAge}}
	if width >= 52+idWidth {
		columns = append(columns, column{"frames", 7, true, func(m *diag.Message) string { return strconv.Itoa(m.Count) }})
	}
	if width >= 80+idWidth {
		columns = append(columns, column{" data", 24, false, func(m *diag.Message) string { return " " + payload(m) }})
	}
	if buses {
		columns = slices.Insert(columns, 0, column{"bus", 3, true, func(m *diag.Message) string { return strconv.Itoa(int(m.Last.Bus)) }})
	}
	for _, c := range columns {
		width -= c.width + 1
	}
	columns[slices.IndexFunc(columns, func(c column) bool { return c.width == 0 })].width = max(width+1, 0)
	return columns
}

func (p *page) messageList(box area, messages []*diag.Message, cursor int) {
	widget.Box(box, ink.Faint)
	columns := p.columns(box.W - 5)
	cells := func(row area, text func(column) span) {
		x := 0
		for _, c := range columns {
			if cell := row.Sub(x, 0, c.width, 1); c.right {
				cell.Right(0, text(c))
			} else {
				cell.Text(0, 0, text(c))
			}
			x += c.width + 1
		}
	}
	box.HLine(2, box.W-2, 0, ' ', ink.Plain)
	cells(box.Sub(3, 0, box.W-5, 1), func(c column) span { return accent(c.title) })
	p.list(box, len(messages), cursor, 1, func(row area, i int) {
		m := messages[i]
		cells(row, func(c column) span {
			switch {
			case p.silent(m):
				return muted(c.text(m))
			case c.title == "id":
				return strong(c.text(m))
			case c.title == "name" && len(m.Layouts) == 0:
				return muted(c.text(m))
			}
			return plain(c.text(m))
		})
	})
}

func messageName(m *diag.Message) string {
	if len(m.Layouts) == 0 {
		return ""
	}
	return m.Layouts[0].Name
}

// nameOrData fills the place of a name with the data, for a message that the profile does not know.
func nameOrData(m *diag.Message) string { return cmp.Or(messageName(m), payload(m)) }

func (p *page) rate(m *diag.Message) string {
	switch {
	case p.Untimed || m.Period <= 0:
		return "?"
	case p.silent(m):
		return "silent"
	case m.Period > 105*time.Millisecond:
		return strconv.FormatFloat(1/m.Period.Seconds(), 'g', 2, 64) + " Hz"
	}
	return strconv.FormatFloat(1/m.Period.Seconds(), 'f', 0, 64) + " Hz"
}

func (p *page) messageAge(m *diag.Message) string {
	if p.Untimed {
		return "?"
	}
	return age(p.At - m.Last.Time)
}

func payload(m *diag.Message) string {
	if m.Kind() == "remote" {
		return "remote request"
	}
	return fmt.Sprintf("% X", m.Last.Payload())
}
