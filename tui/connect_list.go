package tui

import (
	"slices"
	"strings"
	"time"

	"hvdiag/can/adapter"
	"hvdiag/internal/canvas"
	"hvdiag/internal/canvas/ink"
)

// scanEvery is how often the adapters are listed, so that one appears soon after it is plugged in.
const scanEvery = time.Second

// sourceList is the dialog with the adapters that are plugged in, and the other kinds of source.
type sourceList struct {
	switcher *switcher
	// found is nil until the first scan has ended. Scanning is set while one is under way.
	found    *portScan
	scanning chan portScan
	nextScan time.Time
	// selected is the name of the item under the cursor, which stays on it while adapters come and go.
	// Until the user moves it, it is "", and the cursor is on the first.
	selected string
}

type portScan struct {
	ports []adapter.Port
	err   error
}

// tick scans on another goroutine, since a vendor's driver can take its time.
func (l *sourceList) tick(now time.Time) {
	select {
	case scan := <-l.scanning:
		l.found, l.scanning, l.nextScan = &scan, nil, now.Add(scanEvery)
	default:
	}
	if l.scanning == nil && !now.Before(l.nextScan) {
		result, list := make(chan portScan, 1), l.switcher.ports
		l.scanning = result
		l.switcher.tasks.start(func() {
			ports, err := list()
			result <- portScan{ports, err}
		})
	}
}

func (l *sourceList) items() (items []item) {
	sw := l.switcher
	if l.found != nil {
		for _, port := range l.found.ports {
			items = append(items, item{port.Source, port.Description, func() { sw.connect(port.Source, l) }})
		}
	}
	return append(items,
		item{"Open a log", "a recording on this computer", func() { sw.dialogs.open(newLogPicker(sw)) }},
		item{"Network adapter", "one on Wi-Fi or Ethernet", sw.chooseNetwork},
		item{"Simulated car", "to try hvdiag with no hardware", func() { sw.connect("sim:healthy", l) }},
	)
}

func (l *sourceList) row(items []item) int {
	return max(slices.IndexFunc(items, func(i item) bool { return i.name == l.selected }), 0)
}

func (l *sourceList) keys() []binding {
	items := l.items()
	move := func(by int) { l.selected = items[within(l.row(items)+by, len(items))].name }
	return []binding{
		{keys: "up|k|shift+tab down|j|tab", label: "↑ ↓", hint: "select", do: either(move)},
		{keys: "pgup|home pgdown|end", do: either(func(by int) { move(by * len(items)) })},
		{keys: "enter", label: "enter", hint: "choose", do: only(items[l.row(items)].choose)},
		l.switcher.dialogs.closeKey("esc|c", "close"),
	}
}

func (l *sourceList) page(pen canvas.Pen, width, height int) page {
	mode := pen.Wrap(ink.Muted, "hvdiag will send no frame. To let it, start it with --allow-write.", width)
	if l.switcher.Transmits {
		mode = pen.Wrap(ink.Live, "▲ Started with --allow-write: hvdiag may transmit through the adapter.", width)
	}
	items, nameWidth := l.items(), 0
	for _, i := range items {
		nameWidth = max(nameWidth, pen.In(ink.Plain, i.name).Width())
	}
	above, row := l.remarks(pen, width), l.row(items)
	below := append([]canvas.Line{rule(pen, width)}, mode...)
	shown := min(len(items), max(height-len(above)-len(below), 1))
	first := within(row-shown/2, len(items)-shown+1)
	lines := above
	for y, i := range items[first : first+shown] {
		name := listName(pen, i.name, first+y == row, min(nameWidth+3, width*2/3))
		lines = append(lines, canvas.Join(name, pen.In(ink.Muted, " "+i.description)).OnClick(i.choose))
	}
	return page{title: "Connect", tone: ink.Accent, lines: lines, pinned: below}
}

// remarks say how the search for adapters went.
func (l *sourceList) remarks(pen canvas.Pen, width int) []canvas.Line {
	var lines []canvas.Line
	switch {
	case l.found == nil:
		lines = pen.Wrap(ink.Muted, "Looking for adapters…", width)
	case l.found.err != nil:
		lines = pen.Hang(pen.In(ink.Warn, "▲ "), ink.Plain, asSentence(l.found.err.Error()), width)
	case len(l.found.ports) == 0:
		lines = pen.Wrap(ink.Plain, "No adapter found. Plug one in, or pair it, and it will appear here.", width)
	default:
		lines = pen.Wrap(ink.Plain, "Choose an adapter, or another source.", width)
	}
	return append(lines, nil)
}

// networkKinds are the adapters that have an address. The suffix is added to an address that has no path.
var networkKinds = []struct{ name, description, scheme, example, suffix string }{
	{"ELM327", "a Wi-Fi OBD adapter", "elm://", "192.168.0.10", ""},
	{"GVRET", "ESP32RET, Macchina A0, or a WiCAN set to SavvyCAN", "gvret://", "192.168.4.1", ""},
	{"SLCAN", "a WiCAN as it comes from the factory", "slcan://", "192.168.80.1", ""},
	{"Panda", "a CANserver, or another that sends Panda packets", "panda://", "192.168.4.1", ""},
	{"socketcand", "can0 of a Linux computer; add /can1 for another", "socketcand://", "192.168.1.20", "/can0"},
}

func (sw *switcher) chooseNetwork() {
	choice := &menu{dialogs: sw.dialogs, title: "Which kind of network adapter?"}
	for _, kind := range networkKinds {
		question := "Its address, such as " + kind.example + ", with :PORT if that is not the usual one."
		ask := newPrompt(kind.name+" adapter", question)
		ask.back = binding{keys: "esc", label: "esc", hint: "back", do: only(func() { sw.dialogs.open(choice) })}
		ask.submit = func(address string) {
			address = strings.TrimPrefix(address, kind.scheme)
			if !strings.Contains(address, "/") {
				address += kind.suffix
			}
			sw.connect(kind.scheme+address, ask)
		}
		choice.items = append(choice.items, item{kind.name, kind.description, func() { sw.dialogs.open(ask) }})
	}
	sw.dialogs.open(choice)
}
