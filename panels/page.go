package panels

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"hvdiag/diag"
	"hvdiag/internal/si"
	"hvdiag/panels/internal/canvas"
	"hvdiag/panels/internal/ink"
	"hvdiag/panels/internal/widget"
)

type (
	area = canvas.Area
	span = canvas.Span
)

func plain(text string) span  { return canvas.In(ink.Plain, text) }
func strong(text string) span { return canvas.In(ink.Strong, text) }
func muted(text string) span  { return canvas.In(ink.Muted, text) }
func accent(text string) span { return canvas.In(ink.Accent, text) }

// page is one drawing in the making.
type page struct {
	*diag.Snapshot
	view View
	body Body
}

// link makes an area lead somewhere when it is clicked.
func (p *page) link(a area, to Target) { p.body.spots = append(p.body.spots, spot{a.Bounds(), to}) }

// row gives the tab's list count rows, and returns the one under the cursor.
func (p *page) row(count int) int {
	p.body.Rows = count
	return max(min(p.view.Row, count-1), 0)
}

// line is as row, for the second cursor.
func (p *page) line(count int) int {
	p.body.Lines = count
	return max(min(p.view.Line, count-1), 0)
}

// detail frames a sheet that the second cursor scrolls, with the buttons on its top edge.
func (p *page) detail(box area, s *widget.Sheet, title ...span) {
	inside, first := widget.Box(box, ink.Faint, title...), 0
	if s.Len() > inside.H {
		first = p.line(s.Len() - inside.H + 1)
	}
	s.Draw(inside, first)
	widget.Scrollbar(box, first, inside.H, s.Len())
	p.buttons(box.Inset(2, 0).From(box.Width(title...)+1, 0).Row(0))
}

// buttons draws the view's actions at the right of a row, as many as fit, and returns how much of it is left.
func (p *page) buttons(row area) int {
	const least = 12 // cells to a button whose label is cut short
	for _, action := range slices.Backward(p.view.Actions) {
		key, label := canvas.In(ink.AccentBadge, " "+action.Key+" "), plain(" "+action.Label+" ")
		if row.W < min(row.Width(key, label), least) {
			break
		}
		var button area
		row, button = row.SplitX(max(row.W-row.Width(key, label), 0))
		button.Text(0, 0, key, label)
		button.Tint(ink.Selected)
		p.link(button, Target{Tab: p.view.Tab, Row: p.view.Row, Line: p.view.Line, Key: action.Key})
		row.W = max(row.W-1, 0)
	}
	return row.W
}

// reports tells whether the vehicle or its monitor has a signal for any of the readings.
func (p *page) reports(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return p.Reading(name).State != diag.Unreported })
}

// number returns a reading's value, if it is current.
func (p *page) number(name string) (float64, bool) {
	r := p.Reading(name)
	return r.Number, r.State == diag.Valid
}

// seen reports whether a reading has ever come.
func seen(r diag.Reading) bool { return r.State != diag.Unseen && r.State != diag.Unreported }

// briefly says in ever fewer letters why a reading has no value.
var briefly = map[diag.State][]string{
	diag.Stale:        {"stale"},
	diag.NotAvailable: {"no value", "n/a"},
	diag.Implausible:  {"invalid", "bad"},
	diag.Unseen:       {"unseen", "?"},
	diag.Unreported:   {"not reported", "no signal", "n/a"},
}

// forms gives a reading from its fullest form to its shortest.
func forms(r diag.Reading) []string { return append([]string{r.String()}, briefly[r.State]...) }

// value gives a reading in the fullest form that fits the area. What is not current is grey, and says why.
func value(a area, r diag.Reading) span {
	if r.State != diag.Valid {
		return muted(fitting(a, forms(r)...))
	}
	if h := wordHealth(r); h > good {
		marked := h.say(r.String())
		return either(a.Width(marked) > a.W && len(r.Word) <= a.W, canvas.In(h.ink(), strings.ToUpper(r.String())), marked)
	}
	if text := r.String(); r.Error <= 0 || r.Number <= 0 || r.AtLeast || r.AtMost || a.Width(plain(text)) <= a.W {
		return strong(text)
	}
	return strong(fmt.Sprintf("%s ± %.0f %%", si.Format(r.Number, r.Unit), math.Ceil(100*r.Error/r.Number)))
}

// fitting returns the first of the texts that fits the area, else the last.
func fitting(a area, texts ...string) string {
	for _, text := range texts {
		if a.Width(plain(text)) <= a.W {
			return text
		}
	}
	return texts[len(texts)-1]
}

// pair writes a label at the left of a row and a reading at its right.
func pair(row area, label string, r diag.Reading) {
	rest := row.From(row.Text(0, 0, muted(label))+1, 0)
	rest.Right(0, value(rest, r))
}

// words turns a code such as lid_open into words.
func words(code string) string { return strings.ReplaceAll(code, "_", " ") }

// between scales a share in percent of a whole, within limits.
func between(least, percent, whole, most int) int { return min(max(whole*percent/100, least), most) }

// list draws, in a box, those of count entries that are around the cursor. Each is height rows high.
func (p *page) list(box area, count, cursor, height int, draw func(entry area, i int)) {
	shown := max((box.H-2)/height, 1)
	first := widget.Window(count, shown, cursor)
	for i := first; i < min(first+shown, count); i++ {
		entry := box.Inset(1, 1).Sub(0, (i-first)*height, box.W, height)
		if i == cursor {
			entry.Tint(ink.Selected)
			entry.Text(0, 0, accent("▸"))
		}
		draw(entry.Sub(2, 0, entry.W-3, height), i)
		p.link(entry, Target{Tab: p.view.Tab, Row: i})
	}
	widget.Scrollbar(box, first, shown, count)
}

// either chooses between two values.
func either[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}
