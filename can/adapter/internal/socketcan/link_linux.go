package socketcan

import (
	"errors"
	"fmt"
	"io/fs"
	"net"

	"go.einride.tech/can/pkg/candevice"
	"golang.org/x/sys/unix"

	"hvdiag/can/adapter/internal/device"
)

// state is how an interface is set.
type state struct {
	up, silent bool
	rate       uint32 // bit/s; 0 if it has none, or a program such as slcand owns it
}

// link is a network interface, and how it was before it was set up.
type link struct {
	name     string
	index    int
	config   device.Config
	device   *candevice.Device
	virtual  bool
	busOff   bool
	before   state
	changed  bool
	leftDown bool // by us, as it was found
}

func findLink(c device.Config) (*link, error) {
	l := &link{name: c.Channel, config: c}
	found, err := net.InterfaceByName(l.name)
	if err != nil {
		return nil, fmt.Errorf("no such interface %s: plug the adapter in, and see `hvdiag ports` for its name", l.name)
	}
	var info candevice.Info
	if l.device, err = candevice.New(l.name); err == nil {
		info, err = l.device.Info()
	}
	if err != nil {
		return nil, fmt.Errorf("%s is not a CAN interface: see `hvdiag ports`", l.name)
	}
	l.index, l.busOff = found.Index, info.State == candevice.StateBusOff
	l.virtual = info.Type == candevice.VcanLinkType || info.Type == candevice.VxcanLinkType
	l.before = state{
		up:     found.Flags&net.FlagUp != 0,
		silent: info.CtrlMode.Flags&unix.CAN_CTRLMODE_LISTENONLY != 0,
		rate:   info.BitTiming.Bitrate,
	}
	return l, nil
}

// prepare sets the bit rate and listen-only, where they differ and the user may.
// An interface that is down is brought up only at a bit rate that the user named.
func (l *link) prepare() (device.Info, error) {
	mode, want := l.config.Mode, l.wanted()
	switch {
	case !l.before.up && (l.virtual || l.config.Bitrate == 0):
		return device.Info{}, l.errDown()
	case l.virtual, l.before == want && !l.busOff:
		return device.Info{Mode: mode}, nil
	}
	err := errors.ErrUnsupported
	if !l.before.up || l.before.rate != 0 {
		err = l.apply(want)
	}
	if err == nil {
		return device.Info{Mode: mode}, nil
	}
	if want.silent && errors.Is(err, errors.ErrUnsupported) && l.changed {
		if want.silent = false; l.apply(want) == nil {
			return device.Info{
				Mode:   device.Acknowledge,
				Notice: l.name + " has no listen-only mode: it acknowledges frames, and hvdiag sends none",
			}, nil
		}
	}
	l.restore()
	return l.makeDo(want, err)
}

func (l *link) wanted() state {
	want := state{up: true, silent: l.config.Mode == device.Silent, rate: uint32(l.config.Rate())}
	if l.config.Bitrate == 0 && l.before.rate != 0 {
		want.rate = l.before.rate
	}
	return want
}

// makeDo decides whether an interface that could not be changed will serve as it is.
func (l *link) makeDo(want state, cause error) (device.Info, error) {
	cure := fmt.Sprintf("(%v): run `sudo ip link set %s down; %s`", errno(cause), l.name, l.upCommand())
	if errors.Is(cause, fs.ErrPermission) {
		cure = fmt.Sprintf("(no permission): run as root, or run `sudo ip link set %s down; %s`", l.name, l.upCommand())
	}
	mode, was := l.config.Mode, l.before
	switch {
	case !was.up:
		return device.Info{}, fmt.Errorf("%s is down and cannot be brought up %s", l.name, cure)
	case l.busOff:
		return device.Info{}, l.errBusOff()
	case was.rate == 0 && mode == device.Transmit:
		return device.Info{Mode: mode}, nil
	case was.rate == 0:
		return device.Info{
			Mode: device.Unconfirmed,
			Notice: l.name + " cannot be silenced from here: " +
				"hvdiag sends no frame, but listen-only and the bit rate belong to whatever set it up",
		}, nil
	case was.rate != want.rate:
		return device.Info{}, fmt.Errorf("%s runs at %d bit/s, which cannot be changed %s", l.name, was.rate, cure)
	case mode == device.Transmit:
		return device.Info{}, fmt.Errorf("%s is listen-only, which cannot be changed %s", l.name, cure)
	case was.silent:
		return device.Info{
			Mode: device.Silent, Notice: l.name + " is listen-only and cannot be made to acknowledge " + cure,
		}, nil
	}
	return device.Info{
		Mode: device.Acknowledge, Notice: l.name + " acknowledges frames and cannot be made listen-only " + cure,
	}, nil
}

// errno keeps the system's own few words of a netlink error.
func errno(err error) error {
	if number, ok := errors.AsType[unix.Errno](err); ok {
		return number
	}
	return err
}

func (l *link) apply(s state) error {
	if err := l.device.SetDown(); err != nil {
		return err
	}
	l.changed = true
	if s.rate != 0 { // candevice sends the rate with the mode, and the kernel refuses a rate of 0
		if err := l.device.SetBitrate(s.rate); err != nil {
			return err
		}
	}
	// Clearing the mode of a controller that lacks it is harmless, but may be refused.
	if err := l.device.SetListenOnlyMode(s.silent); err != nil && (s.silent || !errors.Is(err, errors.ErrUnsupported)) {
		return err
	}
	if s.up {
		return l.device.SetUp()
	}
	return nil
}

// restore puts the interface back as it was found, for the programs that use it next.
func (l *link) restore() {
	if l.changed {
		_ = l.apply(l.before) // it may be gone
		l.changed = false
	}
}

// release restores an interface that was in use, unless someone has since taken it down.
func (l *link) release() {
	if up, _ := l.device.IsUp(); up {
		l.restore()
		l.leftDown = !l.before.up
	}
}

func (l *link) upCommand() string {
	if l.virtual {
		return fmt.Sprintf("sudo ip link set %s up", l.name)
	}
	want, silent := l.wanted(), "off"
	if want.silent {
		silent = "on"
	}
	return fmt.Sprintf("sudo ip link set %s up type can bitrate %d listen-only %s", l.name, want.rate, silent)
}

func (l *link) errDown() error {
	if l.virtual {
		return fmt.Errorf("interface %s is down: run `%s`", l.name, l.upCommand())
	}
	return fmt.Errorf("interface %s is down: run `%s`, or give --bitrate as root", l.name, l.upCommand())
}

func (l *link) errBusOff() error {
	return fmt.Errorf("%s went bus-off, probably from the wrong bit rate: "+
		"check --bitrate and the wiring, then take the interface down and up", l.name)
}

// Interfaces lists the CAN interfaces.
func Interfaces() (list []Interface) {
	all, _ := net.Interfaces() // where they cannot be listed, none can be used
	for _, each := range all {
		l, err := findLink(device.Config{Channel: each.Name})
		if err != nil {
			continue
		}
		words := "down"
		if l.before.up {
			words = "up"
		}
		if l.before.rate != 0 {
			words += fmt.Sprintf(", %d bit/s", l.before.rate)
		}
		if l.before.silent {
			words += ", listen-only"
		}
		if l.virtual {
			words += ", virtual"
		}
		list = append(list, Interface{Name: each.Name, State: words})
	}
	return list
}
