package fake

import (
	"fmt"
	"strings"

	"hvdiag/can"
)

// CANable has the stock firmware, canable-fw or canable2-fw. It answers only V and ignores L. It
// takes M1, but opening sets the normal mode again, so it always acknowledges. It starts with a
// transmit as the last command, which version 2 repeats on an empty line.
type CANable struct {
	Version int // 0 is from before there was a V

	*Board
	line
	last string
}

func (c *CANable) boot(b *Board) {
	*c = CANable{Version: c.Version, Board: b, last: "t7DF20100"}
	b.Open, b.Active = true, true // as the program before left it
}

func (c *CANable) input(b []byte) {
	command, done := c.add(b[0], '\r')
	if !done {
		return
	}
	if command == "" && c.Version == 2 {
		command = c.last
	}
	c.last = command
	switch f, isFrame := slcanFrame(command); {
	case command == "V" && c.Version > 0:
		c.Print("b158aa7 github.com/normaldotcom/" + []string{1: "canable-fw", 2: "canable2"}[c.Version] + ".git\r")
	case command == "C":
		c.Open, c.Active = false, false
	case isFrame && c.Active:
		c.transmit(f)
	case c.Open:
	case len(command) == 2 && command[0] == 'S':
		c.Bitrate = slcanRate(command[1], 750)
	case command == "O":
		c.Open, c.Active = true, true
	}
}

func (c *CANable) hear(f can.Frame) {
	text := slcanText(f)
	if f.Is(can.Remote) && c.Version == 2 {
		text += strings.Repeat("EE", int(f.Len))
	}
	c.Print(text + "\r")
}

// WeAct is a USB2CANFD with its maker's firmware. It refuses L, and keeps M1 until it gets M0: here
// the program before left it so. Until A1 it sends a frame only once, and here that loses arbitration.
type WeAct struct {
	*Board
	line
	silent, retries bool
}

func (w *WeAct) boot(b *Board) { *w = WeAct{Board: b, silent: true} }

func (w *WeAct) input(b []byte) {
	command, done := w.add(b[0], '\r')
	if !done {
		return
	}
	reply := "\r"
	switch f, isFrame := slcanFrame(command); {
	case command == "V":
		reply = "WeAct Studio V1.0.0.3_bb264e71\r"
	case command == "C":
		w.Open, w.Active = false, false
	case command == "O":
		w.Open, w.Active = true, !w.silent
	case isFrame && w.Active && w.retries:
		w.transmit(f)
	case isFrame && w.Open:
		reply = "" // it confirms only a frame that has gone
	case w.Open:
		reply = "\a"
	case len(command) == 2 && command[0] == 'S':
		w.Bitrate = slcanRate(command[1], 800)
	case command == "M0", command == "M1":
		w.silent = command == "M1"
	case command == "A0", command == "A1":
		w.retries = command == "A1"
	default:
		reply = "\a"
	}
	w.Print(reply)
}

func (w *WeAct) hear(f can.Frame) { w.Print(slcanText(f) + "\r") }

// CANable25 has Elmue's CANable 2.5 firmware. It refuses L, never answers C, which resets its
// modes, and reports errors only after ME.
type CANable25 struct {
	*Board
	line
	silent, reports bool
}

func (c *CANable25) boot(b *Board) { *c = CANable25{Board: b} }

// Report tells the host of an error, by the state of the bus and the firmware's own flags.
func (c *CANable25) Report(bus, flags byte) {
	if c.reports && c.Open {
		c.Print(fmt.Sprintf("E%02X%02X0000\r", bus, flags))
	}
}

func (c *CANable25) input(b []byte) {
	command, done := c.add(b[0], '\r')
	if !done {
		return
	}
	reply := "\r"
	switch f, isFrame := slcanFrame(command); {
	case command == "V":
		reply = "+Board: Multiboard\tMCU: STM32G431\tDevID: 1128\tFirmware: 2427156\tSlcan: 105\tClock: 160\r"
	case command == "C":
		c.Open, c.Active, c.silent, c.reports, reply = false, false, false, false, ""
	case command == "ME":
		c.reports = true
	case isFrame && c.Active:
		c.transmit(f)
	case c.Open:
		reply = "\a"
	case len(command) == 2 && command[0] == 'S':
		c.Bitrate = slcanRate(command[1], 800)
	case command == "M0", command == "M1":
		c.silent = command == "M1"
	case command == "O":
		c.Open, c.Active = true, !c.silent
	case command != "A0" && command != "A1":
		reply = "\a"
	}
	c.Print(reply)
}

func (c *CANable25) hear(f can.Frame) { c.Print(slcanText(f) + "\r") }
