package socket

import (
	"hvdiag/can/isotp"
	"hvdiag/internal/sim/control"
	"hvdiag/internal/sim/world"
)

// serveLeaf answers service 21, and nothing that is sent to all. Its codes have no bit for "failing now".
func serveLeaf(c *car) {
	battery := c.add(world.BMS, 0x79B, 0x7BB, 0)
	serveByNumber(battery, localData, map[byte]func() reply{
		0x01: func() reply {
			charging := -c.current() * 1024
			return sized(53).put(2, 4, charging).put(8, 4, charging).put(20, 2, c.pack()/0.01).
				put(22, 2, c.supply()/0.001).put(24, 2, 900).put(33, 3, c.Circuit.Pack.ShownSOC()/0.0001)
		},
		0x02: func() reply {
			r := sized(198)
			for i := range 96 {
				r.put(2+2*i, 2, c.brick(i)/0.001)
			}
			return r
		},
		0x61: func() reply { return sized(29).put(4, 2, control.StateOfHealth/0.01) },
	})
	c.batteryCodes(standard).serveUDS(battery, 0x4E)

	controller := c.add(world.Gateway, 0x797, 0x79A, 0)
	serveByNumber(controller, localData, map[byte]func() reply{
		0x81: func() reply { return append(reply{0, 0}, c.World.VIN+"\x00\x00"...) },
	})
	serveData(controller, map[uint16]func() reply{
		0x121A: number(2, 0.1, func() float64 { return c.Circuit.Load.Speed }),
	})
	c.noCodes().serveUDS(controller, 0x4E)
}

// serveI3 has BMW's extended addressing, and BMW's own numbers for its codes.
func serveI3(c *car) {
	const address, tester = 0x07, 0xF1
	battery := c.ECUs.AddLink(world.BMS, isotp.Config{
		Send: 0x600 + address, Receive: 0x600 + tester, Pad: 0xFF,
		Prefix: isotp.Prefix{Used: true, Send: tester, Receive: address},
	})
	serveData(battery, map[uint16]func() reply{
		0xF190: func() reply { return append(sized(3), c.World.VIN...) },
		0xDD60: number(1, 1, func() float64 { return world.Choose(c.Control.Watch.Welded(), 2, flag(c.closed())) }),
		0xDD64: number(1, 1, func() float64 { return flag(!c.Control.Interlock.Broken()) }),
		0xDD66: number(2, 0.01, unsigned(c.link)),
		0xDD68: number(2, 0.01, c.pack),
		0xDD69: number(4, -0.01, c.current),
		0xDD6A: func() reply {
			kilohms := min(c.Control.Isolation.Report(), 5e6) / 1000
			return sized(12).put(3, 2, kilohms).put(5, 2, kilohms).put(9, 1, 1).put(10, 1, 1)
		},
		0xDD72: number(1, 1, func() float64 { return 2 * flag(c.Control.BlockedBy() != control.NoCause) }),
		0xDD76: number(1, 0.1, c.supply),
		0xDD7B: number(1, 1, func() float64 { return control.StateOfHealth }),
		0xDDBC: func() reply { return sized(9).put(3, 2, c.Circuit.Pack.ShownSOC()/0.1) },
		0xDDBD: number(1, 1, func() float64 { return flag(c.World.Stack == "ok") }),
		0xDDBF: func() reply { return sized(7).put(3, 2, c.lowest()/0.001).put(5, 2, c.highest()/0.001) },
		0xDDC0: func() reply { return sized(9).put(3, 2, c.coldest()/0.01).put(5, 2, c.warmest()/0.01) },
	})
	own := func(low byte) code { return code{0x21, 0xF0, low} }
	c.batteryCodes(numbers{own(0xDF), own(0xE3), own(0xD4), own(0xD2), own(0xE9)}).serveUDS(battery, 0xFF)
}

// serveMEB has ids of 29 bits, VW's own numbers for its codes, and a read for each cell.
func serveMEB(c *car) {
	extreme := func(volts, number func() float64) func() reply {
		return func() reply { return sized(7).put(3, 2, volts()*4096).put(5, 2, number()) }
	}
	modes := map[string]float64{"drive": 1, "charge": 4}
	data := map[uint16]func() reply{
		0x028C: number(1, 0.4, c.Circuit.Pack.ShownSOC),
		0x1E0E: func() reply { return sized(7).put(3, 2, c.warmest()*64) },
		0x1E0F: func() reply { return sized(7).put(3, 2, c.coldest()*64) },
		0x1E33: extreme(c.highest, c.highestNumber),
		0x1E34: extreme(c.lowest, c.lowestNumber),
		0x1E36: number(2, 0.03125, c.pack),
		0x1E38: number(2, 0.03125, c.link),
		0x1E3B: number(2, 0.25, c.pack),
		0x1E3E: number(4, -0.01, func() float64 { return c.current() - 1500 }),
		0x7448: number(1, 1, func() float64 { return modes[c.Control.Mode()] }),
	}
	for i := range c.World.Bricks {
		data[0x1E40+uint16(i)] = number(2, 0.001, func() float64 { return c.brick(i) - 1 })
	}
	battery := c.add(world.BMS, 0x17FC007B, 0x17FE007B, 0)
	serveData(battery, data)
	own := func(middle, low byte) code { return code{0, middle, low} }
	c.batteryCodes(numbers{own(0xA5, 0x5D), own(0xA5, 0x3F), own(0xA4, 0xFF), own(0xA5, 0x08), own(0xA5, 0x2F)}).
		serveUDS(battery, 0xFF)

	converter := c.add(world.PCS, 0x17FC00B9, 0x17FE00B9, 0)
	serveData(converter, map[uint16]func() reply{0x465D: number(2, 1.0/512, c.supply)})
	c.noCodes().serveUDS(converter, 0xFF)
	c.serveOBD(c.add(world.Gateway, 0x18DA01F1, 0x18DAF101, toAll29), nil)
}

// serveStandard is a make that no profile knows. It answers what SAE J1979 lays down, and no more.
func serveStandard(c *car) {
	controller := c.add(world.BMS, 0x7E0, 0x7E8, toAll11)
	c.serveOBD(controller, map[byte]func() reply{
		0x42: func() reply { return sized(4).put(2, 2, c.supply()/0.001) },
		0x5B: func() reply { return sized(3).put(2, 1, c.Circuit.Pack.ShownSOC()*2.55) },
		0x9A: func() reply { return sized(8).put(2, 1, 0x06).put(4, 2, c.pack()*64).put(6, 2, c.current()/0.1) },
	})
	c.batteryCodes(standard).serveOBD(controller)
}
