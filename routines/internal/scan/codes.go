package scan

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"hvdiag/can/uds"
)

// The services that list codes. An ECU that has one of the first three has the same codes in OBD's lists.
const (
	oldKWP = 0x13
	kwp    = 0x18
	udsDTC = 0x19

	unknownService = 0x11
)

// List is one ECU's answer when asked for its trouble codes.
type List struct {
	// ECU is its name in the profile, or else the id that it replies on.
	ECU string
	Address
	// Request is the one that it took, and Reply the list. Both are nil if it refused or was silent.
	Request, Reply []byte
}

// Codes asks each ECU of the profile for its trouble codes, by its own address.
func (s *Scanner) Codes(ctx context.Context) (lists []List, err error) {
	for _, t := range Targets(s.profile, s.busNumber) {
		targets := []Target{t}
		if t.Vary != 0 {
			if targets, err = s.members(ctx, t); err != nil {
				return nil, err
			}
		}
		for _, t := range targets {
			if len(t.codes) == 0 || s.dead[t.Address] && !s.alive[t.Address] {
				continue
			}
			s.say("Reading the trouble codes: " + t.Name)
			list, err := s.list(ctx, t)
			if err != nil {
				return nil, err
			}
			lists = append(lists, list)
		}
	}
	return lists, nil
}

// list tries an ECU's requests in turn, and skips a service that it has ignored or does not have.
func (s *Scanner) list(ctx context.Context, t Target) (List, error) {
	list, lacks := List{ECU: t.Name, Address: t.Address}, map[byte]bool{}
	for _, request := range t.codes {
		if lacks[request[0]] {
			continue
		}
		answers, err := s.ask(ctx, t.Address, request)
		if err != nil {
			return list, err
		}
		if len(answers) > 0 && positive(answers[0]) {
			list.Request, list.Reply = request, answers[0].Reply
			break
		}
		lacks[request[0]] = len(answers) == 0 || lacksService(answers[0].Err)
	}
	return list, nil
}

func lacksService(err error) bool {
	refusal, refused := errors.AsType[*uds.Refusal](err)
	return refused && refusal.Code == unknownService || errors.Is(err, uds.ErrPending)
}

// members finds the ECUs behind a functional address by asking them all for their codes, which is how OBD's lists are
// read. An ECU may give its whole list only when it is asked alone, so each is returned with the other requests.
func (s *Scanner) members(ctx context.Context, group Target) (members []Target, err error) {
	var toAll, alone [][]byte
	for _, request := range group.codes {
		sameService := func(earlier []byte) bool { return earlier[0] == request[0] }
		if !slices.ContainsFunc(toAll, sameService) {
			toAll = append(toAll, request)
		}
		if slices.Contains([]byte{udsDTC, kwp, oldKWP}, request[0]) {
			alone = append(alone, request)
		}
	}
	if len(toAll) == 0 {
		return nil, nil
	}
	s.say(fmt.Sprintf("Asking every ECU on %X for its trouble codes", group.Send))
	for _, request := range append([][]byte{supported}, toAll...) {
		answers, err := s.ask(ctx, group.Address, request)
		if err != nil {
			return nil, err
		}
		for _, a := range answers {
			if !slices.ContainsFunc(members, func(t Target) bool { return t.Config == a.Link }) {
				name := fmt.Sprintf("%03X", a.Link.Receive)
				members = append(members, Target{Name: name, Address: Address{Config: a.Link}, codes: alone})
			}
		}
	}
	return members, nil
}

// Clear returns the request that clears the list, in the protocol in which it was read, or nil if there is none.
func (l List) Clear() []byte {
	switch {
	case l.Reply == nil:
		return nil
	case l.Request[0] == udsDTC:
		return []byte{0x14, 0xFF, 0xFF, 0xFF}
	case l.Request[0] == kwp, l.Request[0] == oldKWP:
		return []byte{0x14, 0xFF, 0x00}
	}
	return []byte{0x04}
}

// Snapshots returns the requests for what the ECU noted as each code was set. Only UDS has one.
func (l List) Snapshots() (requests [][]byte) {
	const head, size, snapshot, all, failed = 3, 4, 0x04, 0xFF, 0xAF
	if len(l.Reply) < head || l.Request[0] != udsDTC {
		return nil
	}
	for code := range slices.Chunk(l.Reply[head:], size) {
		if len(code) == size && code[3]&failed != 0 && len(requests) < maxSnapshots {
			requests = append(requests, []byte{udsDTC, snapshot, code[0], code[1], code[2], all})
		}
	}
	return requests
}

// maxSnapshots bounds the time that one ECU can take. Ours.
const maxSnapshots = 32

// Read returns the positive reply of one ECU to a read, or nil.
func (s *Scanner) Read(ctx context.Context, to Address, request []byte) ([]byte, error) {
	answers, err := s.ask(ctx, to, request)
	if len(answers) == 0 {
		return nil, err
	}
	return answers[0].Reply, err
}
