package vehicle

import (
	"bytes"
	"slices"

	"hvdiag/can"
)

// maxResponses bounds the ids that may answer one functional request.
const maxResponses = 256

// ECU is a controller that answers diagnostic requests.
type ECU struct {
	ECUSpec
	// channel carries the replies of all the ECUs of that name, or is nil if none gives readings.
	channel *channel
}

// Functional reports whether it stands for every ECU that answers a request to all.
func (e *ECUSpec) Functional() bool { return e.LastResponse != 0 }

// ECU returns the one that replies with that key, or nil. A functional address is no ECU.
func (m *Model) ECU(reply Key) *ECU {
	for i := range m.ECUs {
		if e := &m.ECUs[i]; !e.Functional() && KeyOfID(e.Response) == reply {
			return e
		}
	}
	return nil
}

// Addresses reports whether one of its ECUs is asked, or replies, with that key.
func (m *Model) Addresses(key Key) bool {
	uses := func(e ECU) bool { return KeyOfID(e.Request) == key || KeyOfID(e.Response) == key }
	return slices.ContainsFunc(m.ECUs, uses)
}

// KeyOfID returns the key of a diagnostic id, which has 29 bits if it needs more than 11.
func KeyOfID(id uint32) Key { return keyOf(id, id > can.MaxStandardID) }

// ID returns the id without its flag.
func (k Key) ID() uint32 { return uint32(k &^ extendedKey) }

// The requests that a profile may name begin with one of these. All of them only read.
var (
	codeRequests = []Request{{0x19, 0x02}, {0x18}, {0x13}, {0x03}, {0x07}, {0x0A}}
	vinRequests  = []Request{{0x09, 0x02}, {0x22, 0xF1, 0x90}, {0x21, 0x81}}
	// readLengths has the length of a request for each service that gives readings.
	readLengths = map[byte]int{0x22: 3, 0x21: 2, 0x01: 2}
)

func (r Request) beginsWith(starts []Request) bool {
	return slices.ContainsFunc(starts, func(start Request) bool { return bytes.HasPrefix(r, start) })
}

func (c *compiler) addECUs() error {
	for _, spec := range c.spec.ECUs {
		name := spec.Name
		switch {
		case name.Value == "" || spec.Request == 0 || spec.Response == 0:
			return name.Errorf("an ECU needs a name, and the ids request and response")
		case max(spec.Request, spec.Response, spec.LastResponse) > can.MaxExtendedID:
			return name.Errorf("%s has an id of more than 29 bits", name.Value)
		case spec.Functional() && spec.LastResponse-spec.Response >= maxResponses:
			return name.Errorf("last_response must be one of the %d ids from response on", maxResponses)
		case slices.ContainsFunc(spec.Codes, func(r Request) bool { return !r.beginsWith(codeRequests) }):
			return name.Errorf("a request for trouble codes begins with 19 02, 18, 13, 03, 07 or 0A")
		case !slices.Contains([]int{0, 2, 3}, spec.OwnNumbers):
			return name.Errorf("own_numbers is how many bytes name a trouble code: use 2 or 3")
		case spec.VIN != nil && !spec.VIN.beginsWith(vinRequests):
			return name.Errorf("a request for the VIN is 09 02, 22 F1 90 or 21 81")
		}
		c.ECUs = append(c.ECUs, ECU{ECUSpec: spec})
	}
	return nil
}

// ecuChannel returns the channel on which the ECUs of that name reply.
func (c *compiler) ecuChannel(name Text) (*channel, error) {
	var shared *channel
	var names []string
	for i := range c.ECUs {
		e := &c.ECUs[i]
		if names = appendNew(names, e.Name.Value); e.Name.Value != name.Value {
			continue
		}
		if e.channel != nil {
			return e.channel, nil
		}
		if shared == nil {
			shared = c.newChannel()
			shared.replies, shared.prefixed = true, e.Address != nil
		}
		e.channel = shared
		for id := e.Response; id <= max(e.Response, e.LastResponse); id++ {
			if c.channel(KeyOfID(id)) != nil {
				return nil, e.Name.Errorf("%s replies on 0x%X, and so does another ECU", name.Value, id)
			}
			c.route(KeyOfID(id), shared)
		}
	}
	if shared == nil {
		return nil, name.Errorf("there is no ECU %q under ecus: %s", name.Value, suggest(name.Value, names))
	}
	return shared, nil
}
