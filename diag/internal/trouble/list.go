package trouble

import (
	"slices"

	"hvdiag/diag/internal/vehicle"
)

// The services that list trouble codes.
const (
	obdStored    = 0x03
	obdPending   = 0x07
	obdPermanent = 0x0A
	oldKWP       = 0x13
	kwp          = 0x18
	uds          = 0x19

	// These are sub-functions of uds.
	byStatus     = 0x02
	allSupported = 0x0A
)

// form is the layout of one service's list.
type form struct {
	service byte
	// head is how many bytes come before the first code, and size how many each takes with its status.
	head, size int
	// status reads a code's last byte, given the last byte of the head. It is "" for a code that is no fault.
	status func(last, head byte) Status
}

var forms = [...]form{
	{uds, 3, 4, udsStatus},
	{kwp, 2, 3, kwpStatus},
	{oldKWP, 2, 2, alwaysStored},
	{obdPending, 2, 2, func(_, _ byte) Status { return Pending }},
	{obdStored, 2, 2, alwaysStored},
	{obdPermanent, 2, 2, alwaysStored},
}

func formOf(service byte) *form {
	for i := range forms {
		if forms[i].service == service {
			return &forms[i]
		}
	}
	return nil
}

// fits reports whether a reply holds whole codes and, where it gives a count, that many.
func (f *form) fits(reply []byte) bool {
	body := len(reply) - f.head
	return body >= 0 && body%f.size == 0 && (f.service == uds || int(reply[1]) == body/f.size)
}

func alwaysStored(_, _ byte) Status { return Stored }

// udsStatus follows ISO 14229-1. Its bits 4 and 6 only say that a test has not run.
func udsStatus(status, available byte) Status {
	const failing, failedThisCycle, pending, confirmed, failedSinceClear, lamp = 0x01, 0x02, 0x04, 0x08, 0x20, 0x80
	switch {
	case status&failing != 0, available&failing == 0 && status&failedThisCycle != 0: // a Leaf has no bit 0
		return Active
	case status&confirmed != 0:
		return Stored
	case status&(pending|failedThisCycle) != 0:
		return Pending
	case status&(failedSinceClear|lamp) != 0:
		return Stored
	}
	return ""
}

// kwpStatus follows Hyundai's use of the byte, in which bits 2 to 4 only tell of the test.
func kwpStatus(status, _ byte) Status {
	const pending, stored, present, presentThisCycle = 0x03, 0x20, 0x40, 0x80
	switch {
	case status&present != 0:
		return Active
	case status&(stored|presentThisCycle) != 0:
		return Stored
	case status&pending != 0:
		return Pending
	}
	return ""
}

// request is the start of a request for codes.
type request [4]byte

func (r request) service() byte { return r[0] }

// isRequest reports whether a whole message asks for codes. Off the standard ids it must have a mark
// that a broadcast is unlikely to have.
func isRequest(data []byte, to vehicle.Key) bool {
	switch {
	case len(data) == 0 || formOf(data[0]) == nil:
		return false
	case data[0] == uds:
		return len(data) == 3 && data[1] == byStatus || len(data) == 2 && data[1] == allSupported
	case data[0] == kwp:
		return len(data) == 4 && (isStandardRequest(to) || data[2] == 0xFF && data[3] == 0x00)
	}
	return len(data) == 1 && isStandardRequest(to)
}

// covers reports whether the reply to a request would have listed a code that is still there.
func (r request) covers(c *record) bool {
	switch {
	case r.service() != c.form.service: // the request was not recorded
		return true
	case r.service() == uds:
		return r[1] == allSupported || r[2]&c.raw[3] != 0
	case r.service() == kwp:
		return r == request{kwp, 0x00, 0xFF, 0x00} // all that are stored, in all groups
	}
	return true
}

// record is one code, as one service of one ECU last gave it.
type record struct {
	from   vehicle.Key
	form   *form
	raw    [4]byte
	status Status
	// gone is set once a later list is without it. listed is scratch for hearList.
	gone, listed bool
}

// number is the code's bytes without its status.
func (c *record) number() (number [3]byte) {
	copy(number[:], c.raw[:max(c.form.size-1, 2)])
	return number
}

func (l *Listener) hearList(reply []byte, f *form, from vehicle.Key) (changed bool) {
	for raw := range slices.Chunk(reply[f.head:], f.size) {
		c := record{from: from, form: f, status: f.status(raw[f.size-1], reply[f.head-1]), listed: true}
		if copy(c.raw[:], raw); c.status == "" || c.number() == [3]byte{} { // zeros pad a list
			continue
		}
		same := func(old record) bool { return old.from == from && old.form == f && old.number() == c.number() }
		if i := slices.IndexFunc(l.codes, same); i >= 0 {
			changed = changed || l.codes[i].raw != c.raw || l.codes[i].gone
			l.codes[i] = c
		} else if len(l.codes) < maxCodes {
			l.codes, changed = append(l.codes, c), true
		}
	}
	for i := range l.codes {
		c := &l.codes[i]
		if c.from == from && c.form == f && !c.listed && !c.gone && l.last.covers(c) {
			c.gone, changed = true, true
		}
		c.listed = false
	}
	return changed
}
