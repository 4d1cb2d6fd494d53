package vehicle

import (
	"encoding/binary"
	"iter"
	"math/bits"
	"slices"
	"strings"
	"sync"
	"time"

	"hvdiag/can/dbc"
	"hvdiag/diag/internal/catalogue"
	"hvdiag/diag/internal/reading"
	"hvdiag/internal/vocab"
)

// logSetBit is set in a log frame that raises its alert, and clear in one that ends it.
const logSetBit = 15

// Alert is one that a vehicle can raise.
type Alert struct {
	Name string
	// Ranked is what the profile's own ranks say of it, if anything. Line is where.
	Ranked *catalogue.Entry
	Line   int
}

// Raised is an alert that has been raised, with what is known of it.
type Raised struct {
	*Alert
	// Entry is what it means, or nil. Part is where its controller sits, if that is known.
	Entry *catalogue.Entry
	Part  vocab.Part
	// Log is the latest frame that told of its raising, and Logged counts those.
	Log    [8]byte
	Logged int

	until  time.Duration // -1 once it is cleared
	family *family
	number int
}

// family is the numbered alerts of one controller. Most are never raised, so each is named when it first is.
type family struct {
	prefix string
	part   vocab.Part

	lock   sync.Mutex
	alerts map[int]*Alert
}

// matrix is a message with a bit for each alert of a family.
type matrix struct {
	*family
	// pageBits is the length of the page number at the frame's start, and first the alert after it on page 0.
	pageBits, first int
}

// alertLog is a message that tells of one alert as it is raised or cleared.
type alertLog struct {
	*family
	numberBits int
	raises     bool
}

// Meaning returns what an alert means on the firmware that the profile takes for granted, or nil.
func (m *Model) Meaning(a *Alert) *catalogue.Entry {
	if a.Ranked != nil {
		return a.Ranked
	}
	return m.Codes.Find(a.Name)
}

// numbered returns a family's alert. It is named by a DBC file, else by the catalogue, else by its number.
func (m *Model) numbered(f *family, number int) *Alert {
	f.lock.Lock()
	defer f.lock.Unlock()
	if f.alerts[number] != nil {
		return f.alerts[number]
	}
	alert := &Alert{Name: catalogue.Numbered(f.prefix, number)}
	key := catalogue.KeyOf(alert.Name)
	if i := slices.IndexFunc(m.Alerts, func(a *Alert) bool { return catalogue.KeyOf(a.Name) == key }); i >= 0 {
		alert = m.Alerts[i]
	} else if e := m.Codes.Find(alert.Name); e != nil && len(strings.SplitN(e.Code, "_", 3)) == 3 {
		alert.Name += "_" + strings.SplitN(e.Code, "_", 3)[2]
	}
	f.alerts[number] = alert
	return alert
}

// Raised yields the alerts that stand at that time, by name.
func (d *Decoder) Raised(now time.Duration) iter.Seq[*Raised] {
	return func(yield func(*Raised) bool) {
		for i := range d.raised {
			if now <= d.raised[i].until && !yield(&d.raised[i]) {
				return
			}
		}
	}
}

// AlertsHeard names the controllers, such as BMS, whose every page of alerts has been read.
func (d *Decoder) AlertsHeard() (controllers []string) {
	for _, m := range d.messages {
		if m.matrix == nil || !d.inUse[m.index] {
			continue
		}
		frames := 1 // of a paged one, more than it has pages
		if i := slices.IndexFunc(m.Signals, func(s *dbc.Signal) bool { return s.Multiplexer }); i >= 0 {
			frames = int(max(d.slots[m.first+i].highest, 0)) + 2
		}
		if controller, _, _ := strings.Cut(m.matrix.prefix, "_"); d.arrivals[m.index].count >= frames {
			controllers = appendNew(controllers, controller)
		}
	}
	return controllers
}

// record returns an alert's record, and makes one if it was never raised.
func (d *Decoder) record(a *Alert) *Raised {
	i, found := slices.BinarySearchFunc(d.raised, a.Name, func(r Raised, name string) int {
		return strings.Compare(r.Name, name)
	})
	if !found {
		d.raised = slices.Insert(d.raised, i, Raised{Alert: a, Entry: d.Meaning(a), until: -1})
	}
	return &d.raised[i]
}

func (d *Decoder) numberedRecord(f *family, number int) *Raised {
	r := d.record(d.numbered(f, number))
	if r.family == nil && r.Ranked == nil && d.later.when != nil && isTrue(d.later.when.eval(d)) {
		if e := d.LaterCodes.Find(r.Name); e != nil {
			r.Entry = e
		}
	}
	r.family, r.number, r.Part = f, number, f.part
	return r
}

// hold has an alert stand until a time. -1 clears it.
func (d *Decoder) hold(r *Raised, until time.Duration) {
	if (until >= 0) != (d.set.Now <= r.until) {
		d.AlertsChanged = true
	}
	r.until = until
}

func (d *Decoder) setAlert(a *Alert, raised bool, until time.Duration) {
	if raised {
		d.hold(d.record(a), until)
	} else if i := slices.IndexFunc(d.raised, func(r Raised) bool { return r.Alert == a }); i >= 0 {
		d.hold(&d.raised[i], -1)
	}
}

func (d *Decoder) judgeFlag(f *flag) {
	met := d.met(&f.condition)
	if newest := d.newest(f.when.slots); newest != nil {
		d.setAlert(f.alert, met, newest.expires)
	}
}

// takeMatrix raises the alert of each set bit, whether or not a DBC file names it, and clears the page's others.
func (d *Decoder) takeMatrix(m *matrix, data []byte, until time.Duration) {
	var whole [8]byte
	perPage := 8*copy(whole[:], data) - m.pageBits
	frame := binary.LittleEndian.Uint64(whole[:])
	first, set := m.first+perPage*int(frame&(1<<m.pageBits-1)), frame>>m.pageBits
	for i := range d.raised {
		r := &d.raised[i]
		if bit := r.number - first; r.family == m.family && bit >= 0 && bit < perPage && set>>bit&1 == 0 {
			d.hold(r, -1)
		}
	}
	for ; set != 0; set &= set - 1 {
		d.hold(d.numberedRecord(m.family, first+bits.TrailingZeros64(set)), until)
	}
}

// takeLog keeps the values that come with an alert. One that it raises stands until a matrix or the log clears it.
func (d *Decoder) takeLog(l *alertLog, data []byte) {
	var whole [8]byte
	copy(whole[:], data)
	head := binary.LittleEndian.Uint16(whole[:])
	number, set := int(head&(1<<l.numberBits-1)), head>>logSetBit == 1
	if number == 0 {
		return
	}
	r := d.numberedRecord(l.family, number)
	if set {
		r.Log, r.Logged, d.AlertsChanged = whole, r.Logged+1, true
	}
	switch {
	case !l.raises:
	case !set:
		d.hold(r, -1)
	case d.set.Now > r.until:
		d.hold(r, reading.Forever)
	}
}
