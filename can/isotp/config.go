package isotp

import (
	"time"

	"hvdiag/can"
)

// Config is one side of a link.
type Config struct {
	Send, Receive uint32 // the CAN ids on which this side sends and receives
	Extended      bool   // they have 29 bits
	Bus           uint16 // where an adapter has several
	Pad           byte   // fills each frame to eight bytes
	Unpadded      bool   // send short frames instead

	// What this side asks of the other's long messages.
	BlockSize uint8         // frames between two flow controls; 0 is all at once
	Gap       time.Duration // STmin, the least time between two frames

	Prefix Prefix // for extended addressing
}

// Prefix is what the standard calls extended addressing, which BMW uses: every frame begins with
// its receiver's address. It has nothing to do with the length of the id.
type Prefix struct {
	Used          bool
	Send, Receive byte // the other side's address, and this side's
}

// Reverse returns the other side of the link.
func (c Config) Reverse() Config {
	c.Send, c.Receive = c.Receive, c.Send
	c.Prefix.Send, c.Prefix.Receive = c.Prefix.Receive, c.Prefix.Send
	return c
}

// room is how many bytes of a frame follow the prefix.
func (c Config) room() int {
	if c.Prefix.Used {
		return frameSize - 1
	}
	return frameSize
}

// payload returns what follows the prefix in a frame for this side, and nothing for any other.
func (c Config) payload(f *can.Frame) []byte {
	switch {
	case f.ID != c.Receive, f.Is(can.Extended) != c.Extended, f.Bus != c.Bus, f.Is(can.Remote | can.Error):
		return nil
	case !c.Prefix.Used:
		return f.Payload()
	case f.Len == 0 || f.Data[0] != c.Prefix.Receive:
		return nil
	}
	return f.Payload()[1:]
}

// Announce tells a writer that must know, as an ELM327 must, on which link the next message goes.
// It sends nothing. A Conn does so by itself; whoever drives an Endpoint calls it before each Send.
func Announce(w can.Writer, link Config) { announce(w, Group{Config: link}) }

func announce(w can.Writer, g Group) {
	if adapter, ok := w.(interface{ Expect(Group) }); ok {
		adapter.Expect(g)
	}
}
