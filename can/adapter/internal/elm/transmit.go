package elm

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/wire"
	"hvdiag/can/isotp"
)

const (
	// refusalWait is how long the chip may take to say that a frame did not go out.
	refusalWait = 150 * time.Millisecond
	// flowWait is how long a flow control may be held back: an ECU waits 1 s for it.
	flowWait = 600 * time.Millisecond
	// answerWait is P2 of ISO 15765-4, within which every ECU begins its reply.
	answerWait = 50 * time.Millisecond
)

var (
	errIDRefused    = errors.New("the adapter refused the frame's id: use another adapter")
	errFrameRefused = errors.New("the adapter refused the frame, as some ELM327 clones do: use another adapter")
	errUnheard      = errors.New("nothing on the bus acknowledged it: " +
		"check the wiring and bit rate, and that the vehicle is awake")
)

// transmit sends one frame. A refusal leaves the adapter usable; an error does not.
func (a *adapter) transmit(f *can.Frame) (refusal, err error) {
	if reply := a.talk.controlled(f); reply != nil {
		return a.controlFlow(*f, reply)
	}
	if err := a.stop(); err != nil {
		return nil, err
	}
	return a.sendFrame(f, a.talk.sent(f, a.config.Peer.Load()))
}

// controlFlow sends a flow control, unless the chip has done so. Since that stops the chip's
// listening for a moment, it first lets the other ECUs of a group finish.
func (a *adapter) controlFlow(f can.Frame, reply *transfer) (refusal, err error) {
	t := &a.talk
	if reply.byChip {
		if went, err := wire.Await(flowWait, a.read, func() bool { return reply.flowing }); went || err != nil {
			return nil, err
		}
		reply.byChip, t.neverFlows = false, true
	}
	if t.functional() && !reply.flowing {
		lull := func() bool { return !t.midReply() && (time.Since(a.startedAt) > answerWait || !a.busy) }
		if _, err := wire.Await(flowWait, a.read, lull); err != nil {
			return nil, err
		}
	}
	if err := a.stop(); err != nil {
		return nil, err
	}
	gap := &f.Data[2]
	if reply.link.Prefix.Used {
		gap = &f.Data[3]
	}
	if *gap < a.leastGap() || *gap >= 0xF1 { // from F1 it is in tenths of a millisecond
		*gap = a.leastGap()
	}
	reply.flowing = true
	return a.sendFrame(&f, true)
}

// leastGap is the time, in ms, that the chip takes to print a frame of a reply. It holds only some
// eight frames, so an ECU that sent them faster would end in BUFFER FULL.
func (a *adapter) leastGap() byte {
	const bitsPerCharacter, longestGap = 10, 0x7F
	line := len("7E8 8 00 11 22 33 44 55 66 77 \r")
	if a.talk.group.Extended {
		line += len("18 DA F1 10") - len("7E8")
	}
	return byte(min(line*bitsPerCharacter*1000/a.baud+1, longestGap))
}

// sendFrame gives a frame to a chip that is not busy.
func (a *adapter) sendFrame(f *can.Frame, answered bool) (refusal, err error) {
	t := &a.talk
	a.missed, t.dueUntil = true, time.Time{}
	if addressed, err := a.address(f); err != nil {
		return nil, err
	} else if !addressed {
		return errIDRefused, nil
	}
	wait := replyWait
	if answered {
		wait, err = refusalWait, a.expectReplies()
	} else {
		err = a.setAll("ATR", "0") // no waiting for replies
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
		refusal = errFrameRefused
	case a.reply.busError && a.reply.frames == 0:
		refusal = errUnheard
	default:
		return nil, err
	}
	t.dueUntil, t.toSend = time.Time{}, 0
	return refusal, err
}

// address gives the chip the frame's id and length. Without the id it must not be sent:
// the chip would use the last one, or that of an OBD broadcast.
func (a *adapter) address(f *can.Frame) (bool, error) {
	extended := f.Is(can.Extended)
	if err := a.setProtocol(extended); err != nil {
		return false, err
	}
	if err := a.setAll("ATV", onOff(f.Len < 8)); err != nil { // variable length
		return false, err
	}
	id := hexID(f.ID, extended)
	if !extended {
		return a.set("ATSH", id)
	}
	if taken, err := a.set("ATCP", id[:2]); err != nil || !taken { // the top five bits, or priority
		return false, err
	}
	return a.set("ATSH", id[2:])
}

// expectReplies has the chip pass only the replies, and wait for them as long as it can.
func (a *adapter) expectReplies() error {
	t := &a.talk
	if err := a.setReplyFilters(); err != nil {
		return err
	}
	if err := a.setAll("ATR", "1", "ATAT", "0", "ATST", "FF"); err != nil {
		return err
	}
	if err := a.setTerse(t.functional()); err != nil {
		return err
	}
	ready, err := a.prepareFlow()
	if err != nil {
		return err
	}
	taken, err := a.set("ATCFC", onOff(ready))
	t.chipFlows, t.dueUntil = ready && taken, time.Now().Add(replyLimit)
	return err
}

func (a *adapter) setReplyFilters() error {
	filters := a.talk.filters
	known := slices.Equal(filters, a.filters)
	if err := a.setFilters(filters); err != nil || known || a.chip != stn {
		return err
	}
	// An STN answers only the first frames that pass a flow control filter.
	added, err := a.command("STFFCA " + filters[0].String())
	if !added && err == nil { // older firmware has other names
		if _, err = a.command("STFCFC"); err == nil {
			_, err = a.command("STFAFC " + filters[0].String())
		}
	}
	return err
}

// prepareFlow tells the chip how to answer a first frame, and reports whether it can. If not, the
// flow control goes through the computer, which is slower but needs nothing that a clone may lack.
func (a *adapter) prepareFlow() (ready bool, err error) {
	g, standard := a.talk.group, isotp.OBD(a.talk.group.Extended)
	switch {
	case a.talk.neverFlows, g.Prefix.Used:
		return false, nil
	case !a.talk.functional():
		header, data := hexID(g.Send, g.Extended), fmt.Sprintf("3000%02X", a.leastGap())
		err := a.setAll("ATFCSH", header, "ATFCSD", data, "ATFCSM", "1")
		return a.settings["ATFCSH"].taken && a.settings["ATFCSM"].taken, err
	case (g.Receive^standard.Receive|g.Vary)&^standard.Vary == 0:
		// Left to itself, the chip finds each ECU's own id, but only among the standard's.
		return true, a.setAll("ATFCSM", "0")
	}
	return false, nil
}

// setTerse leaves out blanks and lengths, so that the chip has room for several ECUs' replies at once.
func (a *adapter) setTerse(terse bool) error {
	return a.setAll("ATS", onOff(!terse), "ATD", onOff(!terse))
}

func onOff(on bool) string {
	if on {
		return "1"
	}
	return "0"
}
