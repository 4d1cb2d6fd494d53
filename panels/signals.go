package panels

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"hvdiag/diag"
	"hvdiag/internal/canvas/ink"
	"hvdiag/panels/internal/chart"
	"hvdiag/panels/internal/widget"
)

// signalList is the chosen message's side of the Bus tab.
type signalList struct {
	car  vehicle
	page *page
}

// signal is a value in a message: one that a DBC file defines, or else a byte.
type signal struct {
	name, unit, comment string
	decode              func(data []byte) (float64, bool)
	// write gives a value as text.
	write func(float64) string
}

// signalsOf returns the signals of a message whose names hold the search, which is in lower case.
// A message that the profile does not know has its bytes, which no search finds.
func signalsOf(m *diag.Message, search string) (signals []signal) {
	for _, layout := range m.Layouts {
		for _, s := range layout.Signals {
			if search != "" && !strings.Contains(strings.ToLower(s.Name), search) {
				continue
			}
			signals = append(signals, signal{s.Name, s.Unit, s.Comment, s.Decode, func(v float64) string {
				if label := s.Label(uint64(int64(math.Round((v - s.Offset) / s.Scale)))); label != "" {
					return label
				}
				return strings.TrimSpace(strconv.FormatFloat(v, 'g', 10, 64) + " " + s.Unit)
			}})
		}
	}
	if len(signals) > 0 || search != "" {
		return signals
	}
	for i := range m.Last.Payload() {
		signals = append(signals, signal{name: "byte " + strconv.Itoa(i),
			write: func(v float64) string { return fmt.Sprintf("%08b  %02X  %3d", int(v), int(v), int(v)) },
			decode: func(data []byte) (float64, bool) {
				if i >= len(data) {
					return 0, false
				}
				return float64(data[i]), true
			}})
	}
	return signals
}

// curve returns the signal's recent values, up to the last frame. A multiplexed one is in only some frames.
func (s signal) curve(m *diag.Message) []diag.Sample {
	curve := make([]diag.Sample, 0, len(m.History)+1)
	for i := range m.History {
		if v, ok := s.decode(bytesOf(&m.History[i])); ok {
			curve = append(curve, diag.Sample{At: m.History[i].At, Value: v})
		}
	}
	if v, ok := s.decode(m.Last.Payload()); ok {
		curve = append(curve, diag.Sample{At: m.Last.Time, Value: v})
	}
	return curve
}

// latest is the last sample of the curve, if it has one.
func (s signal) latest(m *diag.Message) (diag.Sample, bool) {
	if v, ok := s.decode(m.Last.Payload()); ok {
		return diag.Sample{At: m.Last.Time, Value: v}, true
	}
	for i := len(m.History) - 1; i >= 0; i-- {
		if v, ok := s.decode(bytesOf(&m.History[i])); ok {
			return diag.Sample{At: m.History[i].At, Value: v}, true
		}
	}
	return diag.Sample{}, false
}

func bytesOf(p *diag.Payload) []byte { return p.Data[:min(int(p.Len), len(p.Data))] }

// draw shows one message's signals, and plots the one under the second cursor.
func (l signalList) draw(box, plot area, m *diag.Message, signals []signal, row int) {
	title := []span{strong(id(m))}
	if len(m.Layouts) > 0 {
		title = append(title, accent(" "+messageName(m)))
	}
	a := widget.Box(box, ink.Faint, title...)
	if l.car.traffic().silent(m) {
		a.Text(0, 0, unknown.marked("stale: the last came "+l.car.traffic().age(m)+" ago"))
	} else {
		a.Text(0, 0, muted(payload(m)))
	}
	if len(signals) == 0 {
		widget.Notice(widget.Panel(plot, ink.Faint), unknown.marked("This message carries no data."))
		return
	}
	cursor, shown := l.page.line(len(signals)), a.H-1
	first := widget.Window(len(signals), shown, cursor)
	for i := first; i < min(first+shown, len(signals)); i++ {
		entry := box.Sub(1, 2+i-first, box.W-2, 1)
		if i == cursor {
			entry.Tint(ink.Selected)
			entry.Text(0, 0, accent("▸"))
		}
		l.entry(entry.Sub(2, 0, entry.W-3, 1), m, signals[i])
		l.page.link(entry, Target{Tab: Bus, Row: row, Line: i})
	}
	widget.Scrollbar(box, first, shown, len(signals))
	l.plot(plot, m, signals[cursor])
}

func (l signalList) entry(row area, m *diag.Message, s signal) {
	text := muted("not in recent frames")
	if last, ok := s.latest(m); ok && l.car.traffic().silent(m) {
		text = muted("was " + s.write(last.Value))
	} else if ok && l.car.traffic().stale(m, last.At) {
		text = muted(s.write(last.Value) + ", " + age(l.car.At-last.At) + " ago")
	} else if ok {
		text = strong(s.write(last.Value))
	}
	width := min(row.Width(text), max(row.W-row.Width(plain(s.name))-1, row.W/2))
	name, rest := row.SplitX(row.W - width - 1)
	name.Text(0, 0, plain(s.name))
	rest.Text(1, 0, text)
}

func (l signalList) plot(box area, m *diag.Message, s signal) {
	a := widget.Panel(box, ink.Faint, accent(s.name))
	widget.Note(box, box.Width(plain(s.name)), muted(s.comment))
	switch curve := s.curve(m); {
	case l.car.Untimed:
		widget.Notice(a, unknown.marked(noTimes))
	case len(m.History) == 0:
		widget.Notice(a, unknown.marked("no history is kept of this message"))
	case len(curve) == 1 && m.Last.Len > 8 && m.Count > 1:
		widget.Notice(a, unknown.marked("only the first eight bytes of a frame are kept for plots"))
	case len(curve) == 0:
		widget.Notice(a, unknown.marked("no recent frame holds it"))
	default:
		when := diag.Span{From: curve[0].At, To: max(l.car.At, curve[0].At+time.Second)}
		c := chart.New(a, chart.Axes{Scale: chart.Covering(s.unit, 0, nil, curve), Span: when})
		c.Curve(curve, chart.Pen{Ink: ink.Accent, Stepped: true})
	}
}
