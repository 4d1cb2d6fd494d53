package panels

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"hvdiag/diag"
	"hvdiag/internal/canvas/ink"
	"hvdiag/panels/internal/widget"
)

// busTab is the Bus tab.
type busTab struct {
	car  vehicle
	page *page
}

// draw lists every message, the chosen one's signals, and a plot of the chosen signal.
func (t busTab) draw(a area) {
	search := strings.ToLower(strings.TrimSpace(t.page.asked.Search))
	var found []*diag.Message
	for i := range t.car.Messages {
		if m := &t.car.Messages[i]; named(m, search) || len(signalsOf(m, search)) > 0 {
			found = append(found, m)
		}
	}
	cursor := t.page.row(len(found))
	top, a := a.SplitY(1)
	t.header(top.Inset(1, 0), len(found))
	if len(found) == 0 {
		why := "No frame has come yet."
		if len(t.car.Messages) > 0 {
			why = "No message has that in its id, its name or the name of a signal."
		}
		widget.Notice(a, unknown.marked(why))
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
	t.messageList(list, found, cursor)
	signalList(t).draw(signals, plot, found[cursor], chosen, cursor)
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

func (t busTab) header(row area, found int) {
	rate := 0.0
	for i := range t.car.Messages {
		if m := &t.car.Messages[i]; m.Period > 0 && !t.car.traffic().silent(m) {
			rate += 1 / m.Period.Seconds()
		}
	}
	counts := t.car.traffic().counts()
	if rate > 0 {
		counts += fmt.Sprintf(", %.0f a second", rate)
	}
	x := 0
	if t.page.asked.Search == "" {
		x = row.Text(0, 0, strong(count(len(t.car.Messages), "message")))
	} else {
		matches := fmt.Sprintf("  %d of %s", found, count(len(t.car.Messages), "message"))
		x = row.Text(0, 0, muted("search "), accent(t.page.asked.Search), strong(matches))
	}
	row.From(x+2, 0).Right(0, muted(counts))
}

// column is one of the message list's.
type column struct {
	title string
	width int
	right bool
	text  func(*diag.Message) string
}

// columns returns those that fit the width. The name takes what the others leave.
func (t busTab) columns(width int) []column {
	var digits [8]byte
	idWidth, buses := 3, false
	for i := range t.car.Messages {
		last := &t.car.Messages[i].Last
		idWidth = max(idWidth, len(last.AppendID(digits[:0])))
		buses = buses || last.Bus != t.car.Messages[0].Last.Bus
	}
	columns := []column{
		{"id", idWidth, false, id},
		{"name", 0, false, either(width < 80+idWidth, nameOrData, messageName)},
		{"rate", 7, true, t.car.traffic().rate},
		{"age", 6, true, t.car.traffic().age},
	}
	if width >= 52+idWidth {
		frames := func(m *diag.Message) string { return strconv.Itoa(m.Count) }
		columns = append(columns, column{"frames", 7, true, frames})
	}
	if width >= 80+idWidth {
		columns = append(columns, column{" data", 24, false, func(m *diag.Message) string { return " " + payload(m) }})
	}
	if buses {
		bus := func(m *diag.Message) string { return strconv.Itoa(int(m.Last.Bus)) }
		columns = slices.Insert(columns, 0, column{"bus", 3, true, bus})
	}
	for _, c := range columns {
		width -= c.width + 1
	}
	columns[slices.IndexFunc(columns, func(c column) bool { return c.width == 0 })].width = max(width+1, 0)
	return columns
}

func (t busTab) messageList(box area, messages []*diag.Message, cursor int) {
	widget.Box(box, ink.Faint)
	columns := t.columns(box.W - 5)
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
	t.page.list(box, len(messages), cursor, 1, func(row area, i int) {
		m := messages[i]
		cells(row, func(c column) span {
			switch {
			case t.car.traffic().silent(m):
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

func payload(m *diag.Message) string {
	if m.Kind() == "remote" {
		return "remote request"
	}
	return fmt.Sprintf("% X", m.Last.Payload())
}
