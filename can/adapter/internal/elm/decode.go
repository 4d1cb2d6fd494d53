package elm

import (
	"bytes"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/device"
	"hvdiag/can/adapter/internal/wire"
)

// reply is what the chip has said since it was last given a command.
type reply struct {
	prompted bool
	ok       bool
	refused  bool // "?"
	stopped  bool
	overflow bool
	busError bool
	frames   int
	text     string // the last line that was none of those
}

// decoder reads the chip's output: lines, and a prompt whenever it is ready for a command.
type decoder struct {
	sink    device.Sink
	onFrame func(*can.Frame)

	text  wire.Text
	frame can.Frame
	reply reply

	onBus     bool // lines may be frames, and are not an echo or a banner
	counted   bool // this chip prints lengths, so a line without one is a fragment
	restarted bool // it has forgotten its settings
	formats   bool // it is treating the data as ISO-TP after all
}

func (d *decoder) feed(input []byte) {
	for _, c := range input {
		switch c {
		case '\r', '\n', '>':
			if line := bytes.TrimSpace(d.text.Take()); len(line) > 0 {
				d.handle(line)
			}
			d.reply.prompted = d.reply.prompted || c == '>'
		case 0:
		default:
			d.text.Add(c)
		}
	}
}

func (d *decoder) handle(line []byte) {
	if d.onBus && d.parse(line) {
		d.reply.frames++
		d.onFrame(&d.frame)
		return
	}
	has := func(words string) bool { return bytes.Contains(line, []byte(words)) }
	switch {
	case has("BUFFER FULL"): // and whatever frame shares the line is cut
		d.reply.overflow = true
		d.sink.Overflow()
	case has("DATA ERROR"):
		d.formats = true
		d.sink.Gap()
	case has(" ERROR"), has("BUS BUSY"), has("UNABLE TO CONNECT"):
		d.reply.busError = true
		d.sink.BusError()
	case has("STOPPED"):
		d.reply.stopped = true
	case has("?"):
		d.reply.refused = true
	case has("OK"):
		d.reply.ok = true
	case !d.onBus:
		d.reply.text = string(line)
	case has("ELM327"), has("LV RESET"), has("ERR"):
		d.restarted = true
	default:
		if _, digit := wire.Hex(line[:min(2, len(line))]); digit {
			d.sink.Gap()
		}
	}
}

// parse reads a frame in any of the forms that chips print, whatever they agreed to:
//
//	132 2 10 27    18 DA F1 10 2 10 27    132 6 RTR    132 10 27    1321027
func (d *decoder) parse(line []byte) bool {
	f := &d.frame
	line, remote := bytes.CutSuffix(line, []byte("RTR"))
	var packed wire.Text
	length, words := -1, 0
	for word := range bytes.FieldsSeq(line) {
		if words++; len(word) == 1 && words > 1 && length < 0 && (packed.Len() == 3 || packed.Len() == 8) {
			code, ok := wire.Hex(word)
			if length = int(min(code, 8)); !ok {
				return false
			}
			continue
		}
		if words > 1 && len(word) != 2 {
			return false
		}
		for _, c := range word {
			packed.Add(c)
		}
	}
	digits, idDigits := packed.Take(), 3
	if f.Flags = 0; len(digits)%2 == 0 {
		f.Flags, idDigits = can.Extended, 8
	}
	if len(digits) < idDigits || !wire.SetID(f, digits[:idDigits]) || !wire.SetData(f, digits[idDigits:], 8) {
		return false
	}
	if remote {
		f.Flags, f.Len = f.Flags|can.Remote, uint8(max(length, 0))
		return true
	}
	if length < 0 {
		return !d.counted || words == 1 && f.Len > 0
	}
	d.counted = d.counted || int(f.Len) == length
	return int(f.Len) == length
}
