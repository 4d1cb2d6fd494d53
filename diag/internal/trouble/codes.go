package trouble

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"hvdiag/diag/internal/catalogue"
	"hvdiag/diag/internal/vehicle"
)

// Status says how a code stands.
type Status string

// An active code is failing now. A pending one has failed but is not confirmed, and a stored one has failed before.
const (
	Active  Status = "active"
	Pending Status = "pending"
	Stored  Status = "stored"
)

// Code is a trouble code that an ECU has listed.
type Code struct {
	// Name is such as P0AA6, or a maker's own number in hex. Raw is all its bytes in hex, its status too.
	Name, Raw string
	// ECU is its name in the profile, or else the id that it replies on.
	ECU    string
	Status Status
	// Gone is set if a later list was without it.
	Gone bool
	// Outside is set if it is not of the high-voltage system.
	Outside bool
	// Entry is what it means, or nil if that is not known.
	Entry *catalogue.Entry
}

// Answer is how an ECU met the requests for its codes.
type Answer string

// The answers, from the one that tells least.
const (
	Silent  Answer = "silent"
	Refused Answer = "refused"
	None    Answer = "none"
	Some    Answer = "codes"
)

// ECU is one that was asked for its codes, or gave them.
type ECU struct {
	Name   string
	Answer Answer
}

// Codes returns all that were listed, as a vehicle's model understands them. The high-voltage system's come first.
func (l *Listener) Codes(model *vehicle.Model) []Code {
	var codes []Code
	for i := range l.codes {
		if c := &l.codes[i]; !slices.ContainsFunc(l.codes, c.toldBetterBy) {
			codes = append(codes, l.understand(c, model))
		}
	}
	rank := func(c Code) int {
		if c.Outside {
			return 1
		}
		return 0
	}
	worstFirst := func(a, b Code) int { return cmp.Or(rank(a)-rank(b), cmp.Compare(a.Status, b.Status)) }
	slices.SortStableFunc(codes, worstFirst)
	return codes
}

// toldBetterBy reports whether the ECU gave the same code by a service that says more of it.
func (c *record) toldBetterBy(other record) bool {
	if other.from != c.from || [2]byte(other.raw[:]) != [2]byte(c.raw[:]) || other.form == c.form {
		return false
	}
	if other.gone != c.gone {
		return c.gone
	}
	return cmp.Or(other.form.size-c.form.size, int(c.form.service)-int(other.form.service)) > 0
}

func (l *Listener) understand(c *record, model *vehicle.Model) Code {
	listed := model.ECU(c.from)
	digits := fmt.Sprintf("%X", c.raw[:c.form.size])
	code := Code{Raw: digits, ECU: nameOf(c.from, model), Status: c.status, Gone: c.gone}
	if own := l.ownNumbers(c, model); own > 0 {
		code.Name = fmt.Sprintf("%X", c.raw[:min(own, c.form.size-1)])
		if listed != nil { // another ECU may use the same number for another thing
			code.Entry = model.Codes.Find(code.Name)
		}
		code.Outside = listed == nil && !model.Fallback
		return code
	}

	code.Name = fmt.Sprintf("%c%04X", "PCBU"[c.raw[0]>>6], int(c.raw[0]&0x3F)<<8|int(c.raw[1]))
	code.Entry = model.Codes.Find(code.Name)
	switch hybrid := "P0A00" <= code.Name && code.Name <= "P0EFF"; { // SAE J2012 keeps these for electric drives
	case listed != nil || hybrid:
	case model.Fallback: // nothing says which ECU is which, so a code counts if it may be of the high-voltage system
		makers := strings.HasPrefix(code.Name, "P1") || strings.HasPrefix(code.Name, "P3")
		code.Outside = !makers && (code.Entry == nil || !isStandardReply(c.from))
	default:
		code.Outside = true
	}
	return code
}

// ownNumbers returns how many bytes name a code that is a maker's own number, or 0 for a standard one.
func (l *Listener) ownNumbers(c *record, model *vehicle.Model) int {
	own := func(e vehicle.ECU) bool { return e.OwnNumbers > 0 }
	from := l.ecus[slices.IndexFunc(l.ecus, func(e ecu) bool { return e.key == c.from })]
	switch listed := model.ECU(c.from); {
	case c.form.service != uds && c.form.service != kwp:
		return 0
	case listed != nil:
		return listed.OwnNumbers
	case from.hasOwnNumbers(), slices.ContainsFunc(model.ECUs, own), model.Identity.HasOwnNumbers(l.vin):
		return 3
	}
	return 0
}

func nameOf(reply vehicle.Key, model *vehicle.Model) string {
	if e := model.ECU(reply); e != nil {
		return e.Name.Value
	}
	return fmt.Sprintf("%03X", reply.ID())
}

// ECUs says what each answered. Those that the model lists come first, in its order.
func (l *Listener) ECUs(model *vehicle.Model) []ECU {
	answers := map[vehicle.Key]Answer{}
	for _, to := range l.asked {
		if reply, ok := replyTo(to, model); ok {
			answers[reply] = Silent
		}
	}
	for _, e := range l.ecus {
		switch {
		case slices.ContainsFunc(l.codes, func(c record) bool { return c.from == e.key && !c.gone }):
			answers[e.key] = Some
		case e.listed:
			answers[e.key] = None
		case e.refused:
			answers[e.key] = Refused
		}
	}

	var keys []vehicle.Key
	for _, e := range model.ECUs {
		if !e.Functional() {
			keys = append(keys, vehicle.KeyOfID(e.Response))
		}
	}
	var ecus []ECU
	order := []Answer{Silent, Refused, None, Some}
	for _, key := range append(keys, slices.Sorted(maps.Keys(answers))...) {
		answer, name := answers[key], nameOf(key, model)
		switch i := slices.IndexFunc(ecus, func(e ECU) bool { return e.Name == name }); {
		case answer == "":
		case i < 0:
			ecus = append(ecus, ECU{name, answer})
		case slices.Index(order, answer) > slices.Index(order, ecus[i].Answer): // it has more than one address
			ecus[i].Answer = answer
		}
	}
	return ecus
}

// replyTo returns the id that should answer a request to one ECU, where that is known.
func replyTo(to target, model *vehicle.Model) (reply vehicle.Key, ok bool) {
	for _, e := range model.ECUs {
		if !e.Functional() && vehicle.KeyOfID(e.Request) == to.key && (e.Address == nil || *e.Address == to.address) {
			return vehicle.KeyOfID(e.Response), true
		}
	}
	return standardReply(to.key)
}
