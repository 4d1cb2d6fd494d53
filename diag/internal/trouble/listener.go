// Package trouble overhears what a tester asks a car, on any bus and of any make: the VIN, the
// trouble codes, and how each ECU answered. It sends nothing.
package trouble

import (
	"bytes"
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/diag/internal/vehicle"
)

// These bound the memory. A car has under a hundred ECUs, and one of them a few hundred codes.
const (
	maxECUs  = 256
	maxCodes = 1024
)

const (
	refusal = 0x7F
	// stillWorking is the refusal that only asks for patience.
	stillWorking = 0x78
	// currentData is the service of the standard readings.
	currentData = 0x01
)

// replyWait is how long after a request its reply can come: twice P2* of ISO 14229-2.
const replyWait = 10 * time.Second

// vinReplies are how a reply with a VIN begins, the most trusted last: a used part can keep its donor's.
var vinReplies = [...]string{"\x62\xF1\x90", "\x61\x81", "\x49\x02\x01"}

// Listener follows the diagnostic traffic of one source. The zero value is ready.
type Listener struct {
	// Heard is set once an ECU has given a standard reply.
	Heard bool

	transfers vehicle.Transfers
	// asked lists where requests for codes went, and last is the latest of them while its reply can still come.
	asked  []target
	last   request
	lastAt time.Duration
	ecus   []ecu
	codes  []record
	// strays counts, for each id of 11 bits from lowestStandardID on, its frames that cannot be ISO-TP.
	strays [can.MaxStandardID + 1 - lowestStandardID]uint8

	vin     string
	vinRank int
	vinFrom vehicle.Key
}

// ecu is what has come from one id.
type ecu struct {
	key vehicle.Key
	// prefixed is set for extended addressing. listed is set once it has given a list, if only an empty one.
	prefixed, listed, refused bool
	// lost counts its replies that were cut, and malformed its lists of the wrong length.
	lost, malformed int
}

// VIN returns the vehicle's identification number, or "".
func (l *Listener) VIN() string { return l.vin }

// Clone returns a copy that goes its own way.
func (l *Listener) Clone() Listener {
	c := *l
	c.transfers, c.asked = l.transfers.Clone(), slices.Clone(l.asked)
	c.ecus, c.codes = slices.Clone(l.ecus), slices.Clone(l.codes)
	return c
}

// Take reads a frame whose id is Diagnostic. It reports whether Heard, the VIN or the codes changed.
func (l *Listener) Take(f *can.Frame, now time.Duration) (changed bool) {
	payload, from, prefixed := f.Payload(), target{key: vehicle.KeyOf(f)}, isPrefixed(f)
	if prefixed {
		from.address, payload = payload[0], payload[1:]
	}
	if now-l.lastAt > replyWait {
		l.last = request{}
	}
	if l.last == (request{}) && l.broadcasts(from.key, payload) {
		return false
	}
	head, whole := opening(payload)
	switch {
	case whole && isRequest(head, from.key):
		l.hearRequest(head, from, now)
		return false
	case !l.wants(head, from.key) && !l.transfers.Awaits(f):
		return false
	}
	reply, lost := l.transfers.Feed(f, prefixed, now)
	if lost == 0 && !l.wants(reply, from.key) {
		return false
	}
	e := l.ecu(from.key, prefixed)
	if e == nil {
		return false
	}
	if e.lost += lost; !l.wants(reply, from.key) {
		return false
	}
	before := l.Heard
	return l.hearReply(reply, e) || l.Heard != before
}

// broadcasts reports whether an id has shown itself to be one of the car's own messages. Where its first byte counts
// pages, one of those looks like a reply sooner or later.
func (l *Listener) broadcasts(key vehicle.Key, payload []byte) bool {
	const enough, lastKind = 3, 3 // one or two may be damage; the kinds of ISO-TP frame end with flow control
	if key < lowestStandardID || key > can.MaxStandardID {
		return false
	}
	strays := &l.strays[key-lowestStandardID]
	if *strays == enough {
		return true
	}
	if len(payload) > 0 && len(payload) <= 8 {
		kind, size := payload[0]>>4, int(payload[0])
		if kind > lastKind || kind == 0 && (size == 0 || size >= len(payload)) {
			*strays++
		}
	}
	return false
}

// opening returns the first bytes of the message that a frame begins, and whether they are all of it.
func opening(payload []byte) (head []byte, whole bool) {
	switch {
	case len(payload) < 2:
	case int(payload[0]) < min(len(payload), 8):
		return payload[1:][:payload[0]], true
	case payload[0]>>4 == 1:
		return payload[2:], false
	}
	return nil, false
}

// wants reports whether a message that begins so is of use. A broadcast can look like a short reply,
// so one that has no mark of its own must come from a standard id or follow its request.
func (l *Listener) wants(head []byte, from vehicle.Key) bool {
	if len(head) < 2 {
		return false
	}
	switch service := head[0] - vehicle.Positive; {
	case head[0] == refusal:
		expected := isStandardReply(from) || head[1] == l.last.service() || head[1] == uds
		return len(head) == 3 && formOf(head[1]) != nil && expected
	case service == uds:
		return head[1] == byStatus || head[1] == allSupported
	case formOf(service) != nil:
		return isStandardReply(from) || service == l.last.service()
	case service == currentData:
		return !l.Heard && isStandardReply(from)
	}
	return rankOfVIN(head) > 0
}

func rankOfVIN(reply []byte) int {
	return 1 + slices.IndexFunc(vinReplies[:], func(start string) bool { return bytes.HasPrefix(reply, []byte(start)) })
}

func (l *Listener) hearRequest(data []byte, to target, now time.Duration) {
	l.last, l.lastAt = request{}, now
	copy(l.last[:], data)
	if len(l.asked) < maxECUs && !slices.Contains(l.asked, to) {
		l.asked = append(l.asked, to)
	}
}

func (l *Listener) ecu(key vehicle.Key, prefixed bool) *ecu {
	if i := slices.IndexFunc(l.ecus, func(e ecu) bool { return e.key == key }); i >= 0 {
		l.ecus[i].prefixed = l.ecus[i].prefixed || prefixed
		return &l.ecus[i]
	}
	if len(l.ecus) == maxECUs {
		return nil
	}
	l.ecus = append(l.ecus, ecu{key: key, prefixed: prefixed})
	return &l.ecus[len(l.ecus)-1]
}

func (l *Listener) hearReply(reply []byte, from *ecu) (changed bool) {
	if rank := rankOfVIN(reply); rank > 0 {
		return l.hearVIN(reply, rank, from.key)
	}
	switch f := formOf(reply[0] - vehicle.Positive); {
	case reply[0] == refusal:
		from.refused = from.refused || reply[2] != stillWorking
	case f == nil: // a standard reading
	case !f.fits(reply):
		from.malformed++
		return false
	default:
		from.listed, changed = true, l.hearList(reply, f, from.key)
	}
	l.Heard = true
	return changed
}

func (l *Listener) hearVIN(reply []byte, rank int, from vehicle.Key) (changed bool) {
	text := reply[len(vinReplies[rank-1]):]
	vin := vehicle.VIN(text)
	if len(text) == vehicle.VINLength+2 && vin == nil { // two bytes of checksum may follow it
		vin = vehicle.VIN(text[:vehicle.VINLength])
	}
	if vin == nil || rank < l.vinRank || rank == l.vinRank && from != l.vinFrom {
		return false
	}
	if changed = l.vin != string(vin); changed {
		l.vin = string(vin)
	}
	l.Heard, l.vinRank, l.vinFrom = true, rank, from
	return changed
}

// Cut drops the replies that are under way, as frames were lost or the clock started again.
func (l *Listener) Cut() {
	for key := range l.transfers.Open() {
		if e := l.ecu(key, false); e != nil {
			e.lost++
		}
	}
	l.transfers.Cut()
}

// Dropped counts the replies that could not be read. It leaves out the cut ones that a model's own decoder counts.
func (l *Listener) Dropped(now time.Duration, model *vehicle.Model) (count int) {
	counted := func(key vehicle.Key) bool { return model != nil && model.Reads(key) }
	for _, e := range l.ecus {
		if count += e.malformed; !counted(e.key) {
			count += e.lost
		}
	}
	for key := range l.transfers.Overdue(now) {
		if !counted(key) {
			count++
		}
	}
	return count
}
