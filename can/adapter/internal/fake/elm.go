package fake

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"hvdiag/can"
)

// ELM is an ELM327 or an STN. It starts out monitoring, as the program before left it, with a
// request as the command that an empty line repeats. With the automatic protocol it transmits.
type ELM struct {
	STN   bool
	Lacks []string // commands that it refuses
	Room  int      // for how many pass filters an STN has; 0 is plenty
	// Overflows, if set, is how many frames in a row fill its buffer.
	Overflows int
	// Flows counts the flow controls that the chip sent by itself.
	Flows int

	*Board
	line
	last     string
	settings map[string]string
	passes   []string
	busy     bool
	waitsTo  time.Time // for replies; zero while monitoring
	printed  int
}

// In the order of matching.
var elmSettings = strings.Fields("ATE ATL ATH ATAT ATST ATSH ATS ATD ATCAF ATCFC ATCSM ATCF ATCM ATCP ATTP ATPB ATV ATR ATFCSH ATFCSD ATFCSM STPBR STP STCMM STFFCA")

func (e *ELM) boot(b *Board) {
	e.Board, e.line, e.last = b, line{}, "0100"
	e.reset()
	e.busy = true
}

func (e *ELM) reset() {
	e.settings = map[string]string{"ATE": "1", "ATCAF": "1", "ATCFC": "1", "ATCSM": "1", "ATR": "1", "ATSH": "7DF", "ATST": "32"}
	e.passes, e.busy, e.waitsTo = nil, false, time.Time{}
}

// Finish ends what the chip is doing, with a last word.
func (e *ELM) Finish(words string) {
	e.Open, e.Active, e.busy, e.waitsTo = false, false, false, time.Time{}
	e.Print(words + "\r\x00\r>")
}

func (e *ELM) input(b []byte) {
	if e.busy {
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
	case command == "STFAC", command == "STFCP":
		e.passes = nil
		return "OK"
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
	e.Open, e.Active, e.busy, e.printed = true, active, true, 0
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

func (e *ELM) send(data string) string {
	id := e.settings["ATSH"]
	if protocol := e.settings["ATTP"] + e.settings["STP"]; protocol == "7" || protocol == "34" {
		id = e.settings["ATCP"] + id
	}
	f, err := can.Parse(id + "#" + data)
	if err != nil || e.settings["ATCAF"] != "0" {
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

// Passes reports whether the filters let an id through.
func (e *ELM) Passes(id uint32) bool {
	filters := e.passes
	if !e.STN {
		filters = []string{e.settings["ATCF"] + "," + e.settings["ATCM"]}
	}
	return slices.ContainsFunc(filters, func(filter string) bool {
		pattern, mask, _ := strings.Cut(filter, ",")
		return (id^number(pattern))&number(mask) == 0
	})
}

func (e *ELM) hear(f can.Frame) {
	if !e.Passes(f.ID) {
		return
	}
	text := e.format(f)
	if e.printed++; e.Overflows > 0 && e.printed > e.Overflows {
		e.Finish(text[:len(text)/2] + "BUFFER FULL")
		return
	}
	if e.Print(text + "\r"); e.waitsTo.IsZero() {
		return
	}
	if e.wait(); f.Data[0]>>4 == 1 && e.settings["ATCFC"] == "1" && e.settings["ATFCSM"] == "1" {
		flow, _ := can.Parse(e.settings["ATFCSH"] + "#" + e.settings["ATFCSD"])
		flow.Len, e.Flows = 8, e.Flows+1
		e.transmit(flow)
	}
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
	if text += fmt.Sprintf("% X ", f.Payload()); e.settings["ATCAF"] == "1" {
		text += "<DATA ERROR"
	}
	return text
}

func number(hex string) uint32 {
	value, _ := strconv.ParseUint(hex, 16, 32)
	return uint32(value)
}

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
