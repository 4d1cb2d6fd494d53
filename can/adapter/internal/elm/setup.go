package elm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/device"
	"hvdiag/can/adapter/internal/wire"
)

// The commands, from the ELM327 data sheet and the STN manual:
//
//	ATE, ATL        echo, line feeds            ATSH, ATCP   the id to send with, and its top five bits
//	ATH, ATS, ATD   print ids, blanks, lengths  ATV          send frames of fewer than eight bytes
//	ATCAF           format data as ISO-TP       ATR          wait for replies
//	ATCSM, STCMM    monitor in silence          ATST, ATAT   for how long, and whether that adapts
//	ATMA, STM       monitor                     ATCFC        send flow control
//	ATCF, ATCM      the one filter, its mask    ATFCSH       its id; ATFCSD its data; ATFCSM1 uses both
//	STFAC, STFPA    clear filters, add one      STFFCA       the replies that get it
//	ATTP, ATPB      protocol and bit rate       STP, STPBR   the same on an STN

// usualBauds are the factory rates of the ELM327 and of the OBDLink on USB.
var usualBauds = []int{38400, 115200}

const (
	settle = 50 * time.Millisecond // for a second prompt
	// chipClock, in bit/s, is what the ELM327 divides to get a bit rate.
	chipClock  = 500_000
	maxDivisor = 64
)

// Open is a device.Open.
func Open(ctx context.Context, c device.Config, sink device.Sink) (d device.Device, info device.Info, err error) {
	for _, baud := range usualBauds {
		d, info, err = open(ctx, c, sink, baud)
		if !errors.Is(err, errMute) || c.Port == "" || c.Baud != 0 {
			break
		}
	}
	return d, info, err
}

func open(ctx context.Context, c device.Config, sink device.Sink, baud int) (device.Device, device.Info, error) {
	line, err := wire.Open(ctx, c, wire.Serial{Baud: baud})
	if err != nil {
		return nil, device.Info{}, err
	}
	// Behind Wi-Fi or Bluetooth the chip has a serial line too, which is taken to be the slowest.
	a := &adapter{
		line: line, config: c, baud: cmp.Or(c.Baud, baud), settings: map[string]setting{}, watch: newWatch(c.IDs),
		requests: make(chan *can.Frame), results: make(chan error), closed: make(chan struct{}),
	}
	a.decoder = decoder{sink: sink, onFrame: a.received}
	info, err := a.setUp()
	if err != nil {
		a.Close()
		return nil, info, err
	}
	return a, info, nil
}

func (a *adapter) setUp() (info device.Info, err error) {
	if err := a.reset(); err != nil {
		return info, err
	}
	// No line feeds; ids, blanks and lengths; raw bytes; no flow control.
	if err := a.setAll("ATL", "0", "ATH", "1", "ATS", "1", "ATD", "1", "ATCAF", "0", "ATCFC", "0"); err != nil {
		return info, err
	}
	if !a.settings["ATH"].taken || !a.settings["ATCAF"].taken {
		return info, a.fault("cannot show raw frames (it refused ATH1 or ATCAF0): use another one")
	}
	if _, err := a.command("STI"); err != nil {
		return info, err
	}
	switch {
	case a.reply.ok:
		a.chip = homeMade
	case strings.Contains(a.reply.text, "STN"):
		a.chip = stn
	default:
		a.oneFilter = true
	}
	rate := a.config.Rate()
	divisor := chipClock / rate
	if a.chip != stn && (divisor == 0 || divisor > maxDivisor || chipClock/divisor != rate) {
		return info, fmt.Errorf("an ELM327 cannot run at %d bit/s: "+
			"give --bitrate 500000 or a whole fraction of it, or use another adapter", rate)
	}
	if info, err = a.setSilence(); err != nil {
		return info, err
	}
	return info, a.monitor(a.watch.filters(a.oneFilter))
}

// reset reaches a chip in any state. One that was left monitoring eats the first letter.
func (a *adapter) reset() error {
	unanswered := 0
	for _, command := range []string{"ATWS", "ATWS", "ATZ"} {
		_, err := a.command(command)
		if errors.Is(err, errMute) && unanswered == 0 {
			unanswered++
			continue
		}
		if err == nil {
			err = wire.Pause(settle, a.read)
		}
		if err != nil {
			return err
		}
		if a.reply.refused || a.reply.stopped {
			continue
		}
		if ok, err := a.command("ATE0"); ok || err != nil {
			return err
		}
	}
	return a.mute()
}

func (a *adapter) setSilence() (device.Info, error) {
	mode := a.config.Mode
	silent, acknowledge := "ATCSM1", "ATCSM0"
	if a.chip == stn {
		silent, acknowledge = "STCMM 0", "STCMM 1"
	}
	command := acknowledge
	if mode == device.Silent {
		command = silent
	}
	taken, err := a.command(command)
	info := device.Info{Mode: mode}
	switch {
	case a.chip == homeMade:
		info.Notice = "this imitation of an ELM327 says OK to anything, so it cannot be silenced from here, " +
			"and it may repeat old frames"
	case !taken && a.chip == stn:
		info.Notice = "the adapter refused " + command + ", so whether it acknowledges is its own setting"
	case !taken && mode == device.Acknowledge:
		info.Notice = "this ELM327 clone cannot be made to acknowledge, so a lone pack may go unanswered: " +
			"use another adapter"
	case !taken && mode == device.Silent:
		info.Notice = "this ELM327 clone has no command for silence: such clones are said never to acknowledge, " +
			"but it cannot confirm that"
	}
	if info.Notice != "" && mode != device.Transmit {
		info.Mode = device.Unconfirmed
	}
	return info, err
}

// setProtocol names the bit rate and the length of ids. The automatic search would transmit.
func (a *adapter) setProtocol(extended bool) error {
	for _, s := range a.protocol(extended) {
		if a.settings[s.name].value != s.value {
			a.filters = nil // a new protocol brings its own
			delete(a.settings, s.resets)
		}
		if taken, err := a.set(s.name, s.value); err != nil {
			return err
		} else if !taken {
			return a.fault("cannot run at %d bit/s (it refused %s%s): check --bitrate",
				a.config.Rate(), s.name, s.value)
		}
	}
	return nil
}

// step is one command of a protocol's choice, and the next one, which must then be repeated.
type step struct{ name, value, resets string }

func (a *adapter) protocol(extended bool) []step {
	rate, long := a.config.Rate(), 0
	if extended {
		long = 1
	}
	switch {
	case a.chip == stn && a.config.Mode == device.Transmit: // ISO 15765, for its flow control
		return []step{{"STP ", strconv.Itoa(33 + long), "STPBR "}, {"STPBR ", strconv.Itoa(rate), ""}}
	case a.chip == stn: // raw
		return []step{{"STP ", strconv.Itoa(31 + long), "STPBR "}, {"STPBR ", strconv.Itoa(rate), ""}}
	case rate == chipClock:
		return []step{{"ATTP", strconv.Itoa(6 + long), ""}}
	case rate == chipClock/2:
		return []step{{"ATTP", strconv.Itoa(8 + long), ""}}
	}
	// Options: 0x80 sends 11-bit ids, 0x20 receives both lengths, 0x01 is ISO 15765.
	return []step{{"ATPB ", fmt.Sprintf("%02X%02X", 0xA1-0x80*long, chipClock/rate), "ATTP"}, {"ATTP", "B", ""}}
}
