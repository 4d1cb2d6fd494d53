package socket

import (
	"hvdiag/internal/sim/control"
	"hvdiag/internal/sim/ecu"
	"hvdiag/internal/sim/world"
)

// Bytes 3 to 6 of the battery's status tell the two platforms apart.
const (
	konaVariant = 0xFFF7E7FF
	egmpVariant = 0xEFFBE7EF
)

const (
	cellStep      = 0.02 // V
	cellsPerReply = 32
	rpmPerKMH     = 60 // of the motor; about a Kona's
)

// serveEGMP is an Ioniq 5 or an EV6, whose relay bit is always 0.
func serveEGMP(c *car) {
	battery := c.hyundaiBattery(egmpVariant, 3e6, 0x0102, 0x0103, 0x0104, 0x010A, 0x010B, 0x010C)
	c.batteryCodes(standard).serveUDS(battery, 0xFF)
	for _, s := range c.hyundaiPowertrain() {
		c.noCodes().serveUDS(s, 0xFF)
	}
}

// serveKona mixes protocols as the real one does: UDS in the battery, which refuses a wide mask, and KWP in the rest.
func serveKona(c *car) {
	battery := c.hyundaiBattery(konaVariant, 1e6, 0x0102, 0x0103, 0x0104)
	serveByNumber(battery, vehicleData, map[byte]func() reply{
		0x02: func() reply { return append(reply{0, 0, 1}, "OSEV__ BMS \x00\x00\x00\x00\x00\x00"...) },
	})
	c.batteryCodes(standard).serveUDS(battery, 0xFF, 0xAF, 0xFF)
	powertrain := c.hyundaiPowertrain()
	// Which ECU holds which code is our own choice: this one has the loop's and the precharge's as well.
	c.batteryCodes(standard).only(standard.loop, standard.precharge).serveKWP(powertrain[0])
	for _, s := range powertrain[1:] {
		c.noCodes().serveKWP(s)
	}
}

// hyundaiPowertrain adds the vehicle controller, the motor controller and the charger.
func (c *car) hyundaiPowertrain() []*ecu.Server {
	controller := c.add(world.Gateway, 0x7E2, 0x7EA, toAll11)
	c.serveOBD(controller, nil)
	motor, charger := c.add(world.RearDrive, 0x7E3, 0x7EB, toAll11), c.add(world.PCS, 0x7E5, 0x7ED, toAll11)
	return []*ecu.Server{controller, motor, charger}
}

func (c *car) hyundaiBattery(variant, ceiling float64, cells ...uint16) *ecu.Server {
	data := map[uint16]func() reply{
		0x0101: func() reply { return c.hyundaiStatus(variant, ceiling) },
		0x0105: func() reply {
			r := sized(46).put(28, 2, control.StateOfHealth/0.1).put(34, 1, c.Circuit.Pack.ShownSOC()/0.5)
			if variant == konaVariant {
				r.put(37, 1, c.brick(96)/cellStep).put(38, 1, c.brick(97)/cellStep)
			}
			return r
		},
	}
	for page, identifier := range cells {
		data[identifier] = func() reply { return c.hyundaiCells(page * cellsPerReply) }
	}
	battery := c.add(world.BMS, 0x7E4, 0x7EC, toAll11)
	serveData(battery, data)
	return battery
}

func (c *car) hyundaiStatus(variant, ceiling float64) reply {
	return sized(62).put(3, 4, variant).
		put(7, 1, c.Circuit.Pack.ShownSOC()/0.5).
		put(12, 1, flag(variant == konaVariant && c.closed())).
		put(13, 2, c.current()/0.1).put(15, 2, c.pack()/0.1).
		put(17, 1, c.warmest()).put(18, 1, c.coldest()).
		put(26, 1, c.highest()/cellStep).put(27, 1, c.highestNumber()).
		put(28, 1, c.lowest()/cellStep).put(29, 1, c.lowestNumber()).
		put(32, 1, c.supply()/0.1).
		put(54, 2, max(c.link(), 0)).put(56, 2, c.Circuit.Load.Speed*rpmPerKMH).
		put(60, 2, min(c.Control.Isolation.Report(), ceiling)/1000)
}

// hyundaiCells flags the cells that are fitted. A real reply has junk in the place of the others.
func (c *car) hyundaiCells(first int) reply {
	r := sized(7 + cellsPerReply)
	for i := range min(cellsPerReply, c.World.Bricks-first) {
		r[3+i/8] |= 0x80 >> (i % 8)
		r.put(7+i, 1, c.brick(first+i)/cellStep)
	}
	return r
}
