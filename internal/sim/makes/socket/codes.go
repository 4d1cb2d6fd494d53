package socket

import (
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"

	"hvdiag/internal/sim/control"
	"hvdiag/internal/sim/ecu"
	"hvdiag/internal/sim/world"
)

// code is a trouble code's three bytes. A list of two-byte codes leaves out the last.
type code [3]byte

// numbers are the codes that a make gives to what its controller can find.
type numbers struct{ loop, leak, positiveWeld, negativeWeld, precharge code }

// standard has those of SAE J2012: P0A0A, P0AA6, P0AA1, P0AA4 and P0C78.
var standard = numbers{code{0x0A, 0x0A}, code{0x0A, 0xA6}, code{0x0A, 0xA1}, code{0x0A, 0xA4}, code{0x0C, 0x78}}

// memory is an ECU's trouble codes. One that has failed stays stored until it is cleared.
type memory struct {
	*car
	// failing lists those whose test fails now, and is nil in an ECU that tests nothing.
	failing func() []code
	stored  []code
	// given is the scenario's stored code when that was last looked at.
	given string
	// secondary is set in an ECU that is not the battery's.
	secondary bool
}

// noCodes returns a memory that stays empty.
func (c *car) noCodes() *memory { return &memory{car: c, secondary: true} }

// batteryCodes returns the memory of the ECU that works the contactors.
func (c *car) batteryCodes(n numbers) *memory {
	m := &memory{car: c, failing: func() []code { return c.failing(n) }}
	c.Tasks = append(c.Tasks, m.step)
	return m
}

func (c *car) failing(n numbers) (codes []code) {
	watch := &c.Control.Watch
	for _, test := range [...]struct {
		fails bool
		code  code
	}{
		{c.Control.Interlock.Faulty(), n.loop},
		{c.Control.Isolation.Low(), n.leak},
		{watch.PositiveWeld, n.positiveWeld},
		{watch.NegativeWeld, n.negativeWeld},
		{watch.Latch == control.PrechargeCause, n.precharge},
	} {
		if test.fails {
			codes = append(codes, test.code)
		}
	}
	return codes
}

func (m *memory) step() {
	found := m.failing()
	if name := m.World.StoredCode; name != m.given && !m.secondary {
		if c, err := parseCode(name); err == nil {
			found = append(found, c)
		}
		m.given = name
	}
	for _, c := range found {
		if !slices.Contains(m.stored, c) {
			m.stored = append(m.stored, c)
		}
	}
}

// list gives each code's bytes, and after them its status unless both are 0.
func (m *memory) list(size int, active, stored byte) (list []byte) {
	for _, c := range m.stored {
		list = append(list, c[:size]...)
		if slices.Contains(m.failing(), c) && active != 0 {
			list = append(list, active)
		} else if stored != 0 {
			list = append(list, stored)
		}
	}
	return list
}

// clear answers a request to clear. The battery's ECU then lets the contactors close again.
func (m *memory) clear(s *ecu.Server, yes []byte) []byte {
	return s.Obey(yes, func() []byte {
		if m.stored = nil; !m.secondary {
			m.Control.Watch.Clear()
			m.Control.Isolation.Clear()
		}
		return yes
	})
}

// The services that list and clear codes.
const (
	obdStored, obdClear, obdPending = 0x03, 0x04, 0x07
	clearCodes, kwpList, udsList    = 0x14, 0x18, 0x19
)

// serveUDS lists by status mask. The ECU has only some of the status bits, and refuses the masks given.
func (m *memory) serveUDS(s *ecu.Server, bits byte, refused ...byte) {
	const byStatus, active, stored = 0x02, 0x2F, 0x28
	s.Services[udsList] = ecu.Service{Least: 3, Most: 3, Handle: func(request []byte) []byte {
		switch mask := request[2]; {
		case request[1] != byStatus:
			return ecu.Refuse(udsList, ecu.UnknownSubFunction)
		case slices.Contains(refused, mask):
			return ecu.Refuse(udsList, ecu.OutOfRange)
		}
		reply := ecu.Accept(request, 2, bits)
		for record := range slices.Chunk(m.list(3, active&bits, stored&bits), 4) {
			if record[3]&request[2] != 0 {
				reply = append(reply, record...)
			}
		}
		return reply
	}}
	s.Services[clearCodes] = ecu.Service{Least: 4, Most: 4, Handle: func(request []byte) []byte {
		return m.clear(s, ecu.Accept(request, 1))
	}}
}

// serveKWP lists as a Kona's powertrain does, which refuses UDS's request with 12.
func (m *memory) serveKWP(s *ecu.Server) {
	const active, stored = 0xE0, 0x20
	s.Services[kwpList] = ecu.Service{Least: 4, Most: 4, Handle: func(request []byte) []byte {
		return append(ecu.Accept(request, 1, byte(len(m.stored))), m.list(2, active, stored)...)
	}}
	s.Services[udsList] = ecu.Service{Least: 2, Most: 3, Handle: func([]byte) []byte {
		return ecu.Refuse(udsList, ecu.UnknownSubFunction)
	}}
	s.Services[clearCodes] = ecu.Service{Least: 3, Most: 3, Handle: func(request []byte) []byte {
		return m.clear(s, ecu.Accept(request, 3))
	}}
}

// serveOBD lists with no status, and has nothing pending.
func (m *memory) serveOBD(s *ecu.Server) {
	s.Services[obdStored] = ecu.Service{Least: 1, Most: 1, Handle: func(request []byte) []byte {
		return append(ecu.Accept(request, 1, byte(len(m.stored))), m.list(2, 0, 0)...)
	}}
	s.Services[obdPending] = ecu.Service{Least: 1, Most: 1, Handle: func(request []byte) []byte {
		return ecu.Accept(request, 1, 0)
	}}
	s.Services[obdClear] = ecu.Service{Least: 1, Most: 1, Handle: func(request []byte) []byte {
		return m.clear(s, ecu.Accept(request, 1))
	}}
}

// parseCode reads a code such as P0AA6, or a maker's own number such as 21F0DF.
func parseCode(name string) (c code, err error) {
	digits := name
	if len(name) == 5 {
		letter, digit := strings.IndexByte("PCBU", name[0]), strings.IndexByte("0123", name[1])
		if letter >= 0 && digit >= 0 {
			digits = fmt.Sprintf("%X%s00", letter<<2|digit, name[2:])
		}
	}
	raw, err := hex.DecodeString(digits)
	if err != nil || len(raw) != len(c) {
		return c, fmt.Errorf("stored_code is %q: give none, a code such as P0AA6, or six hex digits", name)
	}
	return code(raw), nil
}

// check refuses a setting that a make with room for so many bricks cannot show.
func check(key string, s *world.Settings, bricks int) error {
	switch {
	case key == "stored_code" && s.StoredCode != "none":
		_, err := parseCode(s.StoredCode)
		return err
	case key == "bricks" && s.Bricks > bricks:
		return fmt.Errorf("this car's replies have room for %d bricks: give no more", bricks)
	case key == "hvil_nodes" && s.Nodes == 0:
		return errors.New("0 nodes is HVIL over CAN: that needs a Tesla with firmware 2022 or later")
	}
	return nil
}

// only makes it the memory of another ECU, which sees some of the same faults and has no code of the scenario's.
func (m *memory) only(codes ...code) *memory {
	all := m.failing
	m.failing = func() []code {
		return slices.DeleteFunc(all(), func(c code) bool { return !slices.Contains(codes, c) })
	}
	m.secondary = true
	return m
}
