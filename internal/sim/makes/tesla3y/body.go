package tesla3y

import (
	"strings"
	"time"

	"hvdiag/internal/sim/broadcast"
	"hvdiag/internal/sim/circuit"
	"hvdiag/internal/sim/world"
)

const (
	vinID        = 0x405
	vinFirstPage = 0x10
	vinPageSize  = 7
	vinPages     = 3
	vinPageGap   = 200 * time.Millisecond // our own figure
)

// vinMessage is the broadcast of a VIN: the page, then seven characters, with zeros before the first.
func vinMessage(vin string) *broadcast.Message {
	text, page := strings.Repeat("\x00", vinPages*vinPageSize-len(vin))+vin, 0
	write := func(data []byte) {
		data[0] = byte(vinFirstPage + page)
		copy(data[1:], text[page*vinPageSize:])
		page = (page + 1) % vinPages
	}
	return &broadcast.Message{ID: vinID, Length: 8, Sender: world.Gateway, Period: vinPageGap, Finish: write}
}

// driveRail is the body controller's supply to the drive units, which is on from the wish to drive
// until just after the car is parked.
type driveRail struct {
	w     *world.World
	load  *circuit.Load
	offAt time.Duration
}

const (
	railLinger = time.Second     // our own figure
	railFall   = 2 * time.Second // from then until the drive units are off, as on a real car
)

func (r *driveRail) driven() bool { return r.w.Want == "drive" || r.load.Speed > 0 }
func (r *driveRail) on() bool     { return r.w.Now < r.offAt }
func (r *driveRail) down() bool   { return r.offAt == 0 || r.w.Now >= r.offAt+railFall }

func (r *driveRail) step() {
	if r.driven() || r.w.DriveRail == "on" {
		r.offAt = r.w.Now + railLinger
	}
}

// powerMessage has the vehicle's power state at bit 5, on two pages in turn.
func (r *driveRail) powerMessage() *broadcast.Message {
	const id, accessory, drive = 0x221, 2, 3
	page := 0
	return bodyMessage(id, 50*time.Millisecond, func() int {
		page = 1 - page
		return world.Choose(r.on(), drive, accessory)<<5 | page
	})
}

// brakeMessage has the state of the whole car's parking brake.
func (r *driveRail) brakeMessage() *broadcast.Message {
	const id, released, parked = 0x2E8, 1, 2
	return bodyMessage(id, 100*time.Millisecond, func() int {
		return world.Choose(r.driven() || r.w.ParkingBrake == "released", released, parked)
	})
}

// bodyMessage has a first byte, a counter at bit 52, and last the sum of its bytes and those of its id.
func bodyMessage(id uint32, period time.Duration, first func() int) *broadcast.Message {
	var counter byte
	write := func(data []byte) {
		counter++
		data[0], data[6] = byte(first()), counter<<4
		data[7] = data[0] + data[6] + byte(id) + byte(id>>8)
	}
	return &broadcast.Message{ID: id, Length: 8, Sender: world.OtherNode, Period: period, Finish: write}
}
