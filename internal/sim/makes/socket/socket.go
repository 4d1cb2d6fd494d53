// Package socket has the simulated cars that are reached through an OBD socket, where nothing is broadcast and all
// must be asked for. Their replies follow the published layouts, and share nothing with hvdiag's profiles.
package socket

import (
	"math"

	"hvdiag/can/isotp"
	"hvdiag/internal/sim/ecu"
	"hvdiag/internal/sim/vehicle"
	"hvdiag/internal/sim/world"
)

// Makes are all of them.
var Makes = []*vehicle.Make{
	newMake("hyundai-egmp", "KMH", 192, serveEGMP),
	newMake("hyundai-kona", "KMH", 98, serveKona),
	newMake("nissan-leaf", "SJN", 96, serveLeaf),
	newMake("bmw-i3", "WBY", 96, serveI3),
	newMake("vw-meb", "WVG", 96, serveMEB),
	newMake("generic-obd", "", 96, serveStandard),
}

func newMake(profile, maker string, bricks int, serve func(*car)) *vehicle.Make {
	return &vehicle.Make{
		Profile: profile, Maker: maker, Has: []string{"precharge_ohm", "precharge_relay", "stored_code", "silent"},
		Defaults: func(s *world.Settings) {
			s.Design = world.Design{Resistor: true, PulseMonitor: true}
			s.Bricks, s.Inverters = bricks, 1
			s.Link, s.Precharge, s.Boost, s.Y = 1e-3, 40, 0, 0.6e-6 // τ = 40 ms, as in a Kona or a Leaf
		},
		Check: func(key string, s *world.Settings) error { return check(key, s, bricks) },
		Serve: func(v *vehicle.Vehicle) { serve(newCar(v)) },
	}
}

// car is a vehicle with the sensors that all these makes have.
type car struct {
	*vehicle.Vehicle
	pack, link, current, supply, coldest, warmest func() float64
	highest, highestNumber, lowest, lowestNumber  func() float64
}

func newCar(v *vehicle.Vehicle) *car {
	s := v.Sensors
	c := &car{
		Vehicle: v, pack: s.PackVoltage(), link: s.LinkVoltage(), current: s.PackCurrent(), supply: s.LVVoltage(),
		coldest: s.Thermometer(0), warmest: s.Thermometer(2),
	}
	c.highest, c.highestNumber = s.Extreme(1)
	c.lowest, c.lowestNumber = s.Extreme(-1)
	return c
}

// brick returns the voltage of one, counted from 0, or 0 where none is fitted.
func (c *car) brick(i int) float64 {
	if i >= c.World.Bricks {
		return 0
	}
	return c.Sensors.Brick(i)()
}

func (c *car) closed() bool { return c.Control.SetState() == "closed" }

// The functional ids of ISO 15765-4.
const (
	toAll11 = 0x7DF
	toAll29 = 0x18DB33F1
)

// add returns a new ECU with only the services that it is then given, beside reads by identifier.
func (c *car) add(node world.Node, request, response, functional uint32) *ecu.Server {
	link := isotp.Config{Send: response, Receive: request, Extended: request > 0x7FF, Pad: 0xAA}
	s := c.ECUs.AddLink(node, link)
	if functional != 0 {
		s.AlsoHear(link, functional)
	}
	return s
}

// The services of OBD and KWP that give data by a number of one byte.
const (
	currentData = 0x01
	vehicleData = 0x09
	localData   = 0x21
)

// serveByNumber adds such a service. Each function gives a reply from its service byte on, with the first two empty.
func serveByNumber(s *ecu.Server, service byte, data map[byte]func() reply) {
	s.Services[service] = ecu.Service{Least: 2, Most: 2, Handle: func(request []byte) []byte {
		if give := data[request[1]]; give != nil {
			return ecu.Accept(request, 2, give()[2:]...)
		}
		if service == localData {
			return ecu.Refuse(service, ecu.UnknownSubFunction)
		}
		return nil // OBD has no refusals
	}}
}

// serveData adds reads by identifier. Each function gives a reply from its service byte on, with the first three empty.
func serveData(s *ecu.Server, data map[uint16]func() reply) {
	for identifier, give := range data {
		s.Data[identifier] = &ecu.Datum{Live: func() []byte { return give()[3:] }}
	}
}

// serveOBD gives an ECU the VIN and the speed, with any further standard readings.
func (c *car) serveOBD(s *ecu.Server, readings map[byte]func() reply) {
	const supported, vin, speed = 0x00, 0x02, 0x0D
	all := map[byte]func() reply{
		supported: func() reply { return reply{0, 0, 0x00, 0x08, 0x00, 0x00} },
		speed:     func() reply { return sized(3).put(2, 1, c.Circuit.Load.Speed) },
	}
	for number, give := range readings {
		all[number] = give
	}
	serveByNumber(s, currentData, all)
	serveByNumber(s, vehicleData, map[byte]func() reply{
		vin: func() reply { return append(reply{0, 0, 1}, c.World.VIN...) },
	})
}

// reply is one that is being filled in. Its offsets count from the service byte, as those of the published tables do.
type reply []byte

func sized(length int) reply { return make(reply, length) }

// put writes a raw value, high byte first. One that is not available is all ones.
func (r reply) put(offset, size int, raw float64) reply {
	whole := int64(-1)
	if !math.IsNaN(raw) {
		whole = int64(math.Round(raw))
	}
	for i := size - 1; i >= 0; i-- {
		r[offset+i], whole = byte(whole), whole>>8
	}
	return r
}

// number is a reply by identifier that holds one value: what a sensor reads, in steps.
func number(size int, step float64, read func() float64) func() reply {
	return func() reply { return sized(3+size).put(3, size, read()/step) }
}

// unsigned keeps the noise of a sensor from going under 0.
func unsigned(read func() float64) func() float64 { return func() float64 { return max(read(), 0) } }

func flag(set bool) float64 { return world.Choose(set, 1.0, 0) }
