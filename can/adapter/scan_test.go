package adapter

import (
	"bytes"
	"slices"
	"testing"
	"time"

	"hvdiag/can"
	"hvdiag/can/isotp"
	"hvdiag/can/uds"
	"hvdiag/internal/testkit/fake"
)

// socketECU is behind an OBD socket, and sends as fast as its flow control allows.
type socketECU struct {
	link       isotp.Config // as the tester sees it
	functional isotp.Config
	size       int           // of its replies
	delay      time.Duration // after "pending"; 0 to answer at once
}

// reply is what it says to a request, different from what any other ECU says.
func (e socketECU) reply(request []byte) []byte {
	reply := append([]byte{request[0] + 0x40}, request[1:]...)
	for len(reply) < e.size {
		reply = append(reply, byte(len(reply))^byte(e.link.Receive))
	}
	return reply
}

// serve runs ECUs on a bus where nothing is broadcast. Their frames take turns.
func (b bench) serve(ecus ...socketECU) {
	type state struct {
		own, all *isotp.Endpoint
		reply    []byte
		replyAt  time.Duration
	}
	states, start := make([]state, len(ecus)), time.Now()
	for i, e := range ecus {
		states[i] = state{own: isotp.NewEndpoint(e.link.Reverse()), all: isotp.NewEndpoint(e.functional.Reverse())}
	}
	for timer := time.NewTimer(0); b.t.Context().Err() == nil; {
		var in, out can.Frame
		select {
		case in = <-b.Bus:
		case <-timer.C:
		}
		in.Time = time.Since(start)
		wake := in.Time + 100*time.Millisecond
		for i, e := range ecus {
			s := &states[i]
			own, _ := s.own.Feed(&in)
			all, _ := s.all.Feed(&in)
			if request := slices.Concat(own, all); len(request) > 0 {
				if s.reply, s.replyAt = e.reply(request), in.Time+e.delay; e.delay > 0 {
					_ = s.own.Send([]byte{0x7F, request[0], 0x78})
				}
			}
			if s.reply != nil && in.Time >= s.replyAt {
				_, s.reply = s.own.Send(s.reply), nil
			}
			if ok, _ := s.own.Next(in.Time, &out); ok {
				b.Put(out)
			}
			if due, busy := s.own.Due(); busy {
				wake = min(wake, due)
			}
		}
		timer.Reset(wake - in.Time)
	}
}

// ask reads an identifier from each ECU in turn.
func (b bench) ask(bus *isotp.Bus, ecus ...socketECU) {
	b.t.Helper()
	for _, e := range ecus {
		request := []byte{0x22, 0x01, 0x01}
		reply, err := uds.NewClient(bus, e.link).Request(b.t.Context(), request)
		if err != nil || !bytes.Equal(reply, e.reply(request)) {
			b.t.Fatalf("%X said % X, %v, after %v", e.link.Receive, reply, err, b.Board().Sent)
		}
	}
}

func bmw(address byte) isotp.Config {
	prefix := isotp.Prefix{Used: true, Send: address, Receive: 0xF1}
	return isotp.Config{Send: 0x6F1, Receive: 0x600 + uint32(address), Prefix: prefix}
}

func standard(request, reply uint32) isotp.Config {
	return isotp.Config{Send: request, Receive: reply, Extended: request > can.MaxStandardID}
}

// One session goes from one kind of addressing to the next, as a scan of an unknown car does.
func TestContractCarriesEveryAddressing(t *testing.T) {
	contract(t, transmits, func(t *testing.T, b bench) {
		ecus := []socketECU{
			{link: standard(0x7E4, 0x7EC), size: 62},
			{link: standard(0x17FC007B, 0x17FE007B), size: 130},
			{link: bmw(0x07), size: 130},
			{link: standard(0x18DADBF1, 0x18DAF1DB), size: 7},
			{link: bmw(0x12), size: 6},
			{link: standard(0x79B, 0x7BB), size: 599}, // a Leaf's list of codes
		}
		c := b.connect(Options{IDs: []uint32{0x132}})
		go b.serve(ecus...)
		b.ask(isotp.NewBus(c, c), ecus...)
		if sent, status := b.Board().Sent, c.Status(); len(sent) != len(ecus)+4 || status.Lost != 0 {
			t.Errorf("want the requests and four flow controls, got %v; %+v", sent, status)
		}
	})
}

func TestContractCarriesFunctionalRequests(t *testing.T) {
	wide := isotp.OBD(false)
	wide.Send = 0x7DE // so that the first case's ECUs stay out of it
	wide.Vary, wide.Known = 0xFF, []isotp.Config{standard(0x79B, 0x7BB)}
	cases := []struct {
		group isotp.Group
		links []isotp.Config
	}{
		{isotp.OBD(false), []isotp.Config{standard(0x7E2, 0x7EA), standard(0x7E3, 0x7EB), standard(0x7E4, 0x7EC)}},
		{isotp.OBD(true), []isotp.Config{standard(0x18DADAF1, 0x18DAF1DA), standard(0x18DADBF1, 0x18DAF1DB)}},
		{wide, []isotp.Config{standard(0x725, 0x72D), standard(0x79B, 0x7BB)}},
		{isotp.Group{Config: bmw(0xDF), Vary: 0xFF}, []isotp.Config{bmw(0x07), bmw(0x12)}},
	}
	contract(t, transmits, func(t *testing.T, b bench) {
		var ecus []socketECU
		for _, each := range cases {
			for _, link := range each.links {
				ecus = append(ecus, socketECU{link: link, functional: each.group.Config, size: 20})
			}
		}
		c := b.connect(Options{})
		go b.serve(ecus...)
		bus, request := isotp.NewBus(c, c), []byte{0x09, 0x02}
		for _, each := range cases {
			answers, err := uds.RequestAll(t.Context(), bus, each.group, request, 700*time.Millisecond)
			for _, link := range each.links {
				e := socketECU{link: link, size: 20}
				whole := func(a uds.Answer) bool { return a.Link == e.link && bytes.Equal(a.Reply, e.reply(request)) }
				if err != nil || len(answers) != len(each.links) || !slices.ContainsFunc(answers, whole) {
					t.Fatalf("from %X: got %v, %v, after %v", e.link.Receive, answers, err, b.Board().Sent)
				}
			}
		}
		if sent := b.Board().Sent; len(sent) != len(cases)+len(ecus) {
			t.Errorf("want the requests and a flow control for each ECU, got %v", sent)
		}
	})
}

// By then an ELM327 is monitoring again, and must keep to the long ids.
func TestContractWaitsForAPendingReplyOnExtendedIDs(t *testing.T) {
	contract(t, transmits, func(_ *testing.T, b bench) {
		ecu := socketECU{link: standard(0x17FC007B, 0x17FE007B), size: 130, delay: 2 * time.Second}
		c := b.connect(Options{IDs: []uint32{0x132}})
		go b.serve(ecu)
		b.ask(isotp.NewBus(c, c), ecu)
	})
}

func TestELMNeedsFewCommands(t *testing.T) {
	t.Parallel()
	firmware := &fake.ELM{Baud: 38400}
	b := plug(t, "elm:%s", "serial", firmware)
	ecu, c := socketECU{link: standard(0x7E4, 0x7EC), size: 62}, b.connect(Options{IDs: []uint32{0x132}})
	go b.serve(ecu)
	bus, fewest := isotp.NewBus(c, c), 100
	for range 10 { // a busy computer may pause long enough for the chip to go back to monitoring
		b.With(func(*fake.Board) { firmware.Commands = 0 })
		b.ask(bus, ecu)
		b.With(func(*fake.Board) { fewest = min(fewest, firmware.Commands) })
	}
	if fewest != 1 {
		t.Errorf("another request to the same ECU takes %d commands", fewest)
	}
}

func TestELMThatSendsNoFlowControl(t *testing.T) {
	t.Parallel()
	b := plug(t, "elm://%s", "tcp", &fake.ELM{Baud: 38400, NeverFlows: true})
	ecu, c := socketECU{link: standard(0x7E4, 0x7EC), size: 130}, b.connect(Options{})
	go b.serve(ecu)
	b.ask(isotp.NewBus(c, c), ecu, ecu)
}
