package elm

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/device"
	"hvdiag/can/adapter/internal/wire"
)

// The kinds of ISO-TP frame, in the high half of the first byte (ISO 15765-2).
const (
	single = iota
	first
	consecutive
	flowControl
)

const (
	replyLimit   = 1100 * time.Millisecond // just over the chip's longest wait, ATST FF
	pendingLimit = 5500 * time.Millisecond // UDS allows 5 s after "response pending"
	// nextFrameLimit is how long the chip is kept ready for the next frame of a request.
	nextFrameLimit = 500 * time.Millisecond
	// refusalWait is how long the chip may take to say that a frame did not go out.
	refusalWait = 150 * time.Millisecond
)

// talk follows an ISO-TP conversation just far enough to know when the ECU speaks next.
// Only then must the chip wait for it, and miss everything else.
type talk struct {
	pair    device.Pair
	filters []filter // pass the replies alone

	sending   bool // the chip's last command was a frame
	chipFlows bool // it then answers a first frame by itself
	flowSent  bool // and has just done so

	toSend, toCome int // bytes
	block          int // frames until the ECU's next flow control; not above 0 for no limit
	owedUntil      time.Time
	activeAt       time.Time
}

func (t *talk) owed() bool { return time.Now().Before(t.owedUntil) }

func (t *talk) midRequest() bool { return t.toSend > 0 && time.Since(t.activeAt) < nextFrameLimit }

// sent notes a frame of the conversation, and reports whether the ECU will answer it.
func (t *talk) sent(data [8]byte) (answered bool) {
	switch data[0] >> 4 {
	case single:
		t.toSend = 0
		return data[1] != 0x3E || data[2] != 0x80 // tester present, with the reply suppressed
	case first:
		t.toSend = length(data) - 6
	case consecutive:
		t.toSend, t.block = t.toSend-7, t.block-1
		return t.toSend <= 0 || t.block == 0
	}
	return true
}

func (t *talk) received(f *can.Frame) {
	if !t.owed() || f.ID != t.pair.Response || f.Is(can.Extended) != t.pair.Extended {
		return
	}
	data, wait := padded(f), time.Duration(0)
	switch kind := data[0] >> 4; {
	case kind == single && data[1] == 0x7F && data[3] == 0x78:
		wait = pendingLimit
	case kind == first:
		t.toCome, t.flowSent, wait = length(data)-6, t.sending && t.chipFlows, replyLimit
	case kind == consecutive:
		if t.toCome -= 7; t.toCome > 0 {
			wait = replyLimit
		}
	case kind == flowControl && data[0]&15 == 1: // wait
		wait = replyLimit
	case kind == flowControl:
		t.block = int(data[1])
	}
	t.activeAt = time.Now()
	t.owedUntil = t.activeAt.Add(wait)
}

func length(firstFrame [8]byte) int { return int(firstFrame[0]&15)<<8 | int(firstFrame[1]) }

func padded(f *can.Frame) (data [8]byte) {
	copy(data[:], f.Payload())
	return data
}

// transmit sends one frame. A refusal leaves the adapter usable; an error does not.
func (a *adapter) transmit(f *can.Frame) (refusal, err error) {
	t, pair := &a.talk, a.config.Pair.Load()
	paired := pair != nil && f.ID == pair.Request && f.Is(can.Extended) == pair.Extended
	flowSent := t.flowSent
	if t.flowSent = false; paired && flowSent && f.Data[0]>>4 == flowControl {
		return nil, nil
	}
	if err := a.stop(); err != nil {
		return nil, err
	}
	a.blind, t.flowSent = true, false
	answered := paired && t.sent(padded(f))
	if addressed, err := a.address(f); err != nil {
		return nil, err
	} else if !addressed {
		return errors.New("the adapter refused the frame's id: use another adapter"), nil
	}
	wait := replyWait
	if t.owedUntil = (time.Time{}); answered {
		wait, err = refusalWait, a.expectReplies(*pair)
	} else {
		err = a.setAll("ATR", "0")
	}
	if err != nil {
		return nil, err
	}
	t.sending, t.activeAt = true, time.Now()
	if err := a.start(fmt.Sprintf("%X", f.Payload())); err != nil {
		return nil, err
	}
	_, err = wire.Await(wait, a.read, func() bool { return a.reply.prompted || a.reply.frames > 0 })
	switch {
	case a.reply.refused:
		refusal = errors.New("the adapter refused the frame, as some ELM327 clones do: use another adapter")
	case a.reply.busError && a.reply.frames == 0:
		refusal = errors.New("nothing on the bus acknowledged it: check the wiring and bit rate, and that the vehicle is awake")
	default:
		return nil, err
	}
	t.owedUntil, t.toSend = time.Time{}, 0
	return refusal, err
}

// address gives the chip the frame's id and length. Without the id it must not be sent:
// the chip would use the last one, or that of an OBD broadcast.
func (a *adapter) address(f *can.Frame) (bool, error) {
	extended := f.Is(can.Extended)
	if err := a.setProtocol(extended); err != nil {
		return false, err
	}
	variable := "0"
	if f.Len < 8 {
		variable = "1"
	}
	if err := a.setAll("ATV", variable); err != nil {
		return false, err
	}
	id := hexID(f.ID, extended)
	if !extended {
		return a.set("ATSH", id)
	}
	if taken, err := a.set("ATCP", id[:2]); err != nil || !taken {
		return false, err
	}
	return a.set("ATSH", id[2:])
}

// expectReplies has the chip wait as long as it can, and ask for a long reply all at once.
func (a *adapter) expectReplies(pair device.Pair) error {
	t := &a.talk
	t.pair, t.filters = pair, []filter{cover(pair.Extended, pair.Response)}
	known := slices.Equal(t.filters, a.filters)
	if err := a.setFilters(t.filters); err != nil {
		return err
	}
	if a.chip == stn && !known { // it answers only the first frames that pass a filter of this kind
		if _, err := a.command("STFFCA " + t.filters[0].String()); err != nil {
			return err
		}
	}
	err := a.setAll("ATR", "1", "ATAT", "0", "ATST", "FF", "ATFCSH", hexID(pair.Request, pair.Extended), "ATFCSD", "300000", "ATFCSM", "1")
	if t.chipFlows = false; err == nil && a.settings["ATFCSH"].taken && a.settings["ATFCSM"].taken {
		t.chipFlows, err = a.set("ATCFC", "1")
	}
	t.owedUntil = time.Now().Add(replyLimit)
	return err
}
