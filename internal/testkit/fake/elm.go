package fake

import (
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"time"

	"hvdiag/can"
)

// elmBuffer is how many characters an early ELM327 holds for its serial line.
const elmBuffer = 256

// ELM is an ELM327 or an STN, after the ELM327 data sheet and the STN1100 manual. It starts out
// monitoring, as the program before left it, with a request as the command that an empty line
// repeats. With the automatic protocol it transmits.
type ELM struct {
	STN   bool
	Lacks []string // commands that it refuses
	Room  int      // for how many pass filters an STN has; 0 is plenty
	// Baud, if set, makes every character take its time, so that the buffer can fill.
	Baud int
	// NeverFlows makes it a clone that takes the commands for flow control, and sends none.
	NeverFlows bool
	// Overflows, if set, is how many frames in a row fill its buffer.
	Overflows int
	// Flows counts the flow controls that the chip sent by itself.
	Flows int
	// Commands counts the lines that it was given.
	Commands int

	*Board
	line
	last     string
	settings map[string]string
	passes   []string
	busy     bool
	waitsTo  time.Time // for replies; zero while monitoring
	printed  int

	flowFilters []string // an STN's
	backlog     float64  // characters in the buffer
	heardAt     time.Time
	heardTime   time.Duration // by the frames' own clock
}

// In the order of matching.
var elmSettings = strings.Fields(`ATE ATL ATH ATAT ATST ATSH ATS ATD ATCAF ATCFC ATCSM ATCF ATCM ATCP ATTP ATPB
	ATV ATR ATFCSH ATFCSD ATFCSM STPBR STP STCMM`)

func (e *ELM) boot(b *Board) {
	e.Board, e.line, e.last = b, line{}, "0100"
	b.baud = e.Baud
	e.reset()
	e.busy = true
}

func (e *ELM) reset() {
	e.settings = map[string]string{
		"ATE": "1", "ATS": "1", "ATCAF": "1", "ATCFC": "1", "ATCSM": "1", "ATR": "1",
		"ATSH": "7DF", "ATCP": "18", "ATST": "32", "ATFCSM": "0",
	}
	e.passes, e.flowFilters, e.busy, e.waitsTo = nil, nil, false, time.Time{}
}

// Finish ends what the chip is doing, with a last word.
func (e *ELM) Finish(words string) {
	e.Open, e.Active, e.busy, e.waitsTo = false, false, false, time.Time{}
	e.Print(words + "\r\x00\r>")
}

func (e *ELM) input(b []byte) {
	if e.occupy(1); e.busy {
		e.Finish("STOPPED")
		return
	}
	if e.settings["ATE"] == "1" {
		e.Print(string(b))
	}
	command, done := e.add(b[0], '\r')
	if !done {
		return
	}
	if command = strings.ToUpper(strings.ReplaceAll(command, " ", "")); command == "" {
		command = e.last
	}
	e.Commands++
	if reply := e.obey(command); reply != "" {
		e.Finish(reply)
	}
}

func (e *ELM) obey(command string) string {
	has := func(prefix string) bool { return strings.HasPrefix(command, prefix) }
	switch {
	case slices.ContainsFunc(e.Lacks, has), has("ST") && !e.STN:
		return "?"
	case command == "ATWS", command == "ATZ":
		e.reset()
		return "\r\rELM327 v1.5"
	case command == "STI":
		return "STN1110 v4.0.1"
	case command == "STFAC":
		e.passes, e.flowFilters = nil, nil
		return "OK"
	case command == "STFCP":
		e.passes = nil
		return "OK"
	case command == "STFCFC":
		e.flowFilters = nil
		return "OK"
	case has("STFFCA"), has("STFAFC"):
		e.flowFilters = append(e.flowFilters, command[6:])
		return "OK"
	case command == "ATFCSM1" && (e.settings["ATFCSH"] == "" || e.settings["ATFCSD"] == ""),
		has("ATSH") && len(command) != len("ATSH7DF") && len(command) != len("ATSHDB33F1"):
		return "?"
	case has("STFPA"), has("STFAP"):
		if e.Room > 0 && len(e.passes) == e.Room {
			return "OUT OF MEMORY"
		}
		e.passes = append(e.passes, command[5:])
		return "OK"
	case command == "ATMA", command == "STM":
		e.begin(e.settings["ATCSM"] == "0" || e.STN && e.settings["STCMM"] != "0")
		return ""
	}
	if i := slices.IndexFunc(elmSettings, has); i >= 0 {
		e.settings[elmSettings[i]] = command[len(elmSettings[i]):]
		return "OK"
	}
	return e.send(command)
}

func (e *ELM) begin(active bool) {
	e.Open, e.Active, e.busy, e.printed, e.backlog = true, active, true, 0, 0
	switch protocol := e.settings["ATTP"]; {
	case e.settings["STP"] != "":
		e.Bitrate, _ = strconv.Atoi(e.settings["STPBR"])
	case protocol == "B":
		e.Bitrate = 500_000 / int(number(e.settings["ATPB"])&0xFF)
	case protocol != "":
		e.Bitrate = map[string]int{"6": 500_000, "7": 500_000, "8": 250_000, "9": 250_000}[protocol]
	default:
		e.transmit(can.Frame{ID: 0x7DF})
	}
}

// extended reports whether the protocol has ids of 29 bits.
func (e *ELM) extended() bool {
	protocol := e.settings["ATTP"] + e.settings["STP"]
	return slices.Contains([]string{"7", "9", "32", "34"}, protocol) ||
		protocol == "B" && number(e.settings["ATPB"])&0x8000 == 0
}

func (e *ELM) send(data string) string {
	id := e.settings["ATSH"]
	if e.extended() {
		id = e.settings["ATCP"] + id
	}
	f, err := can.Parse(id + "#" + data)
	if err != nil || f.Is(can.Extended) != e.extended() || e.settings["ATCAF"] != "0" {
		return "?"
	}
	if e.settings["ATV"] != "1" {
		f.Len = 8
	}
	e.begin(true)
	if e.transmit(f); e.settings["ATR"] == "0" {
		return " "
	}
	e.wait()
	return ""
}

func (e *ELM) wait() {
	e.waitsTo = time.Now().Add(time.Duration(number(e.settings["ATST"])) * 4 * time.Millisecond)
}

func (e *ELM) tick() {
	if !e.waitsTo.IsZero() && time.Now().After(e.waitsTo) {
		e.Finish("NO DATA")
	}
}

// matches reports whether a frame passes any of the filters, each written "pattern,mask".
func (e *ELM) matches(f can.Frame, filters ...string) bool {
	return slices.ContainsFunc(filters, func(filter string) bool {
		pattern, digits, _ := strings.Cut(filter, ",")
		mask := number(digits)
		return mask == 0 || (f.ID^number(pattern))&mask == 0 && f.Is(can.Extended) == e.extended()
	})
}

func (e *ELM) hear(f can.Frame) {
	filters := []string{e.settings["ATCF"] + "," + e.settings["ATCM"]}
	if e.STN {
		filters = slices.Concat(e.passes, e.flowFilters)
	}
	if !e.matches(f, filters...) {
		return
	}
	text := e.format(f) + "\r"
	if e.overflows(f, len(text)) {
		e.Finish(text[:len(text)/2] + "BUFFER FULL")
		return
	}
	if e.Print(text); e.waitsTo.IsZero() {
		return // it sends no flow control while it monitors
	}
	e.wait()
	if f.Data[0]>>4 == 1 && e.settings["ATCFC"] == "1" && !e.NeverFlows && (!e.STN || e.matches(f, e.flowFilters...)) {
		e.controlFlow(f)
	}
}

// overflows puts a frame's line into the buffer. Frames that this computer was late with count
// by their own times.
func (e *ELM) overflows(f can.Frame, characters int) bool {
	passed := max(time.Since(e.heardAt), f.Time-e.heardTime)
	e.backlog = max(0, e.backlog-passed.Seconds()*float64(e.Baud)/10) + float64(characters)
	e.heardAt, e.heardTime, e.printed = time.Now(), f.Time, e.printed+1
	return e.Overflows > 0 && e.printed > e.Overflows || e.Baud > 0 && e.backlog > elmBuffer
}

// controlFlow answers a first frame as it was told to, or else by the rules of ISO 15765-4.
func (e *ELM) controlFlow(first can.Frame) {
	flow := can.Frame{Flags: first.Flags, Data: [64]byte{0x30}}
	switch {
	case e.settings["ATFCSM"] == "1":
		flow, _ = can.Parse(e.settings["ATFCSH"] + "#" + e.settings["ATFCSD"])
	case first.Is(can.Extended):
		flow.ID = first.ID&0x1FFF0000 | uint32(bits.ReverseBytes16(uint16(first.ID)))
	case first.ID&^7 == 0x7E8:
		flow.ID = first.ID &^ 8
	default:
		return
	}
	flow.Len, e.Flows = 8, e.Flows+1
	e.transmit(flow)
}

func (e *ELM) format(f can.Frame) (text string) {
	if text = fmt.Sprintf("%03X ", f.ID); f.Is(can.Extended) {
		text = fmt.Sprintf("% X ", []byte{byte(f.ID >> 24), byte(f.ID >> 16), byte(f.ID >> 8), byte(f.ID)})
	}
	if e.settings["ATH"] != "1" {
		text = ""
	}
	if e.settings["ATD"] == "1" {
		text += fmt.Sprint(f.Len, " ")
	}
	if f.Is(can.Remote) {
		return text + "RTR"
	}
	if text += fmt.Sprintf("% X ", f.Payload()); e.settings["ATS"] == "0" {
		text = strings.ReplaceAll(text, " ", "")
	}
	if e.settings["ATCAF"] == "1" {
		text += "<DATA ERROR"
	}
	return text
}

func number(hex string) uint32 {
	value, _ := strconv.ParseUint(hex, 16, 32)
	return uint32(value)
}
