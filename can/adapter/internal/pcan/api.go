package pcan

import (
	"errors"
	"fmt"
	"regexp"
	"runtime"
	"unsafe"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/native"
)

// The numbers and layouts in this file are those of PCANBasic.h and PCBUSB.h.

type status uint32

const (
	overrun    status = 0x02 | 0x40 // in the controller, in the queue
	busErrors  status = 0x04 | 0x08 | 0x40000
	busOff     status = 0x10
	empty      status = 0x20
	sendFull   status = 0x01 | 0x80
	noHardware status = 0x100
	noDriver   status = 0x200
	inUse      status = 0x400
	netInUse   status = 0x800
	badHandle  status = 0x1000 // with it, the two bits above say which handle
	// harmless are the bits that leave a channel usable.
	harmless = overrun | busErrors | empty | sendFull
)

func (s status) Error() string {
	switch {
	case s&(badHandle|noHardware) != 0:
		return "no such PEAK adapter: plug it in, and see `hvdiag ports`"
	case s&noDriver != 0:
		return "PEAK's driver is not running: plug the adapter in, or " + install()
	case s&(inUse|netInUse) != 0:
		return native.ErrInUse.Error()
	case s&busOff != 0:
		return native.ErrBusOff.Error()
	case s&sendFull != 0:
		return native.ErrNoAck.Error()
	}
	return fmt.Sprintf("PEAK's driver reports error %#x: plug the adapter in again", uint32(s))
}

// The parameters of a channel.
const (
	listenOnly  = 0x08
	condition   = 0x0D
	productName = 0x0E
	errorFrames = 0x20
)

// available is the bit of a condition that lets us connect. Any other means that it is plugged in.
const available = 1

// The types of message that are not traffic.
const (
	echoMessage   = 0x20
	errorMessage  = 0x40
	statusMessage = 0x80
)

var kinds = native.Bits{{Theirs: 1, Ours: can.Remote}, {Theirs: 2, Ours: can.Extended}}

// rates holds the bit timing registers for each bit rate.
var rates = map[int]uintptr{
	1_000_000: 0x0014, 800_000: 0x0016, 500_000: 0x001C, 250_000: 0x011C, 125_000: 0x031C, 100_000: 0x432F,
	95_238: 0xC34E, 83_333: 0x852B, 50_000: 0x472F, 47_619: 0x1414, 33_333: 0x8B2F, 20_000: 0x532F,
	10_000: 0x672F, 5_000: 0x7F7F,
}

type message struct {
	id           uint32
	kind, length uint8
	data         [8]byte
}

type timestamp struct {
	millis        uint32
	wraps, micros uint16
}

// usbChannels counts PCAN_USBBUS1 to PCAN_USBBUS16.
const usbChannels = 16

func usbHandle(number int) uintptr {
	if number <= 8 {
		return uintptr(0x50 + number)
	}
	return uintptr(0x500 + number)
}

type api struct{ initialize, uninitialize, getStatus, read, write, getValue, setValue native.Func }

func install() string {
	if runtime.GOOS == "windows" {
		return "install PEAK's device driver for Windows, with PCAN-Basic"
	}
	return "install MacCAN's PCBUSB library, version 0.9 or later"
}

// wideIDs matches the versions of PCBUSB whose messages have another layout. Its installer links
// the plain name to one with the version.
var wideIDs = regexp.MustCompile(`libPCBUSB\.0\.[0-8]\.[^/]*$`)

func load() (*api, error) {
	name := "libPCBUSB.dylib"
	if runtime.GOOS == "windows" {
		name = "PCANBasic.dll"
	}
	l, err := native.System(name)
	switch {
	case errors.Is(err, native.ErrNotHere):
		return nil, native.Instead("PEAK")
	case err != nil:
		return nil, fmt.Errorf("%w: %s", err, install())
	case wideIDs.MatchString(l.File()):
		return nil, fmt.Errorf("%s is too old: %s", l.File(), install())
	}
	a := &api{
		l.Need("CAN_Initialize"), l.Need("CAN_Uninitialize"), l.Need("CAN_GetStatus"),
		l.Need("CAN_Read"), l.Need("CAN_Write"), l.Need("CAN_GetValue"), l.Need("CAN_SetValue"),
	}
	if err := l.Check(); err != nil {
		return nil, fmt.Errorf("%w: %s", err, install())
	}
	return a, nil
}

// get reads a parameter.
func (a *api) get(handle, parameter uintptr) (value uint32, ok bool) {
	ok = a.getValue.Call(handle, parameter, uintptr(unsafe.Pointer(&value)), unsafe.Sizeof(value)) == 0
	return value, ok
}

func (a *api) set(handle, parameter uintptr, value uint32) bool {
	return a.setValue.Call(handle, parameter, uintptr(unsafe.Pointer(&value)), unsafe.Sizeof(value)) == 0
}

func (a *api) name(handle uintptr) string {
	var text [256]byte
	a.getValue.Call(handle, productName, uintptr(unsafe.Pointer(&text)), unsafe.Sizeof(text))
	return native.Text(text[:])
}
