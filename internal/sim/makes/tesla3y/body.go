package tesla3y

import (
	"strings"
	"time"

	"hvdiag/internal/sim/broadcast"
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
