package fake

import (
	"fmt"
	"strings"

	"hvdiag/can"
)

// HomeMade imitates an ELM327 for one app: OK to anything, and a batch of frames for each poll.
type HomeMade struct {
	*Board
	line
	batch string
}

func (h *HomeMade) boot(b *Board) { *h = HomeMade{Board: b} }

func (h *HomeMade) input(b []byte) {
	switch command, done := h.add(b[0], '\r'); {
	case !done:
	case command == "ATMA", command == "STM":
		h.Print(h.batch + ">")
		h.Open, h.batch = true, ""
	case strings.HasPrefix(command, "AT"), strings.HasPrefix(command, "ST"):
		h.Print("OK>")
	default:
		h.transmit(can.Frame{})
	}
}

func (h *HomeMade) hear(f can.Frame) {
	h.batch += strings.ToLower(fmt.Sprintf("%s%X\n", f.AppendID(nil), f.Payload()))
}
